// Fitting points in any dimension, as they were measured: rounded, noisy, pausing, and with
// outliers. Start reading the fitter here. The terms are defined in fit_target.hpp.
//
// 1. Analyse the points (analysis/point_analysis.cpp).
// 2. If their errors are a fair part of the tolerance or of their spacing, recover the shape behind
//    them, the fair curve (denoise/fair_curve.cpp). Bend it until it is within some distance r of
//    every point, where r is less than the tolerance (denoise/within_tolerance.cpp). If the errors
//    are smaller, or the tolerance is within the noise, only replace each pause by its mean. Then r
//    is the furthest that this moves a point.
// 3. Prepare the polyline of those cleaned points (prepared_polyline.cpp), and fit it within the
//    tolerance less r (fit_points.cpp, or space/fit.cpp). By the triangle inequality, the two
//    distances add up to the bound that is reported.
// 4. If any point was moved or added, check that bound on the caller's points (order_check.hpp).
//
// With `FitAs::points`, step 3 inserts vertices off the edges, in gaps and at the apexes of
// corners. So the bound then covers the points themselves, but not the chords between them. With
// `denoise`, the recovered shape is fitted as it is (denoised_fit.cpp).

#include "fitting/approximate/measured_points.hpp"

#include <utility>

#include "curve/checks.hpp"
#include "curve/vector_checks.hpp"
#include "fitting/analysis/diagnosis.hpp"
#include "fitting/analysis/sampling.hpp"
#include "fitting/approximate/gap_filling.hpp"
#include "fitting/approximate/order_check.hpp"

namespace phspline::detail {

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
template <int D>
bool errors_matter(const BasicPointAnalysis<D>& analysis, FitAs as, double tolerance) {
  const std::span<const Vec<D>> points = analysis.points();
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
         std::adjacent_find(points.begin(), points.end(),
                            [&](const Vec<D>& from, const Vec<D>& to) {
                              return (to - from).squaredNorm() > longest * longest;
                            }) == points.end();
}

/// The points with each pause replaced by its mean. Every point of a pause is within some distance
/// of that mean, and so is the polyline through them, which bounds the change.
template <int D>
CleanedPoints<D> without_pauses(const BasicPointAnalysis<D>& analysis, const FitOptions& options) {
  CleanedPoints<D> cleaned{.closed = analysis.is_closed()};
  std::vector<std::size_t> new_index(analysis.vertices().size());
  auto pause = analysis.pauses().begin();
  for (std::size_t vertex = 0; vertex < new_index.size();) {
    const bool is_pause = pause != analysis.pauses().end() && pause->first == vertex;
    const std::size_t size = is_pause ? pause++->size() : 1;
    const Spread<D> spread = spread_of(analysis.vertices().subspan(vertex, size));
    new_index[vertex] = cleaned.points.size();
    cleaned.points.emplace_back(analysis.scale() * spread.mean);
    cleaned.error = std::max(cleaned.error, analysis.scale() * spread.radius);
    vertex += size;
  }
  if (!cleaned.closed) cleaned.points.back() = analysis.points().back();
  const auto index_of = [&](std::size_t point) {
    return new_index[static_cast<std::size_t>(analysis.vertex_of(point))];
  };
  for (const std::size_t point : options.pinned) cleaned.pinned.push_back(index_of(point));
  for (const std::size_t point : options.corners) cleaned.corners.push_back(index_of(point));
  return cleaned;
}

/// Steps 2 and 3 with the fair curve, unless it cannot be brought near enough to the points.
template <int D>
std::optional<FitSummary> fit_near_fair_curve(const BasicPointAnalysis<D>& analysis,
                                              PointsToFit<D> given, double tolerance,
                                              SegmentFitter<D>& fitter) {
  Measurements<D> measurements = measurements_of(analysis, given);
  if (!analysis.is_closed()) measurements.pinned.insert({0, measurements.points.size() - 1});
  if (given.start_tangent || given.end_tangent) measurements.pinned.insert(0);
  measurements.is_for_every_point = true;
  // The fit is left at least a quarter of the tolerance, as a rule.
  measurements.tolerance = tolerance / 4;
  const FairCurve<D> curve = fit_fair_curve(measurements);
  if (curve.makes_detours || !(curve.lengths.back() > 4 * tolerance)) return std::nullopt;
  FitOptions& options = given.options;
  auto cleaned = held_within_tolerance<D>(curve, measurements.points, options.as, tolerance);
  if (!cleaned) return std::nullopt;
  cleaned->error += 2 * analysis.scale() * analysis.rounding();
  // The points were paired with places between the vertices, so the edges must be kept to too.
  const bool has_gaps = std::exchange(options.as, FitAs::polyline) == FitAs::points;
  options.resolution = options.noise = 0;
  FitSummary summary = fit_cleaned(std::move(*cleaned), given, tolerance, fitter);
  StrayingGap<D> worst(tolerance);
  for (const HermiteCubic<D>& gap : curve.gaps) worst.add(gap);
  if (has_gaps) worst.warn(summary.warnings);
  Precision& precision = summary.report.precision = analysis.precision();
  if (!measurements.prior.deviation)
    precision.noise = noise_beyond_rounding(curve.noise, precision.resolution);
  return summary;
}

/// Step 4. It may pass a curve that misses by up to a twentieth of the tolerance more.
template <int D>
FitSummary checked_in_order(FitSummary summary, const BasicPointAnalysis<D>& analysis,
                            const FitScales& scales, const SegmentFitter<D>& fitter) {
  const double flattening = checking_share * scales.tolerance;
  if (!passes_in_order<D>(fitter.flattened(flattening), analysis.is_closed(), analysis.points(),
                          summary.report.deviation + flattening + 4 * scales.rounding))
    throw InternalError("a fit does not pass all its points in their order");
  return summary;
}

/// Steps 2 to 4.
template <int D>
FitSummary fit_within_tolerance(const BasicPointAnalysis<D>& analysis, PointsToFit<D> given,
                                const FitScales& scales, SegmentFitter<D>& fitter) {
  FitOptions& options = given.options;
  const bool has_room = scales.tolerance > least_tolerance_for_cleaning * scales.least_tolerance;
  if (has_room && errors_matter(analysis, options.as, scales.tolerance)) {
    if (const auto summary = fit_near_fair_curve(analysis, given, scales.tolerance, fitter))
      return checked_in_order(*summary, analysis, scales, fitter);
  }

  const Precision& precision = analysis.precision();
  options.resolution = precision.resolution;
  options.noise = precision.noise;
  FitSummary summary = has_room && !analysis.pauses().empty()
                           ? checked_in_order(fit_cleaned(without_pauses(analysis, options), given,
                                                          scales.tolerance, fitter),
                                              analysis, scales, fitter)
                           : fit_analysed(analysis, given, scales, fitter);
  summary.report.precision = precision;
  if (options.as == FitAs::points &&
      scales.tolerance < warned_tolerance_in_errors * largest_error(precision) &&
      errors_dominate_curvature(analysis.points(), precision)) {
    summary.warnings.push_back({WarningKind::tolerance_below_noise,
                                {},
                                "the points scatter by up to about " +
                                    to_text(largest_error(precision), 2) + ", so a curve within " +
                                    to_text(scales.tolerance, 3) +
                                    " follows their errors; raise the tolerance, or denoise them"});
  }
  return summary;
}

}  // namespace

