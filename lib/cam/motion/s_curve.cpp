// The fastest motion along a line under a limit on the jerk: one S-curve up, a cruise and one
// S-curve down. This is the "double S" profile of L. Biagiotti and C. Melchiorri, "Trajectory
// Planning for Automatic Machines and Robots", Springer, 2008.

#include <algorithm>

#include "cam/motion/profile.hpp"

namespace phspline::detail {

namespace {

/// Enough to find the top speed to the last digit of its range.
constexpr int top_speed_bisections = 52;

/// A change of speed that begins and ends with no acceleration.
struct SCurve {
  double duration = 0;
  double length = 0;
  double ramp_time = 0;  ///< For the acceleration to build up, and again to die away.
};

SCurve s_curve(const LineLimits& line, double low, double high) {
  if (!(high > low)) return {};
  const double gain = high - low;
  const double ramp_time = std::min(line.acceleration / line.jerk, std::sqrt(gain / line.jerk));
  const double duration = gain / (ramp_time * line.jerk) + ramp_time;
  return {duration, 0.5 * (low + high) * duration, ramp_time};
}

LineLimits line_limits(const PathSection& section, const MotionLimits& limits) {
  LineLimits line{infinity, infinity};
  for (const PathPiece& piece : section.pieces) {
    const LineLimits own = limits.along(piece.tangent(0));
    line = {std::min(line.acceleration, own.acceleration), std::min(line.jerk, own.jerk)};
  }
  return line;
}

/// `jerk` is that of the first ramp, so it is negative for braking.
void append_s_curve(const SCurve& curve, double start, double speed, double jerk,
                    std::vector<Phase>& phases) {
  double acceleration = 0;
  for (const double rate : {jerk, 0.0, -jerk}) {
    const double time = rate == 0 ? curve.duration - 2 * curve.ramp_time : curve.ramp_time;
    if (!(time > 0)) continue;
    phases.push_back({time, start, speed, acceleration, rate,
                      rate == 0 ? Binding::acceleration : Binding::jerk});
    const PhaseState end = state_after(phases.back(), time);
    start += end.distance;
    speed = end.speed;
    acceleration = end.acceleration;
  }
}

}  // namespace

bool is_one_line(const PathSection& section) {
  return std::all_of(section.pieces.begin(), section.pieces.end(), [&](const PathPiece& piece) {
    return piece.is_straight && piece.squared_speed == section.pieces.front().squared_speed;
  });
}

JerkLimitedMotion s_curve_motion(const PathSection& section, const MotionLimits& limits) {
  const LineLimits line = line_limits(section, limits);
  const double from = section.ends.start;
  const double to = section.ends.end;
  const auto cruise_length = [&](double top) {
    return section.length() - s_curve(line, from, top).length - s_curve(line, to, top).length;
  };
  double top = std::max(from, to);
  if (cruise_length(top) < 0)
    return {.refusal = from > to ? cannot_brake_under_jerk_limit : cannot_reach_under_jerk_limit};
  const double allowed = section.pieces.front().squared_speed;
  // The acceleration A adds less than 2 A L to the squared speed.
  double high = std::sqrt(std::min(allowed, top * top + 2 * line.acceleration * section.length()));
  const bool reaches_feed = cruise_length(high) >= 0;
  if (reaches_feed) top = high;
  for (int step = 0; step < top_speed_bisections && top < high; ++step) {
    const double middle = 0.5 * (top + high);
    if (cruise_length(middle) >= 0) {
      top = middle;
    } else {
      high = middle;
    }
  }

  JerkLimitedMotion motion;
  const double start = section.from;
  const SCurve up = s_curve(line, from, top);
  const double cruise = cruise_length(top);
  append_s_curve(up, start, from, line.jerk, motion.phases);
  if (cruise > 0 && top > 0) {
    motion.phases.push_back({cruise / top, start + up.length, top, 0, 0,
                             reaches_feed ? limits.binding_of_speed(allowed) : Binding::jerk});
  }
  append_s_curve(s_curve(line, to, top), start + up.length + cruise, top, -line.jerk,
                 motion.phases);
  return motion;
}

}  // namespace phspline::detail
