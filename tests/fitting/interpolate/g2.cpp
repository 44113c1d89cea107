#include "fitting/interpolate/lobed_shape.hpp"
#include "support/checks.hpp"
#include "support/measured.hpp"

namespace phspline::test {
namespace {

/// The joints inside a convex run at which the control points show a jump in curvature.
int curvature_jumps(const Spline& spline) {
  int jumps = 0;
  const std::size_t count = spline.segment_count();
  for (std::size_t i = spline.is_closed() ? 0 : 1; i < count; ++i) {
    const PhCubic before = spline.segment((i + count - 1) % count);
    const PhCubic after = spline.segment(i);
    const double arriving =
        Bezier{PhCubic({0, 0}, before.w0(), before.w1()).to_bezier()}.curvature(1);
    const double leaving = Bezier{PhCubic({0, 0}, after.w0(), after.w1()).to_bezier()}.curvature(0);
    const bool is_corner = std::binary_search(spline.corners().begin(), spline.corners().end(), i);
    if (!is_corner && arriving * leaving > 0 && relative_error(arriving, leaving) > 1e-8) ++jumps;
  }
  return jumps;
}

TEST_CASE("G2 holds on smooth shapes, sparse or dense, without a warning") {
  Random random(21);
  for (int round = 0; round < 30; ++round) {
    CAPTURE(round);
    const LobedShape shape(random);
    const Points points = shape.points(random.integer(10, 60) * shape.ripples(), 0.3, random);
    const InterpolateResult result =
        interpolate(points, {.closed = true, .tangents = Tangents::g2});
    CHECK(curvature_jumps(result.spline) == 0);
    CHECK(result.warnings.empty());
  }
}

TEST_CASE("G2 holds all round a convex ring, with one segment a span") {
  Points oval = circle(17, 1);
  for (Point& point : oval) point.x() *= 1.7;
  for (const bool closed : {true, false}) {
    const Spline spline = interpolate(oval, {.closed = closed, .tangents = Tangents::g2}).spline;
    CHECK(curvature_jumps(spline) == 0);
    CHECK(interpolate(oval, {.closed = closed, .tangents = Tangents::g2, .split = Split::never})
              .spline.segment_count() == (closed ? 17 : 16));
  }
}

TEST_CASE("G2 holds round a triangle, whose equations have no dominant diagonal") {
  Random random(5);
  for (int round = 0; round < 50; ++round) {
    Points points = circle(3, 1);
    for (Point& point : points) point += random.point(0.03);
    const InterpolateResult result =
        interpolate(points, {.closed = true, .tangents = Tangents::g2});
    CHECK(fault_of(result, points) == "");
    CHECK(curvature_jumps(result.spline) == 0);
  }
}

TEST_CASE("G2 holds on long runs, and across the seam") {
  Random random(22);
  Points bean = circle(3000, 1);
  for (Point& point : bean) point = {point.x(), point.y() + 0.7 * point.x() * point.x()};
  for (const Points& points : {bean, lobed_points(3000, random)}) {
    const InterpolateResult result =
        interpolate(points, {.closed = true, .tangents = Tangents::g2});
    CHECK(fault_of(result, points) == "");
    CHECK(curvature_jumps(result.spline) == 0);
    CHECK(result.warnings.empty());
    double length = 0;
    for (const PhCubic& cubic : result.spline.segments()) length += cubic.length();
    CHECK(relative_error(result.spline.length(), length) < 1e-13);
  }
}

TEST_CASE("G2 keeps corners, repeated points, end tangents and the report's precision") {
  Random random(24);
  for (int round = 0; round < 5; ++round) {
    CAPTURE(round);
    Points points = lobed_points(150, random);
    points.insert(points.begin() + 40, 2, Point(points[40]));
    const InterpolateResult result = interpolate(points, {.tangents = Tangents::g2,
                                                          .start_tangent = Vector(1, 1),
                                                          .corners = {41, 90},
                                                          .resolution = 1e-9,
                                                          .noise = 2e-9});
    CHECK(fault_of(result, points) == "");
    // The start tangent is far from the points' own, and may leave a joint no G2 solution.
    CHECK((curvature_jumps(result.spline) == 0 ||
           has_warning(result.warnings, WarningKind::curvature_jump)));
    const SpanMap& spans = result.report.spans;
    CHECK(corners_of(result.spline) == std::vector{spans.knot_of(41), spans.knot_of(90)});
    CHECK((result.report.merged_points == 2 && spans.segments_of(40).count == 0));
    CHECK(gap(result.spline.segment(0).tangent(0), Vector(1, 1).normalized()) < 1e-14);
    CHECK((result.report.precision.resolution == 1e-9 && result.report.precision.noise == 2e-9));
  }
}

TEST_CASE("G2 gives the same shape at any scale") {
  Random random(25);
  for (int round = 0; round < 5; ++round) {
    CAPTURE(round);
    const InterpolateOptions options{.closed = true, .tangents = Tangents::g2};
    const Points original = lobed_points(60, random);
    const double length = interpolate(original, options).spline.length();
    for (const double scale : {1e-240, 1e-9, 1e9, 1e240}) {
      const Points points = mapped(original, Similarity::scaling(scale));
      CHECK(relative_error(interpolate(points, options).spline.length() / scale, length) < 1e-10);
    }
  }
}

TEST_CASE("on rough points, every jump in curvature comes with a warning") {
  Random random(23);
  int warned = 0;
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    const Points points = random.walk(random.integer(2, 30), random.uniform(0.1, 3));
    const InterpolateResult result =
        interpolate(points, {.closed = round % 2 == 0, .tangents = Tangents::g2});
    CHECK(fault_of(result, points) == "");
    const bool warns =
        !result.warnings.empty() && result.warnings.back().kind == WarningKind::curvature_jump;
    CHECK((warns || curvature_jumps(result.spline) == 0));
    warned += warns ? 1 : 0;
  }
  CHECK(warned > 0);
  CHECK(warned < 150);
}

}  // namespace
}  // namespace phspline::test
