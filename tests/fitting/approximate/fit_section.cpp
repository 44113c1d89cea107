#include <array>

#include "fitting/approximate/follows.hpp"

namespace phspline::test {
namespace {

TEST_CASE("the flower needs few segments") {
  const Points points = flower(20'000);
  for (const auto& [tolerance, effort, most] : {std::tuple(0.01, Effort::fast, 110U),
                                                {0.001, Effort::fast, 200U},
                                                {0.01, Effort::best, 70U},
                                                {0.001, Effort::best, 135U}}) {
    const FitResult result =
        fit(points, {.tolerance = tolerance, .closed = true, .effort = effort});
    CHECK(result.spline.segment_count() <= most);
    CHECK(result.spline.corners().empty());
    CHECK(fault_of(result.spline) == "");
    CHECK(follows(result.spline, result.report, points));
  }
  const ContourFitResult arcs =
      fit_arcs(points, {.tolerance = 0.001, .closed = true, .effort = Effort::best});
  CHECK(arcs.contour.segment_count() <= 250);
  CHECK(arcs.contour.corners().empty());
  CHECK(follows(arcs.contour, arcs.report, points));
}

TEST_CASE("on varied shapes, the best effort saves cubics and arcs, and makes no spike") {
  Random random(27);
  std::array<std::size_t, 2> cubics{};
  std::array<std::size_t, 2> arcs{};
  for (int round = 0; round < 8; ++round) {
    CAPTURE(round);
    const Contour shape = varied_shape(round, random);
    const Points points = samples_along(shape, 2000, 0.3, random);
    FitOptions options{.tolerance = random.uniform(0.003, 0.03),
                       .closed = shape.is_closed(),
                       .as = FitAs::polyline};
    for (const Effort effort : {Effort::fast, Effort::best}) {
      options.effort = effort;
      const FitResult by_cubics = fit(points, options);
      const ContourFitResult by_arcs = fit_arcs(points, options);
      CHECK(fault_of(by_cubics.spline) == "");
      CHECK(follows(by_cubics.spline, by_cubics.report, points));
      CHECK(follows(by_arcs.contour, by_arcs.report, points));
      if (shape.corners().empty()) {
        CHECK((by_cubics.spline.corners().empty() && by_arcs.contour.corners().empty()));
        CHECK(by_cubics.spline.max_curvature() < 2.5 * shape.max_curvature());
        CHECK(by_arcs.contour.max_curvature() < 1.5 * shape.max_curvature());
      }
      cubics.at(static_cast<std::size_t>(effort)) += by_cubics.spline.segment_count();
      arcs.at(static_cast<std::size_t>(effort)) += by_arcs.contour.segment_count();
    }
  }
  CHECK(100 * cubics[1] < 85 * cubics[0]);
  CHECK(100 * arcs[1] < 85 * arcs[0]);
}

TEST_CASE("any polyline is followed within the tolerance, in order") {
  Random random(26);
  for (int round = 0; round < 400; ++round) {
    CAPTURE(round);
    Points points = random.walk(random.integer(2, 60), std::exp(random.uniform(-4, 1.2)));
    if (round % 5 == 0) {
      for (Point& point : points) point = (4 * point).array().round() / 4;
      points.emplace_back(points.back() + Vector(0.125, 0));
    }
    if (round % 7 == 0) points = mapped(points, Similarity::translation({5e5, 4e6}));
    const FitOptions options{.tolerance = std::exp(random.uniform(-7, 1.5)),
                             .as = FitAs::polyline,
                             .effort = round % 8 < 2 ? Effort::best : Effort::fast,
                             .corner_angle = round % 3 == 0 ? pi : 0.4};
    if (round % 2 == 0) {
      const FitResult result = fit(points, options);
      CHECK(fault_of(result.spline) == "");
      CHECK(follows(result.spline, result.report, points));
    } else {
      const ContourFitResult result = fit_arcs(points, options);
      CHECK(follows(result.contour, result.report, points));
    }
    const CurveIndex index(
        fit(points, {.tolerance = options.tolerance, .closed = round % 2 == 0}).spline);
    for (const Point& point : points)
      CHECK(std::abs(index.nearest(point).signed_distance) <= *options.tolerance);
  }
}

}  // namespace
}  // namespace phspline::test
