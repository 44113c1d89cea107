#pragma once

// The last resort of the search for knots, and the reason why a fit always succeeds.
//
// If two knots cannot be joined in closed form, a third goes between them, and both halves are
// treated alike. The knots soon stand for almost the same place on the polyline, and lie almost at
// the same point. Their curvatures then hardly bend the spans between them, which stay within about
// a chord's length, whatever the tangents. So they are within the tolerance: no knot is more than
// 3/4 of it from the polyline.

#include <string>
#include <vector>

#include "curve/number_text.hpp"
#include "fitting/approximate/smoothed_knots.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

/// In tolerances. Knots that are closer are taken to coincide. A detour of twice that makes room to
/// turn between them, and if even half of it cannot be spanned, rounding is to blame.
inline constexpr double shortest_chord_to_halve = 1.0 / 32;

template <int D>
BasicFitKnot<D> bisecting_knot(const BasicFitTarget<D>& target, const BasicFitKnot<D>& from,
                               const BasicFitKnot<D>& to) {
  const double s = 0.5 * (from.s + to.s);
  if (to.s - from.s > 0.25 * target.tolerance) return smoothed_knot_at(target, s, from.s, to.s);
  // Both knots are near the same place on the polyline, and so is the line between them.
  const PointOf<D> chord = to.point - from.point;
  const double shortest = shortest_chord_to_halve * target.tolerance;
  if (magnitude(chord) > shortest)
    return turned(BasicFitKnot<D>{s, from.point + 0.5 * chord}, unit(chord));
  return turned(BasicFitKnot<D>{s, from.point + 2 * shortest * tangent_of(from)}, tangent_of(from));
}

/// Appends proven spans from one knot to the other, through as many more knots as it takes.
/// @throws InvalidArgument if the tolerance is so fine that rounding defeats it.
template <int D, typename Span>
void join_by_bisection(const BasicFitTarget<D>& target, const BasicFitKnot<D>& from,
                       const BasicFitKnot<D>& to, std::vector<Span>& spans, int depth = 0) {
  if (std::vector<Span> joined;
      append_closed_form(target, from, to, joined) && prove_spans(target, joined)) {
    spans.insert(spans.end(), joined.begin(), joined.end());
    return;
  }
  const bool has_vanished =
      depth > 0 && !(to.s > from.s) &&
      magnitude(to.point - from.point) < 0.5 * shortest_chord_to_halve * target.tolerance;
  // That is more halvings than a double has bits, and then some for the chord.
  if (depth > 80 || has_vanished) {
    std::string place;
    for (int i = 0; i < D; ++i) place += (i == 0 ? "(" : ", ") + to_text(to_vec(from.point)[i]);
    throw InvalidArgument("the tolerance is too near the rounding of the coordinates at " + place +
                          ")");
  }
  const BasicFitKnot<D> middle = bisecting_knot(target, from, to);
  join_by_bisection(target, from, middle, spans, depth + 1);
  join_by_bisection(target, middle, to, spans, depth + 1);
}

}  // namespace phspline::detail
