// A penalised spline and its marginal likelihood. The spline is that of P. H. C. Eilers and B. D.
// Marx, "Flexible smoothing with B-splines and penalties", Statistical Science 11 (1996).
//
// The m-th differences Δc of the control points are taken as independent and Gaussian, with the
// variances v / λ. The samples miss the spline by d, and have the weights w. With the control
// points integrated out, -2 log of the likelihood is
//
//   Σ w |d|² + λ Σ |Δc|² / v + (D - 1) (log det(BᵀWB + λ ΔᵀV⁻¹Δ) - Σ log(λ / v) + F).
//
// B holds the basis functions at the samples. F is the prior of the polynomials that Δ does not
// see, and makes different orders and numbers of sides comparable.
//
// - One band matrix serves every coordinate. A closed spline's unknowns are taken from its two ends
//   in turn, which makes its matrix a band of twice the width.
// - Only what lies across the curve says anything about its shape, hence D - 1.
// - The spline smooths over about b knot intervals if λ is b^2m times the weight in one interval.
//   That length, the width, stands for λ everywhere else.
// - The solver finds the change from a lightly smoothed base, which loses fewer digits.

#include "fitting/denoise/smoothing_problem.hpp"

#include <numeric>

#include "curve/log_sum.hpp"
#include "curve/plane.hpp"

namespace phspline::detail {

namespace {

/// What a component along the curve counts for in both sums. With none, a spline that doubles back
/// on itself would cost nothing.
constexpr double tangential_share = 0.02;

/// The range of λ over the weight in one interval. Below it the spline interpolates, and above it
/// the factorisation has too few digits left.
constexpr double least_stiffness = 1e-5;
constexpr double most_stiffness = 1e12;

/// Errors are predicted from samples up to this many knot intervals back, which bounds the band.
constexpr std::size_t longest_prediction = 8;

/// In knot intervals. A longer leg of the control polygon is no curve by arc length.
constexpr double longest_leg = 1.5;

/// A constraint weighs this many times as much as all the samples.
constexpr double constraint_weight = 1e4;

/// Binomial coefficients with alternating signs, by order.
constexpr std::array<std::array<double, 6>, 6> difference_weights{
    {{}, {}, {1, -2, 1}, {-1, 3, -3, 1}, {1, -4, 6, -4, 1}, {-1, 5, -10, 10, -5, 1}}};

template <int D>
double shape_square(const Vec<D>& vector, double square_along) {
  return vector.squaredNorm() - (1 - tangential_share) * square_along;
}

/// F above. Each coefficient of an open curve's polynomial may move it by about its length, and
/// those past the parabola's by three times more each. A closed curve is free only to lie anywhere.
double log_free_modes(int order, double intervals, double length, bool closed) {
  if (closed) return std::log(intervals * length * length / 36) - 2 * order * std::log(intervals);
  double sum = 0;
  for (int i = 0; i < order; ++i)
    sum += 2 * (std::log(length) + std::max(i - 2, 0) * std::log(3.0) - i * std::log(intervals));
  return sum;
}

}  // namespace

double RoughnessProfile::at(double part) const {
  if (variances.empty()) return 1;
  const auto last = static_cast<double>(variances.size() - 1);
  const double index =
      closed ? (part - first) / step : std::clamp((part - first) / step, 0.0, last);
  const double below = std::floor(index);
  const auto variance = [&](double i) {
    return variances[wrapped_index(static_cast<std::ptrdiff_t>(i), variances.size())];
  };
  return variance(below) + (index - below) * (variance(below + 1) - variance(below));
}

template <int D>
SmoothingProblem<D>::SmoothingProblem(const Samples<D>& samples, std::size_t intervals,
                                      double base_width)
    : samples_(samples), rows_(samples.size()), unknowns_(intervals + 3 + longest_prediction) {
  const bool closed = samples.is_closed();
  base_ = {std::vector<Vec<D>>(intervals + 3, Vec<D>::Zero()), closed,
           *std::min_element(samples.places.begin(), samples.places.end()),
           samples.length() / static_cast<double>(intervals)};
  spline_ = base_;
  for (std::size_t j = 0; j < unknowns_.size(); ++j)
    unknowns_[j] = closed ? folded_index(j % intervals, intervals) : j;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const auto [interval, part] = base_.locate(samples.places[i]);
    rows_[i] = {interval, spline_basis(part), std::sqrt(samples.weights[i]), Vec<D>::Zero(), 0};
    density_ += samples.weights[i] / static_cast<double>(intervals);
  }
  set_correlation({});
  set_penalty(2, {});
  find_spline(std::clamp(base_width, 0.1 * base_.spacing, width_range()[1]));
  base_ = spline_;
  std::fill(pull_.begin(), pull_.end(), Vec<D>::Zero());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    Row& row = rows_[i];
    row.tangent = base_.derivative(samples.places[i]).normalized();
    const Vec<D> miss = row.root_weight * weighted_miss(base_, i);
    for (std::size_t k = 0; k < 4; ++k) pull_[row.interval + k] += row.basis[k] * miss;
  }
  is_assembled_ = false;
}

