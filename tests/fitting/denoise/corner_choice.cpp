#include "support/checks.hpp"
#include "support/measured.hpp"

namespace phspline::test {
namespace {

TEST_CASE("real corners are found once and in place, at every mix of density and errors") {
  Random random(11);
  int cases = 0;
  int faults = 0;
  for (const int count : {300, 1000, 4000}) {
    for (const Errors& errors : {Errors{0.01}, {0.08}, {0, 0.02}, {0, 0.2}, {0.03, 0.05}}) {
      for (const double outlier_part : {0.0, 0.01}) {
        for (const int corners : {0, random.integer(3, 6)}) {
          const Contour truth = random_outline(corners, random);
          const Points exact = samples_along(truth, count, random.uniform(0, 0.45), random);
          const Points points =
              measured(exact, {errors.noise, errors.resolution, outlier_part}, random).points;
          const Spline spline = fit(points, {.closed = true, .denoise = true}).spline;
          const double deviation = std::hypot(errors.noise, errors.resolution / std::sqrt(12.0));
          CAPTURE(cases);
          CHECK(distances_from(truth, spline).root_mean_square < deviation);
          faults +=
              std::ssize(spline.corners()) != corners || corner_error(truth, spline) > 5 * deviation
                  ? 1
                  : 0;
          ++cases;
        }
      }
    }
  }
  // The tests are statistical, and an outlier beside an apex can hide it.
  CHECK(faults <= cases / 30);
}

TEST_CASE("a fillet that the points show is no corner, and one under their noise is") {
  Random random(12);
  for (const int count : {900, 5000}) {
    for (const double radius : {0.1, 2.0}) {
      const Contour truth = offset(rectangle({0, 0}, {40, 25}), radius).contours.front();
      const Points points =
          measured(samples_along(truth, count, 0.3, random), {0.05}, random).points;
      CHECK(fit(points, {.closed = true, .denoise = true}).spline.corners().size() ==
            (radius < 1 ? 4 : 0));
    }
  }
}

TEST_CASE("the corner angle decides among noisy points too") {
  Random random(13);
  const Contour bent =
      Contour::polyline(Points{{0, 0}, {50, 0}, Point(50, 0) + 50 * heading(15 * degree)});
  int with_two_lines = 0;
  for (int round = 0; round < 8; ++round) {
    const Points points = measured(samples_along(bent, 2000, 0, random), {0.02}, random).points;
    CHECK(fit(points, {.denoise = true}).spline.corners().empty());
    const Spline sharp = fit(points, {.corner_angle = 10 * degree, .denoise = true}).spline;
    CHECK(sharp.corners().size() == 1);
    CHECK(corner_error(bent, sharp) < 0.1);
    if (sharp.segment_count() == 2) ++with_two_lines;
  }
  // Now and then, noise makes a slightly bent side more likely than a line.
  CHECK(with_two_lines >= 6);
}

TEST_CASE("a path that doubles back has one corner, where it turns") {
  Random random(14);
  for (const double opening : {0.0, 1.0, 8.0}) {
    for (const int count : {200, 3000}) {
      CAPTURE(opening);
      CAPTURE(count);
      const Contour truth = Contour::polyline(Points{{0, 0}, {40, 10}, {0, opening + 1e-6}});
      Points points(static_cast<std::size_t>(count));
      sample_evenly(truth, points);
      const Spline spline = fit(measured(points, {0.03}, random).points, {.denoise = true}).spline;
      CHECK(spline.corners().size() == 1);
      CHECK(corner_error(truth, spline) < 0.6);
    }
  }
}

}  // namespace
}  // namespace phspline::test
