#pragma once

#include <optional>
#include <string>
#include <vector>

#include "command_line.hpp"
#include "formats.hpp"
#include "phspline/io/load.hpp"
#include "phspline/io/space.hpp"

namespace phspline::cli {

using io::Purpose;
using LoadedCurves = io::LoadResult;

/// The file, or standard input for "-".
io::File file_named(const std::string& name);

/// Loads the file, or standard input for "-", and prints the warnings and the notes.
/// @throws UsageError for an option that does not go with the file.
io::LoadResult load_and_tell(const std::string& name, const io::LoadOptions& options);

/// The same for two regions that are to be combined.
std::vector<io::LoadResult> load_together_and_tell(const std::string& first,
                                                   const std::string& second,
                                                   const io::LoadOptions& options);

/// The input of every command that wants curves, with the options that turn points into them.
class CurveInput {
 public:
  explicit CurveInput(Purpose purpose) : options_{.curves = {.purpose = purpose}} {}

  void declare(Arguments& arguments, const std::string& tolerance_help = "");

  /// Adds `--3d`, for a command that can work in space.
  void declare_space(Arguments& arguments);
  [[nodiscard]] bool is_in_space() const { return is_in_space_; }
  [[nodiscard]] io::SpaceLoadResult load_in_space(double share = 1) const {
    return load_in_space(file_named(name_), share);
  }
  [[nodiscard]] io::SpaceLoadResult load_in_space(const io::File& file, double share) const;

  /// What the flags ask of `io::load`, which is to use at most this `share` of the tolerance.
  [[nodiscard]] io::LoadOptions options(double share = 1, bool is_for_region = false) const;

  /// Prints the warnings, and how the curves were made.
  [[nodiscard]] LoadedCurves load(double share = 1, bool is_for_region = false) const {
    return load_and_tell(name(), options(share, is_for_region));
  }

  [[nodiscard]] const std::string& name() const { return name_; }

  /// The name without its folders, to head a picture.
  [[nodiscard]] std::string title() const;

  [[nodiscard]] const std::optional<double>& tolerance() const { return options_.tolerance; }
  [[nodiscard]] Threads threads() const { return options_.threads; }
  [[nodiscard]] bool makes_quintics() const { return options_.curves.degree == 5; }
  [[nodiscard]] Effort effort(Effort fallback = Effort::fast) const {
    return options_.curves.effort.value_or(fallback);
  }

 private:
  std::string name_;
  io::LoadOptions options_;
  bool is_in_space_ = false;
};

Type<Choose> choice_rule();

}  // namespace phspline::cli
