#pragma once

// The two methods that replace a polyline of G1 moves. What they return has passed
// `follows_within_tolerance`, and ends exactly on the last point.

#include "cam/smooth/spatial_move.hpp"
#include "phspline/cam/smooth.hpp"

namespace phspline::detail {

/// Few lines, arcs and helices that end on the given points, and may meet at an angle.
std::vector<SpatialMove> fewest_moves(std::span<const Point3> points, const ReplacementRules& rules,
                                      Effort effort);

/// The edges from `first` to `last - 1`, which one series of arcs or helices in `plane` can follow:
/// along them the third coordinate changes at a steady rate, or not at all.
struct SteadyClimb {
  std::size_t first;
  std::size_t last;
  ArcPlane plane;
};

/// Cuts the polyline into few such pieces.
std::vector<SteadyClimb> steady_climbs(std::span<const Point3> points,
                                       const ReplacementRules& rules);

struct TangentFitOptions {
  bool allows_splines;
  Effort effort;
};

/// Moves with common tangents along one steady climb, or none if none were found.
std::vector<SpatialMove> tangent_moves(std::span<const Point3> points, const ArcPlane& plane,
                                       const ReplacementRules& rules,
                                       const TangentFitOptions& options);

}  // namespace phspline::detail
