#pragma once

#include "support/checks.hpp"
#include "support/measured.hpp"

namespace phspline::test {

/// Whether the curve follows the polyline in order, and within the deviation that it reports.
inline bool follows(const Contour& curve, const FitReport& report, Points polyline) {
  const Points traced = trace(curve, 100);
  if (curve.is_closed()) {
    // The polyline is restarted where the curve starts.
    const Contour ring = Contour::polyline(polyline, true);
    const double start = CurveIndex(ring).nearest(traced.front()).arc_length;
    polyline = trace(ring.part(start, start), 1);
  }
  // The traced polyline is itself a little off the curve, by about its height in each edge's
  // middle.
  const Points halved = trace(curve, 200);
  double chord_height = 0;
  for (std::size_t i = 0; i + 1 < traced.size(); ++i)
    chord_height = std::max(
        chord_height, 1.1 * distance_to_polyline(halved[2 * i + 1], {traced[i], traced[i + 1]}));
  return report.deviation <= report.tolerance &&
         is_within_frechet_distance(traced, polyline, report.deviation + chord_height + 1e-8);
}

/// By turns a closed outline with a few lobes, and an open road.
inline Contour varied_smooth_shape(int round, Random& random) {
  return round % 2 == 0 ? random_outline(0, random) : random_road(random);
}

/// The points, each moved by up to `size` in x and in y.
inline Points shaken(Points points, double size, Random& random) {
  for (Point& point : points) point += random.point(size);
  return points;
}

}  // namespace phspline::test
