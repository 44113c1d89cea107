#include "phspline/cam/space_motion.hpp"

#include "cam/motion/motion_judge.hpp"
#include "phspline/space.hpp"
#include "support/allocations.hpp"

namespace phspline::test {
namespace {

space::Vector any_space_vector(Random& random, double low, double high) {
  const double x = random.uniform(low, high);
  const double y = random.uniform(low, high);
  return {x, y, random.uniform(low, high)};
}

/// A polyline (`kind` 0), a spline (1), a helix between lines (2), or a spline as short lines (3).
space::Curve any_space_path(Random& random, int kind) {
  std::vector<space::Point> points{any_space_vector(random, -50, 50)};
  space::Vector way = space::Vector::UnitX();
  for (int count = random.integer(2, 5); count > 0; --count) {
    way = (way + any_space_vector(random, -1.2, 1.2)).normalized();
    points.emplace_back(points.back() + std::exp(random.uniform(-1, 3)) * way);
  }
  if (kind == 0) return space::Curve::polyline(points);
  if (kind == 2) {
    const double turn = random.uniform(-9, 9);
    std::vector<space::Quintic> segments =
        space::helix({points[2], any_space_vector(random, -1, 1)}, points[1], turn, 3, 1e-4)
            .segments();
    const space::Quintic last = segments.back();
    segments.insert(segments.begin(), space::Quintic::line(points[0], points[1]));
    segments.push_back(space::Quintic::line(last.end(), last.end() + 5 * last.tangent(1)));
    return space::Curve(segments);
  }
  const space::Curve spline = space::interpolate(points).curve;
  return kind == 1 ? spline : space::Curve::polyline(space::flatten(spline, 0.004));
}

/// By the place that each setpoint is nearest to on the path that was given.
void check_against_given_path(const space::MotionPlan& plan, const space::Curve& given) {
  const space::MotionOptions& options = plan.options();
  const space::CurveIndex index(given);
  double distance = 0;
  double speed_use = 0;
  for (int i = 0; i <= 400; ++i) {
    const space::MotionState state = plan.at(plan.duration() * i / 400);
    const space::Nearest nearest = index.nearest(state.position);
    distance = std::max(distance, nearest.distance);
    for (const space::SpeedLimit& limit : options.speed_limits) {
      if (nearest.arc_length > limit.from && nearest.arc_length < limit.to)
        speed_use = std::max(speed_use, state.velocity.norm() / limit.speed);
    }
  }
  CHECK(distance < options.blend + 1e-9);
  CHECK(speed_use < 1 + 1e-9);
}

TEST_CASE("every limit holds on each axis along random paths in space") {
  Random random(52);
  for (int round = 0; round < motion_rounds(36); ++round) {
    CAPTURE(round);
    const space::Curve path = any_space_path(random, round % 4);
    space::MotionOptions options{.speed = random.uniform(20, 200), .period = 0.004};
    const auto is_one_in = [&](int count) { return random.integer(1, count) == 1; };
    options.acceleration = random.uniform(200, 3000);
    if (is_one_in(2))
      options.axis_acceleration =
          std::exchange(options.acceleration, 0) * any_space_vector(random, 0.2, 1);
    const double jerk = std::exp(random.uniform(7, 13));
    if (!is_one_in(3)) options.axis_jerk = jerk * any_space_vector(random, 0.2, 1);
    if (is_one_in(4)) options.jerk = jerk;
    if (is_one_in(5)) options.chord_error = 2e-4;
    if (is_one_in(2)) options.blend = std::exp(random.uniform(-5, -2));
    for (int count = random.integer(0, 3); count > 0; --count) {
      const double from = random.uniform(0, path.length());
      options.speed_limits.push_back(
          {from, random.uniform(from, path.length()), random.uniform(5, 60)});
    }
    if (is_one_in(3)) options.stops = {{random.uniform(0, path.length()), 0.01}};
    const space::MotionPlan plan(path, options);
    const double use = largest_use<space::Interpolator>(plan);
    CHECK(use < (options.chord_error ? 1.0025 : 1.0001));
    check_against_given_path(plan, path);
    if (options.blend > 0) CHECK(plan.stop_count() == 0);
  }
}

TEST_CASE("a planar path takes the same time in any plane of space") {
  Random random(53);
  for (int round = 0; round < motion_rounds(8); ++round) {
    CAPTURE(round);
    const Contour path = random_path(random, round % 2);
    MotionOptions flat{.speed = 80, .acceleration = 600, .blend = 0.05, .blend_degree = 5};
    if (round % 4 > 1) flat.jerk = 2e4;
    const space::Curve tilted = space::lift(path).transformed(
        space::Similarity::rotation(1, any_space_vector(random, -1, 1)));
    const space::MotionPlan plan(
        tilted, {.speed = 80, .acceleration = 600, .jerk = flat.jerk, .blend = 0.05});
    CHECK(relative_error(plan.duration(), MotionPlan(path, flat).duration()) < 0.02);
  }
}

TEST_CASE("a helix is run at the speed that its curvature allows") {
  // The curvature is r / (r² + c²) for the rise c in a radian.
  const space::Curve coil = space::helix({{0, 0, 0}, {1, 1, 1}}, {2, -2, 0}, 40, 40, 1e-6);
  const space::MotionPlan plan(coil, {.speed = 100, .acceleration = 500});
  CHECK(relative_error(plan.at(plan.duration() / 2).velocity.norm(),
                       std::sqrt(500 * 9 / std::sqrt(8))) < 0.005);
  CHECK(plan.binding().cornering > 0.9 * plan.duration());
}

TEST_CASE("speed limits and stops along a line give the times of trapezoids") {
  const space::Curve line({space::Quintic::line({0, 0, 0}, {20, 40, 40})});
  space::MotionOptions options{.speed = 20, .acceleration = 100};
  options.speed_limits = {{30, 60, 15}, {20, 60, 10}};
  options.stops = {{60, 0.25}, {40, 1}, {0, 0.5}};
  const space::MotionPlan plan(line, options);
  // A change of speed from v to w costs (v − w)² / 2 A v, against cruising at v.
  CHECK(relative_error(plan.duration(), 1 + 0.1 + 0.025 + 4 + 3 * 0.05 + 1.75) < 1e-12);
  CHECK(relative_error(plan.binding().dwell, 1.75) < 1e-12);
  CHECK(relative_error(plan.binding().speed_limits, 3.85) < 1e-12);
  CHECK((plan.stop_count() == 0 && plan.speed_limit_at(19) == 20 && plan.speed_limit_at(45) == 10));
  CHECK((plan.at(0.4).position.isZero() && plan.at(3.7).velocity.isZero()));

  options.jerk = 1e7;
  const space::MotionPlan smooth(line, options);
  CHECK(relative_error(smooth.duration(), plan.duration()) < 0.003);
  const std::size_t allocations = allocation_count();
  bool is_same = true;
  space::Interpolator steps(smooth);
  for (std::uint64_t i = 1; i < steps.setpoint_count(); ++i) {
    const space::MotionState state = steps.next();
    is_same = is_same && state.position == smooth.at(state.time).position;
  }
  CHECK((is_same && allocation_count() == allocations));
}

TEST_CASE("a stop keeps its corner, and bad limits in space are refused") {
  const space::Curve path =
      space::Curve::polyline(std::vector<space::Point>{{0, 0, 0}, {0, 0, 9}, {9, 0, 9}, {9, 9, 9}});
  const auto plan = [&](const std::vector<space::SpeedLimit>& limits,
                        const std::vector<space::Stop>& stops) {
    return space::MotionPlan(
        path,
        {.speed = 50, .acceleration = 500, .blend = 0.5, .speed_limits = limits, .stops = stops});
  };
  const space::Curve blended = plan({}, {{18}}).path();
  REQUIRE(blended.corners().size() == 1);
  CHECK(blended.segment(blended.corners()[0]).start() == space::Point(9, 0, 9));
  CHECK(message_of([&] { return plan({}, {{28}}); }) ==
        "a stop at 28 is off the curve, whose length is 27");
  CHECK_THROWS_AS(plan({}, {{1, -1}}), InvalidArgument);
  CHECK_THROWS_AS(plan({{2, 1, 5}}, {}), InvalidArgument);
  CHECK_THROWS_AS(plan({{1, 2, 0}}, {}), InvalidArgument);
}

}  // namespace
}  // namespace phspline::test
