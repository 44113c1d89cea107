// Splits a span without adding an inflection, a spike or a wide swing.
//
// Lay a leg along each end's tangent, join the two by a line, and round both corners with arcs that
// begin at the ends. If the arcs meet, this is a biarc, and with shorter legs it nears the chord.
//
// 1. The ratio of the legs decides how it bends. If the tangents lie on opposite sides of the
//    chord, take the ratio that makes the line parallel to the chord: each arc then turns by the
//    angle at its own end, so both bend the same way. But limit it, for a short leg is a spike.
// 2. Their length decides how far it swings. Take that of the biarc, unless the line would then
//    slant far from the chord, as that of an S does. Then multiply it by the span's slack.
// 3. A convex span with all its slack follows instead the parabola that touches both tangents, if
//    that has no sharp tip. It is the shape of any rounded nose. Cut it once or twice, and put a
//    cubic on each piece. A piece of a convex curve always has a convex cubic.
//
// The method is our own.

#include "fitting/interpolate/shape_span.hpp"

namespace phspline::detail {

namespace {

/// Up to this angle at both ends, and this ratio between them, the biarc with equal legs is
/// convex with room to spare, and nearer than a parabola to a curve that is about to inflect.
constexpr double shallow_angle = 25 * pi / 180;
constexpr double most_biarc_ratio = 2.5;

/// The parabola serves up to this turn, and this ratio between the legs of its triangle. Beyond
/// either, its tip is too sharp. The ratio admits the nose of a 2% airfoil with a station at 2.5%.
constexpr double most_parabola_turn = 2 * pi / 3;
constexpr double most_parabola_leg_ratio = 12;

/// Only prescribed tangents make a wider angle with the chord than this, 140°. Their legs would
/// double back, and a convex span would be over three times as long as its chord.
constexpr double widest_leg_angle = 140 * pi / 180;

/// With the angle a at its short leg, a span has a curvature of about the legs' ratio times a over
/// its length, and the C2 spline has 3.5 for that ratio. The first keeps it convex while one angle
/// is up to 48 times the other. Beyond that it inflects, and the second keeps the overshoot small.
constexpr double most_leg_ratio = 24;
constexpr double inflecting_leg_ratio = 6;

/// The line may slant from the chord by 4°, and by more only for legs of the second part of the
/// shortest chord nearby. So an S is round among chords like its own, and a long one does not
/// swing.
constexpr double most_line_slope = 0.07;
constexpr double least_leg_in_chords = 0.2;

/// The ratio of the legs up to which a piece of the parabola is one cubic without a spike.
constexpr double even_leg_ratio = 1.8;

/// A piece whose length and height are this many roundings is still known to three digits.
constexpr double least_size_in_roundings = 1000;

/// A parabola by its Bézier points, from the start of the span.
struct ParabolicArc {
  Complex start;
  Complex apex;
  Complex end;
};

void add_parabola(const ParabolicArc& arc, int depth, SpanPieces& pieces) {
  const double ratio = magnitude(arc.end - arc.apex) / magnitude(arc.apex - arc.start);
  if (depth == 2 || (depth == 1 && std::max(ratio, 1 / ratio) <= even_leg_ratio)) {
    const Complex u0 = along_root(unit(arc.apex - arc.start));
    const Complex u1 = along_root(unit(arc.end - arc.apex));
    return pieces.push_back(convex_cubic(arc.start, arc.end - arc.start, u0, u1).value());
  }
  // The speed here is near the geometric mean of those at the ends, so the halves are alike.
  const double t = 1 / (1 + std::sqrt(ratio));
  const Complex first_apex = arc.start + t * (arc.apex - arc.start);
  const Complex second_apex = arc.apex + t * (arc.end - arc.apex);
  const Complex joint = first_apex + t * (second_apex - first_apex);
  add_parabola({arc.start, first_apex, joint}, depth + 1, pieces);
  add_parabola({joint, second_apex, arc.end}, depth + 1, pieces);
}

/// Steps 1 and 2, without the slack.
struct SpanLegs {
  explicit SpanLegs(const ShapeSpan& span)
      : a(angle_between(span.start_tangent, span.direction)),
        b(angle_between(span.direction, span.end_tangent)),
        widest(std::max(std::abs(a), std::abs(b))) {
    if (a * b > 0) ratio = std::tan(0.5 * a) / std::tan(0.5 * b);
    const double lopsided = std::max(ratio, 1 / ratio);
    if (widest <= shallow_angle && (span.may_inflect || lopsided <= most_biarc_ratio)) ratio = 1;
    const double limit = lopsided <= 2 * most_leg_ratio ? most_leg_ratio : inflecting_leg_ratio;
    ratio = std::clamp(ratio, 1 / limit, limit);
    // In a biarc the line is as long as the two legs together, which is a quadratic equation.
    const double along = std::cos(a) + ratio * std::cos(b);
    biarc_leg = 1 / (along + std::sqrt(along * along + 2 * ratio * (1 - std::cos(a + b))));
    const double across = std::abs(std::sin(a) - ratio * std::sin(b));
    const double slanted = 1 / std::max(across / most_line_slope + along, 0.0);
    leg = std::max(slanted,
                   least_leg_in_chords * span.shortest_chord / span.length / std::max(ratio, 1.0));
    // A line much shorter than the arcs would be a sliver.
    if (leg > 0.9 * biarc_leg) leg = biarc_leg;
  }

  double a;  ///< From the start's tangent to the chord.
  double b;  ///< From the chord to the end's tangent.
  double widest;
  double ratio = 1;      ///< Of the end's leg to the start's.
  double biarc_leg = 0;  ///< At the start, in chords.
  double leg = 0;
};

}  // namespace

bool is_taut(const ShapeSpan& span) {
  const SpanLegs legs(span);
  return legs.widest <= widest_leg_angle && (span.slack < 1 || legs.leg < 0.5 * legs.biarc_leg);
}

void split_shape_span(const ShapeSpan& span, double rounding, SpanPieces& pieces) {
  const SpanLegs legs(span);
  const double least_leg = least_size_in_roundings * rounding / std::min(legs.ratio, 1.0);
  if (legs.widest > widest_leg_angle || legs.leg * span.length < 2 * least_leg)
    return split_span(span, pieces);

  const double a = std::abs(legs.a);
  const double b = std::abs(legs.b);
  const bool is_whole = span.slack == 1 && legs.leg == legs.biarc_leg;
  if (is_whole && legs.a * legs.b > 0 && legs.widest > shallow_angle &&
      a + b <= most_parabola_turn &&
      std::sin(legs.widest) <= most_parabola_leg_ratio * std::sin(std::min(a, b))) {
    const Complex apex = span.length * std::sin(b) / std::sin(a + b) * span.start_tangent;
    return add_parabola({0.0, apex, span.length * span.direction}, 0, pieces);
  }
  const double leg = std::max(span.slack * legs.leg * span.length, least_leg);
  // Two spans can leave a corner crossed, and then only the tangents there can part them.
  split_span_by_legs(span, span.slack < 1 && span.start_is_free ? 0 : leg,
                     span.slack < 1 && span.end_is_free ? 0 : legs.ratio * leg, is_whole, pieces);
}

}  // namespace phspline::detail
