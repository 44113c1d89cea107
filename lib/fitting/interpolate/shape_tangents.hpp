#pragma once

#include <vector>

#include "fitting/interpolate/shape_span.hpp"
#include "fitting/interpolate/stretches.hpp"

namespace phspline::detail {

/// One for each span of the polyline. Those of straight stretches are left empty.
std::vector<ShapeSpan> shape_spans(const Polyline& polyline, const std::vector<Stretch>& stretches);

}  // namespace phspline::detail
