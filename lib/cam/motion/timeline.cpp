#include "cam/motion/timeline.hpp"

#include <utility>

#include "curve/compensated_sum.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

/// A double counts periods exactly up to 9e15.
constexpr double most_periods = 1e15;

/// A motion that outlasts a setpoint by under this fraction of a period ends at that setpoint.
constexpr double negligible_period_fraction = 1e-6;

}  // namespace

Timeline::Timeline(PlannedMotion motion, double length, const MotionLimits& limits)
    : motion_(std::move(motion)), length_(length), end_speed_(limits.ends.end) {
  const std::array totals{&binding_.speed, &binding_.acceleration, &binding_.cornering,
                          &binding_.jerk,  &binding_.chord_error,  &binding_.speed_limits,
                          &binding_.dwell};
  CompensatedSum time;
  times_.reserve(motion_.phases.size() + 1);
  for (const Phase& phase : motion_.phases) {
    times_.push_back(time.value());
    time.add(phase.duration);
    *totals.at(static_cast<std::size_t>(phase.binding)) += phase.duration;
  }
  times_.push_back(time.value());
  const double periods = time.value() / limits.period;
  if (motion_.phases.empty() || !(periods < most_periods))
    throw InvalidArgument("at these limits, the motion would take more than 1e15 periods");
  setpoint_count_ = 1 + static_cast<std::uint64_t>(
                            std::max(std::ceil(periods - negligible_period_fraction), 1.0));
}

}  // namespace phspline::detail
