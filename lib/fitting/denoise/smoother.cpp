// Fitting one smooth curve to samples whose errors are known.
//
// A round fixes the samples' places, which makes the fit linear (smoothing_problem.cpp), and takes
// the order and the width that have the most evidence. The next round starts from the closest
// points on that spline. A line competes as the limit of order 2.
//
// One width does not suit both a straight and a fillet. So the roughness may have heavy tails: each
// difference gets the variance that the last round showed near it. This is the usual reweighting
// for Student's t, and smooths less where the curve bends abruptly.

#include "fitting/denoise/smoother.hpp"

#include <utility>

#include "curve/plane.hpp"
#include "fitting/analysis/moving_sums.hpp"

namespace phspline::detail {

namespace {

/// The odds of 7 to 1 that a side is meant to be straight, beside one width among the many.
constexpr double line_bonus = 4;

/// Fewer Gaussian errors would all be within the slack of a line by chance.
constexpr std::size_t fewest_samples_in_staircase = 80;

/// In knot intervals. The spline cannot follow a narrower smoothing than the first, and gains
/// nothing but cost from intervals as fine as the second allows.
constexpr double least_resolved_width = 0.7;
constexpr double most_resolved_width = 4;

/// In knot intervals. With less smoothing, each interval is one degree of freedom.
constexpr double interpolating_width = 0.35;

constexpr double most_roughness_variance = 1e8;

/// In log λ. A scan finds every basin, and the evidence is close to a parabola over one step.
constexpr double scan_step = 5;
constexpr double descent_step = 1.5;

/// In knot intervals.
double local_width(const Smoothing& smoothing, double spacing, double variance) {
  const double ratio = variance > 1 ? std::pow(variance, -0.5 / smoothing.order) : 1;
  return std::max(smoothing.width / spacing * ratio, interpolating_width);
}

template <int D>
struct SplineFoot {
  double place;
  Vec<D> point;
  Vec<D> tangent;
};

/// The closest point, within two knot intervals of the place.
template <int D>
inline SplineFoot<D> foot_on(const UniformSpline<D>& spline, const Vec<D>& target, double place) {
  for (int step = 0;; ++step) {
    const auto [interval, part] = spline.locate(place);
    const Vec<D> point = spline.combine(interval, spline_basis(part));
    const Vec<D> slope = spline.combine(interval, spline_basis_slopes(part));
    const double inverse_square = 1 / (slope.squaredNorm() + 1e-300);
    const double move =
        step < 2 ? std::clamp((target - point).dot(slope) * inverse_square, -1.0, 1.0) : 0;
    place += move * spline.spacing;
    // Over so short a way, the spline is as good as its tangent.
    if (std::abs(move) < 0.02)
      return {place, point + move * slope, std::sqrt(inverse_square) * slope};
  }
}

}  // namespace

WidthChoice choose_width(const std::function<double(double)>& cost, int order, double start,
                         std::array<double, 2> range, bool scans) {
  const auto at = [&](double width) { return WidthChoice{width, cost(width)}; };
  const auto step_from = [&](const WidthChoice& from, double step) {
    const double width = std::clamp(from.width * std::exp(0.5 * step / order), range[0], range[1]);
    return width == from.width ? from : at(width);
  };
  WidthChoice best = at(scans ? range[0] : std::clamp(start, range[0], range[1]));
  for (WidthChoice next = best; scans && next.width < range[1];) {
    next = step_from(next, scan_step);
    if (!(best.cost <= next.cost)) best = next;
  }
  double step = descent_step;
  WidthChoice behind = step_from(best, -step);
  if (behind.cost < best.cost) {
    std::swap(behind, best);
    step = -step;
  }
  WidthChoice ahead = step_from(best, step);
  while (ahead.cost < best.cost) {
    behind = std::exchange(best, ahead);
    step = std::clamp(1.5 * step, -scan_step, scan_step);
    ahead = step_from(best, step);
  }
  // The vertex of the parabola through the three.
  const double a = std::log(behind.width / best.width);
  const double b = std::log(ahead.width / best.width);
  const double rise_a = behind.cost - best.cost;
  const double rise_b = ahead.cost - best.cost;
  const double shift = 0.5 * (a * a * rise_b - b * b * rise_a) / (a * rise_b - b * rise_a);
  if (!std::isfinite(shift) || std::abs(shift) * 2 * order < 0.1 * descent_step) return best;
  const WidthChoice vertex = at(best.width * std::exp(shift));
  return vertex.cost < best.cost ? vertex : best;
}

template <int D>
std::array<double, 2> allowed_widths(const SmoothingProblem<D>& problem,
                                     const Smoothing& smoothing) {
  const std::vector<double>& variances = smoothing.profile.variances;
  const double most = variances.empty() ? 1 : *std::max_element(variances.begin(), variances.end());
  const auto [least, greatest] = problem.width_range();
  return {
      std::clamp(smoothing.least_width * std::pow(most, 0.5 / problem.order()), least, greatest),
      greatest};
}

template <int D>
SmoothingProblem<D> SmoothFit<D>::problem() const {
  // A closed spline's band must not meet itself.
  const double fewest = samples.is_closed() ? 12 : 4;
  const double intervals = std::clamp(std::round(samples.length() / smoothing.spacing), fewest,
                                      64 * static_cast<double>(samples.size()));
  return {samples, static_cast<std::size_t>(intervals), smoothing.base_width};
}

template <int D>
void SmoothFit<D>::take(const SmoothingProblem<D>& solved, double width, double variance) {
  spline = solved.spline();
  residuals = solved.residuals();
  is_line = false;
  smoothing.order = solved.order();
  smoothing.width = width;

  // Only one difference in so many intervals of the width is free, and it holds the others' share.
  std::vector<double> shown = solved.roughness();
  for (std::size_t row = 0; row < shown.size(); ++row) {
    shown[row] *=
        local_width(smoothing, spline.spacing, smoothing.profile.at(solved.part_of_row(row))) /
        (variance * (D - 1));
  }
  gaussian_blur(shown,
                std::clamp(width / spline.spacing, 1.0, 1 + static_cast<double>(shown.size()) / 20),
                spline.closed);
  const double most = std::clamp(std::pow(width / smoothing.least_width, 2 * smoothing.order), 1.0,
                                 most_roughness_variance);
  for (double& value : shown) value = std::clamp(value, 1.0, most);
  finest_width = std::max(width, interpolating_width * spline.spacing) *
                 std::pow(*std::max_element(shown.begin(), shown.end()), -0.5 / smoothing.order);
  next_profile = {std::move(shown), solved.part_of_row(0),
                  1 / static_cast<double>(spline.intervals()), spline.closed};
}

template <int D>
void SmoothFit<D>::move_to_feet() {
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const SplineFoot<D> foot = foot_on(spline, samples.points[i], samples.places[i]);
    samples.places[i] = foot.place;
    residuals[i] = samples.points[i] - foot.point;
  }
}

