#pragma once

#include <vector>

#include "fitting/analysis/polyline.hpp"
#include "fitting/interpolate/shape_span.hpp"
#include "phspline/curve/contour.hpp"
#include "phspline/fitting/interpolate.hpp"

namespace phspline::detail {

/// Looks for crossings that the polygon has not, if the options ask for that. With
/// `Tangents::shape` it lowers the slack of the `shapes` at fault, and returns true: the curve must
/// then be made again. A crossing that stays gets a warning.
bool tighten_crossing_spans(const Polyline& polyline, const InterpolateOptions& options,
                            const Contour& curve, const SpanMap& spans,
                            std::vector<ShapeSpan>& shapes, std::vector<Warning>& warnings);

}  // namespace phspline::detail
