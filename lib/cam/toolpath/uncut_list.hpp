#pragma once

#include <string>
#include <vector>

#include "phspline/cam/toolpath.hpp"

namespace phspline::detail {

/// Collects what an operation leaves uncut, and tells of it in the order of its extent.
class UncutList {
 public:
  explicit UncutList(const ToolpathOptions& options) : options_(options) {}

  /// Whether even a square corner is expected to be cut.
  [[nodiscard]] bool wants_sharp_corners() const { return options_.dogbone; }

  /// A closed path that is left out altogether.
  void add_whole(const UncutPlace& place, std::string message);

  /// The same, or a part of one. The message is `cause`, and then "the outline at".
  void add_outline(const Contour& outline, const std::string& cause);

  /// A part of a wall, which the tool's edge misses by up to `miss`, at `position`.
  void add_stretch(const Contour& wall, const Point& position, double miss);

  /// Such as what every round tool leaves in an inner corner. It gets no warning.
  void add_expected(double miss);

  /// Adds the warnings, and fills in the report.
  void tell(ToolpathResult& result) &&;

 private:
  struct Entry {
    UncutPlace place;
    std::string message;
    bool is_whole;
  };

  const ToolpathOptions& options_;
  std::vector<Entry> entries_;
  double expected_miss_ = 0;
};

}  // namespace phspline::detail
