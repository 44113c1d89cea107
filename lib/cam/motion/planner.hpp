#pragma once

#include <vector>

#include "cam/motion/phase.hpp"
#include "cam/motion/route.hpp"

namespace phspline::detail {

struct PlannedMotion {
  std::vector<Phase> phases{};
  std::size_t stop_count = 0;
  std::size_t slowed_jump_count = 0;
};

/// The motion along the whole route, which is already blended.
/// @throws InvalidArgument for a start or end speed that the path leaves no room for.
PlannedMotion plan_motion(const RoutePieces& route, const MotionLimits& limits);

}  // namespace phspline::detail