template <int D>
std::size_t SmoothingProblem<D>::unknown_count() const {
  return base_.closed ? base_.intervals() : base_.control.size();
}

template <int D>
inline Vec<D> SmoothingProblem<D>::weighted_miss(const UniformSpline<D>& spline,
                                                 std::size_t i) const {
  const Row& row = rows_[i];
  return row.root_weight * (samples_.points[i] - spline.combine(row.interval, row.basis));
}

template <int D>
inline void SmoothingProblem<D>::add_row(std::size_t first, std::span<const double> factors,
                                         const Vec<D>& target) {
  for (std::size_t a = 0; a < factors.size(); ++a) {
    pull_[first + a] += factors[a] * target;
    double* const column = &gram_by_control_(first + a, first + a);
    for (std::size_t b = a; b < factors.size(); ++b) column[b - a] += factors[a] * factors[b];
  }
}

template <int D>
void SmoothingProblem<D>::set_correlation(const ErrorCorrelation& correlation) {
  correlation_ = correlation;
  is_assembled_ = false;
  // The first interval and the number of control points that row i and its predictors involve.
  const auto extent_of = [&](std::size_t i) {
    std::size_t low = rows_[i].interval;
    std::size_t high = low;
    for (std::size_t k = 1; k <= rows_[i].known; ++k) {
      low = std::min(low, rows_[i - k].interval);
      high = std::max(high, rows_[i - k].interval);
    }
    return std::pair(low, high - low + 4);
  };
  reach_ = 3;
  const std::size_t longest = std::min(longest_prediction, base_.intervals() / 8);
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    rows_[i].known = i > 0 ? std::min(rows_[i - 1].known + 1, correlation.memory()) : 0;
    while (extent_of(i).second > longest + 4) --rows_[i].known;
    reach_ = std::max(reach_, extent_of(i).second - 1);
  }
  gram_by_control_.reset(base_.control.size(), reach_);
  pull_.assign(base_.control.size(), Vec<D>::Zero());
  LogSum log_scale;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const auto [first, count] = extent_of(i);
    const auto& filter = correlation.whitening(rows_[i].known);
    std::array<double, longest_prediction + 4> factors{};
    Vec<D> target = Vec<D>::Zero();
    for (std::size_t k = 0; k <= rows_[i].known; ++k) {
      const Row& row = rows_[i - k];
      target += filter[k] * weighted_miss(base_, i - k);
      for (std::size_t a = 0; a < 4; ++a)
        factors[row.interval - first + a] += filter[k] * row.root_weight * row.basis[a];
    }
    add_row(first, std::span(factors).first(count), target);
    log_scale.add(filter[0]);
  }
  log_correlation_ = -2 * log_scale.value();
}

