// One model of measured points. Start reading the denoiser here.
//
// Between its corners the curve is a spline with a prior on its roughness, and the errors may be
// correlated, uneven and heavy-tailed. One marginal likelihood (smoothing_problem.cpp) chooses the
// smoothing, the corners and the straight sides.
//
// 1. Start from the length along the blurred points (analysis/irregularities.cpp).
// 2. Estimate the errors along one smooth curve (noise_estimate.cpp, robust_weights.cpp). Its knots
//    are a few samples apart, since finer ones would follow errors that neighbours share.
// 3. Fit a finer pilot curve with those errors (smoother.cpp). The peaks of its curvature are the
//    candidates for corners.
// 4. Choose the corners (corner_choice.cpp). Corners have inflated the errors, so estimate those
//    again from the sides, and choose again.
// 5. Fit the sides, or without corners the whole curve, perhaps by time (steady_rate.cpp).
// 6. Make them meet in the corners and obey the caller's constraints (side_constraints.cpp).
//
// The constants of all these files were measured together, on random shapes with the errors of real
// instruments. docs/benchmarks.md has the result.

#include "fitting/denoise/shape_model.hpp"

#include <functional>
#include <numeric>

#include "curve/plane.hpp"
#include "fitting/analysis/irregularities.hpp"
#include "fitting/analysis/moving_sums.hpp"
#include "fitting/analysis/sampling.hpp"
#include "fitting/denoise/robust_weights.hpp"
#include "fitting/denoise/side_constraints.hpp"
#include "fitting/denoise/steady_rate.hpp"

namespace phspline::detail {

namespace {

/// With fewer samples the shape may need every one, and so gets several knots for each.
constexpr double fewest_dense_samples = 200;
constexpr double sparse_intervals_per_sample = 4;
constexpr double most_intervals_per_sample = 12;  ///< Where their spacing is uneven.

/// Step 2, for dense samples.
constexpr double samples_per_interval = 5;
constexpr double fewest_noise_intervals = 100;

/// In radians. A spline whose intervals turn by more has a misfit that would pass for noise.
constexpr double resolved_turn = 0.2;

/// Step 3. A corner must stand out from the bends beside it, however few the samples.
constexpr double fewest_pilot_intervals = 320;

/// In standard deviations. The rounding of a nearly level line makes long steps, which look like
/// shape. But it stays within 1.7 of the true line, and within this of the one that is fitted.
constexpr double staircase_reach = 2.8;

template <int D>
class ShapeFitter {
 public:
  explicit ShapeFitter(const ShapeProblem<D>& problem)
      : problem_(problem),
        count_(static_cast<double>(problem.points.size())),
        trust_(problem.points.size(), 1),
        rules_(problem.corners) {}

  ShapeModel<D> fit() && {
    start();
    estimate_errors();
    fit_pilot();
    Cuts cuts = candidate_cuts(curve_, rules_);
    cuts = choose_corners(curve_.samples, side_smoothing_, rules_, cuts);
    if (!cuts.empty()) {
      std::vector<SmoothFit<D>> sides = fit_sides(curve_.samples, side_smoothing_, rules_, cuts);
      estimate_errors_from_sides(sides, cuts);
      rules_.is_strict = true;
      cuts = choose_corners(curve_.samples, side_smoothing_, rules_, cuts);
    }
    if (cuts.empty()) {
      finish_smooth_curve();
    } else {
      finish_sides(cuts);
    }
    double information = 0;
    for (auto& side : model_.sides) {
      model_.degrees_of_freedom += side.fit.degrees_of_freedom();
      information +=
          std::accumulate(side.fit.samples.weights.begin(), side.fit.samples.weights.end(), 0.0);
    }
    model_.standard_error = std::sqrt((D - 1) * model_.degrees_of_freedom / information);
    for (const double trust : trust_) model_.is_outlier.push_back(trust == outlier_weight);
    constrain_sides(problem_, model_);
    return std::move(model_);
  }

