#pragma once

#include <optional>
#include <string>

#include "curve_input.hpp"
#include "output_file.hpp"
#include "phspline/io/save.hpp"

namespace phspline::cli {

/// The options `-o`, `--to` and `--output-units` of the commands that write curves.
class CurveOutput {
 public:
  void declare(Arguments& arguments);

  /// The part of the tolerance that the format leaves to the input. Call it before the work, so
  /// that a bad name is refused at once.
  [[nodiscard]] double input_share(bool has_offsets = false) const;

  [[nodiscard]] Output of(const io::Curves& curves, double tolerance) const;

  // The same two in space, where a planar format is refused.
  [[nodiscard]] double space_input_share() const;
  [[nodiscard]] Output of(const io::SpaceCurves& curves, double tolerance) const;

 private:
  [[nodiscard]] Format format() const;

  std::string name_ = "-";
  std::optional<Format> format_;
  std::optional<Units> units_;
};

void declare_output_units(Arguments& arguments, std::optional<Units>& units);

void declare_plot(Arguments& arguments, std::string& name);

/// The picture of the curves as they were loaded.
Output plot_of(const std::string& name, const CurveInput& input, const LoadedCurves& loaded);
Output plot_of(const std::string& name, const CurveInput& input, const io::SpaceLoadResult& loaded);

/// "1 closed path of 12 segments and 2 corners, length 34.5".
std::string describe(const io::Curves& curves);
std::string describe(const io::SpaceCurves& curves);

}  // namespace phspline::cli
