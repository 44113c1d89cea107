// The knots give the directions of w0 and w2, and the shape their sizes. The chord is then a
// quadratic in w1 (R. T. Farouki and C. A. Neff, "Hermite interpolation by Pythagorean hodograph
// quintics", Mathematics of Computation 64 (1995), 1589-1609).

#include "fitting/approximate/quintic_span.hpp"

#include "curve/quintic_hermite.hpp"

namespace phspline::detail {

bool solve_form(const FitTarget& target, QuinticSpan& span) {
  const Complex chord = span.to.point - span.from.point;
  const double length = magnitude(chord);
  if (!(length > target.shortest_chord() && span.shape.minCoeff() > -1)) return false;
  // The roots of the tangents that lie on the same side as the chord's give the quintic with no
  // loop.
  const Complex chord_root = half_angle(chord / length);
  const auto end_value = [&](Complex root, double shape) {
    return std::copysign(std::sqrt(length) * (1 + shape), dot(chord_root, root)) * root;
  };
  const Complex w0 = end_value(span.from.tangent_root, span.shape[0]);
  const Complex w2 = end_value(span.to.tangent_root, span.shape[1]);
  span.form = {w0, hermite_middle(w0, w2, chord), w2};
  return true;
}

std::array<QuinticRoot, 3> g2_pieces_of(const QuinticSpan& span) {
  return g2_hermite_pieces({span.to.point - span.from.point, unit(span.form.w0), unit(span.form.w2),
                            span.from.curvature, span.to.curvature, span.form.length()});
}

Segment segment_of(const QuinticSpan& span) {
  return Segment::quintic({to_point(span.from.point), to_point(span.to.point), span.form.w0,
                           span.form.w1, span.form.w2});
}

}  // namespace phspline::detail
