#include "fitting/approximate/follows.hpp"

namespace phspline::test {
namespace {

TEST_CASE("a contour's dense lines are fitted, and its arcs stay") {
  std::vector<Segment> segments =
      Contour::polyline(flatten(Contour::arc_about({0, 0}, {10, 0}, pi), 1e-4)).segments();
  for (const Segment& arc : Contour::arc_about({0, 0}, {-10, 0}, pi).segments())
    segments.push_back(arc);
  const Contour fitted = fit(Contour(segments, {.closed = true}), {.tolerance = 0.01}).contour;
  CHECK(fitted.segment_count() < 10);
  CHECK(fitted.corners().empty());
  CHECK(fitted.segment(fitted.segment_count() - 1) == segments.back());
}

TEST_CASE("a spline is fitted again with its corners, and options for points are refused") {
  Random random(28);
  for (int round = 0; round < 12; ++round) {
    CAPTURE(round);
    const Contour shape = varied_shape(round, random);
    InterpolateOptions through{.closed = shape.is_closed()};
    if (round % 3 == 0) through.corners = {100, 400};
    const Spline dense = interpolate(samples_along(shape, 600, 0.3, random), through).spline;
    const FitResult result = fit(dense, {.tolerance = 0.01});
    CHECK(result.spline.segment_count() < 150);
    CHECK(fault_of(result.spline) == "");
    REQUIRE(result.spline.corners().size() == dense.corners().size());
    for (std::size_t i = 0; i < dense.corners().size(); ++i) {
      CHECK(result.spline.segment(result.spline.corners()[i]).start() ==
            dense.segment(dense.corners()[i]).start());
    }
    CHECK(follows(result.spline, result.report, trace(dense, 30)));
  }
  CHECK_THROWS_AS((void)fit(Contour::circle({0, 0}, 1), {.pinned = {1}}), InvalidArgument);
}

}  // namespace
}  // namespace phspline::test
