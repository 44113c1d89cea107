#include "support/checks.hpp"
#include "support/measured.hpp"

namespace phspline::test {
namespace {

Points edges_sampled(const Points& vertices, double step, double first = 0) {
  const Contour outline = Contour::polyline(vertices, true);
  Points points(sample_count(outline, step) - 1);
  sample(outline, Steps{first, step}, points);
  return points;
}

TEST_CASE("real corners stay sharp, also between two samples and under noise") {
  const Points vertices{{0, 0}, {20, 0}, {26, 9}, {10, 14}, {9, 5}, {-3, 8}};
  Random random(25);
  for (const auto& [step, noise, as] : {std::tuple(0.73, 0.0, FitAs::points),
                                        {0.11, 0.0, FitAs::points},
                                        {0.004, 0.0, FitAs::points},
                                        {0.02, 0.002, FitAs::points},
                                        {0.007, 0.0, FitAs::polyline}}) {
    const double spacing = step;
    CAPTURE(spacing);
    Points points = edges_sampled(vertices, step, 0.4 * step);
    for (Point& point : points) point += random.point(noise);
    const Spline spline = fit(points, {.tolerance = 0.01, .closed = true, .as = as}).spline;
    REQUIRE(spline.corners().size() == vertices.size());
    CHECK(spline.segment_count() <= vertices.size() + (noise > 0 ? 4 : 0));
    for (const std::size_t corner : spline.corners()) {
      double nearest = 1;
      for (const Point& vertex : vertices)
        nearest = std::min(nearest, gap(vertex, spline.segment(corner).start()));
      CHECK(nearest < 0.015);
    }
  }
}

TEST_CASE("a corner angle of pi leaves a fit no corner, however straight the sides") {
  for (const int per_side : {2, 3, 5, 40}) {
    CAPTURE(per_side);
    Points square;
    for (int side = 0; side < 4; ++side) {
      for (int i = 0; i < per_side; ++i)
        square.push_back(Similarity::rotation(0.3 + side * pi / 2)({-5 + 10.0 * i / per_side, -5}));
    }
    for (const double tolerance : {0.1, 1e-3, 1e-9}) {
      const FitOptions options{.tolerance = tolerance, .closed = true, .corner_angle = pi};
      CHECK(fit(square, options).spline.corners().empty());
      CHECK(fit_quintic(square, options).contour.corners().empty());
    }
    CHECK(fit(square, {.closed = true}).spline.corners().size() == 4);
  }
}

TEST_CASE("the fits and the denoiser agree on the corners of exact and of rounded points") {
  Random random(26);
  for (int round = 0; round < 24; ++round) {
    CAPTURE(round);
    const Contour truth = varied_shape(round, random);
    const Points points = measured(samples_along(truth, random.integer(400, 1500), 0.3, random),
                                   {.resolution = round % 3 == 0 ? 0 : 1e-3}, random)
                              .points;
    for (const bool denoise : {false, true}) {
      const Spline spline =
          fit(points, {.tolerance = 0.01, .closed = truth.is_closed(), .denoise = denoise}).spline;
      CHECK(spline.corners().size() == truth.corners().size());
      CHECK(corner_error(truth, spline) < 0.02);
    }
  }
}

}  // namespace
}  // namespace phspline::test
