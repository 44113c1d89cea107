// Measuring the noise of points along a curve, without fitting the curve.
//
// It is the estimate from pseudo-residuals of Gasser, Sroka and Jennen-Steinmetz ("Residual
// variance and residual pattern in nonlinear regression", Biometrika 73, 1986), with five points in
// place of three, and in the frame of a local chord.
//
// 1. Take five points, a stride apart, as heights over their chord. Their fourth divided difference
//    is zero on any cubic. Scaled to unit norm, it is as large as the noise of one point.
// 2. Take the median over a sample of such windows, so that corners and outliers do not count.
// 3. Where the noise is as large as the spacing, a chord has no direction. Double the stride until
//    the windows are long beside the noise.
// 4. Tell noise from shape. At twice the stride, noise gives the same figure and a smooth shape 16
//    times as much. A serration repeats the same few figures, and noise never does. This is tried
//    before step 3 where the windows are long enough, and first on a few, to spare exact points.
//
// Errors that neighbours share, such as the drift of a satellite fix, look like shape.

#include "curve/dimension.hpp"
#include "fitting/analysis/error_model.hpp"
#include "fitting/analysis/sampling.hpp"

namespace phspline::detail {

namespace {

constexpr std::size_t window_points = 5;

/// The median of N windows is good to 1.2 / √N: 20% for the fewest, 7% as a rule, and 2% for the
/// most.
constexpr std::size_t fewest_windows = 32;
constexpr std::size_t usual_windows = 256;
constexpr std::size_t most_windows = 4096;

/// In standard deviations: five between neighbours keep them in order along the chord.
constexpr double least_window_length = 20;

/// How much the figure grows with each doubling of the stride. It is 1 for noise, 2 to 3 for a path
/// that turns at random, and up to 16 for a smooth shape.
constexpr double most_growth_of_noise = 1.7;
constexpr double least_growth_of_shape = 4;

/// By chance, the usual sample shows a growth like noise's on one random path in a hundred. So a
/// growth above this is measured again, on the most windows.
constexpr double surely_noise_growth = 1.3;

/// Scatter above this part of the whole extent is the outline of a shape with few points.
constexpr double most_noise_in_extent = 0.02;

/// The size of the fourth divided difference of five points by their places along their chord,
/// scaled to unit norm. It is not finite if two have the same place, up to rounding.
template <int D>
double scaled_difference(std::span<const Vec<D>> points, std::size_t first, std::size_t stride,
                         double length) {
  const auto ray = [&](std::size_t i) -> Vec<D> {
    return (points[first + i * stride] - points[first]) * (1 / length);
  };
  const Vec<D> along = ray(4);
  const double a = ray(1).dot(along);
  const double b = ray(2).dot(along);
  const double c = ray(3).dot(along);
  for (const double gap : {a, b, c, 1 - a, 1 - b, 1 - c, b - a, c - a, c - b}) {
    if (!(std::abs(gap) > 1e-12)) return infinity;
  }
  // Each weight is the product of the differences of the other four places, with alternating signs.
  const double inner = (b - a) * (c - a) * (c - b);
  const Vec<5> weights(-inner * (1 - a) * (1 - b) * (1 - c), b * (1 - b) * c * (1 - c) * (c - b),
                       a * (1 - a) * c * (1 - c) * (a - c), a * (1 - a) * b * (1 - b) * (b - a),
                       -inner * a * b * c);
  const Vec<D> sum = weights[1] * ray(1) + weights[2] * ray(2) + weights[3] * ray(3);
  return length * std::sqrt(squared_area(sum, along) / weights.squaredNorm());
}

struct Windows {
  [[nodiscard]] bool are_short(double grid_deviation) const {
    return length < least_window_length * std::max(deviation, grid_deviation);
  }

