// Fitting the shape behind noisy points, and telling what was assumed.
//
// 1. Take out the points of weight 0, so that they affect no estimate, and analyse the rest.
// 2. Points that are exact have no shape behind them but their own. They are fitted as samples,
//    within about their scatter.
// 3. Otherwise find the fair curve (denoise/fair_curve.cpp), and fit it within a part of its
//    standard error.
// 4. Measure the residuals on the result, and warn of what a user would not expect.

#include "curve/vector_checks.hpp"
#include "fitting/analysis/diagnosis.hpp"
#include "fitting/analysis/sampling.hpp"
#include "fitting/approximate/arc_length_polyline.hpp"
#include "fitting/approximate/gap_filling.hpp"
#include "fitting/approximate/measured_points.hpp"

namespace phspline::detail {

namespace {

// In diagonals of the bounding box.
constexpr double exact_scatter = 1e-6;     ///< Points that scatter by less need no model.
constexpr double negligible_noise = 1e-5;  ///< Also the loosest tolerance for exact points.
constexpr double finest_exact_tolerance = 1e-7;

/// Even the errors of points that were resampled fivefold show in their scatter, at a fiftieth of
/// their size. What a model takes for more noise than this is detail that it could not follow.
constexpr double most_noise_in_scatters = 100;

/// So is a correlated noise that most points do not share. The median error is 0.67 of a real one.
constexpr double least_median_residual = 0.25;

/// The noise is estimated from the points that are left over once the shape has taken its degrees
/// of freedom. With five, it is known to about a third.
constexpr double fewest_spare_points = 5;

/// A user expects a curve to stay within a few times the scatter that can be seen from one point to
/// the next, or that was stated. A miss under this part of the diagonal, a pixel of a plot, goes
/// unnoticed, and one over the next is a surprise whatever the scatter.
constexpr double expected_miss_in_scatters = 3;
constexpr double unnoticed_miss = 1e-3;
constexpr double surprising_miss = 1e-2;

/// A warning names no more of them. The report has them all.
constexpr std::size_t outliers_named = 20;

Warning outlier_warning(const Point& first, std::span<const std::size_t> outliers) {
  std::string list;
  for (const std::size_t i : outliers.first(std::min(outliers.size(), outliers_named)))
    list += (list.empty() ? "" : ", ") + std::to_string(i);
  if (outliers.size() > outliers_named) list += ", ...";
  return {WarningKind::outliers, first,
          outliers.size() == 1
              ? "point " + list + " was left out as an outlier"
              : std::to_string(outliers.size()) + " points were left out as outliers: " + list};
}

struct Foot {
  double distance = infinity;
  double s = 0;

  bool operator<(const Foot& other) const { return distance < other.distance; }
};

/// The closest point downhill from the arc length `s`.
template <int D>
Foot foot_near(const BasicArcLengthPolyline<D>& curve, const Vec<D>& point, double s) {
  Foot foot;
  double move = 0;
  for (int step = 0; step < 12; ++step) {
    const double next = curve.is_closed() ? s + move : std::clamp(s + move, 0.0, curve.length());
    const double place =
        next - (curve.is_closed() ? curve.length() * std::floor(next / curve.length()) : 0);
    const std::size_t edge = curve.edge_at(std::clamp(place, 0.0, curve.length()));
    const Vec<D> miss = point - to_vec(curve.at(place));
    if (miss.norm() < foot.distance) {
      foot = {miss.norm(), s = next};
      move = miss.dot(to_vec(curve.edge(edge)).normalized());
    } else {
      move /= 2;
    }
    // A step this short would change the distance by under 1e-4 of itself.
    if (std::abs(move) <= 0.01 * foot.distance) break;
  }
  return foot;
}

template <int D>
class DenoisedFitter {
 public:
  DenoisedFitter(const PointsToFit<D>& given, const FitScales& scales, SegmentFitter<D>& fitter)
      : given_(given),
        options_(given.options),
        fitter_(fitter),
        scales_(scales),
        exact_scales_(scales),
        analysis_(analyse()),
        measurements_(measurements_of(analysis_, given)),
        vertices_(measurements_.points) {}

