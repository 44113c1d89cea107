// Weights for errors that are uneven and heavy-tailed.
//
// Each error follows Student's t with ν degrees of freedom, whose scale s may vary slowly along the
// curve. An error e then has the weight (ν + D - 1) / (ν s² + e²), as in K. Lange, R. Little and
// J. Taylor, "Robust statistical modeling using the t distribution", JASA 84 (1989).
//
// 1. Take from each residual what its neighbours share with it. That is a misfit of the curve,
//    which must keep its weight, or the curve would never mend it.
// 2. Estimate s in windows of several lengths, each without the sample in its middle, and take the
//    length that predicts those samples best.
// 3. Take the most likely ν.
// 4. Leave out each sample that is far off beside both s and its nearest neighbours.

#include "fitting/denoise/robust_weights.hpp"

#include <numeric>

#include "curve/log_sum.hpp"
#include "curve/plane.hpp"
#include "fitting/analysis/moving_sums.hpp"
#include "fitting/analysis/sampling.hpp"

namespace phspline::detail {

namespace {

/// Among fewer residuals, a heavy tail cannot be told from a feature of the shape.
constexpr std::size_t fewest_residuals_to_weigh = 60;

/// What a varying scale must gain in -2 log of the likelihood, for independent errors.
constexpr double varying_scale_cost = 10;

/// The sums over the samples that are more than `hole` and at most `reach` from each.
template <typename Value>
std::vector<Value> sums_around(const std::vector<Value>& values, std::size_t hole,
                               std::size_t reach, bool closed) {
  std::vector<Value> sums = moving_sums(values, reach, closed);
  const std::vector<Value> inner = hole > 0 ? moving_sums(values, hole, closed) : values;
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] -= inner[i];
  return sums;
}

struct SplitResiduals {
  std::vector<double> own{};     ///< The square of what the neighbours do not share.
  std::vector<double> nearby{};  ///< The square of the neighbours' usual size.
};

/// Step 1. The weights are those of one step of Weiszfeld's iteration for the neighbours' median.
template <int D>
SplitResiduals split(const std::vector<Vec<D>>& residuals, bool closed, double samples_worth_one,
                     double typical_square) {
  std::vector<double> weights(residuals.size());
  std::vector<Vec<D>> weighted(residuals.size());
  for (std::size_t i = 0; i < residuals.size(); ++i) {
    weights[i] = 1 / std::sqrt(4 * typical_square + residuals[i].squaredNorm());
    weighted[i] = weights[i] * residuals[i];
  }
  const auto reach = static_cast<std::size_t>(2 * samples_worth_one) + 4;
  weighted = sums_around(weighted, 0, reach, closed);
  weights = sums_around(weights, 0, reach, closed);
  SplitResiduals parts{weights,
                       sums_around(std::vector<double>(weights.size(), 1), 0, reach, closed)};
  for (std::size_t i = 0; i < residuals.size(); ++i) {
    parts.own[i] = (residuals[i] - weighted[i] / weights[i]).squaredNorm();
    parts.nearby[i] = std::pow(parts.nearby[i] / weights[i], 2) - 4 * typical_square;
  }
  return parts;
}

/// The squared scales of Student's t that fit some squared errors.
struct ScaleModel {
  double tail = 6;        ///< ν.
  std::size_t reach = 0;  ///< Of the window. With 0, the scale is the same everywhere.
  std::vector<double> squares{};
  double cost = infinity;
};

/// Improves the model's scales by expectation and maximisation, and sets its cost.
ScaleModel refitted(ScaleModel model, const std::vector<double>& errors, double dimension,
                    double samples_worth_one, bool closed, double least) {
  const auto count = static_cast<double>(errors.size());
  const auto hole = static_cast<std::size_t>(std::lround(samples_worth_one - 1));
  std::vector<double> shares(errors.size(), 1);
  const std::vector<double> sizes =
      model.reach > 0 ? sums_around(shares, hole, model.reach, closed) : shares;
  for (int round = 0; round < 3; ++round) {
    for (std::size_t i = 0; i < errors.size(); ++i) {
      shares[i] = errors[i] * model.squares[i] * (model.tail / dimension + 1) /
                  (model.tail * model.squares[i] + errors[i]);
    }
    if (model.reach > 0) {
      model.squares = sums_around(shares, hole, model.reach, closed);
    } else {
      model.squares.assign(errors.size(),
                           std::accumulate(shares.begin(), shares.end(), 0.0) / count);
    }
    for (std::size_t i = 0; i < errors.size(); ++i)
      model.squares[i] = std::max(model.squares[i] / sizes[i], least);
  }
  LogSum scales;
  LogSum tails;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    scales.add(model.tail * model.squares[i]);
    tails.add(1 + errors[i] / (model.tail * model.squares[i]));
  }
  model.cost =
      dimension * scales.value() + (model.tail + dimension) * tails.value() -
      2 * count *
          std::log(std::tgamma((model.tail + dimension) / 2) / std::tgamma(model.tail / 2)) +
      (model.reach > 0 ? varying_scale_cost * samples_worth_one : 0);
  return model;
}

