// Fitting points as they were measured: rounded, noisy, pausing, and with outliers. A pause is a
// run of points that wander round one place, as those of a probe at rest do. Every fit of the
// caller's points enters here, and fit_points.cpp then makes the segments.
//
// 1. Find how exact the points are, unless the caller has said (analysis/error_model.hpp).
// 2. If their errors are a fair part of the tolerance or of their spacing, recover the shape behind
//    them, the fair curve (denoise/fair_curve.cpp). Bend it until it is within some distance r of
//    every point, where r is less than the tolerance (denoise/within_tolerance.cpp). If the errors
//    are smaller, or the tolerance is within the noise, only replace each pause by its mean
//    (denoise/pauses.cpp). Then r is the furthest that this moves a point.
// 3. Fit those cleaned points within the tolerance less r (fit_points.cpp). By the triangle
//    inequality, the two distances add up to the bound that is reported.
//
// With `denoise`, the recovered shape is fitted as it is, and the residuals are reported.

#include "curve/checks.hpp"
#include "curve/number_text.hpp"
#include "fitting/approximate/fit_points.hpp"
#include "fitting/approximate/gap_filling.hpp"
#include "fitting/approximate/prepared_polyline.hpp"
#include "fitting/denoise/cleaned_points.hpp"
#include "fitting/denoise/residuals.hpp"
#include "phspline/error.hpp"

