#pragma once

// A planned motion as a function of time, which is all of a plan that has no dimension.

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "cam/motion/planner.hpp"
#include "cam/motion/unit_speed_path.hpp"

namespace phspline::detail {

class Timeline {
 public:
  /// @throws InvalidArgument if it takes more periods than can be counted.
  Timeline(PlannedMotion motion, double length, const MotionLimits& limits);

  [[nodiscard]] double duration() const { return times_.back(); }
  [[nodiscard]] const space::BindingTimes& binding() const { return binding_; }
  [[nodiscard]] std::size_t stop_count() const { return motion_.stop_count; }
  [[nodiscard]] std::size_t slowed_jump_count() const { return motion_.slowed_jump_count; }
  [[nodiscard]] std::uint64_t setpoint_count() const { return setpoint_count_; }

  /// Its distance is the arc length. `index` is the phase to look at first, and then the one found.
  [[nodiscard]] PhaseState at(double time, std::size_t& index) const {
    if (time >= times_.back()) return {length_, end_speed_, 0};
    const double clamped = time > 0 ? time : 0;
    index = find_interval(times_, clamped, index);
    const std::vector<Phase>& phases = motion_.phases;
    const Phase& phase = phases[index];
    const PhaseState state = state_after(phase, clamped - times_[index]);
    // A stop ends exactly on its corner, and the direction up to it is that of the way there.
    const double limit =
        index + 1 < phases.size() ? std::min(phases[index + 1].start, length_) : length_;
    double s = phase.start + state.distance;
    if (s >= limit) s = limit > phase.start ? std::nextafter(limit, 0.0) : limit;
    return {s > 0 ? s : 0, std::max(state.speed, 0.0), state.acceleration};
  }

 private:
  PlannedMotion motion_;
  double length_;
  double end_speed_;
  std::vector<double> times_;  ///< At which each phase begins, and then the duration.
  space::BindingTimes binding_;
  std::uint64_t setpoint_count_ = 0;
};

/// The last setpoint of a plan, which is due at `time`.
auto final_setpoint(const auto& plan, double time) {
  auto end = plan.at(plan.duration());
  if (plan.options().end_speed == 0) end.time = time;
  return end;
}

}  // namespace phspline::detail
