#pragma once

#include <string>
#include <vector>

#include "cam/gcode/machines.hpp"

namespace phspline::detail {

/// Is told what a program holds, and warns once of each thing that the controller, as it is
/// shipped, would not carry out as it is meant.
class FirmwareWarnings {
 public:
  explicit FirmwareWarnings(Machine machine) : dialect_(dialect_of(machine)) {}

  void add_inches();
  void add_head(const Head& head);
  void add_tool_change();

  /// `code` is its G number.
  void add_move(int code, bool changes_z);

  /// Anything else.
  void add(const std::string& message);

  [[nodiscard]] const std::vector<Warning>& list() const { return warnings_; }

 private:
  void add_unless(Support support, const std::string& command, const std::string& otherwise);

  const Dialect& dialect_;
  std::vector<Warning> warnings_;
};

}  // namespace phspline::detail
