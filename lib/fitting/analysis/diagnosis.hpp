#pragma once

#include <optional>
#include <span>

#include "curve/vectors.hpp"
#include "phspline/warning.hpp"

namespace phspline::detail {

/// Whether the points jump about their whole extent, so that no curve joins them in their order.
template <int D>
bool are_out_of_order(std::span<const Vec<D>> points);

/// A warning, if the samples look like something other than places along a curve in one unit of
/// length. They are finite.
template <int D>
std::optional<Warning> diagnose_samples(std::span<const Vec<D>> points);

}  // namespace phspline::detail
