// Solves any G1 Hermite problem with a few PH cubics, where one cubic fails or has a spike.
//
// 1. If a tangent points back along the chord, begin with a small arc that turns it forwards.
// 2. Join the two ends by a biarc: two circular arcs with a common tangent. Of all biarcs take the
//    one whose two chords are equal, so that the result does not depend on the direction of travel.
// 3. Halve an arc that turns far.
// 4. Replace each arc by the PH cubic with the same ends and end tangents.
//
// An arc's two tangents make equal and opposite angles with its chord. For such data, with a turn
// under 180°, there is always a cubic without a loop, and its curvature is as even as a cubic's can
// be. The price is a jump of curvature at the new joint, and an error of only third order.
//
// Biarcs are from K. M. Bolton, "Biarc curves", Computer-Aided Design 7 (1975), 89-92. Steps 1 and
// 3 are our own.

#include "fitting/interpolate/split_span.hpp"

namespace phspline::detail {

namespace {

/// An arc is halved if the cosine of half its turn is under this, so from about 135°. Beyond that a
/// symmetric cubic strays from its arc, and sharpens in the middle.
constexpr double least_arc_half_turn_cosine = 0.38;

/// A biarc grows without bound as a tangent comes to point backwards. So a tangent whose cosine
/// with the chord is under this, an angle of 107°, is turned forwards first.
constexpr double least_biarc_cosine = -0.3;

/// The chord of the arc that does so, in chords of the span for each radian of the tangent's
/// heading. Even two such arcs from headings of 180° stay clear of each other.
constexpr double turning_arc_size = 0.15;

/// A heading this near to straight back always counts as left, so that rounding cannot choose.
constexpr double reversal_margin = 1e-7;

struct Knot {
  Complex point;
  Complex tangent;
};

/// The cubic between two knots whose tangents make equal and opposite angles with their chord.
inline SpanPiece symmetric_cubic(const Knot& from, const Knot& to) {
  const Complex u0 = along_root(from.tangent);
  const Complex u1 = along_root(to.tangent);
  const double size0 = std::sqrt(dot(u0, u0));
  const double size1 = std::sqrt(dot(u1, u1));
  // Its chord is (1 + 2 cos φ) / 3 of its speed at the ends, for the angle φ between the roots.
  const double legs = size0 * size1 * (size0 * size1 + 2 * std::abs(dot(u0, u1)));
  const double scale = std::sqrt(3 * magnitude(to.point - from.point) / legs);
  return {from.point, scale * size1 * u0, std::copysign(scale * size0, dot(u0, u1)) * u1};
}

void add_arc(const Knot& from, const Knot& to, SpanPieces& pieces) {
  const Complex chord = to.point - from.point;
  const double length = magnitude(chord);
  const double along = dot(from.tangent, chord);
  if (along > least_arc_half_turn_cosine * length)
    return pieces.push_back(symmetric_cubic(from, to));
  const double bulge = cross(from.tangent, chord) / (length + along);
  const Knot middle{from.point + 0.5 * (chord - bulge * left_of(chord)), chord / length};
  pieces.push_back(symmetric_cubic(from, middle));
  pieces.push_back(symmetric_cubic(middle, to));
}

/// For tangents within about 120° of the chord, whose direction and length are given.
void add_biarc(const Knot& from, const Knot& to, Complex direction, double length,
               SpanPieces& pieces) {
  // Let the tangents make the angles a and b with the chord. Then the joint's tangent makes the
  // angle -(a + b) / 2 with it, and the first arc's chord (a - b) / 4. No trigonometry is needed,
  // because adding 1 to a complex number of length 1 halves its angle.
  const Complex half_a = 1.0 + times(from.tangent, std::conj(direction));
  const Complex half_b = 1.0 + times(to.tangent, std::conj(direction));
  const double scale = 1 / std::sqrt(std::norm(half_a) * std::norm(half_b));
  const Complex half_difference = scale * times(half_a, std::conj(half_b));
  const Complex to_joint(1, half_difference.imag() / (1 + half_difference.real()));
  const Knot joint{from.point + 0.5 * length * times(direction, to_joint),
                   times(direction, std::conj(scale * times(half_a, half_b)))};
  add_arc(from, joint, pieces);
  add_arc(joint, to, pieces);
}

/// The signed angle from the chord to the tangent.
double heading(const Span& span, Complex tangent) {
  const double angle = angle_between(span.direction, tangent);
  return angle < reversal_margin - pi ? angle + 2 * pi : angle;
}

/// The knot at which a small arc from `end` has turned two thirds of the way to the chord.
/// `way` is 1 at the span's start, and -1 at its end.
Knot turn_towards_chord(const Span& span, const Knot& end, double way) {
  const double angle = heading(span, end.tangent);
  const double arc_chord = turning_arc_size * span.length * std::abs(angle);
  return {end.point + way * span.direction * std::polar(arc_chord, angle * 2 / 3),
          span.direction * std::polar(1.0, angle / 3)};
}

}  // namespace

void split_span(const Span& span, SpanPieces& pieces) {
  const Knot start{0.0, span.start_tangent};
  const Knot end{span.length * span.direction, span.end_tangent};

  const auto points_back = [&](Complex tangent) {
    return dot(span.direction, tangent) < least_biarc_cosine;
  };
  if (!points_back(start.tangent) && !points_back(end.tangent)) {
    add_biarc(start, end, span.direction, span.length, pieces);
    return;
  }
  const Knot from = points_back(start.tangent) ? turn_towards_chord(span, start, 1) : start;
  const Knot to = points_back(end.tangent) ? turn_towards_chord(span, end, -1) : end;
  if (points_back(start.tangent)) pieces.push_back(symmetric_cubic(start, from));
  add_biarc(from, to, unit(to.point - from.point), magnitude(to.point - from.point), pieces);
  if (points_back(end.tangent)) pieces.push_back(symmetric_cubic(to, end));
}

void split_span_by_legs(const Span& span, double start_leg, double end_leg, bool is_biarc,
                        SpanPieces& pieces) {
  const Knot end{span.length * span.direction, span.end_tangent};
  const Complex first_corner = start_leg * span.start_tangent;
  const Complex line = end.point - end_leg * end.tangent - first_corner;
  const double spare = is_biarc ? 0 : magnitude(line) - start_leg - end_leg;
  const Knot from{first_corner + start_leg * unit(line), unit(line)};
  const Knot to{from.point + spare * from.tangent, from.tangent};
  if (start_leg > 0) add_arc({0.0, span.start_tangent}, from, pieces);
  if (!is_biarc) pieces.push_back(symmetric_cubic(from, to));
  if (end_leg > 0) add_arc(to, end, pieces);
}

}  // namespace phspline::detail
