// Fitting points with few segments, within a proven tolerance. Start reading the fitter here.
// Points with errors that matter are first replaced by exact ones (measured_points.cpp). The terms
// are defined in fit_target.hpp.
//
//  1. From the analysis of the points (analysis/point_analysis.cpp), prepare the polyline that the
//     fit is measured against (prepared_polyline.cpp): fill wide gaps between samples, and make
//     each straight run one edge.
//  2. Cut that polyline into sections (sections.cpp) wherever a knot is forced: at the ends, at
//     corners, at pinned points, and at the ends of edges that must stay straight. Both sides of a
//     smooth cut get the same tangent.
//  3. Fit each section on its own (fit_section.cpp). Every segment that is kept comes with a proven
//     bound on its Fréchet distance from the polyline (deviation_bound.cpp).
//  4. Join the sections. If the samples were so sparse that the spline through all of them has no
//     more segments than the fit, return that spline instead.
//
// Steps 1 and 2 are heuristics, and decide only how good the curve looks and how few segments it
// has. The guarantee comes from step 3, plus the small distance by which dropping and merging moved
// the polyline in step 1, which is taken off the tolerance beforehand.
//
// With `FitAs::points`, step 1 also inserts vertices off the edges, in gaps and at the apexes of
// corners. So the guarantee then covers the points themselves, but not the chords between them.
// Whenever that has happened, the result is checked against the points (order_check.cpp).

#include "fitting/approximate/fit_points.hpp"

#include "curve/invalid_segment.hpp"
#include "curve/segment_evaluator.hpp"
#include "fitting/analysis/error_model.hpp"
#include "fitting/approximate/fit_section.hpp"
#include "fitting/approximate/gap_filling.hpp"
#include "fitting/approximate/order_check.hpp"
#include "fitting/approximate/prepared_polyline.hpp"
#include "fitting/approximate/sections.hpp"
#include "phspline/error.hpp"

namespace phspline {

using namespace detail;

namespace {

/// The sections of a closed polyline may begin anywhere on it. This makes the polyline begin where
/// they do, so that no section crosses its seam.
void restart_at_first_section(ArcLengthPolyline& polyline, std::vector<FitSection>& sections) {
  if (const double start = sections.front().from.s; start > 0) {
    polyline = polyline.restarted(start);
    for (FitSection& section : sections) {
      for (FitKnot* end : {&section.from, &section.to})
        end->s = std::clamp(end->s - start, 0.0, polyline.length());
    }
  }
  sections.back().to.s = polyline.length();
}

/// Steps 2 and 3. This takes the vertices out of `prepared`.
FittedCurve fit_prepared(PreparedPolyline& prepared, const FitOptions& options,
                         SegmentFamily family) {
  if (prepared.closed) prepared.vertices.push_back(prepared.vertices.front());
  ArcLengthPolyline polyline(std::move(prepared.vertices), prepared.closed);
  const FitTarget target{polyline, rest_of_tolerance(prepared.tolerance, prepared.error),
                         prepared.rounding, family};
  std::vector<FitSection> sections =
      cut_into_sections(target, prepared.constraints,
                        std::min(largest_error(prepared.precision), prepared.tolerance));
  restart_at_first_section(polyline, sections);

  const std::vector<SectionFit> fits = fit_sections(target, sections, options);
  FittedCurve fitted{.closed = prepared.closed, .rounding = prepared.rounding};
  SectionFit whole;
  for (std::size_t i = 0; i < sections.size(); ++i) {
    if (sections[i].begins_at_corner && (i > 0 || prepared.closed))
      fitted.corners.push_back(whole.segments.size());
    whole.append(fits[i]);
  }
  fitted.segments = std::move(whole.segments);
  fitted.report.deviation = whole.deviation + prepared.error;
  return fitted;
}

FittedCurve as_fitted(const auto& curve, const FitReport& report = {}) {
  return {Contour(curve).segments(),
          {curve.corners().begin(), curve.corners().end()},
          curve.is_closed(),
          curve.rounding(),
          report};
}

/// Step 4: replaces the fit by the spline through the samples if that is no longer, or if no fit
/// was made. Arcs cannot interpolate, so they are fitted to that spline.
void prefer_interpolant(const PreparedPolyline& prepared, const FitOptions& options,
                        SegmentFamily family, FittedCurve& fitted) {
  const auto would_replace = [&](std::size_t segment_count) {
    return prepared.needs_every_point || segment_count <= fitted.segments.size();
  };
  // It has at least one segment for each gap, so it need not be made to rule it out.
  if (!would_replace(prepared.interpolated_points.size() - 1)) return;
  const auto cubics = [&] {
    return cubics_through(prepared.interpolated_points, prepared.interpolation).spline;
  };
  switch (family) {
    case SegmentFamily::cubics:
      if (const Spline through = cubics(); would_replace(through.segment_count()))
        fitted = as_fitted(through);
      break;
    case SegmentFamily::arcs:
      if (prepared.needs_every_point) {
        const ContourFitResult arcs =
            fit_arcs(cubics(), {.tolerance = options.tolerance.value_or(prepared.tolerance),
                                .effort = options.effort,
                                .threads = options.threads});
        fitted = as_fitted(arcs.contour, arcs.report);
      }
      break;
    case SegmentFamily::quintics:
    case SegmentFamily::g2_quintics:
      if (const Contour through =
              quintics_through(prepared.interpolated_points, prepared.interpolation).contour;
          would_replace(through.segment_count()))
        fitted = as_fitted(through);
      break;
  }
}

}  // namespace

FittedCurve detail::fit_points(std::span<const Point> points, const FitOptions& options,
                               SegmentFamily family) {
  const FitScales scales = checked_scales(points, options);
  const PointErrors errors{{options.resolution.value_or(0), options.noise.value_or(0)}};
  return fit_analysed(analyse_for_fit(points, errors, options, scales.tolerance), options, scales,
                      family);
}

FittedCurve detail::fit_analysed(const PointAnalysis& analysis, const FitOptions& options,
                                 const FitScales& scales, SegmentFamily family) {
  PreparedPolyline prepared = prepare_polyline(analysis, options, scales);
  const double tolerance = options.tolerance.value_or(prepared.tolerance);
  FittedCurve fitted =
      prepared.needs_every_point ? FittedCurve() : fit_prepared(prepared, options, family);
  if (!prepared.interpolated_points.empty()) prefer_interpolant(prepared, options, family, fitted);
  if (!prepared.is_unchanged && !holds_for_points(fitted, analysis.points(), scales.tolerance))
    throw InternalError("a fit does not pass all its points in their order");
  fitted.report.tolerance = tolerance;
  fitted.warnings = prepared.warnings;
  return fitted;
}

Spline FittedCurve::to_spline() const try {
  std::vector<PhCubic> cubics;
  cubics.reserve(segments.size());
  for (const Segment& segment : segments)
    cubics.emplace_back(segment.start(), start_root(segment), end_root(segment), segment.end());
  return Spline(cubics, {closed, corners, rounding});
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

Contour FittedCurve::to_contour() const try {
  return Contour(segments, {closed, rounding});
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

}  // namespace phspline
