#include "fitting/approximate/follows.hpp"

namespace phspline::test {
namespace {

TEST_CASE("noise makes no corners, spikes or extra segments") {
  Random random(24);
  std::size_t clean_count = 0;
  std::size_t noisy_count = 0;
  for (int round = 0; round < 12; ++round) {
    CAPTURE(round);
    const Contour shape = varied_smooth_shape(round, random);
    const Points clean = samples_along(shape, 5000, 0.3, random);
    const FitOptions options{.tolerance = random.uniform(0.004, 0.02),
                             .closed = shape.is_closed(),
                             .as = round % 4 < 2 ? FitAs::points : FitAs::polyline};
    const Points noisy = shaken(clean, 0.3 * *options.tolerance, random);
    const FitResult result = fit(noisy, options);
    clean_count += fit(clean, options).spline.segment_count();
    noisy_count += result.spline.segment_count();
    CHECK(result.spline.corners().empty());
    CHECK(result.spline.max_curvature() < 2.5 * shape.max_curvature());
    CHECK(follows(result.spline, result.report, noisy));
  }
  CHECK(10 * noisy_count <= 13 * clean_count);
}

}  // namespace
}  // namespace phspline::test
