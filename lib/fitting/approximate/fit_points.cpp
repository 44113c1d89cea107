// The segments of a fit in the plane. measured_points.cpp has prepared the polyline, and
// fit_polyline.hpp fits it. If the samples were so sparse that the spline through all of them has
// no more segments than the fit, that spline is returned instead.

#include "fitting/approximate/fit_points.hpp"

#include "curve/flattening.hpp"
#include "curve/invalid_segment.hpp"
#include "curve/segment_evaluator.hpp"
#include "fitting/approximate/fit_polyline.hpp"
#include "fitting/approximate/measured_points.hpp"
#include "fitting/denoise/lines_and_arcs.hpp"
#include "phspline/fitting/interpolate_quintic.hpp"

namespace phspline {

using namespace detail;

namespace {

/// A search for lines and arcs needs this many points for each arc that it starts from.
constexpr std::size_t fewest_points_for_arc = 4;

/// The spline through samples, with no corners but theirs. Interpolation takes some turns for
/// corners whatever its corner angle, as where straight runs meet. If it has, this interpolates
/// again with the mean of the two sides' tangents at each point.
Contour spline_through(const PreparedPolyline<2>& prepared, const auto& interpolator) {
  const std::vector<Point>& points = prepared.samples.points;
  InterpolateOptions options{.closed = prepared.closed, .tangents = Tangents::shape};
  options.start_tangent = prepared.samples.start_tangent;
  options.end_tangent = prepared.samples.end_tangent;
  options.corners = prepared.samples.corners;
  options.corner_angle = pi;
  options.resolution = prepared.precision.resolution;
  options.noise = prepared.precision.noise;
  const auto [first_try, report, warnings] = interpolator(points, options);
  Contour curve = first_try;
  if (curve.corners().size() + (options.closed ? 0 : 2) <= options.corners.size()) return curve;
  const std::size_t count = curve.segment_count();
  for (std::size_t point = 0; point < points.size(); ++point) {
    const std::size_t knot = report.spans.knot_of(point);
    const bool is_seam = knot % count == 0 && options.closed;
    const Vector arriving = curve.segment(is_seam ? count - 1 : std::max<std::size_t>(knot, 1) - 1)
                                .tangent(knot > 0 || is_seam ? 1 : 0);
    const Vector leaving = knot < count ? curve.segment(knot).tangent(0) : arriving;
    const Vector sum = arriving + leaving;
    options.given_tangents.push_back(sum.norm() > 1e-6 ? sum : Vector(-arriving.y(), arriving.x()));
  }
  options.tangents = Tangents::given;
  const auto [second_try, second_report, second_warnings] = interpolator(points, options);
  return second_try;
}

class PlaneFitter final : public SegmentFitter<2> {
 public:
  explicit PlaneFitter(SegmentFamily family) : family_(family) {}

  double fit(PreparedPolyline<2>& prepared, const FitOptions& options) override {
    fitted_ = {.closed = prepared.closed, .rounding = prepared.rounding};
    if (!prepared.samples.are_all_needed) {
      PolylineFit<SectionFit> whole = fit_polyline(prepared, family_, options);
      fitted_.segments = std::move(whole.fit.segments);
      fitted_.corners = std::move(whole.corners);
      fitted_.report.deviation = whole.fit.deviation;
    }
    if (!prepared.samples.points.empty()) prefer_interpolant(prepared, options);
    return fitted_.report.deviation;
  }

  /// Arcs are fitted to the points themselves (denoise/lines_and_arcs.cpp).
  bool fit_own_model(std::span<const Point> points, const FairCurve<2>& curve,
                     const FitOptions& options) override {
    if (family_ != SegmentFamily::arcs || !curve.vertex_of_point.empty()) return false;
    // The fair curve ripples by its standard error, which the first guess need not follow. A pin
    // makes the guess begin where the fair curve does.
    CleanedPoints<2> cleaned = vertices_of(curve);
    cleaned.pinned = {0};
    fit_cleaned<2>(cleaned, {{}, options}, std::max(*options.tolerance, curve.standard_error),
                   *this);
    if (fewest_points_for_arc * fitted_.segments.size() > points.size()) return false;
    const std::optional<Contour> fewest = fit_lines_and_arcs(points, curve, fitted_.to_contour());
    if (fewest) take(*fewest);
    return fewest.has_value();
  }

  [[nodiscard]] std::vector<Point> flattened(double tolerance) const override {
    std::vector<Point> vertices = detail::flattened(fitted_.to_contour(), tolerance);
    if (fitted_.closed && vertices.back() != vertices.front()) vertices.push_back(vertices.front());
    return vertices;
  }

  FittedCurve result(FitSummary summary) {
    fitted_.report = std::move(summary.report);
    fitted_.warnings = std::move(summary.warnings);
    return std::move(fitted_);
  }

 private:
  void take(const Contour& curve, double deviation = 0) {
    fitted_ = {curve.segments(),
               {curve.corners().begin(), curve.corners().end()},
               curve.is_closed(),
               curve.rounding(),
               {.deviation = deviation}};
  }

  /// Arcs cannot interpolate, so they are fitted to that spline if no other fit was made.
  void prefer_interpolant(const PreparedPolyline<2>& prepared, const FitOptions& options) {
    const auto would_replace = [&](std::size_t segment_count) {
      return prepared.samples.are_all_needed ||
             (family_ != SegmentFamily::arcs && segment_count <= fitted_.segments.size());
    };
    // It has at least one segment for each gap, so it need not be made to rule it out.
    if (!would_replace(prepared.samples.points.size() - 1)) return;
    const Contour through = is_quintic(family_) ? spline_through(prepared, interpolate_quintic)
                                                : spline_through(prepared, interpolate);
    if (family_ == SegmentFamily::arcs) {
      const ContourFitResult arcs =
          fit_arcs(through, {.tolerance = options.tolerance.value_or(prepared.tolerance),
                             .effort = options.effort,
                             .threads = options.threads});
      take(arcs.contour, arcs.report.deviation);
    } else if (would_replace(through.segment_count())) {
      take(through);
    }
  }

  SegmentFamily family_;
  FittedCurve fitted_;
};

}  // namespace

FittedCurve detail::fit_points(std::span<const Point> points, const FitOptions& options,
                               SegmentFamily family) {
  PlaneFitter fitter(family);
  return fitter.result(
      fit_exact<2>({points, options, options.start_tangent, options.end_tangent}, fitter));
}

FittedCurve detail::fit_measured_points(std::span<const Point> points, const FitOptions& options,
                                        SegmentFamily family) {
  PlaneFitter fitter(family);
  return fitter.result(
      fit_measured<2>({points, options, options.start_tangent, options.end_tangent}, fitter));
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

FitResult fit(std::span<const Point> points, const FitOptions& options) {
  const FittedCurve fitted = fit_measured_points(points, options, SegmentFamily::cubics);
  return {fitted.to_spline(), fitted.report, fitted.warnings};
}

ContourFitResult fit_arcs(std::span<const Point> points, const FitOptions& options) {
  const FittedCurve fitted = fit_measured_points(points, options, SegmentFamily::arcs);
  return {fitted.to_contour(), fitted.report, fitted.warnings};
}

ContourFitResult fit_quintic(std::span<const Point> points, const FitOptions& options,
                             Continuity continuity) {
  const FittedCurve fitted = fit_measured_points(points, options, quintic_family(continuity));
  return {fitted.to_contour(), fitted.report, fitted.warnings};
}

}  // namespace phspline
