// The derivatives of a planar segment. space_derivatives.cpp has those in space.
//
// With σ = |w|², k = w × w' and D = base σ² − 2 d k, a segment has the speed D / σ and the
// curvature 2 k / D. Its n-th derivative by arc length is
//
//     2 base σ² Pₙ / D²ⁿ⁺¹,   with P₁ = k' σ − 2 k σ',
//                                  Pₙ₊₁ = (2 σ' Pₙ + σ Pₙ') D − (2n + 1) σ Pₙ D'.
//
// On a PH curve itself D is σ², and much of that cancels: κ'' = 2 (σ P₁' − 4 σ' P₁) / σ⁶.
//
// Each polynomial lies between its least and its largest Bernstein coefficient.

#include "cam/motion/path_derivatives.hpp"

#include "curve/bernstein.hpp"
#include "curve/curvature_extremes.hpp"
#include "curve/segment_evaluator.hpp"

namespace phspline::detail {

namespace {

bool has_constant_curvature(const Segment& segment) {
  const SegmentKind kind = segment.kind();
  return kind == SegmentKind::line || kind == SegmentKind::arc;
}

/// From bounds on the sizes of the curvature κ and of κ', κ'' and κ'''. They follow from
///
///     r''' = κ' N − κ² T,   r⁽⁴⁾ = (κ'' − κ³) N − 3 κ κ' T,
///     r⁽⁵⁾ = (κ''' − 6 κ² κ') N + (κ⁴ − 4 κ κ'' − 3 κ'²) T.
DerivativeBounds planar_bounds(double curvature, double slope = 0, double second = 0,
                               double third = 0) {
  const auto in_the_plane = [](double size) { return Vec<3>(size, size, 0); };
  const double square = curvature * curvature;
  return {curvature, second, in_the_plane(slope + square),
          in_the_plane(second + curvature * (square + 3 * slope)),
          in_the_plane(third + square * (6 * slope + square) + 4 * curvature * second +
                       3 * slope * slope)};
}

/// From σ and P₁ of a PH curve whose lengths are `enlargement` times the true ones.
template <std::size_t SpeedCount, std::size_t Count>
double polynomial_second_bound(const Bernstein<SpeedCount>& sigma, const Bernstein<Count>& first,
                               double enlargement) {
  const double least = least_coefficient(sigma);
  if (!(least > 0)) return infinity;
  const auto second = bernstein_sum(1, bernstein_product(sigma, bernstein_derivative(first)), -4,
                                    bernstein_product(bernstein_derivative(sigma), first));
  const double step = enlargement / (least * least);
  return 2 * largest_coefficient_size(second) * step * step * step;
}

double polynomial_second_bound(const Segment& segment, double from, double to) {
  if (segment.is_quintic()) {
    const QuinticRoot part = root_of(segment).restricted(from, to);
    const double factor =
        1 / std::max({largest_part(part.w0), largest_part(part.w1), largest_part(part.w2)});
    const QuinticRoot w = part.scaled(factor);
    return polynomial_second_bound(w.speed_polynomial(), curvature_slope_polynomial(w),
                                   factor * factor / (to - from));
  }
  // On a cubic, k is constant and P₁ is linear.
  const CubicEvaluator cubic = cubic_evaluator_of(segment);
  const Complex first = cubic.w(from);
  const Complex last = cubic.w(to);
  const double scale = 1 / dot(first, first);
  const double k = scale * cross(cubic.w0, cubic.change) * (to - from);
  const Bernstein<3> sigma{1, scale * dot(first, last), scale * dot(last, last)};
  return polynomial_second_bound(
      sigma, Bernstein<2>{4 * k * (1 - sigma[1]), 4 * k * (sigma[1] - sigma[2])},
      scale / (to - from));
}

/// A part of a segment, enlarged to about unit size.
class EnlargedPart {
 public:
  EnlargedPart(const Segment& segment, double from, double to)
      : w_(root_of(segment).restricted(from, to)) {
    const double factor = normalising_factor(w_);
    enlargement_ = factor * factor / (to - from);
    w_ = w_.scaled(factor);
    sigma_ = w_.speed_polynomial();
    d_ = offset_speed_polynomial(w_, base_of(segment), distance_of(segment) * enlargement_);
  }

  [[nodiscard]] double least_d() const { return least_coefficient(d_); }

