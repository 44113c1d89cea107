#include "support/checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("repeated points are merged") {
  const Points repeated{{0, 0}, {10, 5}, {10, 5}, {20, 0}, {30, 5}};
  const InterpolateResult result = interpolate(repeated);
  CHECK(result.spline == interpolate(Points{{0, 0}, {10, 5}, {20, 0}, {30, 5}}).spline);
  CHECK(result.report.merged_points == 1);
  CHECK(result.report.spans.segments_of(1).count == 0);
  CHECK(result.arc_length_of(1) == result.arc_length_of(2));
  CHECK(fault_of(result, repeated) == "");

  const Spline line = interpolate(Points{{0, 0}, {0, 0}, {3, 4}}).spline;
  CHECK(line.segment_count() == 1);
  CHECK(line.segment(0).is_straight());
  CHECK(relative_error(line.length(), 5) < 1e-15);
}

TEST_CASE("a last point equal to the first closes the curve smoothly") {
  Points points{{10, 0}, {0, 10}, {-10, 0}, {0, -10}};
  const Spline closed = interpolate(points, {.closed = true}).spline;
  REQUIRE(closed.segment_count() == 4);
  CHECK(gap(closed.frame_at(0).tangent, {0, 1}) < 1e-15);
  for (std::size_t i = 1; i < 4; ++i) {
    CHECK(gap(closed.segment(i).point(0.3), Similarity::rotation(static_cast<double>(i) * pi / 2)(
                                                closed.segment(0).point(0.3))) < 1e-13);
  }
  points.push_back(10 * heading(2 * pi));
  const InterpolateResult result = interpolate(points);
  CHECK(result.spline == closed);
  CHECK(result.arc_length_of(4) == closed.length());
  CHECK(result.report.merged_points == 0);
}

}  // namespace
}  // namespace phspline::test
