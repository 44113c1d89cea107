#pragma once

#include "curve/plane.hpp"
#include "curve/rounding.hpp"
#include "phspline/curve/fixed_vector.hpp"

namespace phspline::detail {

/// A span strays if the curve leaves its chord by more than this part of the chord's length, as an
/// arc of 70° does.
inline constexpr double stray_height = 0.16;

/// A PH cubic that starts `offset` from the start of its span.
struct SpanPiece {
  Complex offset{};
  Complex w0{};
  Complex w1{};
};

using SpanPieces = FixedVector<SpanPiece, 6>;

/// A G1 Hermite problem from the origin, with unit tangents.
struct Span {
  Complex direction{};  ///< Of the chord.
  double length = 0;    ///< Of the chord.
  Complex start_tangent{};
  Complex end_tangent{};

  /// Whether both tangents follow the chord, if its ends may be off by `rounding`.
  [[nodiscard]] bool is_straight(double rounding) const {
    return std::max(magnitude(start_tangent - direction), magnitude(end_tangent - direction)) <=
           direction_rounding(length, rounding);
  }

  /// The cubic of such a span. It keeps both tangents, so that the joints are smooth, and misses
  /// the end by no more than the rounding.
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