/// Steps 2 and 3. `typical` is the square of a typical error.
ScaleModel best_scale_model(const std::vector<double>& errors, double dimension,
                            double samples_worth_one, bool closed, double typical,
                            double least_variance) {
  ScaleModel best{.squares = std::vector<double>(errors.size(), 2 * typical)};
  const auto consider = [&](double tail, std::size_t reach) {
    ScaleModel model = refitted({tail, reach, best.squares}, errors, dimension, samples_worth_one,
                                closed, std::max(least_variance, 2e-3 * typical));
    if (model.cost < best.cost) best = std::move(model);
  };
  for (const double window : {0, 120, 50, 20}) {
    if (const auto reach = static_cast<std::size_t>(window * samples_worth_one);
        6 * reach <= errors.size())
      consider(6, reach);
  }
  for (const double tail : {3, 30}) consider(tail, best.reach);
  return best;
}

}  // namespace

template <int D>
std::vector<double> robust_weights(const std::vector<Vec<D>>& residuals, bool closed,
                                   double samples_worth_one, double least_variance) {
  const std::size_t count = residuals.size();
  std::vector<double> weights(count, 1);
  if (count < fewest_residuals_to_weigh) return weights;
  std::vector<double> sample;
  for_each_sampled(count, 1024,
                   [&](std::size_t i) { sample.push_back(residuals[i].squaredNorm()); });
  const double mean =
      std::accumulate(sample.begin(), sample.end(), 0.0) / static_cast<double>(sample.size());
  const double typical = std::max(median_of(sample), 1e-3 * mean) + 1e-40;
  const SplitResiduals parts = split(residuals, closed, samples_worth_one, typical);
  const std::vector<double>& errors = parts.own;

  const ScaleModel best =
      best_scale_model(errors, D - 1, samples_worth_one, closed, typical, least_variance);
  for (std::size_t i = 0; i < count; ++i)
    weights[i] = 1 / (best.tail * best.squares[i] + errors[i]);
  sample = weights;
  const double median = median_of(sample);
  const double limit = std::pow(outlier_distance(count), 2) * (1 + 2 / best.tail);
  for (std::size_t i = 0; i < count; ++i) {
    const bool is_outlier = std::min(errors[i], residuals[i].squaredNorm()) >
                            limit * std::max(best.squares[i], parts.nearby[i] / 2);
    weights[i] = is_outlier ? outlier_weight : std::max(weights[i] / median, 1e-3);
  }
  return weights;
}

template std::vector<double> robust_weights(const std::vector<Vec<2>>&, bool, double, double);
template std::vector<double> robust_weights(const std::vector<Vec<3>>&, bool, double, double);

}  // namespace phspline::detail
