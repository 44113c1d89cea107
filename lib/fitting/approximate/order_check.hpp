#pragma once

#include <span>

#include "fitting/approximate/fit_points.hpp"

namespace phspline::detail {

/// Whether the curve passes within its reported deviation of each point, in their order and within
/// one lap. It may say yes to a curve that misses by up to a twentieth of the tolerance more.
bool holds_for_points(const FittedCurve& curve, std::span<const Point> points, double tolerance);

}  // namespace phspline::detail
