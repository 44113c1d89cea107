#include "fitting/approximate/follows.hpp"
#include "support/measured.hpp"

namespace phspline::test {
namespace {

TEST_CASE(
    "the noisy flower is fitted like the clean one, also where the noise exceeds the spacing") {
  Random random(31);
  for (const int count : {2000, 20'000}) {
    const Points points = measured(flower(count), {0.05}, random).points;
    const FitResult result = fit(points, {.tolerance = 0.3, .closed = true});
    CHECK(result.spline.segment_count() <= 70);
    CHECK(result.spline.corners().empty());
    CHECK(relative_error(result.spline.length(), 419.374) < 0.015);
    CHECK(result.report.deviation <= 0.3);
    CHECK(passes_in_order(result.spline, points, result.report.deviation));
    CHECK(relative_error(result.report.precision.noise, 0.05) < 0.1);
  }
}

TEST_CASE("above the scatter, a fit has at most twice the clean shape's segments, and no loop") {
  Random random(32);
  for (const int count : {300, 1000, 4000}) {
    for (const Errors& errors : {Errors{0.005}, {0.05}, {0, 0.02}, {0, 0.2}, {0.03, 0.05}}) {
      for (const int corners : {0, random.integer(3, 6)}) {
        const Contour truth = random_outline(corners, random);
        const Points exact = samples_along(truth, count, random.uniform(0, 0.45), random);
        const Points points = measured(exact, errors, random).points;
        double scatter = 0;
        for (std::size_t i = 0; i < points.size(); ++i)
          scatter = std::max(scatter, gap(points[i], exact[i]));
        const FitOptions options{.tolerance = scatter * random.uniform(1.2, 4), .closed = true};
        CAPTURE(count);
        CAPTURE(scatter);
        const FitResult result = fit(points, options);
        CHECK(result.spline.segment_count() <= 2 * fit(exact, options).spline.segment_count());
        CHECK(std::ssize(result.spline.corners()) == corners);
        CHECK(total_turning(result.spline) < total_turning(truth) + pi);
        CHECK(result.report.deviation <= *options.tolerance);
        CHECK(passes_in_order(result.spline, points, result.report.deviation));
      }
    }
  }
}

TEST_CASE("the bound holds for outliers, under the scatter, for polylines and for arcs") {
  Random random(33);
  for (int round = 0; round < 48; ++round) {
    CAPTURE(round);
    const Contour truth = random_outline(round % 2 == 0 ? 0 : 4, random);
    const Errors errors{0.1, round % 3 == 0 ? 0.1 : 0, round % 4 == 0 ? 0.01 : 0};
    Points points =
        measured(samples_along(truth, random.integer(300, 1500), 0.4, random), errors, random)
            .points;
    points.resize(points.size() / 2);
    const FitOptions options{.tolerance = random.uniform(0.15, 0.8),
                             .as = round % 5 < 2 ? FitAs::polyline : FitAs::points,
                             .pinned = {points.size() / 3}};
    const FitResult cubics = fit(points, options);
    const ContourFitResult result =
        round % 7 < 2 ? fit_arcs(points, options) : ContourFitResult{cubics.spline, cubics.report};
    CHECK(result.contour.point_at(0) == points.front());
    CHECK(result.contour.point_at(result.contour.length()) == points.back());
    const Points knots = trace(result.contour, 1);
    CHECK(std::count(knots.begin(), knots.end(), points[options.pinned[0]]) >= 1);
    CHECK(result.report.deviation <= *options.tolerance);
    CHECK((options.as == FitAs::polyline
               ? follows(result.contour, result.report, points)
               : passes_in_order(result.contour, points, result.report.deviation)));
  }
}

TEST_CASE("a gap among noisy samples is bridged smoothly, and the bound holds") {
  Random random(37);
  for (const bool closed : {false, true}) {
    Points points = measured(circle(3000, 20), {0.01}, random).points;
    points.erase(points.begin() + 1000, points.begin() + 1400);
    points[300].x() += 0.5;
    const FitResult result = fit(points, {.tolerance = 0.06, .closed = closed});
    CHECK(passes_in_order(result.spline, points, result.report.deviation));
    CHECK(std::abs(CurveIndex(result.spline).nearest(20 * heading(0.8 * pi)).signed_distance) <
          0.2);
  }
}

TEST_CASE("a gap among noisy samples keeps its warning") {
  Random random(38);
  Points points = measured(circle(3000, 20), {0.01}, random).points;
  points.erase(points.begin() + 1000, points.begin() + 1900);
  CHECK(has_warning(fit(points, {.tolerance = 0.06}).warnings, WarningKind::strays_from_chord));
  CHECK(has_warning(fit(points, {.denoise = true}).warnings, WarningKind::strays_from_chord));
}

TEST_CASE("a fit of sparse, uneven and rounded points never runs back") {
  Random random(39);
  for (int round = 0; round < 120; ++round) {
    CAPTURE(round);
    const Contour truth = random_road(random);
    std::vector<double> places{0};
    for (int i = random.integer(12, 90); i > 0; --i)
      places.push_back(places.back() + std::exp(random.uniform(0, 2.5)));
    Points points;
    for (const double place : places)
      points.push_back(truth.point_at(place / places.back() * truth.length()));
    points = measured(points, {.resolution = 0.1}, random).points;
    const FitResult result = fit(points, {.tolerance = random.uniform(0.05, 0.4)});
    CHECK(relative_error(result.spline.length(), truth.length()) < 0.01);
    CHECK(result.report.deviation <= result.report.tolerance);
    CHECK(passes_in_order(result.spline, points, result.report.deviation));
  }
}

TEST_CASE("a pause leaves no trace, among exact points or noisy ones") {
  Random random(34);
  const Contour truth = Contour::arc_about({0, 0}, {30, 0}, 2);
  for (const double noise : {0.0, 0.03, 0.2}) {
    for (const FitAs as : {FitAs::points, FitAs::polyline}) {
      CAPTURE(noise);
      Points points;
      for (int step = 0; step <= 120; ++step) {
        const Point place = truth.point_at(0.5 * step);
        points.push_back(measured({place}, {noise}, random).points[0]);
        for (int i = 0; i < (step % 40 == 20 ? 50 : 0); ++i)
          points.push_back(measured({place}, {0.2}, random).points[0]);
      }
      const FitResult result = fit(points, {.tolerance = 1.2, .as = as});
      CHECK(result.spline.segment_count() <= 3);
      CHECK(result.spline.corners().empty());
      CHECK(relative_error(result.spline.length(), 60) < 0.02);
      CHECK(passes_in_order(result.spline, points, result.report.deviation));
    }
  }
}

TEST_CASE("rounding alone adds next to no segments") {
  Random random(35);
  for (const int count : {2000, 10'000}) {
    for (const double resolution : {0.0001, 0.00254}) {
      for (const FitAs as : {FitAs::points, FitAs::polyline}) {
        const FitOptions options{.tolerance = 0.01, .closed = true, .as = as};
        const Points points =
            measured(circle(count, 25.4), {.resolution = resolution}, random).points;
        const Spline spline = fit(points, options).spline;
        CHECK(spline.segment_count() <=
              fit(circle(count, 25.4), options).spline.segment_count() + 2);
        CHECK(spline.max_curvature() < 1.5 / 25.4);
      }
    }
  }
}

TEST_CASE("a small polyline in whole numbers is a design, whatever it looks like") {
  const Points steps{{0, -2}, {-5, 0}, {-6, 0}, {-7, 2}, {-4, 4},
                     {-3, 4}, {-2, 5}, {0, 6},  {1, 8},  {6, 7}};
  const FitResult result =
      fit(steps, {.tolerance = 1e-3, .as = FitAs::polyline, .corner_angle = 0});
  CHECK(result.report.precision == Precision());
  CHECK(result.spline.segment_count() == 9);
}

TEST_CASE("a tolerance under the noise gets a warning") {
  Random random(36);
  const Points points = measured(flower(2000), {0.05}, random).points;
  const FitResult result = fit(points, {.tolerance = 0.02, .closed = true});
  CHECK(result.warnings.back().kind == WarningKind::tolerance_below_noise);
  CHECK(result.spline.corners().empty());
  CHECK(passes_in_order(result.spline, points, 0.02));
  CHECK(fit(points, {.tolerance = 0.3, .closed = true}).warnings.empty());
}

TEST_CASE("a sparse nose of any thickness gets no spike") {
  for (const double thickness : {0.01, 0.02, 0.03, 0.04, 0.06, 0.09, 0.12, 0.2}) {
    for (const double tolerance : {0.001, 0.01, 0.1}) {
      CAPTURE(thickness);
      CAPTURE(tolerance);
      const std::vector<double> stations{0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3,
                                         0.4,   0.5,  0.6,   0.7, 0.8,  0.9};
      Points points{{0, 0}};
      for (const double x : stations) {
        const double y =
            5 * thickness *
            (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
        points.insert(points.begin(), 200 * Point(x, y));
        points.emplace_back(200 * Point(x, -y));
      }
      CHECK(fit(points, {.tolerance = tolerance}).spline.bounding_box().min.x() >= -tolerance);
    }
  }
}

}  // namespace
}  // namespace phspline::test
