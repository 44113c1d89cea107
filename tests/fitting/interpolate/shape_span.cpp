#include <algorithm>

#include "support/checks.hpp"
#include "support/polygons.hpp"
#include "support/quintic_checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("shape: a turn beside nearly collinear points is no spike") {
  Random random(51);
  for (int round = 0; round < 500; ++round) {
    CAPTURE(round);
    // Slight turns, so that none is a corner.
    Points points{random.point(10)};
    double angle = 0;
    for (int i = 0; i < 10; ++i) {
      points.emplace_back(points.back() + heading(angle));
      angle += (round % 2 == 0 ? 0.1 : random.uniform(-0.1, 0.1)) *
               (random.integer(0, 1) == 0 ? 1 : std::pow(10, random.uniform(-8, 0)));
    }
    const Spline spline = interpolate(points, {.tangents = Tangents::shape}).spline;
    CHECK(spline.corners().empty());
    // A leg is at least 1/50 of its chord, and its arc turns by at most the polygon's 0.1.
    CHECK(spline.max_curvature() < 1.05 * 0.1 * 25);
  }
}

TEST_CASE("shape: a high step between short chords hardly runs back") {
  for (const double height : {3.0, 6.0, 20.0, 100.0}) {
    CAPTURE(height);
    const Points points{{0, 0},      {1, 0.1},          {2, 0.25},
                        {3, height}, {6, height + 0.1}, {10, height + 0.3}};
    for (const Contour& curve :
         {Contour(interpolate(points, {.tangents = Tangents::shape}).spline),
          interpolate_quintic(points, {.tangents = Tangents::shape}).contour}) {
      double reached = 0;
      double run_back = 0;
      for (const Point& point : flatten(curve, 1e-4)) {
        reached = std::max(reached, point.x());
        run_back = std::max(run_back, reached - point.x());
      }
      CHECK(run_back <= std::max(0.07 * height - 0.5, 0.0));
    }
  }
}

TEST_CASE("shape: curves through rough simple polygons stay simple, wherever they begin") {
  Random random(52);
  const InterpolateOptions options{.closed = true, .tangents = Tangents::shape};
  for (int round = 0; round < 150; ++round) {
    CAPTURE(round);
    const int count = random.integer(5, 60);
    Points points;
    for (int i = 0; i < count; ++i)
      points.push_back(random.uniform(0.05, 1) *
                       heading(2 * pi * (i + random.uniform(0, 1)) / count));
    const InterpolateResult cubics = interpolate(points, options);
    const InterpolateQuinticResult quintics = interpolate_quintic(points, options);
    std::vector<std::size_t> corners;
    for (const std::size_t knot : cubics.spline.corners())
      corners.push_back(cubics.report.spans.span_of(knot));
    CHECK(fault_of(cubics, points) == "");
    CHECK(g2_fault_of(quintics, points, corners) == "");
    CHECK(self_intersections(cubics.spline).empty());
    CHECK(self_intersections(quintics.contour).empty());

    std::reverse(points.begin(), points.end());
    std::rotate(points.begin(), points.begin() + 3, points.end());
    points = mapped(points, Similarity::rotation(1, {3, 1}));
    CHECK(relative_error(interpolate(points, options).spline.length(), cubics.spline.length()) <
          1e-9);
    CHECK(relative_error(interpolate_quintic(points, options).contour.length(),
                         quintics.contour.length()) < 1e-9);
  }
}

TEST_CASE("shape: a star of many long rays stays simple") {
  Random random(53);
  Points points;
  for (int i = 0; i < 500; ++i)
    points.push_back(random.uniform(0.3, 1) * heading(2 * pi * i / 500));
  CHECK(!self_intersections(interpolate(points, {.closed = true}).spline).empty());
  const InterpolateResult result =
      interpolate(points, {.closed = true, .tangents = Tangents::shape});
  CHECK(fault_of(result, points) == "");
  CHECK(self_intersections(result.spline).empty());
}

TEST_CASE("shape: a crossing that the given tangents force gets a warning") {
  const Points wedge{{0, 0}, {10, 1}, {20, 0}, {10, -1}};
  const InterpolateResult result = interpolate(wedge, {.closed = true,
                                                       .tangents = Tangents::shape,
                                                       .start_tangent = Vector(1, -1),
                                                       .end_tangent = Vector(-1, -1)});
  REQUIRE(!result.warnings.empty());
  CHECK(result.warnings.front().kind == WarningKind::crossing);
  CHECK(!self_intersections(result.spline).empty());
  CHECK(result.spline.max_curvature() < 10);
}

}  // namespace
}  // namespace phspline::test
