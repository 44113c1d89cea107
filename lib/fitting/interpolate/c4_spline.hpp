#pragma once

#include <span>
#include <vector>

#include "curve/plane.hpp"

namespace phspline::detail {

/// The first and the second.
using KnotDerivatives = Eigen::Vector2cd;

/// The derivatives at each knot of the ordinary quintic spline that has four continuous ones. Span
/// i has the chord `chords[i]`, and takes `intervals[i]` of the parameter. The last span of a
/// periodic one ends at knot 0.
std::vector<KnotDerivatives> c4_spline_derivatives(std::span<const Complex> chords,
                                                   std::span<const double> intervals,
                                                   bool is_periodic);

}  // namespace phspline::detail
