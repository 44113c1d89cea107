// Fitting points as they were measured: rounded, noisy, pausing, and with outliers. Every fit of
// the caller's points enters here, and fit_points.cpp then makes the segments.
//
// 1. Analyse the points (analysis/point_analysis.cpp).
// 2. If their errors are a fair part of the tolerance or of their spacing, recover the shape behind
//    them, the fair curve (denoise/fair_curve.cpp). Bend it until it is within some distance r of
//    every point, where r is less than the tolerance (denoise/within_tolerance.cpp). If the errors
//    are smaller, or the tolerance is within the noise, only replace each pause by its mean. Then r
//    is the furthest that this moves a point.
// 3. Fit those cleaned points within the tolerance less r. By the triangle inequality, the two
//    distances add up to the bound that is reported.
// 4. Check that bound on the caller's points (order_check.cpp).
//
// With `denoise`, the recovered shape is fitted as it is (denoised_fit.cpp).

#include "curve/checks.hpp"
#include "curve/number_text.hpp"
#include "fitting/analysis/diagnosis.hpp"
#include "fitting/analysis/sampling.hpp"
#include "fitting/approximate/fit_points.hpp"
#include "fitting/approximate/gap_filling.hpp"
#include "fitting/approximate/order_check.hpp"
#include "phspline/error.hpp"

