#pragma once

#include <optional>
#include <span>

#include "fitting/denoise/smoother.hpp"

namespace phspline::detail {

/// The same samples fitted with their times as places, if that explains them better than the
/// curve by arc length does. The times rise from 0 in steps of 1, except where some are missing.
template <int D>
std::optional<SmoothFit<D>> fit_at_steady_rate(const SmoothFit<D>& curve,
                                               std::span<const double> times);

}  // namespace phspline::detail
