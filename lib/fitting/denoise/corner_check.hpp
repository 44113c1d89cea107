#pragma once

#include "fitting/analysis/noisy_corners.hpp"

namespace phspline::detail {

/// Removes each corner that a smoothing spline through the same groups explains about as well.
void drop_corners_that_are_bends(std::vector<NoisyCorner>& corners,
                                 std::span<const PointGroup> groups, bool closed);

}  // namespace phspline::detail
