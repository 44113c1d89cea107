// Estimating the size of the errors, and how far they are correlated, by restricted maximum
// likelihood (REML): the marginal likelihood of smoothing_problem.cpp, with the variance unknown.
//
// For each correlation and width the best variance has a formula. Correlations come in two
// families, each a ladder of growing reach, and the search climbs each while the likelihood rises.
//
// Strongly correlated errors and fine detail of the shape can explain the same points, and so can
// large errors and a shape that has few points. A prior decides: an instrument is expected to be
// good beside what it measures. A stated noise or cutoff replaces it.

#include "fitting/denoise/noise_estimate.hpp"

#include "curve/plane.hpp"

namespace phspline::detail {

namespace {

/// In rms radii. Noise above this is unusual, and the evidence for it must make up for so many
/// samples that show none.
constexpr double usual_noise = 0.003;
constexpr double prior_samples = 8;

/// What any correlation must gain. Errors that are correlated, or that do not show as scatter, look
/// like shape, so at the second size they cost 1 for each sample.
constexpr double correlation_cost = 6;
constexpr double usual_drift = 0.015;

/// A lag, and a blur. An exponent of 2 would be too smooth for an autoregression.
constexpr std::array<double, 2> correlation_exponents{1, 1.8};

/// In samples. The ladder ends where the samples are worth too few independent ones to tell.
constexpr double least_correlation_reach = 0.7;
constexpr double correlation_reach_ratio = 1.45;
constexpr double least_samples_in_reach = 70;
constexpr int most_correlation_steps = 8;

double reach_of(int step) {
  return least_correlation_reach * std::pow(correlation_reach_ratio, step - 1);
}

template <int D>
class NoiseSearch {
 public:
  struct Trial {
    NoiseEstimate noise;
    double widening = 1;  ///< Of every side's width.
    double cost = infinity;
  };

  NoiseSearch(std::span<const SmoothFit<D>> sides, const NoisePrior& prior)
      : sides_(sides), prior_(prior) {
    problems_.reserve(sides.size());
    for (const SmoothFit<D>& side : sides) {
      problems_.push_back(side.problem());
      problems_.back().set_penalty(side.is_line ? 2 : side.smoothing.order, side.smoothing.profile);
      count_ += static_cast<double>(side.samples.size());
    }
  }

  [[nodiscard]] SmoothingProblem<D>& only_problem() { return problems_.front(); }

  void set_correlation(std::size_t family, int step) {
    if (step == noise_.step && (step == 0 || family == noise_.family)) return;
    noise_ = {.family = family, .step = step};
    if (step > 0) noise_.correlation = {reach_of(step), correlation_exponents[family]};
    for (SmoothingProblem<D>& problem : problems_) problem.set_correlation(noise_.correlation);
  }

  /// The best width for the present correlation and orders.
  Trial best_width(double start, bool scans) {
    // Beside the widths that the sides have, unless there is only one.
    std::array<double, 2> range{0.25, 1.2};
    if (sides_.size() == 1) {
      range = allowed_widths(only_problem(), sides_[0].smoothing);
      for (double& width : range) width /= sides_[0].smoothing.width;
    }
    Trial best{noise_};
    const auto cost_at = [&](double widening) {
      const Trial trial = try_width(widening);
      if (trial.cost < best.cost) best = trial;
      return trial.cost;
    };
    choose_width(cost_at, only_problem().order(), start, range, scans);
    return best;
  }

  /// Goes up and down each family's ladder from the trial's step, for as long as that gains.
  Trial best_correlation(Trial best) {
    const Trial start = best;
    for (std::size_t family = 0; family < correlation_exponents.size(); ++family) {
      const auto trial_at = [&](int step, const Trial& near) {
        if (step < 0 || step > most_correlation_steps ||
            (step > 0 && least_samples_in_reach * reach_of(step) > count_))
          return Trial{};
        set_correlation(family, step);
        return best_width(near.widening, false);
      };
      const bool is_tried = start.noise.step == 0 || family == start.noise.family;
      Trial here = is_tried ? start : trial_at(start.noise.step, start);
      for (const int way : {1, -1}) {
        const int from = here.noise.step;
        for (Trial next; (next = trial_at(here.noise.step + way, here)).cost < here.cost;)
          here = next;
        if (here.noise.step != from) break;
      }
      if (here.cost < best.cost) best = here;
    }
    return best;
  }

