#pragma once

#include "cam/motion/path_grid.hpp"

namespace phspline::detail {

/// Limits that are safe everywhere on a grid interval, because they assume its worst curvature
/// and direction. Under them, the speed can be planned as on a line.
class UniformLimits {
 public:
  UniformLimits(const GridInterval& interval, const MotionLimits& limits);

  /// The highest squared speed that could be held if there were no limit on the speed.
  [[nodiscard]] double cruise_squared_speed(const MotionLimits& limits) const;

  /// The most tangential acceleration (`sign` 1) or deceleration (-1) that is allowed at every
  /// squared speed from `low` to `high`.
  [[nodiscard]] double tangential_acceleration(const MotionLimits& limits, double sign, double low,
                                               double high) const;

  double curvature;  ///< The largest size.
  double curvature_nearby;

 private:
  double usable_fraction_;

  // Under limits on the axes, the boxes round the unit tangents T and round the vectors κ N.
  space::Box tangents_;
  space::Box curvature_vectors_;
};

}  // namespace phspline::detail
