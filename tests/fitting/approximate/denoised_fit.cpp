#include <algorithm>

#include "support/checks.hpp"
#include "support/measured.hpp"

namespace phspline::test {
namespace {

TEST_CASE("exact points are followed closely, and get no false corner") {
  Random random(51);
  for (int round = 0; round < 24; ++round) {
    CAPTURE(round);
    const Contour truth = varied_shape(round, random);
    const Points points = samples_along(truth, random.integer(150, 1500), 0.3, random);
    const ContourFitResult result =
        fit_quintic(points, {.closed = truth.is_closed(), .denoise = true});
    CHECK(result.contour.corners().size() == truth.corners().size());
    CHECK(result.report.outliers.empty());
    CHECK(passes_in_order(result.contour, points, 2e-3));
  }
}

TEST_CASE("an outlier among exact points is left out") {
  Points points = circle(500, 20);
  points[123] *= 1.1;
  const FitResult result = fit(points, {.closed = true, .denoise = true});
  CHECK(result.report.outliers == std::vector<std::size_t>{123});
  CHECK(distances_from(Contour::circle({0, 0}, 20), result.spline).largest < 1e-4);
}

TEST_CASE("a few good points on a cam give the cam, about as well as interpolation does") {
  Random random(52);
  double mean_ratio = 0;
  for (int round = 0; round < 20; ++round) {
    CAPTURE(round);
    const double stretch = round % 2 == 0 ? 1 : 0.625;
    const double lift = round % 4 == 1 ? 0 : random.uniform(0.5, 3);
    const auto cam = [&, phase = random.uniform(0, 2 * pi)](int count) {
      Points points;
      for (int i = 0; i < count; ++i) {
        const double a = 2 * pi * i / count;
        const double r = 20 + lift * (std::cos(a + phase) + 0.5 * std::sin(2 * a));
        points.emplace_back(r * std::cos(a), stretch * r * std::sin(a));
      }
      return points;
    };
    const Contour truth = interpolate(cam(600), {.closed = true}).spline;
    const Points points = measured(cam(10 + round % 3), {0.005}, random).points;
    const Contour through = interpolate_quintic(points, {.closed = true}).contour;
    const Contour found = fit_quintic(points, {.closed = true, .denoise = true}).contour;
    const double ratio = distances_from(truth, found).root_mean_square /
                         distances_from(truth, through).root_mean_square;
    CHECK(ratio < 3);
    mean_ratio += ratio / 20;
  }
  CHECK(mean_ratio < 1.2);
}

/// The amplitude that is left of a wave of this length on a noisy line.
double wave_left(double wavelength, const FitOptions& options, Random& random) {
  Points points;
  for (int i = 0; i <= 4000; ++i)
    points.emplace_back(0.05 * i, 0.1 * std::sin(2 * pi * 0.05 * i / wavelength));
  const Spline spline = fit(measured(points, {0.005}, random).points, options).spline;
  return spline.part(0.25 * spline.length(), 0.75 * spline.length()).bounding_box().size().y() / 2;
}

TEST_CASE("a cutoff removes shorter waves, and keeps longer ones") {
  Random random(53);
  for (const double wavelength : {1.5, 4.0, 12.0}) {
    CAPTURE(wavelength);
    CHECK(wave_left(wavelength, {.denoise = true}, random) > 0.09);
    CHECK(wave_left(wavelength, {.cutoff = wavelength / 4}, random) > 0.09);
    CHECK(wave_left(wavelength, {.cutoff = 3 * wavelength}, random) < 0.01);
  }
}

TEST_CASE("a cutoff keeps the corners of a rough outline, and adds none") {
  Random random(54);
  for (int round = 0; round < 4; ++round) {
    const Contour truth = varied_shape(round, random);
    Points points;
    for (int i = 0; i < 3000; ++i) {
      const double s = truth.length() * i / 3000;
      points.emplace_back(truth.point_at(s) +
                          0.1 * std::sin(2 * pi * s / 1.5) * truth.frame_at(s).normal());
    }
    const Spline spline = fit(points, {.closed = truth.is_closed(), .cutoff = 5}).spline;
    CHECK(spline.corners().size() == truth.corners().size());
    CHECK(distances_from(truth, spline).root_mean_square < 0.04);
  }
}

TEST_CASE("a curve that leaves its points by more than one would expect gets a warning") {
  Random random(55);
  const auto warns = [](const Points& points, const FitOptions& options) {
    return has_warning(fit(points, options).warnings, WarningKind::strays_from_points);
  };
  CHECK(warns(measured(circle(2000, 20), {1.5}, random).points, {.closed = true, .denoise = true}));
  CHECK(!warns(measured(circle(2000, 20), {1.5}, random).points,
               {.closed = true, .noise = 1.5, .denoise = true}));
  CHECK(
      !warns(measured(circle(2000, 20), {0.1}, random).points, {.closed = true, .denoise = true}));
}

TEST_CASE("shuffled points, a graph in mixed units, and degrees are named as such") {
  Random random(56);
  const auto first_warning = [](const Points& points, bool denoise) {
    const std::vector<Warning> warnings = fit(points, {.denoise = denoise}).warnings;
    return warnings.empty() ? "" : warnings.front().message;
  };
  for (int round = 0; round < 4; ++round) {
    const Points points =
        measured(samples_along(varied_shape(round, random), 300, 0, random), {0.05}, random).points;
    CHECK(first_warning(points, true).find("the points") == std::string::npos);
    Points shuffled = points;
    for (std::size_t i = 1; i < shuffled.size(); ++i)
      std::swap(shuffled[i],
                shuffled[static_cast<std::size_t>(random.integer(0, static_cast<int>(i)))]);
    CHECK(message_of([&] { return fit(shuffled, {.denoise = true}); }).find("not in order") !=
          std::string::npos);
    CHECK(first_warning(shuffled, false).find("in order") != std::string::npos);
    const Points degrees =
        mapped(mapped(points, Similarity::scaling(1e-4)), Similarity::translation({-71.1, 42.3}));
    CHECK(first_warning(degrees, round % 2 == 0).find("longitudes") != std::string::npos);
  }
  Points graph;
  for (int i = 0; i < 500; ++i)
    graph.emplace_back(i / 500.0, 500 * std::sin(i / 40.0) + 10 * gaussian(random));
  CHECK(first_warning(graph, true).find("different units") != std::string::npos);
}

}  // namespace
}  // namespace phspline::test
