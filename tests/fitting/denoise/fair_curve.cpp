#include "fitting/denoise/fair_curve.hpp"

#include "support/checks.hpp"
#include "support/measured.hpp"

namespace phspline::test {
namespace {

const Contour& true_flower() {
  static const Contour truth = interpolate(flower(4000), {.closed = true}).spline;
  return truth;
}

TEST_CASE("denoising recovers the flower, its least radius and its noise") {
  for (const auto& [count, seeds, most_error] :
       {std::tuple(500, 6, 0.020), {2000, 4, 0.011}, {20'000, 2, 0.004}}) {
    double error = 0;
    double radius = 0;
    for (int seed = 0; seed < seeds; ++seed) {
      Random random(static_cast<unsigned>(seed));
      const FitResult result =
          fit(measured(flower(count), {0.05}, random).points, {.closed = true, .denoise = true});
      error += distances_from(true_flower(), result.spline).root_mean_square / seeds;
      radius += 1 / result.spline.max_curvature() / seeds;
      CHECK(relative_error(result.report.precision.noise, 0.05) < 0.1);
      CHECK(result.spline.corners().empty());
      CHECK(result.report.outliers.empty());
      CHECK(result.warnings.empty());
    }
    CHECK(error <= most_error);
    CHECK(relative_error(radius, 1 / flower_peak_curvature()) < 0.2);
  }
}

TEST_CASE("points at random places do nearly as well as those at a steady rate") {
  Random random(21);
  std::vector<double> angles(2000);
  for (double& angle : angles) angle = random.uniform(0, 2 * pi);
  std::sort(angles.begin(), angles.end());
  Points points;
  for (const double angle : angles) points.push_back(flower_at(angle).point);
  const Spline spline =
      fit(measured(points, {0.05}, random).points, {.closed = true, .denoise = true}).spline;
  CHECK(distances_from(true_flower(), spline).root_mean_square < 0.016);
  CHECK(spline.corners().empty());
}

TEST_CASE("outliers are left out and listed, and the residuals are those of the rest") {
  Random random(22);
  for (const int count : {500, 5000}) {
    Points points = measured(flower(count), {0.05}, random).points;
    const std::vector<std::size_t> wrong{0, 40, 41, 250, 251, 252, 400, 499};
    for (const std::size_t i : wrong)
      points[i] +=
          random.uniform(1, 30) * flower_at(2 * pi * static_cast<double>(i) / count).normal();
    const FitResult result = fit(points, {.closed = true, .denoise = true});
    CHECK(result.report.outliers == wrong);
    REQUIRE(result.warnings.size() == 1);
    CHECK(result.warnings[0].kind == WarningKind::outliers);
    CHECK(result.warnings[0].message.ends_with("0, 40, 41, 250, 251, 252, 400, 499"));
    CHECK(distances_from(true_flower(), result.spline).largest < 0.12);

    const CurveIndex index(result.spline);
    double sum = 0;
    double largest = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (std::binary_search(wrong.begin(), wrong.end(), i)) continue;
      const double residual = std::abs(index.nearest(points[i]).signed_distance);
      sum += residual;
      largest = std::max(largest, residual);
    }
    CHECK(relative_error(result.report.largest_residual, largest) < 1e-3);
    CHECK(relative_error(result.report.mean_residual, sum / (count - 8)) < 1e-3);
  }
}

TEST_CASE("weights say which points to trust") {
  Random random(23);
  Points points = flower(3000);
  std::vector<double> weights;
  for (Point& point : points) {
    const double noise = weights.size() % 3 == 0 ? 0.02 : 0.2;
    point = measured({point}, {noise}, random).points[0];
    weights.push_back(std::pow(0.02 / noise, 2));
  }
  points[7] = {5e9, 500};
  points[30] *= 1.5;
  weights[7] = 0;
  const FitResult result = fit(points, {.closed = true, .denoise = true, .weights = weights});
  CHECK(distances_from(true_flower(), result.spline).root_mean_square < 0.008);
  CHECK(relative_error(result.report.precision.noise, 0.02) < 0.1);
  CHECK(result.report.outliers == std::vector<std::size_t>{30});

  // Only their ratios matter to the curve.
  for (double& weight : weights) weight *= 1e6;
  const FitResult scaled = fit(points, {.closed = true, .denoise = true, .weights = weights});
  CHECK(distances_from(result.spline, scaled.spline).largest < 0.005);
  CHECK(relative_error(scaled.report.precision.noise, 20) < 0.1);
}

TEST_CASE("a denoised curve keeps pins, corners and end tangents, open or closed") {
  Random random(24);
  const Points all = measured(flower(3000), {0.05}, random).points;
  for (const bool closed : {false, true}) {
    CAPTURE(closed);
    const Points points(all.begin(), all.begin() + (closed ? 3000 : 2000));
    const Vector start = flower_at(0).tangent;
    const Vector end = closed ? start : flower_at(2 * pi * 1999 / 3000).tangent;
    const Spline spline = fit(points, {.closed = closed,
                                       .start_tangent = start,
                                       .end_tangent = end,
                                       .pinned = {0, 700, 701},
                                       .corners = {1500},
                                       .denoise = true})
                              .spline;
    CHECK(fault_of(spline) == "");
    CHECK(spline.point_at(0) == points[0]);
    CHECK(gap(spline.frame_at(0).tangent, start) < 1e-9);
    CHECK(gap(spline.frame_at(spline.length()).tangent, end) < 1e-9);
    REQUIRE(spline.corners().size() == 1);
    CHECK(spline.segment(spline.corners()[0]).start() == points[1500]);
    const Points knots = trace(spline, 1);
    CHECK(std::count(knots.begin(), knots.end(), points[700]) == 1);
    CHECK(std::count(knots.begin(), knots.end(), points[701]) == 1);
    CHECK(distances_from(true_flower(), spline).root_mean_square < 0.03);
  }
}

TEST_CASE("a noisy line is one line, and a noisy circle a few arcs") {
  Random random(25);
  Points along(1000);
  const Contour line = Contour::polyline(Points{{0, 0}, {30, 40}});
  sample_evenly(line, along);
  const Spline straight = fit(measured(along, {0.1}, random).points, {.denoise = true}).spline;
  REQUIRE(straight.segment_count() == 1);
  CHECK(straight.segment(0).is_straight());
  CHECK(std::abs(straight.length() - 50) < 0.5);

  const Contour round =
      fit_arcs(measured(circle(1000, 20), {0.1}, random).points, {.closed = true, .denoise = true})
          .contour;
  CHECK(round.segment_count() <= 6);
  CHECK(distances_from(Contour::circle({0, 0}, 20), round).largest < 0.02);
}

TEST_CASE("a long gap is bridged without a bulge") {
  Random random(26);
  Points slot;
  for (const double side : {1, -1}) {
    for (int i = 0; i <= 180; ++i)
      slot.emplace_back(side * (Point(20, 0) + 5 * heading((i - 90) * degree)));
  }
  const Spline spline =
      fit(measured(slot, {0.002}, random).points, {.closed = true, .denoise = true}).spline;
  CHECK(std::abs(spline.bounding_box().size().y() - 10) < 0.1);
  CHECK(spline.corners().empty());
}

TEST_CASE("denoising does not depend on position or scale, and leaves exact points be") {
  Random random(27);
  const Points points = measured(flower(800), {0.05}, random).points;
  const Spline original = fit(points, {.closed = true, .denoise = true}).spline;
  for (const Similarity& map : {Similarity::scaling(1e-30), Similarity::scaling(1e30),
                                Similarity::translation({5e5, 4e6}), Similarity::rotation(1)}) {
    const Spline image = fit(mapped(points, map), {.closed = true, .denoise = true}).spline;
    CHECK(distances_from(original.transformed(map), image).largest < 0.02 * map.scale());
  }
  for (const int count : {200, 2000})
    CHECK(
        distances_from(true_flower(), fit(flower(count), {.closed = true, .denoise = true}).spline)
            .largest < 4.0 / count);
}

TEST_CASE("reversing, turning or restarting the points gives the same curve") {
  Random random(29);
  for (int round = 0; round < 12; ++round) {
    CAPTURE(round);
    const Contour truth = varied_shape(round, random);
    // So noisy that the corners and the smoothing are in doubt.
    Points points = with_correlated_noise(samples_along(truth, 400, 0.3, random), 0.3, 1.5, random);
    const FitOptions options{.closed = truth.is_closed(), .denoise = true};
    const Spline original = fit(points, options).spline;
    const Similarity turn = Similarity::rotation(random.uniform(0, 2 * pi), random.point(100));
    if (truth.is_closed())
      std::rotate(points.begin(), points.begin() + random.integer(1, 399), points.end());
    std::reverse(points.begin(), points.end());
    const Spline image = fit(mapped(points, turn), options).spline;
    CHECK(image.corners().size() == original.corners().size());
    CHECK(distances_from(original.transformed(turn), image).largest < 0.1);
  }
}

TEST_CASE("a scan that runs past its start makes one lap") {
  Random random(30);
  for (int round = 0; round < 9; ++round) {
    const Contour truth = varied_shape(round % 3, random);
    Points points = samples_along(truth, 800, 0, random);
    const int overrun = random.integer(20, 100);
    for (int i = 0; i < overrun; ++i) points.push_back(points[static_cast<std::size_t>(i)]);
    const FitResult result =
        fit(measured(points, {0.03}, random).points, {.closed = true, .denoise = true});
    CHECK(relative_error(result.spline.length(), truth.length()) < 1e-3);
    CHECK(std::abs(static_cast<int>(result.report.overrun_points) - overrun) <= 1);
    CHECK(result.report.largest_residual < 5 * 0.03);
  }
}

TEST_CASE("an overrun is left out beside a pin, and an outlier at an end is no overrun") {
  Random random(32);
  Points points = circle(800, 20);
  for (std::size_t i = 0; i < 60; ++i) points.push_back(points[i]);
  points = measured(points, {0.03}, random).points;
  for (const std::size_t pin : {0U, 400U, 859U}) {
    const FitResult result = fit(points, {.closed = true, .pinned = {pin}, .denoise = true});
    CHECK(relative_error(result.spline.length(), 40 * pi) < 1e-3);
  }
  points.resize(800);
  points[0] = points[600];
  const FitReport report = fit(points, {.closed = true, .denoise = true}).report;
  CHECK(report.overrun_points == 0);
  CHECK(report.outliers == std::vector<std::size_t>{0});
}

TEST_CASE("the steps of a grid are no bursts, and a weight of zero opens no ring") {
  Points crests;
  for (int i = 0; i < 1000; ++i) crests.emplace_back(i, std::round(2.52 * std::sin(i / 100.0)));
  CHECK(fit(crests, {.resolution = 1, .denoise = true}).report.outliers.empty());

  Points ring = circle(100, 5);
  ring.push_back(ring.front());
  std::vector<double> weights(101, 1);
  weights.back() = 0;
  CHECK(fit(ring, {.denoise = true, .weights = weights}).spline.is_closed());
}

TEST_CASE("erratic points give no curve that swings wide of them") {
  Random random(33);
  for (int round = 0; round < 12; ++round) {
    const Points points = random.walk(random.integer(8, 200), random.uniform(1, 2));
    const Spline spline = fit(points, {.noise = 0.01, .denoise = true}).spline;
    CHECK(spline.length() < 1.4 * Contour::polyline(points).length());
  }
}

TEST_CASE("a curve in space is recovered by the same model") {
  using detail::Vec;
  Random random(31);
  // A helix, and then a line that leaves it at a corner.
  const auto on_helix = [](double a) { return Vec<3>(30 * std::cos(a), 30 * std::sin(a), 5 * a); };
  const Vec<3> corner = on_helix(8);
  std::vector<Vec<3>> points;
  for (int i = 0; i < 1500; ++i) {
    Vec<3> point = i < 1200 ? on_helix(8.0 * i / 1200) : corner + Vec<3>(0, 0, 0.2 * (i - 1200));
    for (double& coordinate : point) coordinate += 0.05 * gaussian(random);
    points.push_back(point);
  }
  const auto curve = detail::fit_fair_curve<3>({.points = points, .corner_angle = 25 * degree});
  CHECK(relative_error(curve.noise, 0.05) < 0.1);
  REQUIRE(curve.corners.size() == 1);
  CHECK((curve.vertices[curve.corners[0]] - corner).norm() < 0.05);
  CHECK(curve.vertices.size() == curve.corners[0] + 2);
  double squares = 0;
  for (std::size_t i = 0; i < curve.corners[0]; ++i) {
    const Vec<3>& vertex = curve.vertices[i];
    const double guess = vertex.z() / 5;
    const double angle = guess + std::remainder(std::atan2(vertex.y(), vertex.x()) - guess, 2 * pi);
    squares += (vertex - on_helix(angle)).squaredNorm();
  }
  CHECK(std::sqrt(squares / static_cast<double>(curve.corners[0])) < 0.015);
}

TEST_CASE("any few points can be denoised, or are refused with a reason") {
  Random random(28);
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    const Points points = random.walk(random.integer(2, 40), std::exp(random.uniform(-4, 1.2)));
    FitOptions options{.closed = round % 2 == 0, .denoise = true};
    if (round % 3 == 0) options.noise = std::exp(random.uniform(-8, 1));
    if (round % 5 == 0) options.pinned = {points.size() / 2};
    if (round % 7 == 0) options.corners = {points.size() / 3};
    const std::string message = message_of([&] {
      const FitResult result = fit(points, options);
      CHECK(fault_of(result.spline) == "");
      CHECK(result.spline.length() < 4 * Contour::polyline(points, true).length());
      return 0;
    });
    CHECK((message.empty() || message.starts_with("the points show no shape")));
  }
}

TEST_CASE("options that do not go with denoising are refused") {
  const Points points = flower(100);
  CHECK_THROWS_AS((void)fit(points, {.as = FitAs::polyline, .denoise = true}), InvalidArgument);
  CHECK_THROWS_AS((void)fit(points, {.weights = std::vector<double>(100, 1)}), InvalidArgument);
  CHECK_THROWS_AS((void)fit(points, {.denoise = true, .weights = {1, 2}}), InvalidArgument);
  CHECK_THROWS_AS((void)fit(points, {.denoise = true, .weights = std::vector<double>(100, -1)}),
                  InvalidPoint);
  CHECK_THROWS_AS((void)fit(points, {.cutoff = 0}), InvalidArgument);
  CHECK_THROWS_AS((void)fit(Contour::circle({0, 0}, 1), {.cutoff = 1}), InvalidArgument);
  CHECK_THROWS_AS((void)fit(Contour::circle({0, 0}, 1), {.denoise = true}), InvalidArgument);
}

}  // namespace
}  // namespace phspline::test