  FitSummary fit() && {
    if (are_out_of_order<D>(vertices_)) {
      throw InvalidArgument(
          "the points show no shape: they jump about their whole extent, so either they are not in "
          "order along the curve, or their noise is as large as it is");
    }
    measurements_.tolerance = options_.tolerance;
    std::optional<FairCurve<D>> curve;
    if (!is_plainly_exact()) curve = fit_fair_curve(measurements_);
    if (!curve || curve->makes_detours || shows_exact_points(*curve)) {
      fit_as_exact();
    } else {
      fit_fair(*curve);
    }
    if (curve && curve->makes_detours) {
      fitted_.warnings.push_back({WarningKind::suspect_input,
                                  {},
                                  "the points are too erratic to be denoised, so the curve "
                                  "passes through each; a fit within a tolerance may do"});
    }
    fitted_.report.merged_points = analysis_.point_count() - vertices_.size();
    return std::move(fitted_);
  }

 private:
  BasicPointAnalysis<D> analyse() {
    const PointErrors errors = find_errors(given_.points, options_.resolution, options_.noise);
    const double scatter =
        errors.scatter.is_random ? largest_error(errors.precision) : errors.scatter.deviation;
    const double tolerance =
        std::max(std::clamp(scatter / scales_.diagonal, finest_exact_tolerance, negligible_noise) *
                     scales_.diagonal,
                 scales_.least_tolerance);
    exact_scales_.tolerance = std::min(tolerance, options_.tolerance.value_or(infinity));
    return analyse_for_fit(given_, errors, exact_scales_.tolerance);
  }

  [[nodiscard]] bool is_plainly_exact() const {
    // A closed curve or a line needs three points, and an estimate of their noise two more.
    if (vertices_.size() < (options_.noise ? 3 : 5)) return true;
    if (options_.cutoff) return false;
    if (options_.noise) return *measurements_.prior.deviation < exact_scatter * scales_.diagonal;
    return has_scatter() && visible_noise() < exact_scatter * scales_.diagonal;
  }

  [[nodiscard]] bool has_scatter() const { return analysis_.scatter().upper_quartile.has_value(); }

  [[nodiscard]] double visible_noise() const {
    return std::max({analysis_.scatter().deviation, analysis_.scatter().upper_quartile.value_or(0),
                     standard_deviation(analysis_.precision())});
  }

  [[nodiscard]] bool shows_exact_points(const FairCurve<D>& curve) const {
    if (options_.cutoff || options_.noise || !options_.weights.empty()) return false;
    // With so little noise, any slight misfit passes for an outlier or a corner. So the model is
    // kept only where it has simply passed through the points.
    if (std::max(curve.noise, standard_deviation(analysis_.precision())) <
        negligible_noise * scales_.diagonal)
      return !curve.outliers.empty() || !curve.corners.empty() ||
             curve.largest_residual > negligible_noise * scales_.diagonal;
    const bool misses_in_few_places =
        curve.median_residual < least_median_residual * curve.noise && curve.points_worth_one > 1 &&
        !analysis_.scatter().is_random && analysis_.precision().resolution < curve.noise;
    return has_scatter() &&
           (misses_in_few_places || curve.noise > most_noise_in_scatters * visible_noise());
  }

  /// Step 2. Even exact points may have a few that are plainly wrong.
  void fit_as_exact() {
    PointsToFit<D> exact = given_;
    exact.options.tolerance = exact_scales_.tolerance;
    std::vector<bool> is_wrong =
        find_bursts<D>(vertices_, analysis_.is_closed(), analysis_.precision().resolution);
    for (const std::set<std::size_t>* named : {&measurements_.pinned, &measurements_.corners}) {
      for (const std::size_t vertex : *named) is_wrong[vertex] = false;
    }
    std::vector<std::size_t> outliers;
    std::vector<double> places;
    CleanedPoints<D> kept{.closed = analysis_.is_closed()};
    for (std::size_t i = 0; i < vertices_.size(); ++i) {
      places.push_back(kept.points.empty()
                           ? 0
                           : places.back() +
                                 (is_wrong[i] ? 0 : (vertices_[i] - kept.points.back()).norm()));
      if (measurements_.pinned.contains(i)) kept.pinned.push_back(kept.points.size());
      if (measurements_.corners.contains(i)) kept.corners.push_back(kept.points.size());
      if (is_wrong[i]) {
        outliers.push_back(i);
      } else {
        kept.points.push_back(vertices_[i]);
      }
    }
    exact.options.resolution = analysis_.precision().resolution;
    exact.options.noise = analysis_.precision().noise;
    fitted_ = outliers.empty() ? fit_analysed(analysis_, exact, exact_scales_, fitter_)
                               : fit_cleaned(kept, exact, exact_scales_.tolerance, fitter_);
    fitted_.report.precision = analysis_.precision();
    const double closing = kept.closed ? (kept.points.back() - kept.points.front()).norm() : 0;
    measure_residuals(places, places.back() + closing, outliers);
  }

