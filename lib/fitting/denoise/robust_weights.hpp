#pragma once

#include <vector>

#include "curve/vectors.hpp"

namespace phspline::detail {

/// How much to trust each sample, beside the median one, given its residual across the curve. An
/// outlier gets `outlier_weight`. So many neighbouring samples have errors that are worth one, and
/// no error is taken to have less than the least variance.
template <int D>
std::vector<double> robust_weights(const std::vector<Vec<D>>& residuals, bool closed,
                                   double samples_worth_one, double least_variance);

/// Nothing, but that a stretch of nothing but outliers can still be solved for.
inline constexpr double outlier_weight = 1e-6;

/// In standard deviations. Gaussian errors go further in about one of 10,000 sets of this size.
inline double outlier_distance(std::size_t count) {
  return std::sqrt(2 * std::log(1e3 * static_cast<double>(count)));
}

}  // namespace phspline::detail