template <int D>
void SmoothFit<D>::update_places() {
  using Foot = SplineFoot<D>;
  const auto foot_of = [&](std::size_t i) {
    return foot_on(spline, samples.points[i], samples.places[i]);
  };
  // The length of the gentlest curve with the two tangents. The spline's own would count any loop
  // that it makes between two samples, and so confirm it.
  const auto length_between = [](const Foot& from, const Foot& to) {
    const double chord = std::copysign((to.point - from.point).norm(), to.place - from.place);
    if (chord == 0) return chord;
    const Vec<D> direction = (to.point - from.point) / chord;
    const Vec<D> a = from.tangent - direction;
    const Vec<D> b = to.tangent - direction;
    return chord * std::min(1 + (2 * a.squaredNorm() + 2 * b.squaredNorm() - a.dot(b)) / 30, 1.15);
  };
  Foot first = foot_of(0);
  Foot last = first;
  samples.places[0] = 0;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const Foot next = foot_of(i);
    samples.places[i] = samples.places[i - 1] + length_between(std::exchange(last, next), next);
  }
  first.place += samples.lap;
  if (samples.is_closed())
    samples.lap = std::max(samples.places.back() + length_between(last, first), 1e-12);
}

template <int D>
void SmoothFit<D>::adapt_spacing(double width) {
  smoothing.spacing = std::min(smoothing.spacing, is_line ? infinity : spline.spacing);
  const double finest = samples.length() / (4 * static_cast<double>(samples.size()));
  if (width < least_resolved_width * smoothing.spacing && smoothing.spacing > 1.01 * finest)
    smoothing.spacing /= 2;
  while (finest_width > most_resolved_width * smoothing.spacing &&
         samples.length() > 128 * smoothing.spacing)
    smoothing.spacing *= 2;
}

