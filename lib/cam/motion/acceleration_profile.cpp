// Without a limit on the jerk, a grid interval is as a rule one phase of constant acceleration. But
// a line or a gentle curve is one interval however long it is, and there the motion can speed up,
// cruise and brake between the two grid points: the trapezoidal profile.

#include "cam/motion/profile.hpp"
#include "cam/motion/uniform_limits.hpp"

namespace phspline::detail {

namespace {

/// A trapezoid is tried only if A L is over this fraction of u. It could raise u by at most A L in
/// the middle, and so the mean speed by a quarter of the fraction.
constexpr double least_trapezoid_gain = 0.1;

/// A trapezoid stays just under the squared speed that the curvature allows, since at that speed no
/// acceleration is left to get there with.
constexpr double trapezoid_headroom = 0.9999;

/// `from` and `to` are squared speeds.
void append_constant_acceleration(double start, double length, double from, double to,
                                  Binding binding, std::vector<Phase>& phases) {
  if (!(length > 0)) return;
  const double speed = std::sqrt(from);
  const double acceleration = (to - from) / (2 * length);
  // One long cruise keeps every step exactly the same length.
  if (!phases.empty() && acceleration == 0 && phases.back().acceleration == 0 &&
      phases.back().speed == speed && phases.back().binding == binding && speed > 0) {
    phases.back().duration = (start + length - phases.back().start) / speed;
    return;
  }
  phases.push_back({2 * length / (speed + std::sqrt(to)), start, speed, acceleration, 0, binding});
}

/// Returns false, and appends nothing, if a trapezoid gains nothing.
bool append_trapezoid(const GridInterval& interval, double from, double to,
                      const MotionLimits& limits, std::vector<Phase>& phases) {
  const UniformLimits uniform(interval, limits);
  const double length = interval.length;
  const double ceiling =
      std::min({interval.squared_speed, trapezoid_headroom * uniform.cruise_squared_speed(limits),
                0.5 * (from + to) + limits.largest_acceleration * length});
  const double up = uniform.tangential_acceleration(limits, 1, from, ceiling);
  const double down = uniform.tangential_acceleration(limits, -1, to, ceiling);
  // The second is where the two ramps would meet.
  const double top =
      std::min(ceiling, (2 * length * up * down + from * down + to * up) / (up + down));
  if (!(top >= std::max(from, to) && top > std::min(from, to) && up > 0 && down > 0)) return false;

  const double rising = (top - from) / (2 * up);
  const double falling = (top - to) / (2 * down);
  append_constant_acceleration(interval.start, rising, from, top, Binding::acceleration, phases);
  append_constant_acceleration(
      interval.start + rising, length - rising - falling, top, top,
      limits.binding_at(top, interval.squared_speed, uniform.curvature, uniform.curvature_nearby),
      phases);
  append_constant_acceleration(interval.start + length - falling, falling, top, to,
                               Binding::acceleration, phases);
  return true;
}

}  // namespace

void append_acceleration_limited_phases(const PlannedGrid& grid, const MotionLimits& limits,
                                        std::vector<Phase>& phases) {
  for (std::size_t i = 0; i < grid.intervals.size(); ++i) {
    const GridInterval& interval = grid.intervals[i];
    const double from = grid.squared_speeds[i];
    const double to = grid.squared_speeds[i + 1];
    const double low = std::min(from, to);
    const bool may_gain = low < interval.squared_speed &&
                          limits.acceleration * interval.length > least_trapezoid_gain * low;
    if (may_gain && append_trapezoid(interval, from, to, limits, phases)) continue;
    const Binding binding =
        limits.binding_at(low, interval.squared_speed, interval.curvature[low == from ? 0 : 1],
                          interval.curvature_nearby);
    append_constant_acceleration(interval.start, interval.length, from, to, binding, phases);
  }
}

}  // namespace phspline::detail