namespace phspline {

using namespace detail;

namespace {

/// The fitter's own smoothing copes with errors whose standard deviation is under these parts of
/// the tolerance and of the spacing. On varied shapes, rounding of that size then costs a sixth
/// more segments than the fair curve needs, and noise none.
constexpr double harmless_in_tolerance = 1.0 / 14;
constexpr double harmless_in_spacing = 1.0 / 6;

/// In tolerances, and in typical edges. A polyline with an edge longer than both may be meant to be
/// straight there, and is fitted as it is.
constexpr double longest_cleaned_edge = 20;
constexpr double longest_edge_in_spacings = 4;

/// Points that scatter by more than this many times what their rounding explains are sparse. The
/// shape then hides the rounding, and there is nothing to average.
constexpr double sparse_scatter_ratio = 3;

/// Cleaning may use 95% of the tolerance. With this many times `FitScales::least_tolerance`, which
/// has a factor of two to spare, the rest is still enough for a fit.
constexpr double least_tolerance_for_cleaning = 16;

/// A tolerance under this part of the points' largest error earns a warning. For noise alone that
/// is 2.4 standard deviations, which one point in 60 exceeds.
constexpr double warned_tolerance_in_errors = 0.6;

void check_point_options(std::size_t count, const FitOptions& options) {
  for (const std::size_t point : options.pinned) check_index(point, count, "point");
  for (const std::size_t point : options.corners) check_index(point, count, "point");
  if (options.cutoff && !(*options.cutoff > 0 && std::isfinite(*options.cutoff)))
    throw InvalidArgument("the cutoff must be finite and above zero, not " +
                          to_text(*options.cutoff));
  const bool denoises = options.denoise || options.cutoff;
  if (denoises && options.as != FitAs::points)
    throw InvalidArgument("only samples can be denoised: a polyline is the design itself");
  if (options.weights.empty()) return;
  if (!denoises) throw InvalidArgument("weights apply only when points are denoised");
  if (options.weights.size() != count) {
    throw InvalidArgument(std::to_string(options.weights.size()) + " weights were given for " +
                          std::to_string(count) + " points");
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (!(options.weights[i] >= 0 && std::isfinite(options.weights[i])))
      throw InvalidPoint(i, "its weight must be finite and not negative");
  }
  if (std::count_if(options.weights.begin(), options.weights.end(),
                    [](double w) { return w > 0; }) < 2)
    throw InvalidArgument("at least two points must have a weight above zero");
}

/// Whether step 2 should recover the shape.
bool errors_matter(const PointAnalysis& analysis, FitAs as, double tolerance) {
  const std::span<const Point> points = analysis.points();
  const Precision& precision = analysis.precision();
  const double sigma = standard_deviation(precision);
  if (analysis.vertices().size() < fewest_points_with_noise || sigma == 0 || sigma > tolerance)
    return false;
  const double spacing = typical_spacing(points);
  if (sigma < harmless_in_tolerance * tolerance && sigma < harmless_in_spacing * spacing)
    return false;
  if (precision.noise == 0 && analysis.scatter().deviation > sparse_scatter_ratio * sigma)
    return false;
  const double longest =
      std::max(longest_cleaned_edge * tolerance, longest_edge_in_spacings * spacing);
  return as == FitAs::points ||
         std::adjacent_find(points.begin(), points.end(), [&](const Point& from, const Point& to) {
           return (to - from).squaredNorm() > longest * longest;
         }) == points.end();
}

/// Steps 2 and 3 with the fair curve, unless it cannot be brought near enough to the points.
std::optional<FittedCurve> fit_near_fair_curve(const PointAnalysis& analysis, FitOptions options,
                                               double tolerance, SegmentFamily family) {
  std::vector<Point> vertices;
  Measurements<2> measurements = measurements_of(analysis, options, vertices);
  if (!analysis.is_closed()) measurements.pinned.insert({0, vertices.size() - 1});
  if (options.start_tangent || options.end_tangent) measurements.pinned.insert(0);
  measurements.trims_overrun = measurements.needs_standard_error = false;
  // The fit is left at least a quarter of the tolerance, as a rule.
  measurements.tolerance = tolerance / 4;
  const FairCurve<2> curve = fit_fair_curve(measurements);
  if (curve.makes_detours || !(curve.lengths.back() > 4 * tolerance)) return std::nullopt;
  std::optional<CleanedPoints> cleaned =
      held_within_tolerance(curve, vertices, options.as, tolerance);
  if (!cleaned) return std::nullopt;
  cleaned->error += 2 * analysis.scale() * analysis.rounding();
  // The points were paired with places between the vertices, so the edges must be kept to too.
  const bool has_gaps = options.as == FitAs::points;
  options.as = FitAs::polyline;
  options.resolution = options.noise = 0;
  FittedCurve fitted = fit_cleaned(*cleaned, options, tolerance, family);
  StrayingGap worst(tolerance);
  for (const auto& gap : curve.gaps) worst.add(to_complex(gap.start), gap.chord, gap.height);
  if (has_gaps) worst.warn(fitted.warnings);
  const double resolution = analysis.precision().resolution;
  fitted.report.precision = analysis.precision();
  if (!measurements.prior.deviation)
    fitted.report.precision.noise = noise_beyond_rounding(curve.noise, resolution);
  return fitted;
}

/// Steps 2 to 4.
FittedCurve fit_within_tolerance(const PointAnalysis& analysis, FitOptions options,
                                 const FitScales& scales, SegmentFamily family) {
  const auto checked = [&](FittedCurve fitted) {
    if (!holds_for_points(fitted, analysis.points(), scales.tolerance))
      throw InternalError(
          "a fit of cleaned points does not pass all the given ones in their order");
    return fitted;
  };
  const bool has_room = scales.tolerance > least_tolerance_for_cleaning * scales.least_tolerance;
  if (has_room && errors_matter(analysis, options.as, scales.tolerance)) {
    if (auto fitted = fit_near_fair_curve(analysis, options, scales.tolerance, family))
      return checked(std::move(*fitted));
  }

  const Precision& precision = analysis.precision();
  options.resolution = precision.resolution;
  options.noise = precision.noise;
  FittedCurve fitted = has_room && !analysis.pauses().empty()
                           ? checked(fit_cleaned(without_pauses(analysis, options), options,
                                                 scales.tolerance, family))
                           : fit_analysed(analysis, options, scales, family);
  fitted.report.precision = precision;
  if (options.as == FitAs::points &&
      scales.tolerance < warned_tolerance_in_errors * largest_error(precision) &&
      errors_dominate_curvature(analysis.points(), precision)) {
    fitted.warnings.push_back({WarningKind::tolerance_below_noise,
                               {},
                               "the points scatter by up to about " +
                                   to_text(largest_error(precision), 2) + ", so a curve within " +
                                   to_text(scales.tolerance, 3) +
                                   " follows their errors; raise the tolerance, or denoise them"});
  }
  return fitted;
}

}  // namespace

FittedCurve detail::fit_cleaned(const CleanedPoints& cleaned, const FitOptions& options,
                                double tolerance, SegmentFamily family) {
  std::vector<Point> points = cleaned.points;
  FitOptions exact = options;
  exact.tolerance = rest_of_tolerance(tolerance, cleaned.error);
  exact.closed = cleaned.closed;
  exact.pinned = cleaned.pinned;
  exact.corners = cleaned.corners;
  const std::size_t first = cleaned.first.value_or(0);
  std::rotate(points.begin(), points.begin() + static_cast<std::ptrdiff_t>(first), points.end());
  for (std::vector<std::size_t>* indices : {&exact.corners, &exact.pinned}) {
    for (std::size_t& index : *indices) index = (index + points.size() - first) % points.size();
  }
  FittedCurve fitted = fit_points(points, exact, family);
  fitted.report.deviation += cleaned.error;
  return fitted;
}

FittedCurve detail::fit_measured_points(std::span<const Point> points, const FitOptions& options,
                                        SegmentFamily family) {
  const FitScales scales = checked_scales(points, options);
  check_point_options(points.size(), options);
  FittedCurve fitted;
  if (options.denoise || options.cutoff) {
    fitted = fit_denoised(points, options, family);
  } else {
    PointErrors errors = find_errors(points, options.resolution, options.noise);
    // A polyline is the design, so a roughness that the tolerance does not cover is meant.
    Precision& precision = errors.precision;
    if (options.as == FitAs::polyline && !options.noise && 2 * precision.noise > scales.tolerance)
      precision.noise = 0;
    if (options.as == FitAs::polyline && !options.resolution &&
        largest_error({precision.resolution}) > scales.tolerance)
      precision.resolution = 0;
    fitted = fit_within_tolerance(analyse_for_fit(points, errors, options, scales.tolerance),
                                  options, scales, family);
    fitted.report.tolerance = options.tolerance.value_or(scales.tolerance);
  }
  if (options.as == FitAs::points) {
    if (const auto warning = diagnose_samples(points))
      fitted.warnings.insert(fitted.warnings.begin(), *warning);
  }
  return fitted;
}

FitResult fit(std::span<const Point> points, const FitOptions& options) {
  const FittedCurve fitted = fit_measured_points(points, options, SegmentFamily::cubics);
  return {fitted.to_spline(), fitted.report, fitted.warnings};
}

ContourFitResult fit_arcs(std::span<const Point> points, const FitOptions& options) {
  const FittedCurve fitted = fit_measured_points(points, options, SegmentFamily::arcs);
  return {fitted.to_contour(), fitted.report, fitted.warnings};
}

}  // namespace phspline
