#pragma once

#include <span>
#include <vector>

#include "fitting/analysis/point_groups.hpp"

namespace phspline::detail {

/// The observations that their neighbours alone show to be astray, in rising order. `deviation` is
/// the standard deviation of one of weight 1.
std::vector<std::size_t> screen_for_outliers(std::span<const Observation> observations, bool closed,
                                             double deviation);

}  // namespace phspline::detail
