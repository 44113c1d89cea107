#include "phspline/curve/quintic_hermite.hpp"
#include "space/judge.hpp"

namespace phspline::space::test {
namespace {

TEST_CASE("Hermite quintics in space meet their data, and commute with maps and reversal") {
  Dice dice(5);
  for (int round = 0; round < 200; ++round) {
    CAPTURE(round);
    const Pose start{dice.vector(), dice.vector()};
    const Pose end{dice.vector(), dice.vector()};
    const Quintic c1 = *solve_quintic_c1(start, end);
    CHECK(Curve({c1}).length() > 0);
    CHECK(gap(Bezier(c1).derivative(1, 0), start.tangent) < 1e-13);
    CHECK(gap(Bezier(c1).derivative(1, 1), end.tangent) < 1e-13);

    const Quintic g1 = *solve_quintic_g1(start, end);
    const Similarity map = dice.similarity();
    const auto back = [&](const Pose& pose) {
      return Pose{map(pose.point), -map.linear() * pose.tangent};
    };
    CHECK(control_gap(solve_quintic_g1(back(end), back(start))->reversed(), g1.transformed(map)) <
          1e-11);

    const double size = std::pow(10, dice.between(-2, 1));
    const auto bent = [&](const Pose& pose) {
      return State{pose.point, pose.tangent.normalized(),
                   size * cross_of(pose.tangent, dice.vector())};
    };
    const State from = bent(start);
    const State to = bent(end);
    const auto pieces = solve_quintic_g2(from, to);
    const Curve g2({pieces.begin(), pieces.end()});
    CHECK(g2.corners().empty());
    CHECK(largest_jump(g2) < 1e-7);
    CHECK(gap(g2.state_at(0).curvature, from.curvature) < 1e-9);
    CHECK(gap(g2.state_at(g2.length()).curvature, to.curvature) < 1e-9);
    CHECK(gap(g2.tangent_at(g2.length()), to.tangent) < 1e-13);
    CHECK(g2.length() < 1.5 * g1.length());
  }
}

TEST_CASE("on planar data in any plane, the Hermite quintic in space is the planar one") {
  Dice dice(6);
  for (int a = -100; a <= 100; a += 25) {
    for (int b = -100; b <= 100; b += 25) {
      const phspline::Vector first(std::cos(a * pi / 180), std::sin(a * pi / 180));
      const phspline::Vector last(std::cos(b * pi / 180), std::sin(b * pi / 180));
      const PhQuintic planar = *phspline::solve_quintic_g1({{0, 0}, first}, {{2, 0}, last});
      const Similarity map = dice.similarity();
      const Quintic tilted =
          *solve_quintic_g1({map({0, 0, 0}), map.linear() * Vector(first.x(), first.y(), 0)},
                            {map({2, 0, 0}), map.linear() * Vector(last.x(), last.y(), 0)});
      CHECK(gap(tilted.point(0.3), map({planar.point(0.3).x(), planar.point(0.3).y(), 0})) < 1e-13);
    }
  }
}

TEST_CASE(
    "a Hermite quintic in space exists for a tangent against the chord, in the data's plane") {
  Dice dice(7);
  for (int round = 0; round < 20; ++round) {
    const Vector chord = dice.vector();
    const Vector other = dice.vector();
    const Quintic hook = *solve_quintic_g1({{0, 0, 0}, -chord}, {chord, other});
    CHECK(gap(Curve({hook}).tangent_at(0), -chord.normalized()) < 1e-14);
    CHECK(std::abs(hook.point(0.4).dot(cross_of(chord, other))) < 1e-12);
    for (const double sign : {1, -1})
      CHECK(Curve({*solve_quintic_g1({{0, 0, 0}, -chord}, {chord, sign * chord})}).length() <
            5 * chord.norm());
  }
  CHECK(!solve_quintic_g1({}, {}));
  CHECK(message_of<InvalidPoint>([] {
          return solve_quintic_g1({}, {{1, 0, 0}, {0, 0, 0}});
        }) == "point 1: the tangent (0, 0, 0) has no direction");
}

TEST_CASE("the error of a Hermite quintic in space falls with the fourth power of its length") {
  const auto error = [](double h) {
    const auto pose = [h](double a) {
      return Pose{trefoil(a), h * (trefoil(a + 1e-5) - trefoil(a - 1e-5)) / 2e-5};
    };
    return gap(solve_quintic_c1(pose(0.4 - h / 2), pose(0.4 + h / 2))->point(0.5), trefoil(0.4));
  };
  CHECK(error(0.1) / error(0.05) == doctest::Approx(16).epsilon(0.1));
}

}  // namespace
}  // namespace phspline::space::test
