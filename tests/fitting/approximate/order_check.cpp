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
    Points flat = flatten(curve, 1e-4);
    if (curve.is_closed() && flat.back() != flat.front()) flat.push_back(flat.front());
    const auto holds = [&](const Points& points) {
      return detail::passes_in_order<2>(flat, curve.is_closed(), points, 0.1);
    };
    Points points = samples_along(curve, 200, 0.3, random);
    for (Point& point : points) point += 0.099 * heading(random.uniform(0, 2 * pi));
    CHECK(holds(points));

    Points moved = points;
    const Frame frame = curve.frame_at(CurveIndex(curve).nearest(points[77]).arc_length);
    moved[77] = frame.point + 0.11 * frame.normal();
    // Inside a corner, it may still be near the other side.
    if (curve.corners().empty()) CHECK(!holds(moved));
    std::swap(points[120], points[122]);
    CHECK(!holds(points));
  }
}

}  // namespace
}  // namespace phspline::test