  /// Step 3.
  void fit_fair(const FairCurve<D>& curve) {
    const Precision& precision = analysis_.precision();
    if (!(spread_of<D>(curve.vertices).radius > scales_.least_tolerance))
      throw InvalidArgument("the points show no shape beyond a noise of " +
                            to_text(curve.noise, 3));
    const double tolerance =
        std::max(curve.tolerance, std::min(scales_.least_tolerance, scales_.tolerance));
    PointsToFit<D> exact = given_;
    exact.options.tolerance = tolerance;
    exact.options.as = FitAs::polyline;
    exact.options.corner_angle = pi;
    exact.options.resolution = exact.options.noise = 0;
    if (!fitter_.fit_own_model(vertices_, curve, exact.options))
      fitted_ = fit_cleaned(vertices_of(curve), exact, tolerance, fitter_);
    FitReport& report = fitted_.report;
    report.tolerance = tolerance;
    report.precision = {precision.resolution, options_.noise.value_or(noise_beyond_rounding(
                                                  curve.noise, precision.resolution))};
    report.correlated_points = curve.points_worth_one;
    report.overrun_points = curve.overrun;
    measure_residuals(curve.places, curve.lengths.back(), curve.outliers);
    add_warnings(curve);
  }

  /// Step 4. The places are arc lengths along a curve of the given length that is close to the
  /// result, and each search starts from one. The outliers, which are rising, are only listed.
  void measure_residuals(const std::vector<double>& places, double length,
                         const std::vector<std::size_t>& outliers) {
    FitReport& report = fitted_.report;
    for (const std::size_t vertex : outliers) {
      for (std::size_t point = analysis_.first_point(static_cast<Vertex>(vertex));
           point < analysis_.first_point(static_cast<Vertex>(vertex + 1)); ++point)
        report.outliers.push_back(point);
    }
    const auto is_used = [&](std::size_t vertex) {
      return !std::binary_search(outliers.begin(), outliers.end(), vertex);
    };
    // The largest residual is a bound, so this is added to it.
    const double flattening =
        std::max(0.1 * checking_share * report.tolerance, checking_share * scales_.least_tolerance);
    std::vector<PointOf<D>> flattened;
    for (const Vec<D>& vertex : fitter_.flattened(flattening))
      flattened.push_back(from_vec(vertex));
    const BasicArcLengthPolyline<D> result(std::move(flattened), analysis_.is_closed());
    std::size_t first = 0;
    const Vec<D> start = to_vec(result.vertex(0));
    for (std::size_t i = 0; result.is_closed() && i < vertices_.size(); ++i) {
      if (is_used(i) && (!is_used(first) || (vertices_[i] - start).squaredNorm() <
                                                (vertices_[first] - start).squaredNorm()))
        first = i;
    }
    const double origin = result.is_closed() ? places[first] : 0;
    double lead = 0;  // Of the last point's foot over its place.
    double used = 0;
    for (std::size_t k = 0; k < vertices_.size(); ++k) {
      const std::size_t i = (first + k) % vertices_.size();
      if (!is_used(i)) continue;
      const double place = (places[i] - origin) * (result.length() / length);
      Foot foot = foot_near(result, vertices_[i], place + lead);
      // At a cusp, the last search may have ended on the wrong side.
      const double step = (vertices_[i] - vertices_[i > 0 ? i - 1 : 1]).norm();
      for (const double other : {place, place + lead + step}) {
        if (foot.distance > 3 * report.mean_residual)
          foot = std::min(foot, foot_near(result, vertices_[i], other));
      }
      lead = foot.s - place;
      if (foot.distance > report.largest_residual) furthest_ = vertices_[i];
      report.largest_residual = std::max(report.largest_residual, foot.distance);
      report.mean_residual += (foot.distance - report.mean_residual) / ++used;
    }
    report.largest_residual += flattening;
  }

