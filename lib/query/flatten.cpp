#include "phspline/query/flatten.hpp"

#include "curve/flattening.hpp"

namespace phspline {

using namespace detail;

std::vector<Point> flatten(const Contour& curve, double tolerance) {
  return flattened(curve, tolerance);
}

std::vector<double> flattening_arc_lengths(const Contour& curve, double tolerance) {
  std::vector<double> arc_lengths;
  for_each_vertex(curve, tolerance, [&](const Segment& /*segment*/, const Location& location) {
    arc_lengths.push_back(curve.arc_length(location));
  });
  return arc_lengths;
}

}  // namespace phspline
