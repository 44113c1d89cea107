// Flattening in space. An edge is taken if the control points of its part of the curve are within
// the tolerance of it. Their distance grows with the square of its length, which says how long an
// edge to try next.

#include "curve/checks.hpp"
#include "phspline/space/sample.hpp"
#include "space/capsule.hpp"

namespace phspline::space {

using namespace detail;

namespace {

/// Aiming this much under the longest edge spares most of them a second try.
constexpr double edge_caution = 0.97;

/// Beside an inflection the height falls faster than the rule says, and then rises again.
constexpr double most_edge_growth = 2;

std::vector<Location> vertex_locations(const Curve& curve, double tolerance) {
  // The control points of a part are themselves rounded.
  check_tolerance(tolerance, 4 * curve.rounding());
  std::vector<Location> locations{{0, 0}};
  for (std::size_t i = 0; i < curve.segment_count(); ++i) {
    const Quintic segment = curve.segment(i);
    for (double from = 0, to = 1; from < 1;) {
      const double step = to - from;
      const double height = SpaceCapsule(segment.part(from, to)).radius;
      if (height <= tolerance || step < 4 * epsilon) locations.push_back({i, from = to});
      const double growth =
          std::min(edge_caution * std::sqrt(tolerance / height), most_edge_growth);
      to = std::min(from + std::max(growth * step, 2 * epsilon), 1.0);
    }
  }
  return locations;
}

}  // namespace

std::vector<Point> flatten(const Curve& curve, double tolerance) {
  std::vector<Point> vertices;
  for (const Location& location : vertex_locations(curve, tolerance))
    vertices.push_back(curve.segment(location.segment).point(location.parameter));
  return vertices;
}

std::vector<double> flattening_arc_lengths(const Curve& curve, double tolerance) {
  std::vector<double> arc_lengths;
  for (const Location& location : vertex_locations(curve, tolerance))
    arc_lengths.push_back(curve.arc_length(location));
  return arc_lengths;
}

}  // namespace phspline::space
