#pragma once

#include <vector>

#include "fitting/interpolate/quintic_spline.hpp"

namespace phspline::detail {

/// The w of each span, in a spline of a higher order of accuracy than `spline`.
std::vector<QuinticRoot> with_raised_order(const Polyline& polyline, const QuinticSpline& spline);

}  // namespace phspline::detail
