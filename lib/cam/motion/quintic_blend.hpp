#pragma once

#include <optional>

#include "cam/motion/route.hpp"

namespace phspline::detail {

struct QuinticBlending {
  double tolerance;

  /// If set, only those joints are rounded whose kink can come from rounding to this step.
  std::optional<double> resolution{};

  Threads threads = Threads::automatic;
};

/// The route as by `blend_corners_quintic`. Its stops stay where they are, and each speed limit
/// holds wherever the new path is nearest to its part of the old one.
Route blended_by_quintics(const Route& route, const QuinticBlending& how);

}  // namespace phspline::detail
