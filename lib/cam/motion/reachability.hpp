#pragma once

// The highest speed at each grid point: step 4 of the method in planner.cpp.

#include <span>
#include <vector>

#include "cam/motion/path_grid.hpp"

namespace phspline::detail {

/// A section of the path between two stops, with its fastest motion if the jerk is not limited.
/// Every profile is made from this.
struct PlannedGrid {
  std::vector<GridInterval> intervals{};

  /// One more than there are intervals. The first or the last is lower than `ends` asks for if that
  /// cannot be had.
  std::vector<double> squared_speeds{};

  EndSpeeds ends{};
};

/// Sets `squared_speeds` from the other members.
void find_squared_speeds(PlannedGrid& grid, const MotionLimits& limits);

}  // namespace phspline::detail
