#pragma once

#include <functional>
#include <vector>

#include "fitting/denoise/smoothing_problem.hpp"

namespace phspline::detail {

/// How a curve is smoothed. Lengths are those of the samples' places.
struct Smoothing {
  double spacing = 0;  ///< Of the knots.
  int order = 3;       ///< Of the derivative that is penalised.
  double width = 0;    ///< Where the profile is 1.
  RoughnessProfile profile{};

  double base_width = 0;   ///< As for `SmoothingProblem`.
  double least_width = 0;  ///< Anywhere along the curve, whatever the evidence.

  /// A line that is this near to each of many samples is taken, whatever the evidence.
  double line_slack = 0;
};

/// One smooth curve through samples: a whole closed one, or a side between two corners.
template <int D>
struct SmoothFit {
  Samples<D> samples{};
  Smoothing smoothing{};
  UniformSpline<D> spline{};
  bool is_line = false;
  double cost = 0;  ///< -2 log of the marginal likelihood.
  std::vector<Vec<D>> residuals{};

  /// The profile that this spline's own roughness suggests, and the least width that it gives.
  RoughnessProfile next_profile{};
  double finest_width = 0;

  [[nodiscard]] SmoothingProblem<D> problem() const;

  /// Takes the problem's latest solution. Its squares are in units of this variance.
  void take(const SmoothingProblem<D>& solved, double width, double variance);

  /// Moves each sample's place to the arc length at its closest point on the spline. The spline
  /// must then be fitted again.
  void update_places();

  /// Moves each sample's place to its closest point on this spline, and measures its residual
  /// there.
  void move_to_feet();

  /// Halves or doubles the knot spacing until it suits a smoothing of this width.
  void adapt_spacing(double width);

  /// Fits the spline again with the width that has the most evidence, and perhaps another order.
  /// The samples' weights are inverse variances.
  void fit(bool chooses_order);

  /// One more round from the present spline, in which the roughness may vary along the curve.
  void refine(bool adapts, bool chooses_order);

  /// The spline's effective number of parameters in each direction across the curve.
  [[nodiscard]] double degrees_of_freedom() const;
};

/// The least and the greatest width that the problem can take and the smoothing allows.
template <int D>
std::array<double, 2> allowed_widths(const SmoothingProblem<D>& problem,
                                     const Smoothing& smoothing);

struct WidthChoice {
  double width;
  double cost;
};

/// A minimum of `cost` within the range, found downhill from `start`, or after a scan of the whole
/// range if `scans`. `cost` is not always called last at the result.
WidthChoice choose_width(const std::function<double(double)>& cost, int order, double start,
                         std::array<double, 2> range, bool scans);

}  // namespace phspline::detail
