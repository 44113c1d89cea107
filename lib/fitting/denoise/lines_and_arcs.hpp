#pragma once

#include <optional>
#include <span>
#include <vector>

#include "fitting/denoise/fair_curve.hpp"
#include "phspline/curve/contour.hpp"

namespace phspline::detail {

/// The fewest tangent lines and arcs that explain the points, with the fair curve's corners.
/// `guess` is lines and arcs that follow the fair curve from its start. There are none if the
/// search fails.
std::optional<Contour> fit_lines_and_arcs(std::span<const Point> points, const FairCurve<2>& curve,
                                          const Contour& guess);

}  // namespace phspline::detail
