// Feed planning: the fastest motion along a given path, under limits on its speed and acceleration.
// The literature calls this time-optimal path parameterization.
//
// The unknown is the squared speed u as a function of the arc length s. In those terms, the
// tangential acceleration is u'/2 and the centripetal one is u κ, so both are linear in u.
//
// 1. Cut the path into sections at its corners, where the motion must stop (this file). Kinks that
//    come from rounded numbers have been taken out before (rounding_kinks.cpp), and so have the
//    corners that are to be blended (fastest_blend.cpp).
// 2. Lay a grid over each section. Its intervals are short where the path turns or its curvature
//    changes, and each knows how far the curvature can stray between its ends (path_grid.cpp).
//    Each segment is first cut at its inflections and the extremes of its curvature.
// 3. Turn a limit on the chord error into one on u near each tight bend (chord_error.cpp).
// 4. Take u to be linear in each interval. A backward pass finds the highest u at each grid point
//    from which the rest of the section can still be driven. A forward pass then takes the highest
//    u that can be reached without going above that (reachability.cpp).
// 5. Turn the speeds into phases of constant acceleration (acceleration_profile.cpp).
//
// Under a limit on the jerk, the acceleration is part of the state, and two passes no longer find
// the optimum. Then s_curve.cpp takes the place of steps 2 to 5 on a straight section, and
// jerk_profile.cpp on any other.
//
// `MotionPlan::at` then evaluates a phase, and finds the point at that arc length. A PH curve's arc
// length has a closed form, so the speed along it has no error of interpolation. Its inverse is
// prepared with the plan (unit_speed_path.cpp).
//
// Step 4 is the reachability analysis of H. Pham and Q.-C. Pham, "A New Approach to Time-Optimal
// Path Parameterization Based on Reachability Analysis", IEEE Transactions on Robotics 34 (3),
// 2018, with its small optimisations solved in closed form. Taking the highest u everywhere is the
// fastest because the duration, the integral of ds / √u, falls wherever u rises. That method
// imposes the limits at the grid points. The margins of step 2, which make them hold at every
// instant, are our own, and so is step 3.
//
// The limits are exceeded only at a kink that is too slight to stop for: see `needs_stop`.

#include "cam/motion/planner.hpp"

#include "curve/number_text.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

/// A kink changes the velocity at once. Seen over one period that is an acceleration, and the kink
/// is passed without a stop if that is under this fraction of the limit. Likewise for the jerk of
/// the axes, over two periods.
constexpr double negligible_kink_acceleration = 0.002;

/// In radians. A sharper kink is a corner that was meant, however slow the motion.
constexpr double largest_negligible_kink = 0.01;

/// The relative error that the two passes may leave in a squared speed.
constexpr double squared_speed_rounding = 1e-9;

std::string speed_text(double squared_speed) {
  const double speed = std::sqrt(squared_speed);
  return to_text(speed, 4) + " a second, a feed of " + to_text(60 * speed, 4);
}

class Planner {
 public:
  Planner(const Contour& path, const MotionOptions& options)
      : path_(path), options_(options), limits_(options) {}

  PlannedMotion plan() && {
    std::size_t first = 0;
    for (const std::size_t corner : path_.corners()) {
      if (corner == 0 || !needs_stop(corner)) continue;
      plan_section(std::exchange(first, corner), corner);
      ++motion_.stop_count;
    }
    plan_section(first, path_.segment_count());
    return std::move(motion_);
  }

 private:
  [[nodiscard]] bool needs_stop(std::size_t corner) const {
    const double kink =
        (path_.segment(corner - 1).tangent(1) - path_.segment(corner).tangent(0)).norm();
    const double by_jerk =
        limits_.axis_jerk ? limits_.axis_jerk->minCoeff() * options_.period : infinity;
    return kink > largest_negligible_kink ||
           options_.speed * kink >
               negligible_kink_acceleration *
                   std::min({limits_.acceleration, limits_.centripetal, by_jerk}) * options_.period;
  }

  void plan_section(std::size_t first, std::size_t last) {
    const PathSection section{path_,
                              first,
                              last,
                              {first == 0 ? options_.start_speed : 0,
                               last == path_.segment_count() ? options_.end_speed : 0}};
    // Under a jerk limit, the grid serves only to tell which end speeds could be had without one.
    if (!limits_.limits_jerk() || section.ends.start > 0 || section.ends.end > 0) {
      plan_grid(section);
      check_end_speeds();
    }
    if (!limits_.limits_jerk()) {
      if (options_.chord_error) wait_before(section);
      return append_acceleration_limited_phases(grid_, limits_, motion_.phases);
    }
    if (!(section.length() > 0)) return;
    const JerkLimitedMotion part = is_straight(section) ? s_curve_motion(section, limits_)
                                                        : jerk_limited_motion(section, limits_);
    if (options_.chord_error || part.has_jump_near_an_end || follows_jump_) wait_before(section);
    follows_jump_ = part.has_jump_near_an_end;
    motion_.phases.insert(motion_.phases.end(), part.phases.begin(), part.phases.end());
    motion_.slowed_jump_count += part.slowed_jump_count;
  }

  /// Waiting for one period puts a setpoint on the corner, so that no chord cuts across it. It also
  /// keeps a jump in curvature on one side from adding to the jerk on the other.
  void wait_before(const PathSection& section) {
    if (section.first == 0) return;
    motion_.phases.push_back({options_.period, path_.knot_arc_lengths()[section.first], 0, 0, 0,
                              options_.chord_error ? Binding::chord_error : Binding::jerk});
  }

  [[nodiscard]] bool is_straight(const PathSection& section) const {
    for (std::size_t i = section.first; i < section.last; ++i) {
      if (!path_.segment(i).is_straight()) return false;
    }
    return true;
  }

  /// Steps 2 to 4.
  void plan_grid(const PathSection& section) {
    const std::span<const double> knots = path_.knot_arc_lengths();
    grid_.ends = section.ends;
    grid_.intervals.clear();
    for (std::size_t i = section.first; i < section.last; ++i)
      append_intervals(path_.segment(i), knots[i], knots[i + 1], limits_, grid_.intervals);
    widen_chord_error_limits(grid_.intervals, limits_, options_.period);
    find_squared_speeds(grid_, limits_);
  }

  void check_end_speeds() const {
    const auto allows = [](double squared_speed, double speed) {
      return squared_speed >= speed * speed * (1 - squared_speed_rounding);
    };
    if (!allows(grid_.squared_speeds.front(), grid_.ends.start)) {
      throw InvalidArgument("the start speed cannot be braked in time: it may be at most " +
                            speed_text(grid_.squared_speeds.front()));
    }
    if (!allows(grid_.squared_speeds.back(), grid_.ends.end)) {
      throw InvalidArgument("the end speed cannot be reached: it may be at most " +
                            speed_text(grid_.squared_speeds.back()));
    }
  }

  const Contour& path_;
  const MotionOptions& options_;
  MotionLimits limits_;
  PlannedGrid grid_;  ///< Of the current section. Its memory serves the next one too.
  PlannedMotion motion_;
  bool follows_jump_ = false;  ///< Whether the last section had a jump in curvature near an end.
};

}  // namespace

PlannedMotion plan_motion(const Contour& path, const MotionOptions& options) {
  return Planner(path, options).plan();
}

}  // namespace phspline::detail
