#pragma once

// What the readers of DXF and G-code draw with, where z is kept.

#include <span>
#include <string>
#include <vector>

#include "io/drawing/pen.hpp"
#include "phspline/io/file.hpp"
#include "phspline/io/space.hpp"

namespace phspline::io::detail {

/// Takes millimetres in the world. It throws `InvalidArgument` for what cannot be represented.
class SpacePen {
 public:
  explicit SpacePen(double tolerance) : tolerance_(tolerance) {}

  /// For the paths that follow.
  void set_element(const Element& element) { element_ = element; }

  /// Carries on the path under way, which must end where these begin.
  void append(std::span<const space::Quintic> segments, double deviation = 0);
  void end_path();

  // Each of these is a path of its own.
  void draw_lines(std::span<const space::Point> points, bool closed);
  void draw_lifted(const Contour& path, const space::Similarity& plane, double deviation);

  /// PH curves stay exact, and any other spline is followed within the tolerance.
  /// @throws DegenerateItem as `Pen::draw` does.
  void draw(const BSpline& spline);

  [[nodiscard]] bool has_drawn() const { return !strands_.empty() || !segments_.empty(); }
  [[nodiscard]] double deviation() const { return deviation_; }

  /// Joins open paths of one layer and colour, wherever just two ends are within `gap`. With a
  /// negative gap, none are joined.
  [[nodiscard]] SpaceCurves finish(double gap) &&;

 private:
  struct SpaceStrand {
    std::vector<space::Quintic> segments;
    std::string name;
    Label label;
  };

  [[nodiscard]] std::vector<std::size_t> partners(double gap) const;

  double tolerance_;
  double deviation_ = 0;
  Element element_;
  std::vector<space::Quintic> segments_;  ///< Of the path under way.
  std::vector<SpaceStrand> strands_;
};

// These draw on the pen. Their results have only the report and the warnings.
Drawing trace_dxf(const File& file, const DrawingOptions& options, SpacePen& pen);
Drawing trace_gcode(const File& file, const DrawingOptions& options, SpacePen& pen);

}  // namespace phspline::io::detail
