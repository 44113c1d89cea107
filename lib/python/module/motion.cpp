// Motion plans.

#include "phspline/cam/motion.hpp"

#include <array>
#include <sstream>

#include "convert.hpp"
#include "phspline/io/plot.hpp"

namespace phspline::python {

namespace {

using StateRow = std::array<double, 8>;

StateRow row_of(const MotionState& state) {
  return {state.time,         state.arc_length,   state.position.x(),     state.position.y(),
          state.velocity.x(), state.velocity.y(), state.acceleration.x(), state.acceleration.y()};
}

py::object plan_motion(const Contour& path, const py::object& keywords) {
  const Keywords given(keywords);
  MotionOptions options;
  given.read("speed", options.speed);
  given.read("acceleration", options.acceleration);
  given.read("axis_acceleration", options.axis_acceleration);
  given.read("jerk", options.jerk);
  given.read("axis_jerk", options.axis_jerk);
  given.read("period", options.period);
  given.read("chord_error", options.chord_error);
  given.read("start_speed", options.start_speed);
  given.read("end_speed", options.end_speed);
  given.read("blend", options.blend);
  given.read("resolution", options.resolution);
  given.read("kink_tolerance", options.kink_tolerance);
  if (given.asks_for_quintics("blend_degree")) options.blend_degree = 5;
  if (!given.flag("threads")) options.threads = Threads::none;

  const MotionPlan plan = without_lock([&] { return MotionPlan(path, options); });
  const BindingTimes& times = plan.binding();
  return record({{"plan", py::cast(plan, py::return_value_policy::copy)},
                 {"path", plan.path()},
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

py::object states_at(const MotionPlan& plan, const py::object& array) {
  const std::vector<double> times = numbers_from(array);
  const NewArray out = NewArray::of<StateRow>(times.size());
  without_lock([&] {
    for (std::size_t i = 0; i < times.size(); ++i)
      out.rows<StateRow>()[i] = row_of(plan.at(times[i]));
  });
  return out.object();
}

py::object setpoints_of(const MotionPlan& plan) {
  Interpolator setpoints(plan);
  const auto count = static_cast<std::size_t>(setpoints.setpoint_count());
  if (count != setpoints.setpoint_count()) throw std::bad_alloc();
  const NewArray out = NewArray::of<StateRow>(count);
  without_lock([&] {
    for (StateRow& row : out.rows<StateRow>()) row = row_of(setpoints.next());
  });
  return out.object();
}

py::object draw_plan(const MotionPlan& plan) {
  std::ostringstream out;
  without_lock([&] { io::plot_motion(out, "", std::span(&plan, 1)); });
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
  define(module, "states_at", states_at, "plan, times",
         "Rows of time, arc length, position, velocity and acceleration.");
  define(module, "setpoints", setpoints_of, "plan", "Such a row for each period.");
  define(module, "draw_plan", draw_plan, "plan", "A picture, as SVG.");
  define(module, "blend_corners", blend_path, "curve, options", "The curve, with round corners.");
}

}  // namespace phspline::python
