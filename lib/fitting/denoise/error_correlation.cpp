// The predictors of every order follow from the correlations by the Levinson-Durbin recursion.

#include "fitting/denoise/error_correlation.hpp"

#include <cmath>
#include <numeric>

namespace phspline::detail {

ErrorCorrelation::ErrorCorrelation(double reach, double exponent)
    : memory_(exponent == 1 ? 1 : longest_memory) {
  Filter correlation{};
  for (std::size_t lag = 0; lag <= memory_; ++lag)
    correlation[lag] = std::exp(-std::pow(static_cast<double>(lag) / reach, exponent));
  Filter unpredicted{1};  // The part of the variance that each order leaves.
  for (std::size_t order = 1; order <= memory_; ++order) {
    const Filter& lower = filters_[order - 1];
    double reflection = 0;
    for (std::size_t k = 0; k < order; ++k)
      reflection -= lower[k] * correlation[order - k] / unpredicted[order - 1];
    for (std::size_t k = 0; k <= order; ++k)
      filters_[order][k] = lower[k] + reflection * lower[order - k];
    unpredicted[order] = unpredicted[order - 1] * (1 - reflection * reflection);
  }
  const double gain = std::accumulate(filters_[memory_].begin(), filters_[memory_].end(), 0.0);
  const double long_run = unpredicted[memory_] / (gain * gain);
  for (std::size_t order = 0; order <= memory_; ++order) {
    for (double& weight : filters_[order]) weight *= std::sqrt(long_run / unpredicted[order]);
  }
}

}  // namespace phspline::detail