template <int D>
Measurements<D> measurements_of(const BasicPointAnalysis<D>& analysis,
                                const PointsToFit<D>& given) {
  const FitOptions& options = given.options;
  std::vector<Vec<D>> vertices(analysis.vertices().begin(), analysis.vertices().end());
  for (Vec<D>& vertex : vertices) vertex *= analysis.scale();
  if (!analysis.is_closed()) vertices.back() = analysis.points().back();
  const double resolution = analysis.precision().resolution;
  // Noise of several percent of the extent is beyond the estimate of scatter, but no shape turns
  // back at every other point.
  const bool is_random =
      analysis.scatter().is_random ||
      (vertices.size() >= fewest_points_with_noise && share_of_reversals<D>(vertices) > 0.4);
  Measurements<D> measurements{
      .points = vertices,
      .closed = analysis.is_closed(),
      .prior = {std::nullopt, resolution, options.cutoff.value_or(0), is_random},
      .corner_angle = options.corner_angle};
  // With a cutoff, even exact points have errors: their fine detail.
  if (options.noise && !(options.cutoff && *options.noise == 0))
    measurements.prior.deviation = standard_deviation({resolution, *options.noise});
  const auto vertex_of = [&](std::size_t point) {
    return static_cast<std::size_t>(analysis.vertex_of(point));
  };
  for (const std::size_t point : options.pinned) measurements.pinned.insert(vertex_of(point));
  for (const std::size_t point : options.corners) measurements.corners.insert(vertex_of(point));
  // A repeat is the same measurement again, and adds nothing.
  if (!options.weights.empty()) measurements.weights.resize(vertices.size());
  for (std::size_t point = 0; point < options.weights.size(); ++point) {
    double& weight = measurements.weights[vertex_of(point)];
    weight = std::max(weight, options.weights[point]);
  }

  std::optional<Vec<D>>& start = measurements.start_tangent;
  std::optional<Vec<D>>& end = measurements.end_tangent;
  if (given.start_tangent) start = unit_tangent(*given.start_tangent, 0);
  if (given.end_tangent) end = unit_tangent(*given.end_tangent, analysis.point_count() - 1);
  if (analysis.is_closed() && start && end && (*start - *end).norm() > smooth_joint_angle)
    measurements.corners.insert(0);
  return measurements;
}