 private:
  /// Step 1.
  void start() {
    Progress progress = find_progress<D>(problem_.points, problem_.closed);
    curve_.samples = {problem_.points, std::move(progress.places), problem_.weights, progress.lap};
    // Gaps do not count towards the spacing.
    const double length = curve_.samples.length();
    std::vector<double> steps(curve_.samples.size());
    std::adjacent_difference(curve_.samples.places.begin(), curve_.samples.places.end(),
                             steps.begin());
    const double longest = 4 * quantile_of(steps, 0.9);
    double covered = 0;
    for (const double step : steps) covered += std::min(step, longest);
    spacing_ = std::max(covered, length / 16) / count_;

    Smoothing& smoothing = curve_.smoothing;
    smoothing.spacing =
        count_ < fewest_dense_samples
            ? std::min(spacing_ / sparse_intervals_per_sample, quantile_of(steps, 0.1))
            : spacing_ * std::min(std::max(samples_per_interval, progress.blur / 2),
                                  count_ / fewest_noise_intervals);
    smoothing.spacing = std::max(smoothing.spacing, spacing_ / most_intervals_per_sample);
    smoothing.width = smoothing.base_width = std::max(progress.blur, 0.1) * spacing_;
    // A smoothing halves a sine wave that is 2π widths long.
    smoothing.least_width = problem_.prior.cutoff / (2 * pi);
    is_blurred_ = progress.blur > 0;
  }

  /// The median turn of the curve near the samples, in one knot interval.
  [[nodiscard]] double typical_turn() const {
    const std::vector<Vec<D>> turns = curve_.spline.turns();
    std::vector<double> found;
    found.reserve(curve_.samples.size());
    for (const double place : curve_.samples.places) {
      const std::size_t knot = curve_.spline.locate(place).interval;
      found.push_back(std::max(turns[knot].norm(), turns[(knot + 1) % turns.size()].norm()));
    }
    return median_of(found);
  }

  /// Step 2.
  void estimate_errors() {
    Smoothing& smoothing = curve_.smoothing;
    std::optional<NoiseEstimate> noise;
    const auto move_places = [&] {
      // A spline that follows the noise of dense samples would make their places worse.
      if (is_blurred_ || count_ < fewest_dense_samples ||
          smoothing.width > 0.7 * curve_.spline.spacing)
        curve_.update_places();
    };
    // The knots are halved until they resolve the curve, or are as close as the samples. A curve
    // that has doubled its length is chasing the noise, and would go on.
    const double longest = 2 * curve_.samples.length();
    const auto estimate = [&] {
      for (;; move_places()) {
        noise = model_.noise = estimate_noise(curve_, problem_.prior, noise);
        smoothing.profile = curve_.next_profile;
        if (smoothing.spacing <= 1.01 * spacing_ || curve_.samples.length() > longest ||
            !(typical_turn() > resolved_turn))
          return;
        smoothing.spacing /= 2;
      }
    };
    estimate();
    weigh(curve_.residuals);
    set_weights(1);
    curve_.adapt_spacing(infinity);
    move_places();
    estimate();
    count_detail_as_noise(curve_.residuals);
  }

  /// Detail under the cutoff may last for more samples than any correlation that was tried. The
  /// long-run variance is then read from the sums of the residuals over up to half its length.
  void count_detail_as_noise(const std::vector<Vec<D>>& residuals) {
    for (std::size_t reach = 1; 4 * static_cast<double>(reach) * spacing_ < problem_.prior.cutoff &&
                                8 * reach < residuals.size();
         reach *= 2) {
      std::vector<double> squares;
      for (const Vec<D>& sum : moving_sums(residuals, reach, problem_.closed))
        squares.push_back(sum.squaredNorm());
      // The median of a Gaussian's square is 0.455 of its mean.
      least_long_run_ = std::max(least_long_run_,
                                 median_of(squares) / (0.455 * static_cast<double>(2 * reach + 1)));
    }
  }

  /// Neighbours share much of their rounding, so it averages out three times less than noise does.
  [[nodiscard]] double grid_variance() const { return std::pow(problem_.prior.resolution, 2) / 4; }

  void weigh(std::vector<Vec<D>> residuals) {
    if (!problem_.prior.is_random) return;
    for (std::size_t i = 0; i < residuals.size(); ++i)
      residuals[i] *= std::sqrt(problem_.weights[i]);
    trust_ = robust_weights(residuals, problem_.closed,
                            model_.noise.correlation.samples_worth_one(), grid_variance() / 3);
    for (const std::size_t i : problem_.pinned) trust_[i] = std::max(trust_[i], 1e-3);
  }

  void set_weights(double variance) {
    for (std::size_t i = 0; i < trust_.size(); ++i)
      curve_.samples.weights[i] = problem_.weights[i] * trust_[i] / variance;
  }

  void set_inverse_variances() {
    set_weights(std::max({model_.noise.long_run_variance, grid_variance(), least_long_run_}));
    const bool is_even = std::adjacent_find(problem_.weights.begin(), problem_.weights.end(),
                                            std::not_equal_to()) == problem_.weights.end();
    curve_.smoothing.line_slack = side_smoothing_.line_slack =
        is_even ? staircase_reach * std::sqrt(model_.noise.variance()) : 0;
  }

