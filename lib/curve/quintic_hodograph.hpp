#pragma once

// Formulas on a PH quintic's w(t) alone, for code that has no PhQuintic at hand.
//
// Throughout, σ = |w|² is the speed and k = w × w', so that the curvature is 2 k / σ².

#include <array>

#include "curve/hodograph.hpp"
#include "curve/roots.hpp"
#include "phspline/curve/fixed_vector.hpp"

namespace phspline::detail {

/// w(t) = w0 (1 - t)² + 2 w1 t (1 - t) + w2 t², the square root of a PH quintic's derivative. `W`
/// is `Complex` in the plane, and a spinor in space, whose square is a `Square`.
template <typename W, typename Square = W>
struct BasicQuinticRoot {
  /// From the nearer end: exact at both, and constant on a line.
  [[nodiscard]] W at(double t) const {
    if (t <= 0.5) return w0 + t * (2.0 * (w1 - w0) + t * quadratic_term());
    return w2 + (1 - t) * (2.0 * (w1 - w2) + (1 - t) * quadratic_term());
  }

  [[nodiscard]] W derivative(double t) const { return 2.0 * ((1 - t) * (w1 - w0) + t * (w2 - w1)); }

  /// The coefficient of t². It is zero for a PH cubic.
  [[nodiscard]] W quadratic_term() const { return (w0 - w1) + (w2 - w1); }

  /// The same values of w, with [`from`, `to`] as the new [0, 1].
  [[nodiscard]] BasicQuinticRoot restricted(double from, double to) const {
    const W first = at(from);
    const W last = at(to);
    const double half = 0.5 * (to - from);
    // From the smaller end, which keeps its relative accuracy beside a near-cusp.
    return {first,
            dot(first, first) <= dot(last, last) ? first + half * derivative(from)
                                                 : last - half * derivative(to),
            last};
  }

  [[nodiscard]] BasicQuinticRoot scaled(double factor) const {
    return {factor * w0, factor * w1, factor * w2};
  }

  /// The end minus the start.
  [[nodiscard]] Square chord() const {
    return (3.0 * (times(w0, w0 + w1) + times(w2, w2 + w1)) + 2.0 * times(w1, w1) + times(w0, w2)) /
           15.0;
  }

  [[nodiscard]] double length() const {
    return (3 * (dot(w0, w0 + w1) + dot(w2, w2 + w1)) + 2 * dot(w1, w1) + dot(w0, w2)) / 15;
  }

  [[nodiscard]] double arc_length(double t) const {
    return t == 1 ? length() : t * restricted(0, t).length();
  }

  /// The inverse of that. An argument outside [0, `length()`] gives the nearer end.
  [[nodiscard]] double parameter_at(double distance) const {
    const double whole = length();
    if (distance <= 0) return 0;
    if (distance >= whole) return 1;
    const auto excess = [&](double t) {
      const W w = at(t);
      return ValueAndSlope{arc_length(t) - distance, dot(w, w)};
    };
    return rising_root(excess, 0, 1, distance / whole, newton_resolution);
  }

  /// The coefficients of the powers of t, from the 0th, in the length up to t.
  [[nodiscard]] std::array<double, 6> arc_length_polynomial() const {
    const W linear = 2.0 * (w1 - w0);
    const W quadratic = quadratic_term();
    return {0,
            dot(w0, w0),
            dot(w0, linear),
            (dot(linear, linear) + 2 * dot(w0, quadratic)) / 3,
            dot(linear, quadratic) / 2,
            dot(quadratic, quadratic) / 5};
  }

  /// The Bernstein coefficients of w². They are five times the legs of the control polygon.
  [[nodiscard]] std::array<Square, 5> hodograph() const {
    return {times(w0, w0), times(w0, w1), third * (2.0 * times(w1, w1) + times(w0, w2)),
            times(w1, w2), times(w2, w2)};
  }

  /// The Bernstein coefficients of σ.
  [[nodiscard]] std::array<double, 5> speed_polynomial() const {
    return {dot(w0, w0), dot(w0, w1), third * (2 * dot(w1, w1) + dot(w0, w2)), dot(w1, w2),
            dot(w2, w2)};
  }

  /// The Bernstein coefficients of k. Differences keep their digits on a nearly straight curve.
  [[nodiscard]] auto turning_polynomial() const {
    return std::array{2.0 * cross(w0, w1 - w0), 0.5 * cross(w0 + w2, w2 - w0),
                      2.0 * cross(w1 - w2, w2)};
  }

  [[nodiscard]] bool is_straight() const {
    return turning_polynomial() == decltype(turning_polynomial()){};
  }

  /// Whether the coefficients lie within less than a right angle. Then w cannot vanish, and any two
  /// tangents differ by less than 180°.
  [[nodiscard]] bool is_acute() const {
    return dot(w0, w1) > 0 && dot(w1, w2) > 0 && dot(w0, w2) > 0;
  }

  W w0;
  W w1;
  W w2;
};

using QuinticRoot = BasicQuinticRoot<Complex>;

/// The w1 with which `w0` and `w2` span the chord. Of the two, this is the one that does not loop,
/// for `w0` and `w2` on the same side as one square root of the chord.
inline Complex hermite_middle(Complex w0, Complex w2, Complex chord) {
  const Complex square =
      120.0 * chord - 15.0 * (times(w0, w0) + times(w2, w2)) + 10.0 * times(w0, w2);
  const Complex root = square == 0.0 ? square : square_root(square);
  return 0.25 * ((dot(root, w0 + w2) < 0 ? -root : root) - 3.0 * (w0 + w2));
}

/// The power of two that brings the largest coefficient near 1, so that high powers stay in range.
double normalising_factor(const QuinticRoot& w);

/// Where w is under this part of its largest coefficient, the speed is lost in the rounding of the
/// greatest speed, and the tangent has lost half of its digits.
inline constexpr double least_root_ratio = 1e-8;

/// Whether the curve is not straight, and w becomes that small on [0, 1].
bool stops(const QuinticRoot& w);

/// The signed angle through which the tangent turns from 0 to `t`.
double turning_up_to(const QuinticRoot& w, double t);

/// As the members of `PhQuintic`.
FixedVector<double, 2> inflections_of(const QuinticRoot& w);
FixedVector<double, 4> parameters_along(const QuinticRoot& w, Complex direction);

/// 0, the parameters at which the curvature turns back, and 1, in rising order. They are the same
/// for every offset of the curve.
FixedVector<double, 7> curvature_turning_points(const QuinticRoot& w);

/// The Bernstein coefficients of k' σ - 2 k σ'. The curvature's derivative by t is twice this / σ³.
std::array<double, 6> curvature_slope_polynomial(const QuinticRoot& w);

/// The Bernstein coefficients of `base` σ² - 2 `distance` k, which is σ times the offset's speed.
std::array<double, 9> offset_speed_polynomial(const QuinticRoot& w, double base, double distance);

/// The bending energy of that offset, which must have no cusp. With 1 and 0 it is the curve's own.
double bending_energy_of(const QuinticRoot& w, double base, double distance);

}  // namespace phspline::detail