 private:
  Trial try_width(double widening) {
    Evidence sum;
    for (std::size_t i = 0; i < problems_.size(); ++i) {
      SmoothingProblem<D>& problem = problems_[i];
      const auto [least, most] = problem.width_range();
      const Evidence side = problem.solve(
          sides_[i].is_line ? most : std::clamp(widening * sides_[i].smoothing.width, least, most));
      if (sides_.size() == 1 && problem.order() > 2 && problem.overshoots()) return {};
      sum = {sum.squares + side.squares, sum.complexity + side.complexity,
             sum.freedom + side.freedom};
    }
    Trial trial{noise_, widening, sum.complexity + (noise_.step > 0 ? correlation_cost : 0)};
    const double worth_one = noise_.correlation.samples_worth_one();
    double& long_run = trial.noise.long_run_variance;
    long_run = std::max(sum.squares / std::max(sum.freedom, 1.0), 1e-20);
    if (prior_.deviation) {
      long_run = *prior_.deviation * *prior_.deviation * worth_one;
    } else if (prior_.cutoff == 0) {
      if (trial.noise.variance() > usual_noise * usual_noise)
        long_run = sum.squares / (sum.freedom + prior_samples);
      const double variance = trial.noise.variance();
      trial.cost += prior_samples * std::log1p(variance / (usual_noise * usual_noise));
      if (noise_.step > 0 || !prior_.is_random)
        trial.cost += sum.freedom * variance / (usual_drift * usual_drift);
    }
    trial.cost += sum.freedom * std::log(long_run) + sum.squares / long_run;
    return trial;
  }

  std::span<const SmoothFit<D>> sides_;
  const NoisePrior& prior_;
  std::vector<SmoothingProblem<D>> problems_;
  double count_ = 0;
  NoiseEstimate noise_{};
};

}  // namespace

template <int D>
NoiseEstimate estimate_noise(SmoothFit<D>& curve, const NoisePrior& prior,
                             const std::optional<NoiseEstimate>& known) {
  curve.is_line = false;
  NoiseSearch<D> search(std::span(&curve, 1), prior);
  if (known) search.set_correlation(known->family, known->step);
  SmoothingProblem<D>& problem = search.only_problem();
  typename NoiseSearch<D>::Trial best;
  int best_order = 2;
  for (const int order : {2, 3, 5}) {
    if (order > 2 && curve.samples.size() <= static_cast<std::size_t>(order) + 2) break;
    problem.set_penalty(order, curve.smoothing.profile);
    if (const auto trial = search.best_width(1, !known); trial.cost < best.cost) {
      best = trial;
      best_order = order;
    }
  }
  problem.set_penalty(best_order, curve.smoothing.profile);
  best = search.best_correlation(best);
  search.set_correlation(best.noise.family, best.noise.step);
  const double width = best.widening * curve.smoothing.width;
  problem.solve(width);
  best.noise.long_run_variance = std::max(best.noise.long_run_variance, 1e-20);
  curve.take(problem, width, best.noise.long_run_variance);
  return best.noise;
}

template <int D>
NoiseEstimate estimate_noise(std::span<const SmoothFit<D>> sides, const NoisePrior& prior,
                             const NoiseEstimate& known) {
  NoiseSearch<D> search(sides, prior);
  search.set_correlation(known.family, known.step);
  const auto best = search.best_correlation(search.best_width(1, false));
  return best.cost < infinity ? best.noise : known;
}

template NoiseEstimate estimate_noise(SmoothFit<2>&, const NoisePrior&,
                                      const std::optional<NoiseEstimate>&);
template NoiseEstimate estimate_noise(SmoothFit<3>&, const NoisePrior&,
                                      const std::optional<NoiseEstimate>&);
template NoiseEstimate estimate_noise(std::span<const SmoothFit<2>>, const NoisePrior&,
                                      const NoiseEstimate&);
template NoiseEstimate estimate_noise(std::span<const SmoothFit<3>>, const NoisePrior&,
                                      const NoiseEstimate&);

}  // namespace phspline::detail