template <int D>
void SmoothingProblem<D>::constrain(double place, const Vec<D>& value, bool is_derivative) {
  const auto [interval, part] = base_.locate(place);
  std::array<double, 4> factors = is_derivative ? spline_basis_slopes(part) : spline_basis(part);
  const Vec<D> miss =
      (is_derivative ? base_.spacing : 1) * value - base_.combine(interval, factors);
  const double root =
      std::sqrt(constraint_weight * density_ * static_cast<double>(base_.intervals()));
  for (double& factor : factors) factor *= root;
  add_row(interval, factors, root * miss);
  is_assembled_ = false;
}

template <int D>
void SmoothingProblem<D>::set_penalty(int order, const RoughnessProfile& profile) {
  order_ = order;
  is_assembled_ = false;
  inverse_variances_.resize(unknown_count() - (base_.closed ? 0 : static_cast<std::size_t>(order)));
  LogSum log_variance;
  for (std::size_t row = 0; row < inverse_variances_.size(); ++row) {
    const double variance = profile.at(part_of_row(row));
    inverse_variances_[row] = 1 / variance;
    log_variance.add(variance);
  }
  log_prior_ = log_variance.value() + log_free_modes(order, static_cast<double>(base_.intervals()),
                                                     base_.length(), base_.closed);
}

template <int D>
inline Vec<D> SmoothingProblem<D>::difference(const UniformSpline<D>& spline,
                                              std::size_t row) const {
  const auto order = static_cast<std::size_t>(order_);
  Vec<D> sum = Vec<D>::Zero();
  for (std::size_t k = 0; k <= order; ++k) {
    const std::size_t j = row + k;
    sum += difference_weights[order][k] *
           spline.control[j < spline.control.size() ? j : j - spline.intervals()];
  }
  return sum;
}

template <int D>
void SmoothingProblem<D>::assemble() {
  const auto order = static_cast<std::size_t>(order_);
  const std::size_t width = std::max(reach_, order) * (base_.closed ? 2 : 1);
  gram_.reset(unknown_count(), width);
  penalty_.reset(unknown_count(), width);
  data_pull_.assign(unknown_count(), Vec<D>::Zero());
  penalty_pull_ = data_pull_;
  for (std::size_t a = 0; a < pull_.size(); ++a) {
    data_pull_[unknown_of(a)] += pull_[a];
    for (std::size_t b = a; b <= a + reach_ && b < pull_.size(); ++b)
      gram_(unknown_of(a), unknown_of(b)) += gram_by_control_(a, b);
  }
  const auto& weights = difference_weights[order];
  for (std::size_t row = 0; row < inverse_variances_.size(); ++row) {
    const Vec<D> rough = difference(base_, row);
    for (std::size_t a = 0; a <= order; ++a) {
      const double factor = inverse_variances_[row] * weights[a];
      penalty_pull_[unknown_of(row + a)] -= factor * rough;
      for (std::size_t b = a; b <= order; ++b)
        penalty_(unknown_of(row + a), unknown_of(row + b)) += factor * weights[b];
    }
  }
  is_assembled_ = true;
}

template <int D>
std::array<double, 2> SmoothingProblem<D>::width_range() const {
  const double power = 0.5 / order_;
  return {base_.spacing * std::pow(least_stiffness, power),
          std::min(base_.spacing * std::pow(most_stiffness, power), base_.length())};
}

template <int D>
void SmoothingProblem<D>::find_spline(double width) {
  if (!is_assembled_) assemble();
  lambda_ = density_ * std::pow(width / base_.spacing, 2 * order_);
  factors_.assign_sum(gram_, lambda_, penalty_);
  factors_.factorise();
  change_.resize(data_pull_.size());
  for (std::size_t j = 0; j < change_.size(); ++j)
    change_[j] = data_pull_[j] + lambda_ * penalty_pull_[j];
  factors_.solve(change_);
  for (std::size_t j = 0; j < spline_.control.size(); ++j)
    spline_.control[j] = base_.control[j] + change_[unknown_of(j)];
}

template <int D>
inline double SmoothingProblem<D>::roughness_at(std::size_t row) const {
  const auto order = static_cast<std::size_t>(order_);
  const Vec<D> rough = difference(spline_, row);
  const Vec<D> leg =
      spline_.control[row + order - (order - 1) / 2] - spline_.control[row + (order - 1) / 2];
  const double along = rough.dot(leg);
  return lambda_ * shape_square(rough, along * along / (leg.squaredNorm() + 1e-300));
}

