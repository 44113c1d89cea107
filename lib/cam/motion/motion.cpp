// The public face of feed planning. The method is in planner.cpp.

#include "phspline/cam/motion.hpp"

#include "cam/motion/fastest_blend.hpp"
#include "cam/motion/timeline.hpp"
#include "curve/invalid_segment.hpp"
#include "phspline/error.hpp"

namespace phspline {

using namespace detail;

namespace {

/// `cycle_time` makes no setpoints. This period only decides which kinks it stops at.
constexpr double cycle_time_period = 0.01;

/// The third axis gets the lower of the two limits, so that it changes nothing.
space::MotionOptions in_space(const MotionOptions& options) {
  const auto with_z = [](const std::optional<Vector>& limits) -> std::optional<Vec<3>> {
    if (!limits) return std::nullopt;
    return Vec<3>(limits->x(), limits->y(), limits->minCoeff());
  };
  return {.speed = options.speed,
          .acceleration = options.acceleration,
          .axis_acceleration = with_z(options.axis_acceleration),
          .jerk = options.jerk,
          .axis_jerk = with_z(options.axis_jerk),
          .period = options.period,
          .chord_error = options.chord_error,
          .start_speed = options.start_speed,
          .end_speed = options.end_speed,
          .blend = options.blend,
          .resolution = options.resolution,
          .kink_tolerance = options.kink_tolerance,
          .threads = options.threads};
}

}  // namespace

struct MotionPlan::Data {
  [[nodiscard]] MotionState state_at(double time, Cursor& cursor) const;

  UnitSpeedPath path;
  MotionOptions options;
  double blend_used;
  Timeline timeline;
  BindingTimes binding{};
};

MotionPlan::MotionPlan(const Contour& path, const MotionOptions& options) try {
  const space::MotionOptions general = in_space(options);
  const MotionLimits limits(general, 2);
  if (options.blend_degree != 3 && options.blend_degree != 5)
    throw InvalidArgument("the degree of blends must be 3 or 5");
  BlendedMotion blended = blend_and_plan({path}, general, options.blend_degree, limits);
  const Contour& driven = std::get<Contour>(blended.route.path);
  Data data{UnitSpeedPath(driven),
            options,
            blended.blend,
            {std::move(blended.motion), driven.length(), limits}};
  const space::BindingTimes& times = data.timeline.binding();
  data.binding = {times.speed, times.acceleration, times.cornering, times.jerk, times.chord_error};
  data_ = std::make_shared<const Data>(std::move(data));
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

const Contour& MotionPlan::path() const noexcept {
  return data_->path.contour();
}

const MotionOptions& MotionPlan::options() const noexcept {
  return data_->options;
}

double MotionPlan::blend_used() const noexcept {
  return data_->blend_used;
}

double MotionPlan::duration() const noexcept {
  return data_->timeline.duration();
}

const BindingTimes& MotionPlan::binding() const noexcept {
  return data_->binding;
}

std::size_t MotionPlan::stop_count() const noexcept {
  return data_->timeline.stop_count();
}

std::size_t MotionPlan::slowed_jump_count() const noexcept {
  return data_->timeline.slowed_jump_count();
}

MotionState MotionPlan::Data::state_at(double time, Cursor& cursor) const {
  const auto [s, speed, tangential] = timeline.at(time, cursor.phase);
  const Frame frame = path.frame_at(s, cursor.piece);
  const double centripetal = std::isfinite(frame.curvature) ? speed * speed * frame.curvature : 0;
  return {time, s, frame.point, speed * frame.tangent,
          tangential * frame.tangent + centripetal * frame.normal()};
}

// NOLINTNEXTLINE(bugprone-exception-escape): the arc length is clamped to the path
MotionState MotionPlan::at(double time) const noexcept {
  Cursor cursor;
  return data_->state_at(time, cursor);
}

Interpolator::Interpolator(const MotionPlan& plan) noexcept
    : plan_(plan), count_(plan.data_->timeline.setpoint_count()) {}

// NOLINTNEXTLINE(bugprone-exception-escape): as for `at`
MotionState Interpolator::next() noexcept {
  const double time = static_cast<double>(step_++) * plan_.options().period;
  return step_ < count_ ? plan_.data_->state_at(time, cursor_) : final_setpoint(plan_, time);
}

double cycle_time(const Toolpath& toolpath, double acceleration, double rapid_feed) {
  check_motion_limit(rapid_feed, "the speed");
  check_motion_limit(acceleration, "the acceleration");
  double seconds = toolpath.head.laser_power ? 0 : toolpath.head.spin_up;
  for (std::size_t i = 1; i < toolpath.moves.size(); ++i) {
    const Move& move = toolpath.moves[i];
    const double speed = (move.kind == MoveKind::rapid ? rapid_feed : move.feed) / 60;
    const double drop = move.z - toolpath.moves[i - 1].z;
    if (move.path) {
      seconds +=
          MotionPlan(*move.path,
                     {.speed = speed, .acceleration = acceleration, .period = cycle_time_period})
              .duration() *
          std::hypot(1, drop / move.path->length());
      continue;
    }
    const double length = std::hypot((move.end - toolpath.moves[i - 1].end).norm(), drop);
    seconds += length * acceleration > speed * speed ? length / speed + speed / acceleration
                                                     : 2 * std::sqrt(length / acceleration);
  }
  return seconds;
}

}  // namespace phspline
