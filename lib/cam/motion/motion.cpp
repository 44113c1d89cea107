// The public face of feed planning. The method is in planner.cpp.

#include "phspline/cam/motion.hpp"

#include "cam/motion/fastest_blend.hpp"
#include "cam/motion/unit_speed_path.hpp"
#include "curve/compensated_sum.hpp"
#include "curve/invalid_segment.hpp"
#include "curve/number_text.hpp"
#include "phspline/error.hpp"

namespace phspline {

using namespace detail;

namespace {

// Limits in this range can be squared and cubed without overflow or underflow.
constexpr double least_motion_limit = 1e-30;
constexpr double largest_motion_limit = 1e30;

/// A double counts periods exactly up to 9e15.
constexpr double most_periods = 1e15;

/// A motion that outlasts a setpoint by under this fraction of a period ends at that setpoint.
constexpr double negligible_period_fraction = 1e-6;

/// `cycle_time` makes no setpoints. This period only decides which kinks it stops at.
constexpr double cycle_time_period = 0.01;

void check_motion(const MotionOptions& options) {
  const auto check_positive = [](double value, const std::string& what) {
    if (!(value > least_motion_limit && value < largest_motion_limit))
      throw InvalidArgument(what + " must be positive and finite, not " + to_text(value));
  };
  check_positive(options.speed, "the speed");
  if (options.axis_acceleration && options.acceleration != 0)
    throw InvalidArgument(
        "the acceleration is limited either as a vector or for each axis, not both");
  for (const double limit :
       options.axis_acceleration.value_or(Vector::Constant(options.acceleration)))
    check_positive(limit, "the acceleration");
  check_positive(options.jerk.value_or(1), "the jerk");
  for (const double limit : options.axis_jerk.value_or(Vector::Ones()))
    check_positive(limit, "the jerk of an axis");
  if (options.blend_degree != 3 && options.blend_degree != 5)
    throw InvalidArgument("the degree of blends must be 3 or 5");
  check_positive(options.period, "the period");
  check_positive(options.chord_error.value_or(1), "the chord error");
  if (options.blend != 0) check_positive(options.blend, "the blending tolerance");
  if (options.resolution != 0) check_positive(options.resolution, "the resolution");
  check_positive(options.kink_tolerance.value_or(1), "the tolerance for kinks");
  for (const double speed : {options.start_speed, options.end_speed}) {
    if (!(speed >= 0 && speed <= options.speed))
      throw InvalidArgument("the start and end speeds must be from 0 to the speed limit");
  }
}

}  // namespace

struct MotionPlan::Data {
  [[nodiscard]] MotionState state_at(double time, Cursor& cursor) const;

  UnitSpeedPath path;
  MotionOptions options;
  double blend_used;
  std::vector<Phase> phases{};
  std::vector<double> times{};  ///< At which each phase begins, and then the duration.
  BindingTimes binding{};
  std::size_t stop_count = 0;
  std::size_t slowed_jump_count = 0;
};

MotionPlan::MotionPlan(const Contour& path, const MotionOptions& options) try {
  check_motion(options);
  BlendedMotion blended = blend_and_plan(path, options);
  PlannedMotion& motion = blended.motion;
  Data data{UnitSpeedPath(blended.path), options, blended.blend};
  data.phases = std::move(motion.phases);
  data.stop_count = motion.stop_count;
  data.slowed_jump_count = motion.slowed_jump_count;
  BindingTimes& binding = data.binding;
  const std::array totals{&binding.speed, &binding.acceleration, &binding.cornering, &binding.jerk,
                          &binding.chord_error};
  CompensatedSum time;
  data.times.reserve(data.phases.size() + 1);
  for (const Phase& phase : data.phases) {
    data.times.push_back(time.value());
    time.add(phase.duration);
    *totals.at(static_cast<std::size_t>(phase.binding)) += phase.duration;
  }
  data.times.push_back(time.value());
  if (data.phases.empty() || !(time.value() / options.period < most_periods))
    throw InvalidArgument("at these limits, the motion would take more than 1e15 periods");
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
  return data_->times.back();
}

const BindingTimes& MotionPlan::binding() const noexcept {
  return data_->binding;
}

std::size_t MotionPlan::stop_count() const noexcept {
  return data_->stop_count;
}

std::size_t MotionPlan::slowed_jump_count() const noexcept {
  return data_->slowed_jump_count;
}

MotionState MotionPlan::Data::state_at(double time, Cursor& cursor) const {
  double s = path.length();
  double speed = options.end_speed;
  double tangential = 0;
  if (!(time >= times.back())) {
    const double clamped = time > 0 ? time : 0;
    const std::size_t index = cursor.phase = find_interval(times, clamped, cursor.phase);
    const Phase& phase = phases[index];
    const PhaseState state = state_after(phase, clamped - times[index]);
    // A stop ends exactly on its corner, and the direction up to it is that of the way there.
    const double limit = index + 1 < phases.size() ? std::min(phases[index + 1].start, s) : s;
    s = phase.start + state.distance;
    if (s >= limit) s = limit > phase.start ? std::nextafter(limit, 0.0) : limit;
    speed = std::max(state.speed, 0.0);
    tangential = state.acceleration;
  }
  const Frame frame = path.frame_at(s > 0 ? s : 0, cursor.piece);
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
    : plan_(plan),
      count_(1 + std::max<std::uint64_t>(1, static_cast<std::uint64_t>(
                                                std::ceil(plan.duration() / plan.options().period -
                                                          negligible_period_fraction)))) {}

// NOLINTNEXTLINE(bugprone-exception-escape): as for `at`
MotionState Interpolator::next() noexcept {
  const double time = static_cast<double>(step_++) * plan_.options().period;
  if (step_ < count_) return plan_.data_->state_at(time, cursor_);
  MotionState end = plan_.at(plan_.duration());
  if (plan_.options().end_speed == 0) end.time = time;
  return end;
}

double cycle_time(const Toolpath& toolpath, double acceleration, double rapid_feed) {
  check_motion({.speed = rapid_feed, .acceleration = acceleration});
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
