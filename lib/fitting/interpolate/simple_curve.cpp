// Keeps the curve through a simple polygon simple.
//
// Where two spans cross, the one that reaches over the other's chord loses some of its slack, or
// both do. That draws it towards its own chord (shape_span.cpp). The chords do not meet, so after
// enough rounds the spans do not either, and a span that crosses nothing never changes.

#include "fitting/interpolate/simple_curve.hpp"

#include <set>

#include "curve/number_text.hpp"
#include "curve/self_contacts.hpp"

namespace phspline::detail {

namespace {

/// A span ends up with at most 1.5 times the curvature that it needs, after at most 46 steps.
constexpr double slack_step = 2.0 / 3;
constexpr double least_slack = 1e-8;

}  // namespace

bool tighten_crossing_spans(const Polyline& polyline, const InterpolateOptions& options,
                            const Contour& curve, const SpanMap& spans,
                            std::vector<ShapeSpan>& shapes, std::vector<Warning>& warnings) {
  const bool keeps_shape = options.tangents == Tangents::shape;
  if (!keeps_shape && !(options.warn_of_crossing && polyline.is_closed())) return false;
  const std::vector<SelfContact> any = self_contacts(curve, 1);
  if (any.empty()) return false;
  const Contour polygon = Contour::polyline(polyline.vertices(), polyline.is_closed());
  if (!self_contacts(polygon, 1).empty()) return false;

  const auto span_of = [&](std::size_t segment) {
    return polyline.vertex_of(spans.span_of(segment));
  };
  const auto reaches_over = [&](std::size_t segment, std::size_t other) {
    const Segment chord = Segment::line(to_point(polyline.scale() * polyline[span_of(other)]),
                                        to_point(polyline.scale() * polyline[span_of(other) + 1]));
    return segments_meet(curve.segment(segment), chord, curve.rounding());
  };
  std::set<std::size_t> at_fault;
  const bool may_tighten = !shapes.empty() && options.split == Split::automatic;
  for (const auto& [first, second, position] :
       self_contacts(curve, may_tighten ? curve.segment_count() : 0)) {
    for (const auto& [own, other] : {std::pair(first, second), {second, first}}) {
      const std::size_t span = polyline.wrap(span_of(own));
      if (shapes[span].slack > least_slack &&
          (reaches_over(own, other) || !reaches_over(other, own)))
        at_fault.insert(span);
    }
  }
  for (const std::size_t span : at_fault) shapes[span].slack *= slack_step;
  if (!at_fault.empty()) return true;
  warnings.insert(warnings.begin(),
                  {WarningKind::crossing, any[0].position,
                   "the curve crosses itself at " + to_text(any[0].position) + ", after points " +
                       std::to_string(spans.span_of(any[0].first)) + " and " +
                       std::to_string(spans.span_of(any[0].second)) +
                       ", although the polygon through the points does not"});
  return false;
}

}  // namespace phspline::detail
