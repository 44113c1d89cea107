#pragma once

#include <vector>

#include "phspline/curve/contour.hpp"

namespace phspline {

/// A polyline that is everywhere within `tolerance` of the curve, and the curve of it.
///
/// Its vertices lie on the curve and include every knot, so the last repeats the first if the curve
/// is closed. Each edge's distance is established in closed form, not by sampling.
/// @throws InvalidArgument unless `tolerance` is finite and above `curve.rounding()`.
[[nodiscard]] std::vector<Point> flatten(const Contour& curve, double tolerance);

/// The arc lengths of the vertices that `flatten` gives.
[[nodiscard]] std::vector<double> flattening_arc_lengths(const Contour& curve, double tolerance);

}  // namespace phspline
