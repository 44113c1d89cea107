// Feed planning: the fastest motion along a given path, under limits on its speed and acceleration.
// The literature calls this time-optimal path parameterization.
//
// The unknown is the squared speed u as a function of the arc length s. In those terms, the
// tangential acceleration is u'/2 and the centripetal one is u κ, so both are linear in u.
//
// 1. Cut the path into sections at its corners, where the motion must stop (route.cpp). Kinks that
//    come from rounded numbers have been taken out before (rounding_kinks.cpp), and so have the
//    corners that are to be blended (fastest_blend.cpp).
// 2. Lay a grid over each section. Its intervals are short where the path turns or its curvature
//    changes, and each knows how far the curvature can stray between its ends (path_grid.cpp).
// 3. Turn a limit on the chord error into one on u near each tight bend (chord_error.cpp).
// 4. Take u to be linear in each interval. A backward pass finds the highest u at each grid point
//    from which the rest of the section can still be driven. A forward pass then takes the highest
//    u that can be reached without going above that (reachability.cpp).
// 5. Turn the speeds into phases of constant acceleration (acceleration_profile.cpp).
//
// Under a limit on the jerk, the acceleration is part of the state, and two passes no longer find
// the optimum. Then cruise.cpp takes the place of steps 2 to 5. Where it cannot cruise, it calls on
// s_curve.cpp for a line, and on jerk_profile.cpp for anything else.
//
// `MotionPlan::at` then evaluates a phase, and finds the point at that arc length. A PH curve's arc
// length has a closed form, so the speed along it has no error of interpolation. In the plane, its
// inverse is prepared with the plan (unit_speed_path.cpp).
//
// Step 4 is the reachability analysis of H. Pham and Q.-C. Pham, "A New Approach to Time-Optimal
// Path Parameterization Based on Reachability Analysis", IEEE Transactions on Robotics 34 (3),
// 2018, with its small optimisations solved in closed form. Taking the highest u everywhere is the
// fastest because the duration, the integral of ds / √u, falls wherever u rises. That method
// imposes the limits at the grid points. The margins of step 2, which make them hold at every
// instant, are our own, and so is step 3.
//
// The limits are exceeded only at a kink that is too slight to stop for: see route.cpp.

#include "cam/motion/planner.hpp"

#include <algorithm>

#include "cam/motion/profile.hpp"
#include "cam/motion/time_estimate.hpp"
#include "curve/number_text.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

/// The relative error that the two passes may leave in a squared speed.
constexpr double squared_speed_rounding = 1e-9;

/// The optimiser's usual cells are fine enough for a motion that curves delay by this part of its
/// duration or more. What cells cost grows with the square of their size, and only where a limit
/// binds. So where the delay is less, they may be larger, up to this factor.
constexpr double usual_delay_share = 0.5;
constexpr double largest_cell_size = 3;

std::string speed_text(double squared_speed) {
  const double speed = std::sqrt(squared_speed);
  return to_text(speed, 4) + " a second, a feed of " + to_text(60 * speed, 4);
}

/// Steps 2 to 4. The memory of `grid` serves one section after another.
void plan_grid(const PathSection& section, const MotionLimits& limits, PlannedGrid& grid) {
  grid.ends = section.ends;
  grid.intervals.clear();
  for (const PathPiece& piece : section.pieces) append_intervals(piece, limits, grid.intervals);
  widen_chord_error_limits(grid.intervals, limits);
  find_squared_speeds(grid, limits);

  const auto allows = [](double squared_speed, double speed) {
    return squared_speed >= speed * speed * (1 - squared_speed_rounding);
  };
  if (!allows(grid.squared_speeds.front(), grid.ends.start)) {
    throw InvalidArgument("the start speed cannot be braked in time: it may be at most " +
                          speed_text(grid.squared_speeds.front()));
  }
  if (!allows(grid.squared_speeds.back(), grid.ends.end)) {
    throw InvalidArgument("the end speed cannot be reached: it may be at most " +
                          speed_text(grid.squared_speeds.back()));
  }
}

double cell_size_for(std::span<const PathSection> sections, const MotionLimits& limits) {
  double duration = 0;
  double delay = 0;
  for (const PathSection& section : sections) {
    const TimeEstimate estimate = estimate_time(section, limits);
    duration += estimate.duration() - section.dwell.value_or(0);
    if (!is_one_line(section)) delay += estimate.delay;
  }
  return std::min(largest_cell_size,
                  std::sqrt(std::max(1.0, usual_delay_share * duration / delay)));
}

std::vector<JerkLimitedMotion> plan_under_jerk_limit(std::span<const PathSection> sections,
                                                     const MotionLimits& limits) {
  std::vector<JerkLimitedMotion> parts(sections.size());
  const double cell_size = cell_size_for(sections, limits);
  const auto plan = [&](std::size_t i) {
    const PathSection& section = sections[i];
    // The grid serves only to tell which end speeds could be had without a limit on the jerk.
    if (PlannedGrid grid; section.ends.start > 0 || section.ends.end > 0)
      plan_grid(section, limits, grid);
    if (section.length() > 0) parts[i] = jerk_limited_motion(section, limits, cell_size);
    if (parts[i].refusal != nullptr) throw InvalidArgument(parts[i].refusal);
  };
  for_each_index(sections.size(), plan, limits.threads);
  return parts;
}

}  // namespace

PlannedMotion plan_motion(const RoutePieces& route, const MotionLimits& limits) {
  const std::vector<PathSection> sections = route.sections(limits);
  std::vector<JerkLimitedMotion> parts;
  if (limits.limits_jerk()) parts = plan_under_jerk_limit(sections, limits);

  PlannedMotion motion;
  const auto wait = [&](double duration, double place, Binding binding) {
    if (duration > 0) motion.phases.push_back({duration, place, 0, 0, 0, binding});
  };
  PlannedGrid grid;
  for (std::size_t i = 0; i < sections.size(); ++i) {
    const PathSection& section = sections[i];
    const double dwell = section.dwell.value_or(0);
    wait(dwell, section.from, Binding::dwell);
    if (i > 0 && !section.dwell) ++motion.stop_count;
    // Waiting for one period puts a setpoint on the corner, so that no chord cuts across it. It
    // also keeps a jump in curvature on one side from adding to the jerk on the other.
    if (i > 0 && limits.centripetal < infinity) {
      wait(limits.period - dwell, section.from, Binding::chord_error);
    } else if (i > 0 && !parts.empty() &&
               (parts[i - 1].has_jump_near_an_end || parts[i].has_jump_near_an_end)) {
      wait(limits.period - dwell, section.from, Binding::jerk);
    }
    if (parts.empty()) {
      plan_grid(section, limits, grid);
      append_acceleration_limited_phases(grid, limits, motion.phases);
    } else {
      motion.phases.insert(motion.phases.end(), parts[i].phases.begin(), parts[i].phases.end());
      motion.slowed_jump_count += parts[i].slowed_jump_count;
    }
  }
  wait(route.final_dwell, sections.back().to, Binding::dwell);
  return motion;
}

}  // namespace phspline::detail
