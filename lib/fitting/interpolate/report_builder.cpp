#include "fitting/interpolate/report_builder.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "curve/number_text.hpp"
#include "curve/vector_checks.hpp"

namespace phspline::detail {

void ReportBuilder::FaultCount::add(Vertex span, double amount) {
  if (count++ > 0 && (amount < worst || (amount == worst && span > worst_span))) return;
  worst_span = span;
  worst = amount;
}

std::size_t ReportBuilder::first_point(Vertex vertex) const {
  return ask([=](const auto& polyline) { return polyline.first_point(vertex); });
}

bool ReportBuilder::has_inner_repeats() const {
  return ask([](const auto& polyline) { return polyline.has_inner_repeats(); });
}

std::size_t ReportBuilder::callers_span(Vertex span) const {
  return first_point(span + 1) - 1;
}

void ReportBuilder::add_split_span(Vertex span, std::size_t segments) {
  ++report_.split_spans;
  map_spans_up_to(span);
  // The caller's spans between repeats of this vertex have no segments.
  report_.spans.append(callers_span(span) - first_point(span), 0);
  report_.spans.append(1, segments);
  mapped_ = span + 1;
}

void ReportBuilder::add_spans_split_in_two(Vertex origin, std::span<const std::int64_t> spans) {
  if (has_inner_repeats()) {
    for (const std::int64_t span : spans) add_split_span(origin + static_cast<Vertex>(span), 2);
    return;
  }
  if (spans.empty()) return;
  // Without repeats, the polyline's spans are the caller's.
  SpanMap& map = report_.spans;
  std::size_t extra_segments = map.segment_count_ - map.span_count_;
  std::vector<SpanMap::Exception>& entries = map.exceptions_;
  entries.resize(entries.size() + spans.size());
  std::transform(spans.begin(), spans.end(), entries.end() - std::ssize(spans),
                 [&](std::int64_t span) {
                   const auto number = static_cast<std::size_t>(origin + span);
                   return SpanMap::Exception{number, number + 1 + ++extra_segments};
                 });
  mapped_ = origin + static_cast<Vertex>(spans.back()) + 1;
  map.span_count_ = static_cast<std::size_t>(mapped_);
  map.segment_count_ = map.span_count_ + extra_segments;
  report_.split_spans += spans.size();
}

void ReportBuilder::map_spans_up_to(Vertex vertex) {
  if (!has_inner_repeats()) {
    report_.spans.append(static_cast<std::size_t>(vertex - mapped_), 1);
    mapped_ = vertex;
  }
  for (; mapped_ < vertex; ++mapped_) {
    report_.spans.append(callers_span(mapped_) - first_point(mapped_), 0);
    report_.spans.append(1, 1);
  }
}

Warning ReportBuilder::warning_of(WarningKind kind, const FaultCount& faults, std::string_view what,
                                  std::string_view worst) const {
  const double scale = ask([](const auto& polyline) { return polyline.scale(); });
  std::string text;
  text.reserve(128);
  text.append(what).append(std::to_string(faults.count));
  text.append(faults.count == 1 ? " span, " : " spans, ").append(worst);
  text.append(to_text(scale * faults.worst, 4)).append(" after point ");
  text.append(std::to_string(callers_span(faults.worst_span))).append(" at ");
  if (polyline_.index() == 0) {
    const Point position = scale * std::get<0>(polyline_)->vertex_at(faults.worst_span);
    return {kind, position, std::move(text) + to_text(position)};
  }
  const Vec<3> position = scale * std::get<1>(polyline_)->vertex_at(faults.worst_span);
  return {kind, Point(position.x(), position.y()), std::move(text) + vector_text(position)};
}

std::vector<Warning> ReportBuilder::warnings() const {
  std::vector<Warning> found;
  if (strays_.count > 0) {
    found.push_back(warning_of(WarningKind::strays_from_chord, strays_,
                               "the curve strays far from its chords on ", "by up to "));
  }
  if (loops_.count > 0) {
    found.push_back(
        warning_of(WarningKind::loop, loops_, "the curve loops on ", "for a length of up to "));
  }
  const Precision precision = ask([](const auto& polyline) { return polyline.precision(); });
  if (ask([&](const auto& polyline) {
        return errors_dominate_curvature(polyline.points(), precision);
      })) {
    found.push_back(
        {WarningKind::rounding_dominates,
         {},
         "the points' " +
             (precision.noise > 0 ? "noise of " + to_text(precision.noise, 2)
                                  : "rounding to " + to_text(precision.resolution, 4)) +
             " dominates the curvature of a curve through them all; fit gives a smooth one"});
  }
  return found;
}

InterpolateReport ReportBuilder::take_report() {
  const Vertex span_count = ask([](const auto& polyline) { return polyline.span_count(); });
  const std::size_t points = ask([](const auto& polyline) { return polyline.point_count(); });
  map_spans_up_to(span_count);
  const std::size_t spans = std::max(points - 1, report_.spans.span_count());
  report_.spans.append(spans - report_.spans.span_count(), 0);
  report_.merged_points = spans - static_cast<std::size_t>(span_count);
  report_.loops = loops_.count;
  report_.precision = ask([](const auto& polyline) { return polyline.precision(); });
  return std::move(report_);
}

}  // namespace phspline::detail