template <int D>
FitSummary fit_analysed(const BasicPointAnalysis<D>& analysis, const PointsToFit<D>& given,
                        const FitScales& scales, SegmentFitter<D>& fitter) {
  PreparedPolyline<D> prepared = prepare_polyline(analysis, given, scales);
  FitSummary summary;
  summary.warnings = prepared.warnings;
  summary.report.tolerance = given.options.tolerance.value_or(scales.tolerance);
  summary.report.deviation = fitter.fit(prepared, given.options);
  return prepared.is_unchanged ? summary : checked_in_order(summary, analysis, scales, fitter);
}

template <int D>
FitSummary fit_exact(const PointsToFit<D>& given, SegmentFitter<D>& fitter) {
  const FitScales scales = checked_scales(given);
  const PointErrors errors{{given.options.resolution.value_or(0), given.options.noise.value_or(0)}};
  return fit_analysed(analyse_for_fit(given, errors, scales.tolerance), given, scales, fitter);
}

template <int D>
FitSummary fit_cleaned(CleanedPoints<D> cleaned, PointsToFit<D> given, double tolerance,
                       SegmentFitter<D>& fitter) {
  std::vector<Vec<D>>& points = cleaned.points;
  std::rotate(points.begin(), points.begin() + static_cast<Vertex>(cleaned.first), points.end());
  for (std::vector<std::size_t>* indices : {&cleaned.corners, &cleaned.pinned}) {
    for (std::size_t& index : *indices)
      index = (index + points.size() - cleaned.first) % points.size();
  }
  given.points = points;
  given.options.tolerance = rest_of_tolerance(tolerance, cleaned.error);
  given.options.closed = cleaned.closed;
  given.options.pinned = cleaned.pinned;
  given.options.corners = cleaned.corners;
  FitSummary summary = fit_exact(given, fitter);
  summary.report.deviation += cleaned.error;
  return summary;
}

template <int D>
FitSummary fit_measured(const PointsToFit<D>& given, SegmentFitter<D>& fitter) {
  const FitOptions& options = given.options;
  const FitScales scales = checked_scales(given);
  check_point_options(given.points.size(), options);
  FitSummary summary;
  if (options.denoise || options.cutoff) {
    summary = fit_denoised(given, scales, fitter);
  } else {
    PointErrors errors = find_errors(given.points, options.resolution, options.noise);
    // A polyline is the design, so a roughness that the tolerance does not cover is meant.
    Precision& precision = errors.precision;
    if (options.as == FitAs::polyline && !options.noise && 2 * precision.noise > scales.tolerance)
      precision.noise = 0;
    if (options.as == FitAs::polyline && !options.resolution &&
        largest_error({precision.resolution}) > scales.tolerance)
      precision.resolution = 0;
    summary = fit_within_tolerance(analyse_for_fit(given, errors, scales.tolerance), given, scales,
                                   fitter);
    summary.report.tolerance = options.tolerance.value_or(scales.tolerance);
  }
  if (options.as == FitAs::points) {
    if (const auto warning = diagnose_samples(given.points))
      summary.warnings.insert(summary.warnings.begin(), *warning);
  }
  return summary;
}

template Measurements<2> measurements_of(const BasicPointAnalysis<2>&, const PointsToFit<2>&);
template Measurements<3> measurements_of(const BasicPointAnalysis<3>&, const PointsToFit<3>&);
template FitSummary fit_analysed(const BasicPointAnalysis<2>&, const PointsToFit<2>&,
                                 const FitScales&, SegmentFitter<2>&);
template FitSummary fit_analysed(const BasicPointAnalysis<3>&, const PointsToFit<3>&,
                                 const FitScales&, SegmentFitter<3>&);
template FitSummary fit_cleaned(CleanedPoints<2>, PointsToFit<2>, double, SegmentFitter<2>&);
template FitSummary fit_cleaned(CleanedPoints<3>, PointsToFit<3>, double, SegmentFitter<3>&);
template FitSummary fit_exact(const PointsToFit<2>&, SegmentFitter<2>&);
template FitSummary fit_exact(const PointsToFit<3>&, SegmentFitter<3>&);
template FitSummary fit_measured(const PointsToFit<2>&, SegmentFitter<2>&);
template FitSummary fit_measured(const PointsToFit<3>&, SegmentFitter<3>&);

}  // namespace phspline::detail
