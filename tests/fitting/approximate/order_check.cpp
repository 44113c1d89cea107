#include "fitting/approximate/order_check.hpp"

#include <algorithm>

#include "support/checks.hpp"
#include "support/measured.hpp"

namespace phspline::test {
namespace {

TEST_CASE("the last check of a fit refuses a point that is too far, or out of order") {
  Random random(61);
  for (int round = 0; round < 12; ++round) {
    const Contour curve = varied_shape(round, random);
    const detail::FittedCurve fitted{
        curve.segments(), {}, curve.is_closed(), curve.rounding(), {0.1, 0.1}};
    Points points = samples_along(curve, 200, 0.3, random);
    for (Point& point : points) point += 0.099 * heading(random.uniform(0, 2 * pi));
    CHECK(detail::holds_for_points(fitted, points, 0.1));

    Points moved = points;
    const Frame frame = curve.frame_at(CurveIndex(curve).nearest(points[77]).arc_length);
    moved[77] = frame.point + 0.11 * frame.normal();
    // Inside a corner, it may still be near the other side.
    if (curve.corners().empty()) CHECK(!detail::holds_for_points(fitted, moved, 0.1));
    std::swap(points[120], points[122]);
    CHECK(!detail::holds_for_points(fitted, points, 0.1));
  }
}

}  // namespace
}  // namespace phspline::test
