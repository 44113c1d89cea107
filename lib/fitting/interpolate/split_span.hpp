#pragma once

#include <optional>

#include "curve/hermite_root.hpp"
#include "curve/hodograph.hpp"
#include "curve/rounding.hpp"
#include "phspline/curve/fixed_vector.hpp"

namespace phspline::detail {

/// A span strays if the curve leaves its chord by more than this part of the chord's length, as an
/// arc of 70° does.
inline constexpr double stray_height = 0.16;

/// A PH cubic that starts `offset` from the start of its span.
struct SpanPiece {
  [[nodiscard]] double greatest_speed() const { return std::max(dot(w0, w0), dot(w1, w1)); }

  /// Whether it turns by more than 180°, beyond rounding.
  [[nodiscard]] bool is_loop() const { return dot(w0, w1) < -angle_rounding * greatest_speed(); }

  /// Whether its speed varies by at most this factor, and so its curvature by the square of that.
  [[nodiscard]] bool is_even(double speed_ratio) const {
    // The speed is that of its first and last Bernstein coefficients at the ends, and no less than
    // the least of all three between. That settles most cases.
    const auto is_enough = [&](double speed) { return greatest_speed() <= speed_ratio * speed; };
    return is_enough(std::min(dot(w0, w0), dot(w1, w1))) &&
           (is_enough(dot(w0, w1)) || is_enough(least_speed(w0, w1)));
  }

  Complex offset{};
  Complex w0{};
  Complex w1{};
};

using SpanPieces = FixedVector<SpanPiece, 6>;

/// Along a square root of a unit vector: adding 1 halves its angle. The second form is for the left
/// half plane, where the first would cancel.
inline Complex along_root(Complex direction) {
  return direction.real() >= 0 ? 1.0 + direction : Complex(direction.imag(), 1 - direction.real());
}

/// The cubic from `offset` along `chord` that bends one way from one tangent to the other, if they
/// lie on opposite sides of the chord. `u0` and `u1` are square roots of them, of any size and
/// sign.
inline std::optional<SpanPiece> convex_cubic(Complex offset, Complex chord, Complex u0,
                                             Complex u1) {
  if (dot(chord, times(u0, u1)) < 0) u1 = -u1;
  const Complex start = times(u0, u0);
  const Complex middle = times(u0, u1);
  const Complex end = times(u1, u1);
  const HermiteQuadratic quadratic{cross(chord, start), cross(chord, middle), cross(chord, end)};
  if (!(quadratic.a * quadratic.c < 0)) return std::nullopt;
  const HermiteRatio ratio = quadratic.convex_root();
  const double scale = hermite_scale(ratio, dot(chord, chord), dot(chord, start),
                                     dot(chord, middle), dot(chord, end));
  if (!std::isfinite(scale)) return std::nullopt;
  return SpanPiece{offset, scale * ratio.p * u0, scale * ratio.q * u1};
}

/// A G1 Hermite problem from the origin, with unit tangents.
struct Span {
  Complex direction{};  ///< Of the chord.
  double length = 0;    ///< Of the chord.
  Complex start_tangent{};
  Complex end_tangent{};

  /// Whether both tangents follow the chord, if its ends may be off by `rounding`.
  [[nodiscard]] bool is_straight(double rounding) const {
    const double allowed = direction_rounding(length, rounding);
    return std::max(std::norm(start_tangent - direction), std::norm(end_tangent - direction)) <=
           allowed * allowed;
  }

  /// From the chord to a point.
  [[nodiscard]] double squared_height(Complex offset) const {
    return std::norm(offset - std::clamp(dot(direction, offset), 0.0, length) * direction);
  }

  /// The cubic of a straight span. It keeps both tangents, so that the joints are smooth, and
  /// misses the end by no more than the rounding.
  [[nodiscard]] SpanPiece straight_piece() const {
    const Complex w0 = std::sqrt(length) * half_angle(start_tangent);
    const Complex w1 = std::sqrt(length) * half_angle(end_tangent);
    return {0.0, w0, dot(w0, w1) < 0 ? -w1 : w1};
  }
};

/// Two to six symmetric cubics, joined G1, that solve any span without a loop and stay within about
/// a chord's length of it. They follow the biarc whose two chords are equal.
void split_span(const Span& span, SpanPieces& pieces);

/// The same along an arc, a line and an arc. Each arc is inscribed in the corner that lies so far
/// along its end's tangent, and is left out for a leg of 0. In a biarc, the legs leave no line.
void split_span_by_legs(const Span& span, double start_leg, double end_leg, bool is_biarc,
                        SpanPieces& pieces);

}  // namespace phspline::detail
