#include "cam/motion/motion_judge.hpp"
#include "support/allocations.hpp"
#include "support/long_run.hpp"

namespace phspline::test {
namespace {

Contour any_random_path(Random& random, int kind) {
  if (kind < 5) return random_path(random, kind);
  if (kind == 5) return random_lines_and_arcs(random, 0);
  return interpolate_quintic(mapped(random.walk(8, 1.5), Similarity::scaling(5))).contour;
}

TEST_CASE("the jerk of each axis keeps its limit on random paths, with all the other limits") {
  Random random(48);
  for (int round = 0; round < motion_rounds(rounds_of(14, 70)); ++round) {
    CAPTURE(round);
    const Contour path = any_random_path(random, round % 7);
    MotionOptions options{.speed = random.uniform(20, 300),
                          .acceleration = random.uniform(200, 3000),
                          .period = 0.004};
    options.axis_jerk = std::exp(random.uniform(7, 14)) * Vector(1, random.uniform(0.3, 3));
    if (round % 3 == 0)
      options.axis_acceleration =
          std::exchange(options.acceleration, 0) * Vector(1, random.uniform(0.4, 2));
    if (round % 4 == 0) options.jerk = std::exp(random.uniform(7, 14));
    if (round % 5 == 0) options.chord_error = 2e-4;
    if (round % 2 == 1) options.blend = 0.05;
    if (round % 4 == 1) options.blend_degree = 5;
    const double use = largest_use(MotionPlan(path, options));
    CHECK(use < 1.0001);
    CHECK(use > 0.9);
  }
}

TEST_CASE("with continuous curvature, the jerk keeps its limit between the setpoints too") {
  const MotionPlan plan(
      quintic_flower(40),
      {.speed = 100, .acceleration = 500, .period = 1, .axis_jerk = Vector(3000, 6000)});
  CHECK(plan.slowed_jump_count() == 0);
  constexpr double step = 1e-4;
  double use = 0;
  const std::size_t allocations = allocation_count();
  Vector last = Vector::Zero();
  for (int i = 1; i * step < plan.duration(); ++i) {
    const Vector next = plan.at(i * step).acceleration;
    const Vector jerk = (next - std::exchange(last, next)) / step;
    use = std::max({use, std::abs(jerk.x()) / 3000, std::abs(jerk.y()) / 6000});
  }
  CHECK(allocation_count() == allocations);
  CHECK((use > 0.99 && use < 1));
}

TEST_CASE("a jump in curvature is passed at about the speed that one period allows") {
  const Contour path({Segment::line({-40, 0}, {0, 0}), Segment::arc({0, 0}, {20, 20}, pi / 2)});
  const MotionPlan plan(path,
                        {.speed = 100, .acceleration = 500, .axis_jerk = Vector(5000, 20'000)});
  CHECK((plan.slowed_jump_count() == 1 && plan.stop_count() == 0));
  double speed = 0;
  for (Interpolator steps(plan); speed == 0;) {
    if (const MotionState state = steps.next(); state.arc_length > 40)
      speed = state.velocity.norm();
  }
  // The acceleration of y jumps by v² / 20, which is 20,000 times the period for v = 20.
  CHECK((speed > 17 && speed < 20));
  CHECK(largest_use(plan) < 1.0001);
}

TEST_CASE("a lap of a circle runs through, and a slanted line is the S-curve of its busier axis") {
  const MotionOptions by_path{.speed = 100, .acceleration = 500, .jerk = 5000};
  const MotionOptions by_axes{.speed = 100, .acceleration = 500, .axis_jerk = Vector(5000, 5000)};
  for (const MotionOptions& options : {by_path, by_axes}) {
    // A line of that length takes π + 0.3 seconds.
    const MotionPlan lap(Contour::circle({0, 0}, 50), options);
    CHECK(lap.duration() < 3.46);
    CHECK(largest_use(lap) < 1.0001);
  }
  const Contour line({Segment::line({0, 0}, {60, 80})});
  CHECK(relative_error(MotionPlan(line, by_axes).duration(), 1 + 0.2 + 500 / 6250.0) < 1e-12);
}

TEST_CASE("a curve can begin and end at speed under a jerk limit, if there is room") {
  Random random(49);
  const Contour path = Contour::circle({0, 0}, 30);
  for (int round = 0; round < motion_rounds(12); ++round) {
    CAPTURE(round);
    MotionOptions options{.speed = 80, .acceleration = 600, .period = 0.004};
    options.axis_jerk = Vector::Constant(std::exp(random.uniform(7.5, 14)));
    const std::array speeds{0.0, 80.0, random.uniform(0, 80), 1e-3};
    options.start_speed = speeds.at(static_cast<std::size_t>(round % 4));
    options.end_speed = speeds.at(static_cast<std::size_t>((1 + round / 4) % 4));
    const MotionPlan plan(path, options);
    CHECK(std::abs(plan.at(0).velocity.norm() - options.start_speed) < 1e-9);
    CHECK(std::abs(plan.at(plan.duration() - 1e-10).velocity.norm() - options.end_speed) < 1e-6);
    CHECK(largest_use(plan) < 1.0001);
  }
  CHECK(message_of([&] {
          return MotionPlan(path.part(0, 20),
                            {.speed = 80, .acceleration = 600, .jerk = 100, .start_speed = 60});
        }) == "the start speed cannot be braked in time under this jerk limit");
  CHECK(message_of([&] {
          return MotionPlan(path, {.speed = 1, .acceleration = 1, .axis_jerk = Vector(1, 0)});
        }).starts_with("the jerk of an axis must be positive"));
}

TEST_CASE("a motion can be taken up at a speed that it had without acceleration") {
  Random random(51);
  for (int round = 0; round < motion_rounds(10); ++round) {
    CAPTURE(round);
    const Contour path = any_random_path(random, 6);
    MotionOptions options{.speed = random.uniform(20, 100), .acceleration = 800, .period = 0.004};
    (round % 2 == 0 ? options.jerk.emplace() : options.axis_jerk.emplace(2e4, 0).y()) =
        std::exp(random.uniform(7, 14));
    const MotionPlan whole(path, options);
    MotionState fastest;
    for (int i = 0; i < 500; ++i) {
      const MotionState state = whole.at(whole.duration() * i / 500);
      if (state.velocity.norm() > fastest.velocity.norm()) fastest = state;
    }
    options.start_speed = 0.9 * fastest.velocity.norm();
    const MotionPlan rest(path.part(fastest.arc_length, path.length()), options);
    CHECK(largest_use(rest) < 1.0001);
    CHECK(rest.duration() < 1.1 * (whole.duration() - fastest.time));
  }
}

TEST_CASE("the plan does not depend on the unit of length, or on how the path is cut") {
  const auto duration = [](const Contour& path, double unit) {
    return MotionPlan(path.transformed(Similarity::scaling(unit)),
                      {.speed = 100 * unit,
                       .acceleration = 500 * unit,
                       .axis_jerk = Vector::Constant(800 * unit)})
        .duration();
  };
  const Contour arc = Contour::arc_about({0, 0}, {10, 0}, 2);
  std::vector<Segment> parts{arc.segment(0).part(0, 1e-9)};
  for (int i = 0; i < 500; ++i)
    parts.push_back(arc.segment(0).part(std::max(i / 500.0, 1e-9), (i + 1) / 500.0));
  parts.push_back(arc.segment(1));
  CHECK(relative_error(duration(Contour(parts), 1), duration(arc, 1)) < 0.02);
  for (const double unit : {1e-6, 1e6})
    CHECK(relative_error(duration(arc, unit), duration(arc, 1)) < 1e-3);
}

}  // namespace
}  // namespace phspline::test