  /// If D grows from the stop at a rate of at least m, then t ≤ D / m, and the distance from the
  /// stop is s ≤ t D / σ ≤ D² / (m σ). So D ≥ √(s m σ), which this gives for the whole length.
  [[nodiscard]] double least_d_at_distance(double length, bool stops_at_start) const {
    double rate = infinity;
    for (const double slope : bernstein_derivative(d_))
      rate = std::min(rate, stops_at_start ? slope : -slope);
    return std::sqrt(length * enlargement_ * std::max(rate, 0.0) *
                     std::max(least_coefficient(sigma_), 0.0));
  }

  /// The bound on κ''' takes longer than the others together, so it may be left infinite.
  [[nodiscard]] DerivativeBounds bounds(double least_d, bool needs_third = true) const {
    if (!(least_d > 0)) return planar_bounds(infinity, infinity, infinity, infinity);
    const Bernstein<6> first = curvature_slope_polynomial(w_);
    const auto second = next_numerator(first, 1);
    const double third =
        needs_third ? largest_coefficient_size(next_numerator(second, 2)) : infinity;
    const double pace = enlargement_ * largest_coefficient_size(sigma_) / least_d;
    const double common = 2 * pace * pace / least_d;
    const double step = enlargement_ / (least_d * least_d);
    return planar_bounds(
        2 * enlargement_ * largest_coefficient_size(w_.turning_polynomial()) / least_d,
        common * largest_coefficient_size(first), common * step * largest_coefficient_size(second),
        common * step * step * third);
  }

 private:
  template <std::size_t Count>
  [[nodiscard]] Bernstein<Count + 11> next_numerator(const Bernstein<Count>& p, int n) const {
    const auto growth = bernstein_sum(2, bernstein_product(bernstein_derivative(sigma_), p), 1,
                                      bernstein_product(sigma_, bernstein_derivative(p)));
    return bernstein_sum(1, bernstein_product(growth, d_), -(2.0 * n + 1),
                         bernstein_product(bernstein_product(sigma_, p), bernstein_derivative(d_)));
  }

  QuinticRoot w_;
  double enlargement_ = 1;  ///< Lengths here are so many times the true ones.
  Bernstein<5> sigma_{};
  Bernstein<9> d_{};
};

double curvature_slope_at(const Segment& segment, double t) {
  if (has_constant_curvature(segment)) return 0;
  const SegmentEvaluator evaluator(segment);
  const Complex w = evaluator.w(t);
  const Complex velocity = evaluator.w_derivative(t);
  const Complex bend = evaluator.w_derivative(1) - evaluator.w_derivative(0);
  const double sigma = dot(w, w);
  const double k = cross(w, velocity);
  const double d = base_of(segment) * sigma * sigma - 2 * distance_of(segment) * k;
  const double numerator = cross(w, bend) * sigma - 4 * k * dot(w, velocity);
  return 2 * base_of(segment) * (sigma / d) * (sigma / d) * (numerator / d);
}

}  // namespace

PathDerivatives path_derivatives(const Segment& segment, double t) {
  const Vector tangent = segment.tangent(t);
  const Vector normal(-tangent.y(), tangent.x());
  const double curvature = segment.curvature(t);
  const Vector second = curvature * normal;
  const Vector jerk = curvature_slope_at(segment, t) * normal - curvature * curvature * tangent;
  return {in_three_axes(tangent), in_three_axes(second), in_three_axes(jerk), std::abs(curvature)};
}

DerivativeBounds derivative_bounds(const Segment& segment, double from, double to) {
  if (has_constant_curvature(segment)) return planar_bounds(std::abs(segment.curvature(0)));
  const EnlargedPart part(segment, from, to);
  return part.bounds(part.least_d());
}

double second_derivative_bound(const Segment& segment, double from, double to) {
  if (has_constant_curvature(segment)) return 0;
  if (is_polynomial(segment)) return polynomial_second_bound(segment, from, to);
  const EnlargedPart part(segment, from, to);
  return part.bounds(part.least_d(), false).curvature_bulge;
}

DerivativeBounds derivative_bounds_at_stop(const Segment& segment, double from, double to,
                                           double length, bool stops_at_start) {
  if (has_constant_curvature(segment)) return planar_bounds(std::abs(segment.curvature(0)));
  const EnlargedPart part(segment, from, to);
  return part.bounds(std::max(part.least_d(), part.least_d_at_distance(length, stops_at_start)));
}

}  // namespace phspline::detail
