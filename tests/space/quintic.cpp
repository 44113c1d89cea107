#include "space/judge.hpp"
#include "space/spinor.hpp"

namespace phspline::space::test {
namespace {

TEST_CASE("a quintic in space agrees with its control points") {
  Dice dice(1);
  for (int round = 0; round < 60; ++round) {
    CAPTURE(round);
    const Quintic quintic = dice.quintic();
    const Bezier bezier(quintic);
    const double t = dice.between(0, 1);
    CHECK(gap(quintic.point(t), bezier.point(t)) < 1e-13);
    CHECK(gap(quintic.derivative(t), bezier.derivative(1, t)) < 1e-12);
    CHECK(gap(quintic.tangent(t), bezier.tangent(t)) < 1e-11);
    CHECK(gap(quintic.state(t).curvature, bezier.curvature(t)) < 1e-9);
    CHECK(quintic.curvature(t) == doctest::Approx(bezier.curvature(t).norm()).epsilon(1e-9));
    CHECK(quintic.torsion(t) == doctest::Approx(bezier.torsion(t)).epsilon(1e-7));
    CHECK(std::abs(quintic.arc_length(t) - bezier.length(t)) < 1e-11);
    CHECK(std::abs(quintic.parameter_at(quintic.arc_length(t)) - t) < 1e-13);

    constexpr double h = 1e-5;
    const Vector jerk = (bezier.curvature(t + h) - bezier.curvature(t - h)) /
                        (2 * h * bezier.derivative(1, t).norm());
    const auto exact =
        phspline::detail::arc_length_derivatives(phspline::detail::root_of(quintic), t);
    CHECK(gap(exact.jerk, jerk) < 1e-6 * (1 + jerk.norm()));
    CHECK(gap(exact.curvature, bezier.curvature(t)) + gap(exact.tangent, bezier.tangent(t)) < 1e-9);

    Box box;
    double tightest = 0;
    for (int i = 0; i <= 400; ++i) {
      box.extend(bezier.point(i / 400.0));
      tightest = std::max(tightest, bezier.curvature(i / 400.0).norm());
    }
    const Box exact_box = quintic.bounding_box();
    CHECK(gap(exact_box.min, box.min) + gap(exact_box.max, box.max) < 1e-4);
    CHECK(quintic.curvature(quintic.tightest_parameter()) > tightest * (1 - 1e-9));
  }
}

TEST_CASE("a quintic in space is cut, reversed and mapped as its points are") {
  Dice dice(2);
  for (int round = 0; round < 100; ++round) {
    CAPTURE(round);
    const Quintic quintic = dice.quintic();
    const Similarity map = dice.similarity();
    const double from = dice.between(0, 1);
    const double to = dice.between(0, 1);
    for (const double t : {0.3, 0.8}) {
      CHECK(gap(quintic.part(from, to).point(t), quintic.point(from + t * (to - from))) < 1e-13);
      CHECK(gap(quintic.reversed().point(t), quintic.point(1 - t)) < 1e-13);
      CHECK(gap(quintic.transformed(map).point(t), map(quintic.point(t))) < 1e-13);
      CHECK(quintic.transformed(map).torsion(t) * map.scale() * (map.mirrors() ? -1 : 1) ==
            doctest::Approx(quintic.torsion(t)));
    }
  }
}

TEST_CASE("the PH test in space finds a quintic from its control points, and no other curve") {
  Dice dice(18);
  std::vector<Quintic> quintics = interpolate(lap_of(relief, 3000)).curve.part(0, 12).segments();
  for (int round = 0; round < 200; ++round) quintics.push_back(dice.quintic());
  for (const Quintic& quintic : quintics) {
    const std::optional<Quintic> found = Quintic::from_bezier(quintic.to_bezier());
    REQUIRE(found);
    CHECK(control_gap(*found, quintic) < 1e-9);
  }
  BezierPoints control = quintics.back().to_bezier();
  control[2] += 1e-5 * dice.vector();
  CHECK(!Quintic::from_bezier(control));
  CHECK(Quintic::from_bezier(Quintic::line({1, 2, 3}, {4, 4, 4}).to_bezier())->is_straight());
}

TEST_CASE("a line in space stays exactly straight, at any size") {
  Dice dice(3);
  for (const double size : {1e-200, 1.0, 1e200}) {
    const Quintic line = Quintic::line(size * dice.vector(), size * dice.vector());
    const Quintic moved = line.transformed(Similarity::rotation(1, dice.vector())).part(0.9, 0.2);
    CHECK(moved.is_straight());
    CHECK(moved.state(0.4).curvature == Vector::Zero());
    CHECK(moved.torsion(0.4) == 0);
    CHECK(moved.length() / size ==
          doctest::Approx(0.7 * gap(line.start() / size, line.end() / size)));
  }
}

TEST_CASE("similarities of space do what their names say, and refuse the rest") {
  const Point centre(1, 0, 5);
  CHECK(gap(Similarity::rotation(pi / 2, {0, 0, 3}, centre)({2, 0, 1}), {1, 1, 1}) < 1e-15);
  CHECK(gap(Similarity::reflection({0, 0, 2}, centre)({2, 3, 1}), {2, 3, 9}) < 1e-15);
  CHECK(Similarity::scaling(2, centre)({2, 3, 1}) == Point(3, 6, -3));
  CHECK_THROWS_AS(Similarity(Vector(1, 1, 2).asDiagonal(), centre), InvalidArgument);
  CHECK_THROWS_AS(static_cast<void>(Similarity::scaling(0)), InvalidArgument);
  CHECK_THROWS_AS(static_cast<void>(Similarity::rotation(1, Vector::Zero())), InvalidArgument);
}

TEST_CASE("a curve in space is addressed by arc length, and knows its corners") {
  Dice dice(4);
  for (int round = 0; round < 10; ++round) {
    CAPTURE(round);
    const Curve curve = dice.chain(12, round % 2 == 0);
    const double s = dice.between(0, curve.length());
    const auto [index, t] = curve.locate(s);
    double length = Bezier(curve.segment(index)).length(t);
    for (std::size_t i = 0; i < index; ++i) length += Bezier(curve.segment(i)).length();
    CHECK(std::abs(length - s) < 1e-9);

    std::vector<std::size_t> corners;
    for (std::size_t i = curve.is_closed() ? 0 : 1; i < curve.segment_count(); ++i) {
      if (gap(Bezier(curve.segment((i + 11) % 12)).tangent(1),
              Bezier(curve.segment(i)).tangent(0)) > 1e-6)
        corners.push_back(i);
    }
    CHECK(std::vector(curve.corners().begin(), curve.corners().end()) == corners);

    const Similarity map = dice.similarity();
    CHECK(gap(curve.reversed().point_at(curve.length() - s), curve.point_at(s)) < 1e-12);
    CHECK(gap(curve.transformed(map).point_at(map.scale() * s), map(curve.point_at(s))) < 1e-12);
    CHECK(curve.transformed(map).corners().size() == corners.size());
    CHECK(gap(curve.part(s / 2, s).point_at(s / 4), curve.point_at(0.75 * s)) < 1e-12);
    CHECK(curve.max_curvature() >= curve.curvature_at(s));
    CHECK(curve.closed().is_closed());
  }
}

TEST_CASE("a curve in space names the segment that it refuses") {
  const Quintic first = Quintic::line({0, 0, 0}, {0, 0, 1});
  const auto refusal = [&](const Quintic& second) {
    return message_of<InvalidArgument>([&] { return Curve({first, second}); });
  };
  CHECK(refusal(Quintic::line({0, 0, 3}, {1, 1, 1})) ==
        "segment 1 begins 2 away from the end of the one before");
  CHECK(refusal({{0, 0, 1}, {1, 0}, {1, 0}, {1, 0}, {2, 0, 1}}) ==
        "segment 1 misses its own end by 1");
  CHECK(refusal({{0, 0, 1}, {1, 0}, {0, 0}, {-1, 0}, {1.0 / 3, 0, 1}}) ==
        "segment 1 stops on its way, where it has no tangent");
  CHECK(refusal({{0, 0, 1}, {NAN, 0}, {1, 0}, {1, 0}, {1, 0, 1}}) == "segment 1 is not finite");
  CHECK(message_of<InvalidPoint>([] {
          return Curve::polyline(Points{{0, 0, 0}, {1, 2, INFINITY}});
        }) == "point 1: (1, 2, inf) is not finite");
  const Curve square =
      Curve::polyline(Points{{0, 0, 0}, {0, 0, 1}, {0, 0, 1}, {0, 1, 1}, {0, 1, 0}, {0, 0, 0}});
  CHECK((square.is_closed() && square.corners().size() == 4));
  CHECK(square.length() == doctest::Approx(4));
}

}  // namespace
}  // namespace phspline::space::test
