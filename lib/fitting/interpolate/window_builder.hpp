#pragma once

#include <span>

#include "fitting/interpolate/stretches.hpp"

namespace phspline::detail {

/// Whether `build_by_windows` takes these options, and is faster than `PlainBuilder`.
bool suits_windows(const Polyline& polyline, const InterpolateOptions& options);

/// The result of `PlainBuilder`, to within rounding, from the vector kernels.
InterpolateResult build_by_windows(const Polyline& polyline, const InterpolateOptions& options,
                                   std::span<const Stretch> stretches);

}  // namespace phspline::detail
