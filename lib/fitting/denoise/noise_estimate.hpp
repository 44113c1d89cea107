#pragma once

#include <optional>
#include <span>

#include "fitting/denoise/smoother.hpp"

namespace phspline::detail {

/// What is known of the errors beforehand. Lengths are in units of the points' rms radius.
struct NoisePrior {
  std::optional<double> deviation{};  ///< As the caller stated it, for a weight of 1.
  double resolution = 0;              ///< The step of the grid that the points were rounded to.
  double cutoff = 0;                  ///< Detail that is shorter than this is noise.

  /// Whether the points scatter at random from one to the next. Otherwise, a point that is off the
  /// curve shows a feature of the shape, and keeps its weight.
  bool is_random = true;
};

/// The errors of a sample whose weight is 1.
struct NoiseEstimate {
  double long_run_variance = 0;
  ErrorCorrelation correlation{};

  // Which correlation that is, among those that are tried.
  std::size_t family = 0;
  int step = 0;

  [[nodiscard]] double variance() const {
    return long_run_variance / correlation.samples_worth_one();
  }
};

/// Estimates the errors along one curve together with its smoothing, and fits the curve with that.
/// The search starts from the `known` estimate, and covers all widths if there is none.
template <int D>
NoiseEstimate estimate_noise(SmoothFit<D>& curve, const NoisePrior& prior,
                             const std::optional<NoiseEstimate>& known);

/// Estimates the errors again from fitted sides, whose widths may change only in proportion.
template <int D>
NoiseEstimate estimate_noise(std::span<const SmoothFit<D>> sides, const NoisePrior& prior,
                             const NoiseEstimate& known);

}  // namespace phspline::detail
