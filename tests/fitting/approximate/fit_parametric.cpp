#include "fitting/approximate/follows.hpp"

namespace phspline::test {
namespace {

TEST_CASE("a parametric curve keeps its cusp as a corner, and its limit tangent") {
  const auto fitted = [](const Bezier& bezier) {
    return fit(ParametricCurve{[=](double t) { return bezier.point(t); },
                               [=](double t) { return bezier.derivative(t); }},
               {.tolerance = 0.001});
  };
  const Bezier cusped{{{{0, 0}, {10, 10}, {0, 10}, {10, 0}}}};
  const FitResult result = fitted(cusped);
  REQUIRE(result.spline.corners().size() == 1);
  CHECK(gap(result.spline.segment(result.spline.corners()[0]).start(), {5, 7.5}) < 1e-9);
  CHECK(std::abs(result.spline.length() - 18.284) < 0.003);
  Points dense;
  for (int i = 0; i <= 4000; ++i) dense.push_back(cusped.point(i / 4000.0));
  CHECK(follows(result.spline, result.report, dense));

  const Spline stopping = fitted({{{{0, 0}, {10, 0}, {20, 10}, {20, 10}}}}).spline;
  CHECK(gap(stopping.frame_at(stopping.length()).tangent, heading(pi / 4)) < 1e-6);

  const ParametricCurve ellipse{[](double t) { return Point(9 * std::cos(t), 2 * std::sin(t)); },
                                [](double t) { return Vector(-9 * std::sin(t), 2 * std::cos(t)); },
                                {0, 2 * pi}};
  const Spline ring = fit(ellipse, {.tolerance = 1e-4}).spline;
  CHECK((ring.is_closed() && ring.corners().empty()));
  CHECK(std::abs(ring.signed_area() - 18 * pi) < 1e-4 * ring.length());
}

TEST_CASE("a whole number of periods does not hide a curve") {
  const ParametricCurve wave{[](double x) { return Point(x, std::cos(x)); },
                             [](double x) { return Vector(1, -std::sin(x)); },
                             {0, 64 * pi}};
  CHECK(std::abs(fit(wave, {.tolerance = 0.01}).spline.bounding_box().size().y() - 2) < 0.02);
  const ParametricCurve laps{[](double t) { return Point(std::cos(t), std::sin(t)); },
                             [](double t) { return Vector(-std::sin(t), std::cos(t)); },
                             {0, 32 * pi}};
  CHECK(relative_error(fit(laps, {.tolerance = 0.001}).spline.length(), 32 * pi) < 0.002);
}

TEST_CASE("a slight kink at a breakpoint is a corner") {
  const ParametricCurve bent{[](double t) { return Point(t, t > 0.4 ? 0.05 * (t - 0.4) : 0); },
                             [](double t) { return Vector(1, t > 0.4 ? 0.05 : 0); },
                             {0, 0.4, 1}};
  const Spline spline = fit(bent, {.tolerance = 1e-6}).spline;
  CHECK(spline.segment_count() == 2);
  CHECK(spline.corners().size() == 1);
}

TEST_CASE("a corner angle decides which kinks are corners, wherever they lie") {
  for (const double turn : {0.05, 0.2, 0.6, 2.0, 3.0}) {
    const auto direction = [=](double t) { return heading(t > 0 ? turn : 0); };
    for (const std::vector<double>& breakpoints : {std::vector{-1.0, 2.0}, {-1.0, 0.0, 2.0}}) {
      CAPTURE(turn);
      const ParametricCurve bent{[=](double t) { return Point(t * direction(t)); }, direction,
                                 breakpoints};
      CHECK(fit(bent, {.tolerance = 0.01, .corner_angle = 0.98 * turn}).spline.corners().size() ==
            1);
      const Spline rounded = fit(bent, {.tolerance = 0.01, .corner_angle = 1.02 * turn}).spline;
      CHECK(rounded.corners().empty());
      CHECK(std::abs(CurveIndex(rounded).nearest({0, 0}).signed_distance) <= 0.01);
    }
  }
}

TEST_CASE("a corner angle of pi rounds a cusp, and a kink at the seam") {
  const ParametricCurve cusp{[](double t) { return Point(t * t, t * t * t); },
                             [](double t) { return Vector(2 * t, 3 * t * t); },
                             {-1, 1}};
  const ParametricCurve drop{[](double t) { return Point(t * t, t - t * t * t); },
                             [](double t) { return Vector(2 * t, 1 - 3 * t * t); },
                             {-1, 1}};
  for (const ParametricCurve& curve : {cusp, drop}) {
    CHECK(fit(curve, {.tolerance = 0.01}).spline.corners().size() == 1);
    const FitOptions smooth{.tolerance = 0.01, .corner_angle = pi};
    CHECK(fit(curve, smooth).spline.corners().empty());
    CHECK(fit_quintic(curve, smooth, Continuity::g2).contour.corners().empty());
  }
}

}  // namespace
}  // namespace phspline::test
