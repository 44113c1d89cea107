// Turns the G1 spline with smooth tangents into one whose curvature is continuous, except where it
// changes its sign.
//
// 1. Add knots at the inflections and beside them (g2_knots.cpp).
// 2. Match the curvatures on each convex run (convex_runs.cpp).
// 3. If a span is steep, do both once more. Its tangents are then better than the smooth ones, and
//    so are the knots that are placed by them, so it may now be halved too. On random lobed curves
//    of 8 points a wave, one in ten then overshoots its peak of curvature by 12%, and not by 31%.

#include "fitting/interpolate/g2.hpp"

#include <string>
#include <utility>

#include "curve/number_text.hpp"
#include "curve/spline_data.hpp"
#include "fitting/interpolate/convex_runs.hpp"
#include "fitting/interpolate/g2_knots.hpp"

namespace phspline::detail {

namespace {

void map_spans(std::span<const std::size_t> point_knots, InterpolateReport& report) {
  report.spans = {};
  report.split_spans = 0;
  const std::size_t spans = point_knots.size() - 1;
  for (std::size_t span = 0; span < spans; ++span) {
    const std::size_t count = point_knots[span + 1] - point_knots[span];
    if (count == 1) continue;
    report.spans.append(span - report.spans.span_count(), 1);
    report.spans.append(1, count);
    if (count > 1) ++report.split_spans;
  }
  report.spans.append(spans - report.spans.span_count(), 1);
}

Warning curvature_jump_warning(std::size_t joints, const Point& first) {
  return {WarningKind::curvature_jump, first,
          "there is no G2 curve without a spike at " + std::to_string(joints) +
              (joints == 1 ? " joint, which stays G1: at " : " joints, which stay G1: first at ") +
              to_text(first)};
}

struct MatchingRound {
  bool has_steep_spans = false;
  std::vector<std::size_t> failures{};  ///< The joints that stay G1.
};

/// Steps 1 and 2.
MatchingRound refine_and_match(InterpolateResult& result, const InterpolateOptions& options,
                               bool halves_steep_spans) {
  MatchingRound round;
  const Spline given = result.spline;
  const SegmentTable& old = SplineData::of(given).segments;
  std::vector<std::size_t> point_knots = knots_of_points(result.report.spans);
  SplineData data{
      SegmentTable(old.size() + old.size() / 3), {}, given.is_closed(), given.rounding()};
  if (options.split == Split::automatic) {
    round.has_steep_spans =
        add_inflection_knots(given, halves_steep_spans, point_knots, data.segments);
  } else {
    for (std::size_t i = 0; i < old.size(); ++i) data.segments.push_back(old[i]);
  }
  for (const std::size_t corner : given.corners())
    data.corners.push_back(point_knots[result.report.spans.span_of(corner)]);

  std::vector<std::size_t> fixed_joints = data.corners;
  if (!data.closed || options.start_tangent || options.end_tangent) fixed_joints.push_back(0);
  round.failures = match_curvatures(data.segments, std::move(fixed_joints), given.length());
  data.segments.finish(to_complex(old.knot(old.size())));
  result.spline = SplineData::to_spline(std::move(data));
  map_spans(point_knots, result.report);
  return round;
}

}  // namespace

void make_curvature_continuous(InterpolateResult& result, const InterpolateOptions& options) {
  MatchingRound round = refine_and_match(result, options, false);
  if (round.has_steep_spans) round = refine_and_match(result, options, true);
  if (round.failures.empty()) return;
  const Point first = result.spline.segment(round.failures.front()).start();
  result.warnings.push_back(curvature_jump_warning(round.failures.size(), first));
}

}  // namespace phspline::detail
