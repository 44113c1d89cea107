#pragma once

#include "cam/motion/planner.hpp"

namespace phspline::detail {

struct BlendedMotion {
  Route route;
  PlannedMotion motion;
  double blend;  ///< The tolerance that the path was blended within.
};

/// Rounds off the route's kinks and corners as the options allow, and plans the motion along it.
/// Only in the plane may the `degree` of the blends be 3.
/// @throws InvalidArgument as `plan_motion` does, or for a blend that is lost in the rounding.
BlendedMotion blend_and_plan(Route route, const space::MotionOptions& options, int degree,
                             const MotionLimits& limits);

}  // namespace phspline::detail