template <int D>
void SmoothFit<D>::fit(bool chooses_order) {
  SmoothingProblem<D> linear = problem();
  WidthChoice best{smoothing.width, infinity};
  int best_order = 2;
  double latest = 0;
  const auto improves = [&](int order) {
    if (order < 2 || order > 5 ||
        (order > 2 && samples.size() < static_cast<std::size_t>(order) + 2))
      return false;
    linear.set_penalty(order, smoothing.profile);
    const auto cost_at = [&](double width) {
      const double found = linear.solve(latest = width).cost();
      return order > 2 && linear.overshoots() ? infinity : found;
    };
    const WidthChoice choice =
        choose_width(cost_at, order, best.width, allowed_widths(linear, smoothing), false);
    if (!(choice.cost < best.cost)) return false;
    best = choice;
    best_order = order;
    return true;
  };
  int order = smoothing.order;
  while (!improves(order) && order > 2) --order;
  if (chooses_order && !improves(order - 1)) {
    while (improves(best_order + 1)) continue;
  } else if (chooses_order) {
    while (improves(best_order - 1)) continue;
  }
  if (best_order != linear.order() || best.width != latest) {
    linear.set_penalty(best_order, smoothing.profile);
    linear.solve(best.width);
  }
  take(linear, best.width, 1);
  cost = best.cost;
  if (samples.is_closed()) return;

  UniformSpline<D> line;
  std::vector<Vec<D>> off_line;
  const double line_cost = fit_line(samples, line, off_line) - line_bonus;
  const auto is_near = [&](const Vec<D>& residual) {
    return residual.norm() < smoothing.line_slack;
  };
  if (!(cost <= line_cost) || (samples.size() >= fewest_samples_in_staircase &&
                               std::all_of(off_line.begin(), off_line.end(), is_near))) {
    spline = std::move(line);
    residuals = std::move(off_line);
    is_line = true;
    cost = std::fmin(cost, line_cost);
    next_profile = {};
  }
}

template <int D>
void SmoothFit<D>::refine(bool adapts, bool chooses_order) {
  update_places();
  smoothing.base_width = std::min(smoothing.width, 3 * smoothing.base_width);
  smoothing.profile = adapts ? next_profile : RoughnessProfile();
  adapt_spacing(adapts ? finest_width : smoothing.width);
  fit(chooses_order);
}

template <int D>
double SmoothFit<D>::degrees_of_freedom() const {
  if (is_line) return 2;
  // The trace of the smoother: the integral of its gain, 1 / (1 + (ω width)^2m), over ω / π.
  const double per_width = 1 / (2 * smoothing.order * std::sin(pi / (2 * smoothing.order)));
  double sum = spline.closed ? 0 : 0.5 * smoothing.order;
  const auto count = static_cast<double>(spline.intervals());
  for (double knot = 0.5; knot < count; ++knot)
    sum += per_width / local_width(smoothing, spline.spacing, smoothing.profile.at(knot / count));
  return std::clamp(sum, 2.0, static_cast<double>(samples.size()));
}

template struct SmoothFit<2>;
template struct SmoothFit<3>;
template std::array<double, 2> allowed_widths(const SmoothingProblem<2>&, const Smoothing&);
template std::array<double, 2> allowed_widths(const SmoothingProblem<3>&, const Smoothing&);

}  // namespace phspline::detail
