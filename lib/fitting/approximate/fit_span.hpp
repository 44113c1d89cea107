#pragma once

// The spans of a fit with PH cubics or with arcs.

#include <optional>
#include <vector>

#include "curve/cubic_evaluator.hpp"
#include "fitting/approximate/fit_target.hpp"
#include "phspline/curve/segment.hpp"

namespace phspline::detail {

/// A line, an arc or a PH cubic, in a form that is cheaper to make than a `Segment`.
struct CubicForm {
  CubicEvaluator evaluator;
  Complex w1;  ///< To the bit, which the evaluator's w0 + change is not.

  /// How far sideways it would miss its end, if it had the tangents of its knots.
  double gap = 0;
};

/// Its shape is the x for which |w| at the two ends is as 1 - x to 1 + x. On an arc that is 0.
using FitSpan = BasicFitSpan<2, CubicForm, 1>;

/// The most that the speeds at the ends of a fitted cubic may differ, as a ratio. The curvature
/// varies with its square, which sounds a lot, but a segment that ends at an inflection needs
/// about 3.
inline constexpr double fit_speed_ratio = 5;

/// Appends spans from one knot to the other, by formulas that need no iteration, or returns false.
/// They are not yet proven.
///
/// In order of preference: a line; the PH cubic or the arc that has both tangents; a symmetric span
/// that ignores a free tangent; a biarc or the two symmetric cubics that follow it, and more spans
/// if a tangent points backwards. That exists unless the two points coincide.
bool append_closed_form(const FitTarget& target, const FitKnot& from, const FitKnot& to,
                        std::vector<FitSpan>& spans, double speed_ratio = fit_speed_ratio);

/// The closed form, if it is one span and is within the tolerance.
std::optional<FitSpan> verified_span(const FitTarget& target, const FitKnot& from,
                                     const FitKnot& to);

/// Sets the shape to a start for the optimiser.
void guess_shape(const FitTarget& target, FitSpan& span);

/// Sets the form from the knots and the shape, or returns false. It runs from point to point, but
/// may jump away from the knots in a derivative: here the tangent, and in a G2 fit the curvature.
bool solve_form(const FitTarget& target, FitSpan& span);

/// What the optimiser wants to be small beside the distances, in the units of those. First comes
/// one penalty for each part of the shape, and then the jumps.
Vec<2> penalties_of(const FitTarget& target, const FitSpan& span);

/// Whether the jumps are lost in rounding.
bool is_matched(const FitTarget& target, const FitSpan& span);

/// It has the members `displacement` and `velocity`.
inline const CubicEvaluator& curve_of(const FitSpan& span) {
  return span.form.evaluator;
}

/// See deviation_bound.hpp.
double deviation_of(const FitTarget& target, const FitSpan& span, double known);

Segment segment_of(const FitSpan& span);

}  // namespace phspline::detail
