#pragma once

#include <span>
#include <vector>

#include "curve/plane.hpp"

namespace phspline::detail {

struct WeightedPoint {
  Complex point;
  double weight;  ///< The inverse variance of its error.
};

/// A line or a circular arc, and the points that belong to it.
struct ChainArc {
  Complex start{};
  double heading = 0;
  double curvature = 0;
  double length = 0;
  bool is_line = false;  ///< The curvature stays zero.
  bool begins_at_corner = false;

  /// Its points are from `first` up to `end`. On a closed curve, these may be laps out of range.
  std::ptrdiff_t first = 0;
  std::ptrdiff_t end = 0;

  /// Moves the start along the line or circle, and leaves the end where it is.
  void advance(double distance);

  [[nodiscard]] Complex point_at(double distance) const;
};

/// Moves arcs that follow each other to where they fit their points best, and meet with one tangent
/// except at corners. The ends of an open chain move only sideways. Returns the sum of the weighted
/// squares, to which gaps that could not be closed add much.
///
/// If `joins_exactly`, the gaps that are left are those of rounding.
double fit_arc_chain(std::span<ChainArc> arcs, bool closed, std::span<const WeightedPoint> points,
                     bool joins_exactly);

}  // namespace phspline::detail