  /// Step 3.
  void fit_pilot() {
    Smoothing& smoothing = curve_.smoothing;
    set_inverse_variances();
    curve_.update_places();
    smoothing.spacing =
        std::min(smoothing.spacing, std::max(curve_.samples.length() / fewest_pilot_intervals,
                                             spacing_ / sparse_intervals_per_sample));
    side_smoothing_ = smoothing;
    side_smoothing_.profile = {};
    curve_.fit(true);
    curve_.refine(true, false);
    weigh(curve_.residuals);
    set_inverse_variances();
    side_smoothing_.base_width = std::max(
        side_smoothing_.base_width, std::min(curve_.finest_width, 2 * side_smoothing_.spacing));
  }

  [[nodiscard]] std::size_t first_of_side(const Cuts& cuts, std::size_t side) const {
    if (problem_.closed) return cuts[side];
    return side > 0 ? cuts[side - 1] : 0;
  }

  void estimate_errors_from_sides(std::vector<SmoothFit<D>>& sides, const Cuts& cuts) {
    const auto for_each_sample = [&](auto visit) {
      for (std::size_t k = 0; k < sides.size(); ++k) {
        for (std::size_t i = 0; i < sides[k].samples.size(); ++i)
          visit(sides[k], i, (first_of_side(cuts, k) + i) % trust_.size());
      }
    };
    std::vector<Vec<D>> residuals(trust_.size());
    for_each_sample([&](auto& side, std::size_t i, std::size_t point) {
      residuals[point] = side.residuals[i];
    });
    weigh(residuals);
    set_weights(1);
    for_each_sample([&](auto& side, std::size_t i, std::size_t point) {
      side.samples.weights[i] = curve_.samples.weights[point];
    });
    model_.noise = estimate_noise<D>(sides, problem_.prior, model_.noise);
    set_inverse_variances();
  }

  /// Step 5, without corners.
  void finish_smooth_curve() {
    curve_.refine(true, true);
    if (problem_.prior.cutoff == 0 && !curve_.is_line) {
      if (auto steady = fit_at_steady_rate<D>(curve_, problem_.times)) curve_ = std::move(*steady);
    }
    const UniformSpline<D>& spline = curve_.spline;
    model_.sides.push_back({curve_, 0, spline.start, spline.start + spline.length()});
  }

  /// Step 5, with them.
  void finish_sides(const Cuts& cuts) {
    std::vector<SmoothFit<D>> fits = fit_sides(curve_.samples, side_smoothing_, rules_, cuts);
    for (std::size_t k = 0; k < fits.size(); ++k) {
      const UniformSpline<D>& spline = fits[k].spline;
      model_.sides.push_back(
          {fits[k], first_of_side(cuts, k), spline.start, spline.start + spline.length()});
      auto& side = model_.sides.back();
      if (k == 0 && !problem_.closed) continue;
      side.corner = rules_.given.contains(side.first)
                        ? problem_.points[side.first]
                        : apex_near_samples(fits[(k + fits.size() - 1) % fits.size()], fits[k]);
    }
  }

  /// The sides of a hairpin meet far beyond its last point, where nothing was measured.
  [[nodiscard]] Vec<D> apex_near_samples(const SmoothFit<D>& before,
                                         const SmoothFit<D>& after) const {
    const Vec<D>& last = before.samples.points.back();
    const Vec<D>& first = after.samples.points.front();
    const Vec<D> beyond = Apex<D>(before, after).point - 0.5 * (last + first);
    const double reach = 2 * std::max((first - last).norm(), spacing_) +
                         4 * std::sqrt(model_.noise.long_run_variance);
    return 0.5 * (last + first) + std::min(1.0, reach / beyond.norm()) * beyond;
  }

  const ShapeProblem<D>& problem_;
  double count_;
  double spacing_ = 0;  ///< Of the samples, as a rule.
  bool is_blurred_ = false;
  double least_long_run_ = 0;
  std::vector<double> trust_;  ///< What the residuals say of each point's weight.
  CornerRules rules_;
  SmoothFit<D> curve_;  ///< One smooth curve through all the samples.
  Smoothing side_smoothing_;
  ShapeModel<D> model_;
};

}  // namespace

template <int D>
ShapeModel<D> fit_shape_model(const ShapeProblem<D>& problem) {
  return ShapeFitter<D>(problem).fit();
}

template ShapeModel<2> fit_shape_model(const ShapeProblem<2>&);
template ShapeModel<3> fit_shape_model(const ShapeProblem<3>&);

}  // namespace phspline::detail
