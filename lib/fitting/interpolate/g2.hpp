#pragma once

#include "phspline/fitting/interpolate.hpp"

namespace phspline::detail {

/// Replaces a spline that was built with smooth tangents by the G2 one through the same points.
void make_curvature_continuous(InterpolateResult& result, const InterpolateOptions& options);

}  // namespace phspline::detail
