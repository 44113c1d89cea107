#pragma once

#include "cam/motion/planner.hpp"
#include "phspline/cam/motion.hpp"

namespace phspline::detail {

struct BlendedMotion {
  Contour path;
  PlannedMotion motion;
  double blend;  ///< The tolerance that the path was blended within.
};

/// Rounds off the path's kinks and corners as the options allow, and plans the motion along it.
/// @throws InvalidArgument as `plan_motion` does, or for a blend that is lost in the rounding.
BlendedMotion blend_and_plan(const Contour& given, const MotionOptions& options);

}  // namespace phspline::detail
