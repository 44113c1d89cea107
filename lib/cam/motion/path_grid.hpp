#pragma once

// The grid on which the speed is planned: steps 2 and 3 of the method in planner.cpp.

#include <array>
#include <vector>

#include "cam/motion/route.hpp"

namespace phspline::detail {

/// The path between two neighbouring grid points. Arrays hold a value for each of its ends.
struct GridInterval {
  double start;  ///< Arc length.
  double length;
  double squared_speed;  ///< The most.

  /// The size of the curvature, and how far that can be above the line between these two, as a
  /// function of the arc length.
  std::array<double, 2> curvature;
  double curvature_deviation;

  /// The unit tangents and the curvature vectors. They are set only under limits on the axes.
  std::array<Vec<3>, 2> tangent;
  std::array<Vec<3>, 2> bend;

  /// A motion that uses at most this fraction of the acceleration limit at both ends keeps the
  /// whole limit everywhere between them.
  double usable_fraction;

  /// The largest curvature within one period's travel, where the chord error needs it.
  double curvature_nearby = 0;

  /// The size of the curvature stays under the line between these two bounds.
  [[nodiscard]] double curvature_bound(std::size_t end) const {
    return curvature[end] + curvature_deviation;
  }
};

void append_intervals(const PathPiece& piece, const MotionLimits& limits,
                      std::vector<GridInterval>& grid);

/// Sets `curvature_nearby`, and adds grid points where it changes.
void widen_chord_error_limits(std::vector<GridInterval>& grid, const MotionLimits& limits);

}  // namespace phspline::detail
