#pragma once

// The spans of a fit with PH quintics. The functions are those that fit_span.hpp describes. Only
// `solve_form` and `g2_pieces_of` depend on the dimension, and space/fit_section.cpp has its own.

#include <algorithm>
#include <vector>

#include "curve/quintic_hodograph.hpp"
#include "curve/rounding.hpp"
#include "fitting/approximate/deviation_bound.hpp"
#include "phspline/curve/segment.hpp"

namespace phspline::detail {

/// The first two parts of its shape are |w| at the two ends, over the square root of the chord's
/// length, minus 1. In space there are two more, for the phases of w.
template <int D, typename Root>
using BasicQuinticSpan = BasicFitSpan<D, Root, 2 * D - 2>;

using QuinticSpan = BasicQuinticSpan<2, QuinticRoot>;

bool solve_form(const FitTarget& target, QuinticSpan& span);

/// The three quintics that have the span's ends and tangents, and the curvatures of its knots.
std::array<QuinticRoot, 3> g2_pieces_of(const QuinticSpan& span);

Segment segment_of(const QuinticSpan& span);

/// Turns free tangents along the chord, and tells whether a line then has both tangents.
template <int D>
bool lay_along_chord(const BasicFitTarget<D>& target, BasicFitKnot<D>& from, BasicFitKnot<D>& to) {
  const double length = magnitude(to.point - from.point);
  if (!(length > target.shortest_chord())) return false;
  const PointOf<D> direction = (to.point - from.point) / length;
  if (from.has_free_tangent && to.has_free_tangent) to = turned(to, direction);
  share_tangent(from, to);
  return std::max(magnitude(tangent_of(from) - direction), magnitude(tangent_of(to) - direction)) <=
         direction_rounding(length, 2 * target.rounding);
}

template <int D, typename Root>
QuinticPolynomial<D> curve_of(const BasicQuinticSpan<D, Root>& span) {
  return QuinticPolynomial<D>(span.form.hodograph());
}

template <int D, typename Root>
void guess_shape(const BasicFitTarget<D>& /*target*/, BasicQuinticSpan<D, Root>& span) {
  // A curve with the small end angles a and b is longer than its chord by (2a² - ab + 2b²) / 30,
  // and for an even speed |w| grows by half of that.
  const PointOf<D> direction = unit(span.to.point - span.from.point);
  const PointOf<D> a = tangent_of(span.from) - direction;
  const PointOf<D> b = tangent_of(span.to) - direction;
  const double product = sideways_part(a, direction).dot(sideways_part(b, direction));
  span.shape.setZero();
  span.shape[0] = span.shape[1] = (2 * dot(a, a) - product + 2 * dot(b, b)) / 60;
}

/// The curvature at each end minus its knot's, times the chord, where a G2 fit binds it.
template <int D, typename Root>
Vec<4 * D - 6> curvature_jumps(const BasicFitTarget<D>& target,
                               const BasicQuinticSpan<D, Root>& span) {
  Vec<4 * D - 6> jumps = Vec<4 * D - 6>::Zero();
  if (!target.is_g2()) return jumps;
  const QuinticPolynomial<D> curve = curve_of(span);
  const double chord = magnitude(span.to.point - span.from.point);
  for (const int end : {0, 1}) {
    const BasicFitKnot<D>& knot = end == 0 ? span.from : span.to;
    if (knot.has_free_curvature) continue;
    const PointOf<D> jump = chord * (curve.bend(end) - curvature_vector_of(knot));
    jumps.template segment<2 * D - 3>(end * (2 * D - 3)) = sideways_part(jump, tangent_of(knot));
  }
  return jumps;
}

/// Changing the shape by 1 costs as much as half a tolerance at one sample. That is next to
/// nothing, and keeps the speed even wherever the polyline does not care.
inline constexpr double quintic_shape_weight = 0.5;

/// Removing a jump δ of the curvature moves a quintic by about δ chord² / 60. So with this weight,
/// the jumps that remain are worth a small part of the tolerance.
inline constexpr double curvature_jump_weight = 0.3;

template <int D, typename Root>
Vec<6 * D - 8> penalties_of(const BasicFitTarget<D>& target,
                            const BasicQuinticSpan<D, Root>& span) {
  const double chord = magnitude(span.to.point - span.from.point) / target.tolerance;
  Vec<6 * D - 8> penalties;
  penalties.template head<2 * D - 2>() = quintic_shape_weight * span.shape;
  penalties.template tail<4 * D - 6>() =
      curvature_jump_weight * chord * curvature_jumps(target, span);
  return penalties;
}

template <int D, typename Root>
bool is_matched(const BasicFitTarget<D>& target, const BasicQuinticSpan<D, Root>& span) {
  // Rounding alone leaves about 1e-13.
  return curvature_jumps(target, span).norm() <= 1e-11;
}

template <int D, typename Root>
double deviation_of(const BasicFitTarget<D>& target, const BasicQuinticSpan<D, Root>& span,
                    double known) {
  if constexpr (D == 2) {
    return quintic_deviation(target, span.from.point, span.form, span.from.s, span.to.s, known);
  } else {
    return quintic_deviation(target, span.from.point, curve_of(span), span.from.s, span.to.s,
                             known);
  }
}

/// Appends the Hermite quintic, or for G2 the three, if each advances along its own chord all the
/// way. It can then neither stop nor loop.
template <int D, typename Root>
bool append_hermite(const BasicFitTarget<D>& target, BasicQuinticSpan<D, Root> span,
                    std::vector<BasicQuinticSpan<D, Root>>& spans) {
  const auto advances = [](const Root& root) {
    const auto legs = root.hodograph();
    const PointOf<D> direction = unit(root.chord());
    return std::all_of(legs.begin(), legs.end(),
                       [&](const PointOf<D>& leg) { return dot(leg, direction) > 0; });
  };
  guess_shape(target, span);
  if (!solve_form(target, span) || !advances(span.form)) return false;
  if (target.is_g2()) {
    const std::array<Root, 3> pieces = g2_pieces_of(span);
    if (!std::all_of(pieces.begin(), pieces.end(), advances)) return false;
    for (const Root& piece : {pieces[0], pieces[1]}) {
      const QuinticPolynomial<D> curve(piece.hodograph());
      const BasicFitKnot<D> joint = turned(BasicFitKnot<D>{0, span.from.point + piece.chord()},
                                           unit(curve.velocity(1)), curve.bend(1));
      spans.push_back(
          {span.from, placed_between(target.polyline, joint, span.from, span.to), piece});
      span.from = spans.back().to;
    }
    span.form = pieces[2];
  }
  spans.push_back(span);
  return true;
}

/// The closed form is the Hermite interpolant. Where that fails, and a tangent is over 60° from the
/// chord, a small quarter circle first turns it towards the other knot. Each turns the chord by at
/// most 25°, so that two at each end are enough for any tangents.
template <int D, typename Root>
bool append_closed_form(const BasicFitTarget<D>& target, const BasicFitKnot<D>& from,
                        const BasicFitKnot<D>& to, std::vector<BasicQuinticSpan<D, Root>>& spans,
                        int turns_left = 6) {
  if (append_hermite(target, BasicQuinticSpan<D, Root>{from, to}, spans)) return true;
  const double length = magnitude(to.point - from.point);
  const PointOf<D> direction = (to.point - from.point) / length;
  const bool turns_first = dot(tangent_of(from), direction) < dot(tangent_of(to), direction);
  const BasicFitKnot<D>& end = turns_first ? from : to;
  const PointOf<D> tangent = tangent_of(end);
  if (turns_left == 0 || !(dot(tangent, direction) < 0.5)) return false;
  // If the tangent points straight back, any side will do.
  PointOf<D> side = direction - dot(direction, tangent) * tangent;
  side = magnitude(side) > 1e-7 ? unit(side) : normals_across(tangent)[0];
  const double radius = (turns_first ? 0.3 : -0.3) * length;
  const BasicFitKnot<D> middle = placed_between(
      target.polyline, turned(BasicFitKnot<D>{0, end.point + radius * (tangent + side)}, side),
      from, to);
  return append_closed_form(target, from, middle, spans, turns_first ? 0 : turns_left - 1) &&
         append_closed_form(target, middle, to, spans, turns_first ? turns_left - 1 : 0);
}

}  // namespace phspline::detail