  std::vector<double> differences{};
  double deviation = 0;
  double length = 0;    ///< The median of the chords.
  double diagonal = 0;  ///< Of the box round them all.
  double rounding = 0;
};

template <int D>
Windows measure_windows(std::span<const Vec<D>> points, std::size_t stride, std::size_t wanted) {
  Windows windows;
  std::vector<double> lengths;
  windows.differences.reserve(wanted);
  lengths.reserve(wanted);
  const std::size_t span = (window_points - 1) * stride;
  Bounds<D> bounds;
  for_each_sampled(points.size() - span, wanted, [&](std::size_t first) {
    const double length = magnitude(from_vec<D>(points[first + span] - points[first]));
    if (!std::isfinite(length)) return;
    lengths.push_back(length);
    bounds.extend(points[first]);
    if (const double difference = scaled_difference(points, first, stride, length);
        std::isfinite(difference))
      windows.differences.push_back(difference);
  });
  windows.deviation = median_of(windows.differences) / median_error_across(D);
  windows.length = median_of(lengths);
  windows.diagonal = bounds.diagonal();
  windows.rounding = bounds.rounding();
  return windows;
}

/// Whether they hold fewer than twenty values that differ by over 1%.
bool repeats_few_values(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  const auto end = std::unique(values.begin(), values.end(),
                               [](double low, double high) { return high <= 1.01 * low; });
  return static_cast<std::size_t>(end - values.begin()) <
         std::min<std::size_t>(values.size() / 2, 20);
}

struct Verdict {
  Scatter scatter{};
  double growth = 1;  ///< Of the figure, from the first stride to a longer one.
};

/// Steps 3 and 4, on at most `wanted` windows at each stride.
template <int D>
Verdict judge_scatter(std::span<const Vec<D>> points, double grid_deviation, std::size_t wanted) {
  Windows windows = measure_windows(points, 1, wanted);
  double growth = 1;
  if (!windows.are_short(grid_deviation)) {
    const double doubled = measure_windows(points, 2, wanted).deviation;
    growth = doubled / windows.deviation;
    // Between the two, noise may be giving way to a smooth shape, as the next doubling shows.
    if (growth > least_growth_of_shape ||
        (growth > most_growth_of_noise &&
         measure_windows(points, 4, wanted).deviation < least_growth_of_shape * doubled))
      return {{windows.deviation}};
  }
  const double at_first = std::max(windows.deviation, grid_deviation);
  for (std::size_t stride = 2;
       windows.are_short(grid_deviation) && 2 * window_points * stride <= points.size();
       stride *= 2)
    windows = measure_windows(points, stride, wanted);
  if (windows.are_short(grid_deviation) || windows.deviation > most_growth_of_noise * at_first)
    return {{at_first}};
  const bool is_random = windows.deviation < most_noise_in_extent * windows.diagonal &&
                         !repeats_few_values(windows.differences);
  return {{windows.deviation, is_random}, std::max(growth, windows.deviation / at_first)};
}

/// Most exact input is told from the few `windows`, and pays for no more.
template <int D>
Scatter scatter_from(const Windows& windows, std::span<const Vec<D>> points, double resolution) {
  if (points.size() < fewest_points_with_noise) return {windows.deviation};
  const double grid_deviation = standard_deviation({resolution});
  if (!windows.are_short(grid_deviation) && windows.deviation <= 4 * windows.rounding) return {};
  if (!windows.are_short(grid_deviation) && measure_windows(points, 2, fewest_windows).deviation >
                                                2 * least_growth_of_shape * windows.deviation)
    return {windows.deviation};

  const Verdict verdict = judge_scatter(points, grid_deviation, usual_windows);
  const bool is_in_doubt = verdict.scatter.is_random && verdict.growth > surely_noise_growth;
  return is_in_doubt ? judge_scatter(points, grid_deviation, most_windows).scatter
                     : verdict.scatter;
}

}  // namespace

template <int D>
Scatter measure_scatter(std::span<const Vec<D>> points, double resolution) {
  if (points.size() < window_points) return {};
  Windows windows = measure_windows(points, 1, fewest_windows);
  Scatter scatter = scatter_from(windows, points, resolution);
  scatter.upper_quartile = quantile_of(windows.differences, 0.75);
  return scatter;
}

template Scatter measure_scatter(std::span<const Vec<2>>, double);
template Scatter measure_scatter(std::span<const Vec<3>>, double);

}  // namespace phspline::detail
