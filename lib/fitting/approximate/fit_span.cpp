#include "fitting/approximate/fit_span.hpp"

#include "curve/hermite_root.hpp"
#include "curve/rounding.hpp"
#include "fitting/approximate/deviation_bound.hpp"
#include "fitting/interpolate/split_span.hpp"

namespace phspline::detail {

namespace {

/// Cosines of half the widest turn of one span: 100° for a cubic with given tangents, and 120° for
/// an arc or a symmetric cubic. Beyond that a cubic sharpens in its middle. These limits also make
/// every span advance along its chord, which the proof in deviation_bound.cpp relies on.
constexpr double widest_cubic_cosine = 0.64;
constexpr double widest_symmetric_cosine = 0.5;

/// The shape of a cubic whose speeds differ by `fit_speed_ratio`: (√5 - 1) / (√5 + 1).
constexpr double most_uneven_shape = 0.382;

/// The cubic with these roots or, in a fit with arcs, the arc with its ends and tangents.
CubicForm form_with_roots(SegmentFamily family, Complex w0, Complex w1) {
  CubicForm form{{w0, w1 - w0}, w1};
  if (family != SegmentFamily::arcs || std::abs(cross(w0, w1)) <= angle_rounding * dot(w0, w1))
    return form;
  // An arc's chord is its offset coefficient over |w0|² long, and that must be the cubic's chord.
  form.evaluator.base = 0;
  form.evaluator.offset_coefficient = dot(w0, w0) * third * (dot(w0, w0) + 2 * dot(w0, w1));
  return form;
}

/// With this length of chord, and these unit roots of the tangents.
std::optional<CubicForm> symmetric_form(SegmentFamily family, double length, Complex u0,
                                        Complex u1) {
  if (!(dot(u0, u1) > widest_symmetric_cosine)) return std::nullopt;
  const double size = std::sqrt(3 * length / (1 + 2 * dot(u0, u1)));
  return form_with_roots(family, size * u0, size * u1);
}

/// The root of the end tangent that is on the same side as that of the start.
Complex following_root(const FitKnot& from, const FitKnot& to) {
  return std::copysign(1.0, dot(from.tangent_root, to.tangent_root)) * to.tangent_root;
}

std::optional<CubicForm> single_form(const FitTarget& target, const FitKnot& from,
                                     const FitKnot& to, double speed_ratio) {
  const Complex chord = to.point - from.point;
  const double length = std::sqrt(dot(chord, chord));
  const double chord_rounding = 2 * target.rounding;
  if (!(length > chord_rounding)) return std::nullopt;
  const Complex u0 = from.tangent_root;
  const Complex u1 = following_root(from, to);
  // The two tangents and their bisector, with the chord as the real axis. They are left as long as
  // the chord, so that the cubic need not wait for its length.
  const Complex start = times(from.tangent(), std::conj(chord));
  const Complex end = times(to.tangent(), std::conj(chord));
  const Complex middle = times(times(u0, u1), std::conj(chord));

  const double noise = length * direction_rounding(length, chord_rounding);
  const auto is_along_chord = [&](Complex z) {
    return std::abs(z.imag()) <= noise && z.real() > 0;
  };
  if (is_along_chord(start) && is_along_chord(end))
    return form_with_roots(target.family, std::sqrt(length) * u0, std::sqrt(length) * u1);
  if (target.family == SegmentFamily::arcs) {
    if (is_along_chord(middle)) return symmetric_form(target.family, length, u0, u1);
  } else if (start.imag() * end.imag() < 0 && dot(u0, u1) > widest_cubic_cosine &&
             middle.real() > 0) {
    // A PH cubic cannot inflect, so its tangents must lie on opposite sides of the chord.
    const HermiteRatio ratio =
        HermiteQuadratic{start.imag(), middle.imag(), end.imag()}.convex_root();
    const auto [p, q] = ratio;
    if (p * p <= speed_ratio * q * q && q * q <= speed_ratio * p * p) {
      const double scale =
          hermite_scale(ratio, dot(chord, chord), start.real(), middle.real(), end.real());
      return form_with_roots(target.family, scale * p * u0, scale * q * u1);
    }
  }
  // A free tangent becomes the mirror image of the other one in the chord.
  if (from.has_free_tangent)
    return symmetric_form(target.family, length, times(chord / length, std::conj(u1)), u1);
  if (to.has_free_tangent)
    return symmetric_form(target.family, length, u0, times(chord / length, std::conj(u0)));
  return std::nullopt;
}

}  // namespace

bool append_closed_form(const FitTarget& target, const FitKnot& from, const FitKnot& to,
                        std::vector<FitSpan>& spans, double speed_ratio) {
  if (const std::optional<CubicForm> form = single_form(target, from, to, speed_ratio)) {
    spans.push_back({from, to, *form});
    return true;
  }
  const double length = magnitude(to.point - from.point);
  if (!(length > target.shortest_chord())) return false;
  SpanPieces cubics;
  split_span({(to.point - from.point) / length, length, from.tangent(), to.tangent()}, cubics);
  for (std::size_t i = 0; i < cubics.size(); ++i) {
    FitSpan span{i == 0 ? from : spans.back().to, to,
                 form_with_roots(target.family, cubics[i].w0, cubics[i].w1)};
    if (i + 1 < cubics.size()) {
      const FitKnot joint{0, from.point + cubics[i + 1].offset, unit(cubics[i + 1].w0)};
      span.to = placed_between(target.polyline, joint, span.from, to);
    }
    spans.push_back(span);
  }
  return true;
}

std::optional<FitSpan> verified_span(const FitTarget& target, const FitKnot& from,
                                     const FitKnot& to) {
  const std::optional<CubicForm> form = single_form(target, from, to, fit_speed_ratio);
  if (!form) return std::nullopt;
  FitSpan span{from, to, *form};
  span.deviation = deviation_of(target, span, 0);
  return span.deviation <= target.tolerance ? std::optional(span) : std::nullopt;
}

void guess_shape(const FitTarget& target, FitSpan& span) {
  // To first order, the angles a and b before and after the chord ask for 3 (a - b) / 4 (a + b).
  const Complex chord = span.to.point - span.from.point;
  const double a = cross(span.from.tangent(), chord);
  const double b = cross(chord, span.to.tangent());
  span.shape[0] = target.family == SegmentFamily::arcs || a + b == 0
                      ? 0
                      : std::clamp(0.75 * (a - b) / (a + b), -most_uneven_shape, most_uneven_shape);
}

// Few pairs of knots can be joined by a cubic, and hardly any by an arc, so an optimiser that kept
// to those would have no room to move. This takes the curve with the knots' tangents, and turns and
// scales it to span their chord. The optimiser then closes the gap.
bool solve_form(const FitTarget& target, FitSpan& span) {
  const bool is_arc = target.family == SegmentFamily::arcs;
  const Complex u0 = span.from.tangent_root;
  const Complex u1 = following_root(span.from, span.to);
  const Complex w0 = (1 - span.shape[0]) * u0;
  const Complex w1 = (1 + span.shape[0]) * u1;
  const Complex own_chord = chord_of(w0, w1);
  const Complex chord = span.to.point - span.from.point;
  const double length = magnitude(chord);
  if (!(length > target.shortest_chord() && std::abs(span.shape[0]) < 1 &&
        dot(own_chord, chord) > 0 &&
        dot(u0, u1) > (is_arc ? widest_symmetric_cosine : widest_cubic_cosine)))
    return false;
  const double own_length = magnitude(own_chord);
  const Complex aimed = times(chord, std::conj(own_chord)) / own_length;
  span.form.gap = aimed.imag();
  Complex factor = std::sqrt(length / own_length);
  if (!is_matched(target, span)) factor = factor.real() * half_angle(aimed / length);
  span.form = form_with_roots(target.family, times(factor, w0), times(factor, w1));
  span.form.gap = aimed.imag();
  return true;
}

Vec<2> penalties_of(const FitTarget& target, const FitSpan& span) {
  // The cube makes the first next to nothing until the speeds come near their limit.
  const double unevenness = span.shape[0] / most_uneven_shape;
  return {unevenness * unevenness * unevenness, span.form.gap / target.tolerance};
}

bool is_matched(const FitTarget& target, const FitSpan& span) {
  return std::abs(span.form.gap) <= target.rounding;
}

double deviation_of(const FitTarget& target, const FitSpan& span, double known) {
  return cubic_deviation(target, span.from.point, span.form.evaluator, span.from.s, span.to.s,
                         known);
}

Segment segment_of(const FitSpan& span) {
  const CubicEvaluator& evaluator = span.form.evaluator;
  return Segment(SegmentForm{to_point(span.from.point), to_point(span.to.point), evaluator.w0,
                             span.form.w1, evaluator.base == 0 ? 0 : 1});
}

}  // namespace phspline::detail
