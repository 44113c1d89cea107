#pragma once

#include "curve/cubic_evaluator.hpp"
#include "curve/quintic_hodograph.hpp"
#include "fitting/approximate/fit_target.hpp"
#include "fitting/approximate/quintic_polynomial.hpp"

namespace phspline::detail {

/// A proven bound on the Fréchet distance between the polyline from the arc length `from` to `to`,
/// and an arc or a PH cubic that advances along its chord. A result above the tolerance is no
/// bound: it says only that the proof failed.
///
/// The result is at least `known`. Pass the deviation that the fit already has elsewhere, since no
/// work is then spent on proving less.
double cubic_deviation(const FitTarget& target, Complex start, const CubicEvaluator& evaluator,
                       double from, double to, double known);

/// The same for any PH quintic in the plane, and for any quintic in space.
double quintic_deviation(const FitTarget& target, Complex start, const QuinticRoot& root,
                         double from, double to, double known);
double quintic_deviation(const BasicFitTarget<3>& target, const Vec<3>& start,
                         const QuinticPolynomial<3>& curve, double from, double to, double known);

}  // namespace phspline::detail
