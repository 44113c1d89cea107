#include <functional>

#include "support/checks.hpp"
#include "support/measured.hpp"

namespace phspline::test {
namespace {

constexpr double scan_noise = 0.05;
constexpr int scan_shapes = 8;

/// Denoises scans of varied shapes, and checks that each is within this part of the noise of the
/// truth. The choice of corners is statistical, so one of the shapes may have the wrong number.
void check_scans(unsigned seed, double most_error,
                 const std::function<Points(const Contour&, Random&)>& scan,
                 const std::function<void(const FitReport&)>& check_report) {
  Random random(seed);
  int wrong_corners = 0;
  for (int round = 0; round < scan_shapes; ++round) {
    CAPTURE(round);
    const Contour truth = varied_shape(round, random);
    const ContourFitResult result =
        fit_quintic(scan(truth, random), {.closed = truth.is_closed(), .denoise = true});
    CHECK(distances_from(truth, result.contour).root_mean_square < most_error * scan_noise);
    CHECK(!has_warning(result.warnings, WarningKind::strays_from_points));
    check_report(result.report);
    if (result.contour.corners().size() != truth.corners().size()) ++wrong_corners;
  }
  CHECK(wrong_corners <= 1);
}

Points white_scan(const Contour& truth, int count, Random& random) {
  return measured(samples_along(truth, count, 0.3, random), {scan_noise}, random).points;
}

// With 1,000 independent points and up to 120 degrees of freedom, the error is up to 0.35 of the
// noise. Each bound below is that, for the number of points that the scan is worth, and a fifth
// more.

TEST_CASE("independent errors are found to be so") {
  check_scans(
      1, 0.42, [](const Contour& truth, Random& random) { return white_scan(truth, 1000, random); },
      [](const FitReport& report) {
        CHECK(relative_error(report.precision.noise, scan_noise) < 0.15);
        CHECK(report.correlated_points == 1);
      });
}

TEST_CASE("noise of several percent of the extent still leaves the shape") {
  Random random(8);
  for (const int count : {400, 2000, 10'000}) {
    for (const double noise : {0.7, 1.5}) {
      const FitResult result = fit(measured(circle(count, 20), {noise}, random).points,
                                   {.closed = true, .denoise = true});
      CHECK(result.spline.corners().empty());
      // Three times what a circle's own three parameters would leave.
      CHECK(distances_from(Contour::circle({0, 0}, 20), result.spline).root_mean_square <
            3 * noise * std::sqrt(3.0 / count));
    }
  }
}

TEST_CASE("the errors of a filtered sensor are measured, and not followed") {
  // Errors that fade over t points are worth one in about 2t.
  check_scans(
      2, 0.7,
      [](const Contour& truth, Random& random) {
        return with_correlated_noise(samples_along(truth, 3000, 0, random), scan_noise, 4, random);
      },
      [](const FitReport& report) {
        CHECK(relative_error(report.precision.noise, scan_noise) < 0.25);
        CHECK(relative_error(report.correlated_points, 8) < 0.5);
      });
}

TEST_CASE("points that were resampled or held count for no more than the measured ones") {
  check_scans(
      3, 0.6,
      [](const Contour& truth, Random& random) {
        return samples_along(Contour::polyline(white_scan(truth, 500, random), truth.is_closed()),
                             1700, 0, random);
      },
      [](const FitReport& report) { CHECK(report.correlated_points > 2); });
  check_scans(
      4, 0.42,
      [](const Contour& truth, Random& random) {
        Points held;
        for (const Point& point : white_scan(truth, 1000, random))
          held.insert(held.end(), 3, point);
        return held;
      },
      [](const FitReport& report) { CHECK(report.merged_points == 2000); });
}

TEST_CASE("bursts are left out whole, and nothing else is") {
  check_scans(
      5, 0.42,
      [](const Contour& truth, Random& random) {
        Points points = white_scan(truth, 1000, random);
        for (const std::size_t first : {200U, 700U}) {
          const Vector jump = random.uniform(2, 10) * heading(random.uniform(0, 2 * pi));
          for (std::size_t i = first; i < first + first / 50; ++i) points[i] += jump;
        }
        return points;
      },
      [](const FitReport& report) {
        REQUIRE(report.outliers.size() == 18);
        CHECK(report.outliers.front() == 200);
        CHECK(report.outliers.back() == 713);
      });
}

TEST_CASE("errors that are uneven or heavy-tailed do not spoil the good points") {
  const auto scan_with = [](auto size_at) {
    return [size_at](const Contour& truth, Random& random) {
      Points points = samples_along(truth, 1000, 0.3, random);
      for (std::size_t i = 0; i < points.size(); ++i)
        points[i] = measured({points[i]}, {scan_noise * size_at(i, random)}, random).points[0];
      return points;
    };
  };
  const auto drops_few = [](const FitReport& report) { CHECK(report.outliers.size() < 40); };
  // The bounds are those of the 300 worse points alone, and of the 900 better ones.
  check_scans(6, 0.26, scan_with([](std::size_t i, Random&) { return i < 300 ? 1 : 0.1; }),
              drops_few);
  check_scans(7, 0.5, scan_with([](std::size_t, Random& random) {
                return random.integer(0, 9) == 0 ? 6.0 : 1.0;
              }),
              [](const FitReport& report) { CHECK(report.outliers.size() < 100); });
}

}  // namespace
}  // namespace phspline::test