  void add_warnings(const FairCurve<D>& curve) {
    const FitReport& report = fitted_.report;
    StrayingGap<D> worst(report.tolerance);
    for (const HermiteCubic<D>& gap : curve.gaps) worst.add(gap);
    worst.warn(fitted_.warnings);
    if (!options_.noise && !options_.cutoff &&
        static_cast<double>(vertices_.size()) < curve.degrees_of_freedom + fewest_spare_points) {
      fitted_.warnings.push_back(
          {WarningKind::suspect_input,
           {},
           "the points are too few to tell noise from shape; state the noise, if it is known"});
    }
    const double seen = measurements_.prior.deviation.value_or(visible_noise());
    double expected = std::max(expected_miss_in_scatters * seen, unnoticed_miss * scales_.diagonal);
    if (!options_.noise) expected = std::min(expected, surprising_miss * scales_.diagonal);
    // No error of that scatter is ten times as large.
    const bool has_far_point =
        report.largest_residual > std::max(10 * seen, surprising_miss * scales_.diagonal);
    if (options_.cutoff || (options_.noise && !options_.weights.empty()) ||
        (report.mean_residual <= expected && !has_far_point))
      return;
    fitted_.warnings.push_back(
        {WarningKind::strays_from_points, Point(furthest_.x(), furthest_.y()),
         "the curve leaves the points by " + to_text(report.mean_residual, 2) +
             " on average and by up to " + to_text(report.largest_residual, 2) + ", near " +
             vector_text(furthest_) +
             "; if that is shape and not noise, state a smaller noise or fit within a tolerance"});
  }

  const PointsToFit<D>& given_;
  const FitOptions& options_;
  SegmentFitter<D>& fitter_;
  FitScales scales_;
  FitScales exact_scales_;  ///< For step 2.
  BasicPointAnalysis<D> analysis_;
  Measurements<D> measurements_;
  std::span<const Vec<D>> vertices_;
  FitSummary fitted_;
  Vec<D> furthest_ = Vec<D>::Zero();  ///< The point with the largest residual.
};

}  // namespace

template <int D>
FitSummary fit_denoised(const PointsToFit<D>& given, const FitScales& scales,
                        SegmentFitter<D>& fitter) {
  // Step 1. Points that the options name stay, with the least of the other weights.
  const std::span<const Vec<D>> points = given.points;
  const FitOptions& options = given.options;
  PointsToFit<D> used = given;
  FitOptions& of_kept = used.options;
  std::vector<std::size_t> original;
  std::vector<Vec<D>> kept;
  if (!options.weights.empty()) {
    of_kept.closed = options.closed || points.front() == points.back();
    double least = infinity;
    for (const double weight : options.weights)
      least = weight > 0 ? std::min(least, weight) : least;
    for (std::vector<std::size_t>* named : {&of_kept.pinned, &of_kept.corners}) {
      for (const std::size_t point : *named)
        of_kept.weights[point] = std::max(of_kept.weights[point], least);
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (of_kept.weights[i] == 0) continue;
      original.push_back(i);
      kept.push_back(points[i]);
    }
    used.points = kept;
    std::erase(of_kept.weights, 0);
    for (std::vector<std::size_t>* named : {&of_kept.pinned, &of_kept.corners}) {
      for (std::size_t& point : *named)
        point = static_cast<std::size_t>(std::lower_bound(original.begin(), original.end(), point) -
                                         original.begin());
    }
  }
  FitSummary fitted =
      DenoisedFitter<D>(used, kept.empty() ? scales : checked_scales(used), fitter).fit();
  std::vector<std::size_t>& outliers = fitted.report.outliers;
  if (!kept.empty()) {
    for (std::size_t& outlier : outliers) outlier = original[outlier];
  }
  if (!outliers.empty())
    fitted.warnings.push_back(outlier_warning(points[outliers[0]].template head<2>(), outliers));
  return fitted;
}

template FitSummary fit_denoised(const PointsToFit<2>&, const FitScales&, SegmentFitter<2>&);
template FitSummary fit_denoised(const PointsToFit<3>&, const FitScales&, SegmentFitter<3>&);

}  // namespace phspline::detail
