#pragma once

#include <vector>

#include "fitting/interpolate/quintic_spline.hpp"

namespace phspline::detail {

/// Raises the tension until the spline bends the way the polygon does at every knot. Returns the
/// vertices at which it still does not.
std::vector<Vertex> tighten_to_shape(const Polyline& polyline, QuinticSpline& spline);

}  // namespace phspline::detail
