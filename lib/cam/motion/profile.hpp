#pragma once

// The arc length as a function of time, along a section of the path that has no stop in it.

#include <vector>

#include "cam/motion/phase.hpp"
#include "cam/motion/reachability.hpp"

namespace phspline::detail {

/// Appends the phases of a motion whose acceleration may jump.
void append_acceleration_limited_phases(const PlannedGrid& grid, const MotionLimits& limits,
                                        std::vector<Phase>& phases);

struct JerkLimitedMotion {
  std::vector<Phase> phases{};
  std::size_t slowed_jump_count = 0;

  /// Whether a jump in curvature is within a period of the start or the end.
  bool has_jump_near_an_end = false;

  /// If there is no such motion, one of the two messages below.
  const char* refusal = nullptr;
};

inline constexpr const char* cannot_brake_under_jerk_limit =
    "the start speed cannot be braked in time under this jerk limit";
inline constexpr const char* cannot_reach_under_jerk_limit =
    "the end speed cannot be reached under this jerk limit";

// Under limits on the jerk. The cells of the optimiser are `cell_size` times their usual size, and
// more than 1 trades the duration for the time to plan.

/// It cruises where it can, and leaves the rest to the next two.
JerkLimitedMotion jerk_limited_motion(const PathSection& section, const MotionLimits& limits,
                                      double cell_size);

JerkLimitedMotion optimised_motion(const PathSection& section, const MotionLimits& limits,
                                   double cell_size);

/// Whether the section is straight, and has one speed limit.
bool is_one_line(const PathSection& section);

/// For such a section.
JerkLimitedMotion s_curve_motion(const PathSection& section, const MotionLimits& limits);

}  // namespace phspline::detail
