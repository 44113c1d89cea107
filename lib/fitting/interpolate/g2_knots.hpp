#pragma once

#include <cstddef>
#include <vector>

#include "curve/spline_data.hpp"

namespace phspline::detail {

/// Fills `refined` with the G1 spline that has the same points and tangents there, and more knots
/// at and beside its inflections. `point_knots` has the knot at each of the caller's points, as
/// `SpanMap::knot_of` gives it, and is brought up to date. Returns whether a span was steep.
bool add_inflection_knots(const Spline& spline, bool halves_steep_spans,
                          std::vector<std::size_t>& point_knots, SegmentTable& refined);

}  // namespace phspline::detail
