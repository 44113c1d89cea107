// Motion plans.

#include "phspline/cam/motion.hpp"

#include <algorithm>
#include <array>
#include <sstream>

#include "files.hpp"
#include "phspline/io/plot.hpp"
#include "phspline/io/space_motion.hpp"
#include "space.hpp"

namespace phspline::python {

namespace {

auto row_of(const auto& state) {
  constexpr std::size_t axes = decltype(state.position)::SizeAtCompileTime;
  std::array<double, 2 + 3 * axes> row{state.time, state.arc_length};
  std::copy_n(state.position.data(), axes, &row[2]);
  std::copy_n(state.velocity.data(), axes, &row[2 + axes]);
  std::copy_n(state.acceleration.data(), axes, &row[2 + 2 * axes]);
  return row;
}

/// Those that are the same in the plane and in space.
void read_motion_options(const Keywords& given, auto& options) {
  given.read("speed", options.speed);
  given.read("acceleration", options.acceleration);
  given.read("jerk", options.jerk);
  given.read("period", options.period);
  given.read("chord_error", options.chord_error);
  given.read("start_speed", options.start_speed);
  given.read("end_speed", options.end_speed);
  given.read("blend", options.blend);
  given.read("resolution", options.resolution);
  given.read("kink_tolerance", options.kink_tolerance);
  if (!given.flag("threads")) options.threads = Threads::none;
}

py::object plan_record(const auto& plan, const py::object& path) {
  const auto& times = plan.binding();
  return record({{"plan", py::cast(plan, py::return_value_policy::copy)},
                 {"path", path},
                 {"duration", plan.duration()},
                 {"stop_count", plan.stop_count()},
                 {"slowed_jump_count", plan.slowed_jump_count()},
                 {"blend_used", plan.blend_used()},
                 {"binding", record({{"speed", times.speed},
                                     {"acceleration", times.acceleration},
                                     {"cornering", times.cornering},
                                     {"jerk", times.jerk},
                                     {"chord_error", times.chord_error}})}});
}

py::object plan_motion(const Contour& path, const py::object& keywords) {
  const Keywords given(keywords);
  MotionOptions options;
  read_motion_options(given, options);
  given.read("axis_acceleration", options.axis_acceleration);
  given.read("axis_jerk", options.axis_jerk);
  if (given.asks_for_quintics("blend_degree")) options.blend_degree = 5;
  const MotionPlan plan = without_lock([&] { return MotionPlan(path, options); });
  return plan_record(plan, to_python(plan.path()));
}

space::MotionOptions space_motion_options(const Keywords& given) {
  space::MotionOptions options;
  read_motion_options(given, options);
  options.axis_acceleration = space_direction_from(given["axis_acceleration"]);
  options.axis_jerk = space_direction_from(given["axis_jerk"]);
  return options;
}

py::object space_plan_record(const space::MotionPlan& plan) {
  py::object result = plan_record(plan, space_object(plan.path()));
  result["binding"]["speed_limits"] = plan.binding().speed_limits;
  result["binding"]["dwell"] = plan.binding().dwell;
  return result;
}

py::object plan_space_motion(const space::Curve& path, const py::object& keywords) {
  const Keywords given(keywords);
  space::MotionOptions options = space_motion_options(given);
  for (const space::Point& row : space_points_from(given["speed_limits"]))
    options.speed_limits.push_back({row[0], row[1], row[2]});
  for (const Point& row : points_from(given["stops"])) options.stops.push_back({row[0], row[1]});
  return space_plan_record(without_lock([&] { return space::MotionPlan(path, options); }));
}

py::object plan_whole_program(const py::object& source, const py::object& keywords) {
  const space::MotionOptions options = space_motion_options(Keywords(keywords));
  const io::File file = file_from(source);
  const io::ProgramPlanResult result =
      without_lock([&] { return io::plan_program(file, options); });
  const io::ProgramPlanReport& report = result.report;
  return record({{"plans", list_of(result.plans, space_plan_record)},
                 {"warnings", result.warnings},
                 {"duration", report.duration},
                 {"duration_at_feed", report.duration_at_feed},
                 {"move_count", report.move_count},
                 {"programmed_stop_count", report.programmed_stop_count},
                 {"left_out_lines", report.left_out_lines}});
}

/// With a row for each of `count` calls of `next(index)`.
py::object state_rows(std::size_t count, const auto& next) {
  using Row = decltype(row_of(next(count)));
  const NewArray out = NewArray::of<Row>(count);
  without_lock([&] {
    for (std::size_t i = 0; i < count; ++i) out.rows<Row>()[i] = row_of(next(i));
  });
  return out.object();
}

/// Calls `work` with a plan of either kind, and its interpolator.
py::object with_plan(const py::object& plan, const auto& work) {
  if (py::isinstance<MotionPlan>(plan)) {
    const auto& planar = plan.cast<const MotionPlan&>();
    return work(planar, Interpolator(planar));
  }
  const auto& spatial = plan.cast<const space::MotionPlan&>();
  return work(spatial, space::Interpolator(spatial));
}

py::object states_at(const py::object& either, const py::object& array) {
  const std::vector<double> times = numbers_from(array);
  return with_plan(either, [&](const auto& plan, const auto& /*steps*/) {
    return state_rows(times.size(), [&](std::size_t i) { return plan.at(times[i]); });
  });
}

py::object setpoints_of(const py::object& either) {
  return with_plan(either, [](const auto& /*plan*/, auto steps) {
    const auto count = static_cast<std::size_t>(steps.setpoint_count());
    if (count != steps.setpoint_count()) throw std::bad_alloc();
    return state_rows(count, [&](std::size_t /*index*/) { return steps.next(); });
  });
}

py::object draw_plan(const py::object& either) {
  std::ostringstream out;
  if (py::isinstance<MotionPlan>(either)) {
    const auto& plan = either.cast<const MotionPlan&>();
    without_lock([&] { io::plot_motion(out, "", std::span(&plan, 1)); });
  } else {
    const auto& plan = either.cast<const space::MotionPlan&>();
    without_lock([&] { io::plot_space_motion(out, "", std::span(&plan, 1)); });
  }
  return to_python(out.str());
}

py::object blend_path(const Contour& path, const py::object& keywords) {
  const Keywords given(keywords);
  const double tolerance = given.number("tolerance");
  const auto blend = given.asks_for_quintics("degree") ? blend_corners_quintic : blend_corners;
  return to_python(without_lock([&] { return blend(path, tolerance); }));
}

}  // namespace

void define_motion(py::module_& module) {
  const py::class_<MotionPlan> type(module, "Plan", "The library's motion plan.");
  define(module, "plan", plan_motion, "curve, options", "Plans the fastest motion.");
  const py::class_<space::MotionPlan> space_type(module, "SpacePlan", "The same in space.");
  define(module, "space_plan", plan_space_motion, "curve, options", "Plans a motion in space.");
  define(module, "plan_program", plan_whole_program, "source, options", "Plans a whole program.");
  define(module, "states_at", states_at, "plan, times",
         "Rows of time, arc length, position, velocity and acceleration.");
  define(module, "setpoints", setpoints_of, "plan", "Such a row for each period.");
  define(module, "draw_plan", draw_plan, "plan", "A picture, as SVG.");
  define(module, "blend_corners", blend_path, "curve, options", "The curve, with round corners.");
}

}  // namespace phspline::python
