#pragma once

#include "fitting/interpolate/split_span.hpp"

namespace phspline::detail {

/// The Hermite problem of a span for `Tangents::shape`, and what else decides its curve.
struct ShapeSpan : Span {
  /// Whether it may inflect even if both its tangents would let it be convex. That is so where the
  /// polygon inflects, and the span would do so in the same order.
  bool may_inflect = false;

  /// Whether the tangent at that end is only an estimate, which no other span shares.
  bool start_is_free = false;
  bool end_is_free = false;

  double shortest_chord = 0;  ///< Of its own, and those beside it in its stretch.
  double slack = 1;           ///< Under 1, it is drawn towards its chord in that proportion.
  bool is_hopeless = false;   ///< It crossed another at any slack.
};

/// Whether the span is drawn so near to its chord that no one segment could follow it.
bool is_taut(const ShapeSpan& span);

/// Two or more cubics, joined G1, that solve the span. None is lost in the `rounding` of the
/// points.
void split_shape_span(const ShapeSpan& span, double rounding, SpanPieces& pieces);

}  // namespace phspline::detail
