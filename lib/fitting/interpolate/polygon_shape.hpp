#pragma once

// How the polygon through the points bends, which is all that a shape-preserving curve may do.

#include <vector>

#include "fitting/interpolate/stretches.hpp"

namespace phspline::detail {

/// The signed angle by which the polygon turns at each vertex of a stretch, from its first to its
/// last. It is exactly 0 at a vertex that is collinear up to the rounding of doubles. A clamped
/// end's tangent counts as one more chord, and a free end has 0.
std::vector<double> polygon_turns(const Polyline& polyline, const Stretch& stretch);

/// How much of the turn at an inner vertex the errors of the points could explain.
double turn_uncertainty(const Polyline& polyline, Vertex vertex);

/// The stretches of `find_stretches`. For `Tangents::shape` they are also cut at each clear turn
/// between two collinear vertices, for no smooth curve through it bends only the polygon's way.
std::vector<Stretch> find_stretches_for_tangents(const PointAnalysis& polyline,
                                                 const InterpolateOptions& options);

}  // namespace phspline::detail
