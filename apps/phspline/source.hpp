#pragma once

#include <optional>
#include <string>
#include <vector>

#include "command_line.hpp"
#include "formats.hpp"
#include "phspline/fitting/fit.hpp"
#include "phspline/io/drawing.hpp"
#include "phspline/io/point_list.hpp"

namespace phspline::cli {

/// What an input file holds, in millimetres if it has units: points or curves, never both.
struct Source {
  std::string file{};
  std::vector<io::PointPath> point_paths{};
  io::Curves curves{};

  /// What the points stand for, or the lines of the curves.
  FitAs as = FitAs::points;
  bool is_program = false;  ///< The curves are the moves of G-code.
  double deviation = 0;     ///< Of the curves from the file.
  std::vector<Warning> warnings{};
  std::vector<std::string> notes{};
};

/// The input file, and the options that say how to read it.
class SourceFile {
 public:
  void declare(Arguments& arguments);

  /// `tolerance` is for the curves of a drawing that cannot be kept exact.
  [[nodiscard]] Source read(double tolerance, bool with_tangents, bool is_for_region) const;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool names_tangent_columns() const { return point_list_.columns.size() == 4; }

  /// The name without its folders, to head a picture.
  [[nodiscard]] std::string title() const;

 private:
  void take_points(io::PointPaths paths, FitAs as, Source& source) const;
  void take_curves(io::Curves curves, Source& source) const;
  void take_drawing(io::Drawing drawing, Source& source) const;

  std::string name_;
  std::optional<Format> format_;
  io::PointListOptions point_list_;
  io::DrawingOptions drawing_;
};

}  // namespace phspline::cli