namespace phspline {

using namespace detail;

namespace {

/// The fitter's own smoothing copes with errors of up to this part of the tolerance, if their
/// standard deviation is also under this part of the spacing.
constexpr double harmless_in_tolerance = 1.0 / 10;
constexpr double harmless_in_spacing = 1.0 / 6;

/// Fewer points say too little about the shape behind them.
constexpr std::size_t fewest_points_to_clean = 16;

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

/// The part of the fair curve's expected error that its segments may add at their worst. Added in
/// squares, that makes it under 5% larger.
constexpr double conversion_share = 0.3;

/// The noise is estimated from the points that are left over once the shape has taken its degrees
/// of freedom. With five, it is known to about a third.
constexpr double fewest_spare_points = 5;

void check_point_options(std::size_t count, const FitOptions& options) {
  for (const std::size_t point : options.pinned) check_index(point, count, "point");
  for (const std::size_t point : options.corners) check_index(point, count, "point");
  if (options.denoise && options.as != FitAs::points)
    throw InvalidArgument("only samples can be denoised: a polyline is the design itself");
  if (options.weights.empty()) return;
  if (!options.denoise) throw InvalidArgument("weights apply only when points are denoised");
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
bool errors_matter(std::span<const Point> points, const FitOptions& options,
                   const Precision& precision, double tolerance) {
  const double sigma = standard_deviation(precision);
  if (points.size() < fewest_points_to_clean || sigma == 0 || sigma > tolerance) return false;
  const double spacing = typical_spacing(points);
  if (largest_error(precision) < harmless_in_tolerance * tolerance &&
      sigma < harmless_in_spacing * spacing)
    return false;
  if (precision.noise == 0 &&
      measure_scatter(points, precision.resolution).deviation > sparse_scatter_ratio * sigma)
    return false;
  const double longest =
      std::max(longest_cleaned_edge * tolerance, longest_edge_in_spacings * spacing);
  return options.as == FitAs::points ||
         std::adjacent_find(points.begin(), points.end(), [&](const Point& from, const Point& to) {
           return (to - from).squaredNorm() > longest * longest;
         }) == points.end();
}

/// Makes a closed curve begin at `vertex`.
void rotate_to(std::size_t vertex, CleanedPoints& cleaned) {
  const std::size_t size = cleaned.points.size();
  std::rotate(cleaned.points.begin(), cleaned.points.begin() + static_cast<std::ptrdiff_t>(vertex),
              cleaned.points.end());
  for (std::vector<std::size_t>* indices : {&cleaned.corners, &cleaned.pinned}) {
    for (std::size_t& index : *indices) index = (index + size - vertex) % size;
  }
}

/// Step 3. `as` describes the cleaned points, whatever the caller's were. `precision` is what
/// remains of the errors, which is nothing on a fair curve.
FittedCurve fit_cleaned(const CleanedPoints& cleaned, FitAs as, const FitOptions& options,
                        const Precision& precision, double tolerance, SegmentFamily family) {
  FittedCurve fitted = fit_points(cleaned.points,
                                  {.tolerance = tolerance - cleaned.error,
                                   .closed = cleaned.closed,
                                   .as = as,
                                   .effort = options.effort,
                                   .start_tangent = options.start_tangent,
                                   .end_tangent = options.end_tangent,
                                   .pinned = cleaned.pinned,
                                   .corners = cleaned.corners,
                                   .corner_angle = options.corner_angle,
                                   .threads = options.threads,
                                   .resolution = precision.resolution,
                                   .noise = precision.noise},
                                  family);
  // The sum can exceed the tolerance only by its own rounding.
  fitted.report.deviation = std::min(fitted.report.deviation + cleaned.error, tolerance);
  return fitted;
}

/// Whether the fair curve has anything to fit: noise as large as the shape leaves one point.
bool has_extent(const FairCurve& curve, double least) {
  return std::any_of(curve.vertices.begin(), curve.vertices.end(), [&](Complex vertex) {
    return magnitude(vertex - curve.vertices.front()) > least;
  });
}

/// Puts a smooth guess across each gap of a fair curve, as `fit_points` does between samples.
/// Returns false if the gaps are too many and too long for that.
bool bridge_gaps(FairCurve& curve, const FitScales& scales) {
  // The fit is left at least a quarter of the tolerance, as a rule.
  PreparedPolyline filled{.vertices = curve.vertices,
                          .closed = curve.closed,
                          .rounding = scales.rounding,
                          .tolerance = scales.tolerance / 4};
  if (curve.closed) filled.vertices.pop_back();
  if (std::adjacent_find(curve.vertices.begin(), curve.vertices.end()) != curve.vertices.end())
    return true;
  for (const std::size_t corner : curve.corners) filled.constraints[corner].is_corner = true;
  fill_gaps(filled, 0);
  if (curve.closed) filled.vertices.push_back(filled.vertices.front());
  if (filled.vertices.size() == curve.vertices.size()) return !filled.needs_every_point;

  std::vector<std::size_t> new_index;
  for (std::size_t i = 0; i < filled.vertices.size() && new_index.size() < curve.vertices.size();
       ++i) {
    if (filled.vertices[i] == curve.vertices[new_index.size()]) new_index.push_back(i);
  }
  const std::vector<double> indices(new_index.begin(), new_index.end());
  for (std::size_t k = 0; k < curve.places.size(); ++k)
    curve.places[k] = curve.length_at_place(k, indices);
  for (std::size_t& corner : curve.corners) corner = new_index[corner];
  for (auto& pin : curve.pinned_vertices) pin.second = new_index[pin.second];
  curve.vertices = std::move(filled.vertices);
  return true;
}

FittedCurve fit_denoised(std::span<const Point> points, const FitOptions& options,
                         const Precision& precision, const FitScales& scales,
                         SegmentFamily family) {
  FairCurve curve = fit_fair_curve(points, options, precision, scales.diagonal, scales.tolerance);
  if (!has_extent(curve, scales.least_tolerance))
    throw InvalidArgument("the points show no shape beyond a noise of " +
                          to_text(standard_deviation(curve.precision), 3));
  const double tolerance =
      std::min(std::max(conversion_share * curve.expected_error(), scales.least_tolerance),
               options.tolerance.value_or(infinity));
  CleanedPoints cleaned = vertices_of(curve);
  // A pin at the first vertex keeps the result's arc lengths in step with the fair curve's.
  const std::size_t start = curve.pinned_vertices.contains(0) ? curve.pinned_vertices[0] : 0;
  if (curve.closed) rotate_to(start, cleaned);
  cleaned.pinned.push_back(0);

  // Between the vertices of a fine polyline there is nothing to guess.
  const FitAs as = curve.has_chords ? FitAs::points : FitAs::polyline;
  FittedCurve fitted = fit_cleaned(cleaned, as, options, {}, tolerance, family);
  fitted.report.tolerance = tolerance;
  fitted.report.precision = curve.precision;
  fitted.report.outliers = std::move(curve.outliers);
  measure_residuals(fitted.to_contour(), curve, start, points, options, fitted.report);
  if (!options.noise &&
      static_cast<double>(points.size()) < curve.degrees_of_freedom + fewest_spare_points) {
    fitted.warnings.push_back(
        {WarningKind::suspect_input,
         {},
         "the points are too few to tell noise from shape; state the noise, if it is known"});
  }
  return fitted;
}

/// Points of weight 0 are taken out first, so that they affect no estimate. Those that the options
/// name stay.
FittedCurve fit_weighted(std::span<const Point> points, FitOptions options, SegmentFamily family) {
  const auto denoise = [&](std::span<const Point> used) {
    return fit_denoised(used, options, precision_of(used, options.resolution, options.noise),
                        checked_scales(used, options), family);
  };
  if (options.weights.empty()) return denoise(points);

  std::vector<bool> is_named(points.size());
  for (const std::vector<std::size_t>* named : {&options.pinned, &options.corners}) {
    for (const std::size_t point : *named) is_named[point] = true;
  }
  std::vector<std::size_t> original;
  std::vector<Point> kept;
  for (std::size_t i = 0; i < options.weights.size(); ++i) {
    if (options.weights[i] == 0 && !is_named[i]) continue;
    options.weights[kept.size()] = options.weights[i];
    original.push_back(i);
    kept.push_back(points[i]);
  }
  options.weights.resize(kept.size());
  for (std::vector<std::size_t>* named : {&options.pinned, &options.corners}) {
    for (std::size_t& point : *named) {
      point = static_cast<std::size_t>(std::lower_bound(original.begin(), original.end(), point) -
                                       original.begin());
    }
  }
  FittedCurve fitted = denoise(kept);
  for (std::size_t& outlier : fitted.report.outliers) outlier = original[outlier];
  return fitted;
}

/// Steps 2 and 3.
FittedCurve fit_within_tolerance(std::span<const Point> points, const FitOptions& options,
                                 Precision precision, const FitScales& scales,
                                 SegmentFamily family) {
  const bool has_room = scales.tolerance > least_tolerance_for_cleaning * scales.least_tolerance;
  if (has_room && errors_matter(points, options, precision, scales.tolerance)) {
    FairCurve curve = fit_fair_curve(points, options, precision, scales.diagonal, scales.tolerance);
    std::optional<CleanedPoints> cleaned;
    if (has_extent(curve, scales.tolerance) &&
        (options.as == FitAs::polyline || bridge_gaps(curve, scales)))
      cleaned = held_within_tolerance(curve, points, options.as, scales.tolerance);
    if (cleaned) {
      // A pinned first point must begin the result. Its vertex is the first in the list of pins.
      if (curve.closed && curve.pinned_vertices.contains(0))
        rotate_to(cleaned->pinned.front(), *cleaned);
      // The points were paired with places between the vertices, so the edges must be kept to too.
      FittedCurve fitted =
          fit_cleaned(*cleaned, FitAs::polyline, options, {}, scales.tolerance, family);
      fitted.report.precision = curve.precision;
      return fitted;
    }
  }

  const std::optional<CleanedPoints> cleaned =
      has_room ? without_pauses(points, options, scales.tolerance) : std::nullopt;
  FitOptions stated = options;
  stated.resolution = precision.resolution;
  stated.noise = precision.noise;
  FittedCurve fitted =
      cleaned ? fit_cleaned(*cleaned, options.as, options, precision, scales.tolerance, family)
              : fit_points(points, stated, scales, family);
  fitted.report.precision = precision;
  if (options.as == FitAs::points &&
      scales.tolerance < warned_tolerance_in_errors * largest_error(precision) &&
      errors_dominate_curvature(points, precision)) {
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

FittedCurve detail::fit_measured_points(std::span<const Point> points, const FitOptions& options,
                                        SegmentFamily family) {
  const FitScales scales = checked_scales(points, options);
  check_point_options(points.size(), options);
  if (options.denoise) {
    FittedCurve fitted = fit_weighted(points, options, family);
    if (!fitted.report.outliers.empty())
      fitted.warnings.push_back(outlier_warning(points, fitted.report.outliers));
    return fitted;
  }
  Precision precision = precision_of(points, options.resolution, options.noise);

  // A polyline is the design, so a roughness that the tolerance does not cover is meant.
  if (options.as == FitAs::polyline && !options.noise && 2 * precision.noise > scales.tolerance)
    precision.noise = 0;
  if (options.as == FitAs::polyline && !options.resolution &&
      largest_error({precision.resolution}) > scales.tolerance)
    precision.resolution = 0;
  FittedCurve fitted = fit_within_tolerance(points, options, precision, scales, family);
  fitted.report.tolerance = options.tolerance.value_or(scales.tolerance);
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
