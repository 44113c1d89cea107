#include "cam/motion/motion_judge.hpp"
#include "support/allocations.hpp"
#include "support/checks.hpp"
#include "support/long_run.hpp"

namespace phspline::test {
namespace {

TEST_CASE("the arch is taken at the speed that its least radius allows") {
  const MotionPlan plan(
      Contour({*PhCubic::from_bezier({{{10, 10}, {10, 20}, {20, 20}, {20, 10}}})}),
      {.speed = 100, .acceleration = 500, .period = 1e-5});
  const MotionState middle = plan.at(0.5 * plan.duration());
  CHECK(middle.velocity.norm() <= 43.3013);
  CHECK(middle.velocity.norm() > 43.2);
  CHECK(largest_use(plan) < 1 + 1e-5);
}

TEST_CASE("without jerk, the time is within 1% of a dense optimum") {
  Random random(42);
  for (int round = 0; round < 16; ++round) {
    CAPTURE(round);
    const Contour path =
        round < 4 ? Contour(fit(flower(2000), {.tolerance = 0.01, .closed = true}).spline)
                  : random_path(random, round % 4);
    MotionOptions options{.speed = random.uniform(10, 300),
                          .acceleration = random.uniform(50, 2000)};
    if (round % 3 == 0)
      options.axis_acceleration =
          std::exchange(options.acceleration, 0) * Vector(1, random.uniform(0.4, 2));
    CHECK(relative_error(MotionPlan(path, options).duration(), dense_optimum(path, options)) <
          0.01);
  }
}

TEST_CASE("every limit holds on random paths") {
  Random random(43);
  for (int round = 0; round < 150; ++round) {
    CAPTURE(round);
    const Contour path = random_path(random, round % 5);
    MotionOptions options{.speed = random.uniform(20, 300),
                          .acceleration = random.uniform(200, 3000),
                          .period = 0.002};
    if (round % 3 == 0)
      options.axis_acceleration =
          std::exchange(options.acceleration, 0) * Vector(1, random.uniform(0.4, 2));
    if (round % 2 == 0) options.jerk = std::exp(random.uniform(7, 16));
    if (round % 7 == 0) options.chord_error = 1e-4;
    if (round % 4 == 1) options.blend = 0.05;
    CHECK(largest_use(MotionPlan(path, options)) < 1.0025);
  }
}

TEST_CASE("no step cuts across a bend that is shorter than itself") {
  Random random(44);
  for (int round = 0; round < rounds_of(12, 60); ++round) {
    CAPTURE(round);
    const Contour path = Contour::polyline(random.walk(6, 2.8));
    MotionOptions options{.speed = 100,
                          .acceleration = 3000,
                          .period = 0.002,
                          .chord_error = 1e-4,
                          .blend = std::exp(random.uniform(-9, -3))};
    if (round % 3 == 0) options.jerk = 1e8;
    CHECK(largest_use(MotionPlan(path, options)) < 1.0025);
  }
}

TEST_CASE("a straight move is the closed-form S-curve, however short") {
  for (const double jerk : {300.0, 5e3, 1e6}) {
    for (const double length : {1e-6, 0.01, 1.0, 12.0, 40.0, 1e4}) {
      // The top speed is what the length allows, or the limit.
      const auto rise_time = [&](double top) {
        return top * jerk > 500 * 500 ? top / 500 + 500 / jerk : 2 * std::sqrt(top / jerk);
      };
      const double gentle = std::cbrt(length * length * jerk / 4);
      const double top = std::min(
          100.0, gentle * jerk < 500 * 500
                     ? gentle
                     : 250 * (std::sqrt(std::pow(500 / jerk, 2) + length / 125) - 500 / jerk));
      const Contour line =
          interpolate(Points{{0, 0}, {0.2 * length, 0}, {0.7 * length, 0}, {length, 0}}).spline;
      CHECK(relative_error(
                MotionPlan(line, {.speed = 100, .acceleration = 500, .jerk = jerk}).duration(),
                rise_time(top) + length / top) < 1e-5);
    }
  }
}

TEST_CASE("on a curve, the time falls to the jerk-free one") {
  const Contour path = interpolate(flower(300), {.closed = true}).spline;
  for (MotionOptions options : {MotionOptions{.speed = 100, .acceleration = 500},
                                {.speed = 100, .axis_acceleration = Vector(500, 300)}}) {
    const double free = MotionPlan(path, options).duration();
    double last = 2 * free;
    for (const double jerk : {500.0, 5e3, 5e4, 1e12}) {
      options.jerk = jerk;
      const double duration = MotionPlan(path, options).duration();
      CHECK(duration < std::exchange(last, duration));
    }
    CHECK(relative_error(last, free) < 0.01);
  }
}

TEST_CASE("corners are stopped at, or blended within the tolerance") {
  const Points zigzag{{0, 0}, {30, 0}, {30, 20}, {35, 21}, {10, 25}, {10, 25.1}, {40, 60}};
  const Contour path = Contour::polyline(zigzag);
  const Contour blended = blend_corners(path, 0.2);
  CHECK(blended.corners().empty());
  CHECK(is_within_frechet_distance(trace(blended, 50), zigzag, 0.2001));
  const MotionPlan stopping(Contour::polyline(std::span(zigzag).first(3)),
                            {.speed = 50, .acceleration = 500});
  CHECK(stopping.duration() == doctest::Approx(1.2));
  CHECK(stopping.at(0.7).velocity.norm() < 1e-9);
  CHECK(stopping.binding().speed == doctest::Approx(0.8));
  CHECK(MotionPlan(path, {.speed = 50, .acceleration = 500, .blend = 0.2}).duration() <
        0.98 * MotionPlan(path, {.speed = 50, .acceleration = 500}).duration());
}

TEST_CASE("kinks that rounding explains are passed at speed, and others are counted as stops") {
  Random random(45);
  for (int round = 0; round < 40; ++round) {
    CAPTURE(round);
    // Lines and arcs in turn, all tangent but for one real kink, as a CAM program would print them.
    const double step = round % 2 == 0 ? 1e-3 : 1e-4;
    const auto printed = [&](const Point& point) {
      return Point((point / step).array().round() * step);
    };
    std::vector<Segment> exact;
    std::vector<Segment> rounded;
    Point here(random.uniform(-300, 300), random.uniform(-300, 300));
    double angle = random.uniform(-pi, pi);
    for (int i = 0; i < 8; ++i) {
      const double turn = i % 2 == 0 ? 0 : random.uniform(0.5, 2) * (i % 4 == 1 ? 1 : -1);
      angle += i == 5 ? 1 * degree : 0;
      const Point next = here + random.uniform(2, 20) * heading(angle + turn / 2);
      exact.push_back(Segment::arc(here, next, turn));
      rounded.push_back(Segment::arc(printed(here), printed(next), turn));
      here = next;
      angle += turn;
    }
    const Contour path(rounded);
    MotionOptions options{.speed = 80, .acceleration = 1000};
    const double ideal = MotionPlan(Contour(exact), options).duration();
    if (step == 1e-3) CHECK(MotionPlan(path, options).stop_count() > 1);
    options.resolution = step;
    const MotionPlan plan(path, options);
    CHECK(plan.stop_count() == 1);
    CHECK(relative_error(plan.duration(), ideal) < 0.01);
    CHECK(largest_use(plan) < 1.0001);
    const CurveIndex index(path);
    for (const Point& point : trace(plan.path(), 8))
      CHECK(std::abs(index.nearest(point).signed_distance) <= step);
  }
}

TEST_CASE("steps at constant feed are exact, allocate nothing, and do not drift") {
  const Spline path = interpolate(flower(400), {.closed = true}).spline;
  const MotionPlan plan(
      path,
      {.speed = 20, .acceleration = 5000, .period = 0.01, .start_speed = 20, .end_speed = 20});
  std::vector<Point> points;
  points.reserve(3000);
  const std::size_t allocations = allocation_count();
  for (Interpolator interpolator(plan); !interpolator.is_done();)
    points.push_back(interpolator.next().position);
  CHECK(allocation_count() == allocations);
  const CurveIndex index(path);
  for (std::size_t i = 2; i + 1 < points.size(); ++i)
    CHECK(relative_error(
              index.nearest(points[i]).arc_length - index.nearest(points[i - 1]).arc_length, 0.2) <
          1e-9);
  const MotionPlan slow(path, {.speed = 0.004, .acceleration = 1, .start_speed = 0.004});
  CHECK(std::abs(slow.at(1e8 * 0.001).arc_length - 400) < 1e-12);
}

TEST_CASE("impossible motions are refused") {
  const Contour line({Segment::line({0, 0}, {1, 0})});
  CHECK(message_of([&] {
          return MotionPlan(line, {.speed = 100, .acceleration = 50, .start_speed = 11});
        }) ==
        "the start speed cannot be braked in time: it may be at most 10 a second, a feed of 600");
  CHECK(message_of([&] {
          return MotionPlan(line, {.speed = 100, .acceleration = 50, .end_speed = 11});
        }).starts_with("the end speed cannot be reached"));
  CHECK(message_of([&] {
          return MotionPlan(line, {.speed = 100, .acceleration = 50, .jerk = 10, .start_speed = 9});
        }).starts_with("the start speed cannot"));
  for (const double bad : {0.0, -1.0, std::nan(""), HUGE_VAL}) {
    CHECK(message_of([&] {
            return MotionPlan(line, {.speed = 1, .acceleration = bad});
          }).starts_with("the acceleration must be positive"));
  }
}

}  // namespace
}  // namespace phspline::test
