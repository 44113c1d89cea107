// Keeps the curve through a simple polygon simple.
//
// Where two spans cross, the one that reaches over the other's chord loses some of its slack, or
// both do. That draws it towards its own chord (shape_span.cpp). The chords do not meet, so after
// enough rounds the spans do not either, and a span that crosses nothing never changes. Where a
// prescribed tangent or rounding defeats this, the span gets its slack back, since a spike would be
// in vain.

#include "fitting/interpolate/simple_curve.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "curve/number_text.hpp"
#include "curve/self_contacts.hpp"

namespace phspline::detail {

namespace {

/// A span ends up with at most 1.5 times the curvature that it needs, after at most 47 steps.
constexpr double slack_step = 2.0 / 3;
constexpr double least_slack = 1e-8;

}  // namespace

bool tighten_crossing_spans(const Polyline& polyline, const InterpolateOptions& options,
                            const Contour& curve, const SpanMap& spans,
                            std::vector<ShapeSpan>& shapes, std::vector<Warning>& warnings) {
  const bool keeps_shape = options.tangents == Tangents::shape;
  if (!keeps_shape && !(options.warn_of_crossing && polyline.is_closed())) return false;
  const auto is_changed = [](const ShapeSpan& span) { return span.slack < 1 || span.is_hopeless; };
  if (std::none_of(shapes.begin(), shapes.end(), is_changed) &&
      (self_contacts(curve, 1).empty() ||
       !self_contacts(Contour::polyline(polyline.vertices(), polyline.is_closed()), 1).empty()))
    return false;

  const auto span_of = [&](std::size_t segment) {
    return polyline.vertex_of(spans.span_of(segment));
  };
  const auto reaches_over = [&](std::size_t segment, std::size_t other) {
    const Segment chord = Segment::line(to_point(polyline.scale() * polyline[span_of(other)]),
                                        to_point(polyline.scale() * polyline[span_of(other) + 1]));
    return segments_meet(curve.segment(segment), chord, curve.rounding());
  };
  const bool may_tighten = !shapes.empty() && options.split == Split::automatic;
  const std::vector<SelfContact> contacts =
      self_contacts(curve, may_tighten ? curve.segment_count() : 1);
  std::set<std::size_t> at_fault;
  for (const auto& [first, second, position] : contacts) {
    for (const auto& [own, other] : {std::pair(first, second), {second, first}}) {
      const std::size_t span = polyline.wrap(span_of(own));
      if (may_tighten && !shapes[span].is_hopeless &&
          (reaches_over(own, other) || !reaches_over(other, own)))
        at_fault.insert(span);
    }
  }
  for (const std::size_t span : at_fault) {
    shapes[span].is_hopeless = shapes[span].slack < least_slack;
    shapes[span].slack = shapes[span].is_hopeless ? 1 : slack_step * shapes[span].slack;
  }
  if (contacts.empty() || !at_fault.empty()) return !at_fault.empty();
  const auto [first, second, position] = contacts.front();
  warnings.insert(warnings.begin(), {WarningKind::crossing, position,
                                     "the curve crosses itself at " + to_text(position) +
                                         ", after points " + std::to_string(spans.span_of(first)) +
                                         " and " + std::to_string(spans.span_of(second)) +
                                         ", although the polygon through the points does not"});
  return false;
}

}  // namespace phspline::detail
