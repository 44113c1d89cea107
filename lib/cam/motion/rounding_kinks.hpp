#pragma once

#include <array>

#include "phspline/curve/contour.hpp"

namespace phspline::detail {

/// Whether rounding to steps of `resolution` can explain a kink of this angle, between segments
/// with these chords. `curvatures` is the sum of those of the arcs among them.
bool is_rounding_kink(double kink, double resolution, const std::array<double, 2>& chords,
                      double curvatures);

/// The path without the kinks that come from rounding its numbers to steps of `resolution`. Each is
/// replaced by two short arcs, which stay within `tolerance` of the path.
Contour without_rounding_kinks(const Contour& path, double resolution, double tolerance);

}  // namespace phspline::detail
