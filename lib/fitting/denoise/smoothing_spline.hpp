#pragma once

#include <span>
#include <vector>

#include "fitting/analysis/point_groups.hpp"
#include "fitting/denoise/normal_equations.hpp"

namespace phspline::detail {

/// A curve that was fitted to groups of points.
struct SmoothingSpline {
  QuarticSpline spline;

  /// Of each group's closest point. They rise, and advance about as the arc length does.
  std::vector<double> parameters{};

  /// For each span, the variance that the third derivative is allowed to gain in a unit of the
  /// parameter. Where it is small, the curve is stiff. Empty for a line or a circle.
  std::vector<double> flexibility{};

  /// The number of parameters that a fit without a penalty would need to follow the points as
  /// closely.
  double degrees_of_freedom = 0;

  double chi_square = 0;

  /// Of two fits to the same groups, the one with the lower value is expected to be nearer the
  /// truth.
  [[nodiscard]] double akaike_criterion() const { return chi_square + 2 * degrees_of_freedom; }

  /// Adds the penalty on roughness.
  void add_penalty(NormalEquations& equations) const;
};

/// The curve that best recovers the shape behind more groups than its degree.
SmoothingSpline fit_smoothing_spline(std::span<const PointGroup> groups, bool closed);

}  // namespace phspline::detail
