#include "support/checks.hpp"

namespace phspline::test {
namespace {

const PhCubic arch =
    PhCubic::from_bezier({Point(10, 10), Point(10, 20), Point(20, 20), Point(20, 10)}).value();

TEST_CASE("the square arch has its known measures") {
  CHECK(relative_error(arch.length(), 20) < 1e-15);
  CHECK(relative_error(arch.turning_angle(), -pi) < 1e-15);
  CHECK(relative_error(arch.curvature_extremes().peak, -1 / 3.75) < 1e-15);
  CHECK(arch.curvature_extremes().peak_parameter == doctest::Approx(0.5));
  CHECK(gap(arch.bounding_box().max, {20, 17.5}) < 1e-14);
  CHECK(gap(arch.normal(0), {-1, 0}) < 1e-15);
  CHECK_FALSE(arch.is_loop());
}

TEST_CASE("a PH cubic agrees with its Bézier curve") {
  Random random(1);
  for (int i = 0; i < 200; ++i) {
    const PhCubic cubic = random.cubic();
    const Bezier bezier{cubic.to_bezier()};
    const double t = random.uniform(0, 1);
    CHECK(gap(cubic.point(t), bezier.point(t)) < 1e-13);
    CHECK(gap(cubic.derivative(t), bezier.derivative(t)) < 1e-13);
    CHECK(gap(cubic.tangent(t) * cubic.speed(t), bezier.derivative(t)) < 1e-13);
    CHECK(relative_error(cubic.curvature(t), bezier.curvature(t)) < 1e-10);
    CHECK(relative_error(cubic.length(), bezier.length()) < 1e-13);
    CHECK(std::abs(cubic.arc_length(t) - bezier.length(t)) < 1e-13);
    const auto c = cubic.arc_length_polynomial();
    CHECK(std::abs(c[0] + t * (c[1] + t * (c[2] + t * c[3])) - bezier.length(t)) < 1e-13);
    CHECK(relative_error(cubic.bending_energy(), bezier.energy()) < 1e-10);
    const double turn = integrate(
        [&](double u) { return bezier.curvature(u) * bezier.derivative(u).norm(); }, 0, 1);
    CHECK(std::abs(cubic.turning_angle() - turn) < 1e-11);
    CHECK(cubic.is_loop() == (std::abs(turn) > pi));
    const Point origin = random.point(3);
    const double area = integrate(
        [&](double u) {
          const Vector ray = bezier.point(u) - origin;
          return 0.5 * (ray.x() * bezier.derivative(u).y() - ray.y() * bezier.derivative(u).x());
        },
        0, 1);
    CHECK(std::abs(cubic.area_term(origin) - area) < 1e-12);
  }
}

TEST_CASE("the box and the curvature extremes are tight") {
  Random random(2);
  for (int i = 0; i < 100; ++i) {
    const PhCubic cubic = random.cubic();
    const Bezier bezier{cubic.to_bezier()};
    Box box;
    double least = INFINITY;
    double peak = 0;
    for (int step = 0; step <= 2000; ++step) {
      box.extend(bezier.point(step / 2000.0));
      least = std::min(least, std::abs(bezier.curvature(step / 2000.0)));
      peak = std::max(peak, std::abs(bezier.curvature(step / 2000.0)));
    }
    CHECK(gap(cubic.bounding_box().min, box.min) + gap(cubic.bounding_box().max, box.max) < 1e-5);
    const CurvatureExtremes extremes = cubic.curvature_extremes();
    CHECK(relative_error(std::abs(extremes.peak), peak) < 1e-4);
    CHECK(relative_error(std::abs(extremes.least), least) < 1e-10);
    CHECK(relative_error(extremes.peak, bezier.curvature(extremes.peak_parameter)) < 1e-10);
  }
}

TEST_CASE("the inverse of arc length and the energy keep their digits on nearly straight pieces") {
  for (int exponent = 1; exponent <= 150; exponent += exponent < 20 ? 1 : 26) {
    const double bend = std::pow(10.0, -exponent);
    for (const double stretch : {1.0, 1 + 1e-9, 1.7}) {
      const PhCubic cubic(Point::Zero(), {1, -bend}, {stretch, bend});
      const Bezier bezier{cubic.to_bezier()};
      CHECK(relative_error(cubic.bending_energy(), bezier.energy()) < 1e-12);
      for (const double t : {1e-12, 0.3, 0.999})
        CHECK(relative_error(cubic.parameter_at(bezier.length(t)), t) < 1e-14);
    }
  }
}

TEST_CASE("a straight cubic that stops on its way is still a line") {
  const PhCubic cubic(Point::Zero(), 3, -3);
  CHECK(cubic.tangent(0.5) == Vector(1, 0));
  CHECK(cubic.curvature(0.5) == 0);
  CHECK(cubic.turning_angle() == 0);
  CHECK(cubic.bending_energy() == 0);
  CHECK_FALSE(cubic.is_loop());
  for (const double s : {0.0, 1.0, 1.5 - 1e-9, 1.5, 2.9, 3.0})
    CHECK(gap(cubic.point(cubic.parameter_at(s)), {s, 0}) < 1e-14);
}

TEST_CASE("splitting, reversing and transforming keep the curve") {
  Random random(3);
  const Similarity map = Similarity::rotation(0.7, {1, 2}) * Similarity::scaling(2.5) *
                         Similarity::reflection({{0, 1}, {3, 1}});
  for (int i = 0; i < 100; ++i) {
    const PhCubic cubic = random.cubic();
    const double cut = random.uniform(0.01, 0.99);
    const double t = random.uniform(0, 1);
    const auto [head, tail] = cubic.split(cut);
    CHECK(head.end() == tail.start());
    CHECK(gap(Bezier{head.to_bezier()}.point(t), cubic.point(cut * t)) < 1e-13);
    CHECK(gap(Bezier{tail.to_bezier()}.point(t), cubic.point(cut + (1 - cut) * t)) < 1e-13);
    CHECK(gap(cubic.reversed().point(t), cubic.point(1 - t)) < 1e-13);
    CHECK(gap(cubic.part(cut, 0).point(t), cubic.point(cut * (1 - t))) < 1e-13);
    CHECK(gap(cubic.transformed(map).point(t), map(cubic.point(t))) < 1e-12);
    CHECK(relative_error(cubic.transformed(map).curvature(t), cubic.curvature(t) / -2.5) < 1e-11);
  }
}

TEST_CASE("the PH test accepts PH cubics and nothing else") {
  Random random(4);
  for (int i = 0; i < 200; ++i) {
    const PhCubic cubic =
        random.cubic().transformed(Similarity::translation(i % 2 * Vector(5e5, 4e6)));
    BezierPoints control = cubic.to_bezier();
    const auto back = PhCubic::from_bezier(control);
    REQUIRE(back);
    CHECK(gap(back->point(0.4), cubic.point(0.4)) < 1e-8);
    control[1].x() += 1e-4;
    CHECK_FALSE(PhCubic::from_bezier(control));
  }
  CHECK_FALSE(PhCubic::from_bezier({Point(1, 1), Point(1, 1), Point(1, 1), Point(1, 1)}));
  CHECK_FALSE(PhCubic::from_bezier({Point(0, 0), Point(1, 0), Point(NAN, 0), Point(3, 0)}));
}

TEST_CASE("a degenerate PH cubic is refused") {
  CHECK_THROWS_AS(PhCubic(Point::Zero(), 0, 0), InvalidArgument);
  CHECK_THROWS_AS(PhCubic(Point::Zero(), NAN, 1), InvalidArgument);
  CHECK_THROWS_AS(std::ignore = PhCubic::line({1, 2}, {1, 2}), InvalidArgument);
  CHECK_THROWS_AS(std::ignore = arch.split(1), InvalidArgument);
}

}  // namespace
}  // namespace phspline::test