template <int D>
Evidence SmoothingProblem<D>::solve(double width) {
  find_spline(width);
  Evidence evidence;
  // The latest misses, by their index modulo a power of two.
  std::array<Vec<D>, 8> misses;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    const auto& filter = correlation_.whitening(row.known);
    Vec<D> innovation = filter[0] * (misses[i % misses.size()] = weighted_miss(spline_, i));
    for (std::size_t k = 1; k <= row.known; ++k)
      innovation += filter[k] * misses[(i - k) % misses.size()];
    const double along = innovation.dot(row.tangent);
    evidence.squares += shape_square(innovation, along * along);
  }
  for (std::size_t row = 0; row < inverse_variances_.size(); ++row)
    evidence.squares += inverse_variances_[row] * roughness_at(row);
  const auto rank = static_cast<double>(inverse_variances_.size() - (base_.closed ? 1 : 0));
  evidence.complexity = (D - 1) * (factors_.log_determinant() - rank * std::log(lambda_) +
                                   log_prior_ + log_correlation_);
  evidence.freedom =
      (D - 1) * (static_cast<double>(rows_.size()) + rank - static_cast<double>(unknown_count()));
  return evidence;
}

template <int D>
std::vector<Vec<D>> SmoothingProblem<D>::residuals() const {
  std::vector<Vec<D>> found(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    found[i] =
        part_across<D>(samples_.points[i] - spline_.combine(row.interval, row.basis), row.tangent);
  }
  return found;
}

template <int D>
std::vector<double> SmoothingProblem<D>::roughness() const {
  std::vector<double> found(inverse_variances_.size());
  for (std::size_t row = 0; row < found.size(); ++row) found[row] = roughness_at(row);
  return found;
}

template <int D>
bool SmoothingProblem<D>::overshoots() const {
  const double longest = longest_leg * base_.spacing;
  return std::adjacent_find(spline_.control.begin(), spline_.control.end(),
                            [&](const Vec<D>& from, const Vec<D>& to) {
                              return !((to - from).squaredNorm() < longest * longest);
                            }) != spline_.control.end();
}

template <int D>
double fit_line(const Samples<D>& samples, UniformSpline<D>& line, std::vector<Vec<D>>& residuals) {
  const double total = std::accumulate(samples.weights.begin(), samples.weights.end(), 0.0);
  double middle = 0;
  Vec<D> centre = Vec<D>::Zero();
  for (std::size_t i = 0; i < samples.size(); ++i) {
    middle += samples.weights[i] / total * samples.places[i];
    centre += samples.weights[i] / total * samples.points[i];
  }
  double spread = 1e-300;
  Vec<D> slope = Vec<D>::Zero();
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double place = samples.places[i] - middle;
    spread += samples.weights[i] * place * place;
    slope += samples.weights[i] * place * (samples.points[i] - centre);
  }
  slope /= spread;
  const double length = samples.length();
  line = {{}, false, *std::min_element(samples.places.begin(), samples.places.end()), length};
  for (int j = -1; j < 3; ++j)
    line.control.emplace_back(centre + (line.start + j * length - middle) * slope);

  const Vec<D> direction = slope.normalized();
  double squares = 0;
  residuals.resize(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Vec<D> miss = samples.points[i] - centre - (samples.places[i] - middle) * slope;
    squares += samples.weights[i] * shape_square(miss, std::pow(miss.dot(direction), 2));
    residuals[i] = part_across(miss, direction);
  }
  return squares + (D - 1) * (std::log(total * spread) + 2 * std::log(length));
}

template class SmoothingProblem<2>;
template class SmoothingProblem<3>;
template double fit_line(const Samples<2>&, UniformSpline<2>&, std::vector<Vec<2>>&);
template double fit_line(const Samples<3>&, UniformSpline<3>&, std::vector<Vec<3>>&);

}  // namespace phspline::detail
