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

#include <array>

#include "curve/rounding.hpp"
#include "fitting/analysis/error_model.hpp"
#include "fitting/analysis/sampling.hpp"
#include "phspline/curve/box.hpp"

namespace phspline::detail {

namespace {

constexpr std::size_t window_points = 5;

/// The median of N windows is good to 1.2 / √N: 20% for the fewest, 7% as a rule, and 2% for the
/// most.
constexpr std::size_t fewest_windows = 32;
constexpr std::size_t usual_windows = 256;
constexpr std::size_t most_windows = 4096;

/// The median size of a Gaussian variable, in standard deviations.
constexpr double gaussian_median = 0.6745;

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

/// The three inner points of some windows, in the frame where each chord runs from 0 to 1.
struct InnerPoints {
  static constexpr std::size_t capacity = 32;
  std::array<std::array<double, capacity>, 3> x, y;
};

/// The size of a window's fourth divided difference, scaled to unit norm. It is not finite if two
/// points have the same x, up to rounding.
inline double scaled_difference(const InnerPoints& points, std::size_t window) {
  const double a = points.x[0][window];
  const double b = points.x[1][window];
  const double c = points.x[2][window];
  // Each weight is the product of the differences of the other four x, with alternating signs.
  const double inner = (b - a) * (c - a) * (c - b);
  const double first = inner * (1 - a) * (1 - b) * (1 - c);
  const double last = inner * a * b * c;
  const double weight_a = b * (1 - b) * c * (1 - c) * (c - b);
  const double weight_b = a * (1 - a) * c * (1 - c) * (a - c);
  const double weight_c = a * (1 - a) * b * (1 - b) * (b - a);
  const double sum = weight_a * points.y[0][window] + weight_b * points.y[1][window] +
                     weight_c * points.y[2][window];
  const double norm =
      first * first + last * last + weight_a * weight_a + weight_b * weight_b + weight_c * weight_c;
  double least_gap = 1;
  for (const double gap : {a, b, c, 1 - a, 1 - b, 1 - c, b - a, c - a, c - b})
    least_gap = std::min(least_gap, std::abs(gap));
  constexpr double same_x = 1e-12;
  return std::abs(sum) / std::sqrt(least_gap < same_x ? 0 : norm);
}

struct Windows {
  [[nodiscard]] bool are_short(double grid_deviation) const {
    return length < least_window_length * std::max(deviation, grid_deviation);
  }

  std::vector<double> differences{};
  double deviation = 0;
  double length = 0;  ///< The median of the chords.
  Box box{};
};

Windows measure_windows(std::span<const Point> points, std::size_t stride, std::size_t wanted) {
  Windows windows;
  std::vector<double> lengths;
  windows.differences.reserve(wanted);
  lengths.reserve(wanted);
  const std::size_t span = (window_points - 1) * stride;
  // Working on a batch at a time lets the roots and divisions of its windows overlap.
  InnerPoints batch;
  std::size_t waiting = 0;
  const auto measure_batch = [&] {
    std::array<double, InnerPoints::capacity> differences;
    const double* const length = lengths.data() + (lengths.size() - waiting);
    for (std::size_t i = 0; i < waiting; ++i)
      differences[i] = length[i] * scaled_difference(batch, i);
    std::copy_if(differences.begin(), differences.begin() + waiting,
                 std::back_inserter(windows.differences),
                 [](double difference) { return std::isfinite(difference); });
    waiting = 0;
  };
  Box box;
  for_each_sampled(points.size() - span, wanted, [&](std::size_t first) {
    const Complex chord = to_complex(points[first + span] - points[first]);
    if (!is_finite(chord)) return;
    const double scale = 1 / lengths.emplace_back(magnitude(chord));
    box.extend(points[first]);
    const Complex to_frame = scale * (scale * std::conj(chord));
    for (std::size_t i = 0; i < 3; ++i) {
      const Complex inner =
          times(to_complex(points[first + (i + 1) * stride] - points[first]), to_frame);
      batch.x[i][waiting] = inner.real();
      batch.y[i][waiting] = inner.imag();
    }
    if (++waiting == InnerPoints::capacity) measure_batch();
  });
  measure_batch();
  windows.box = box;
  windows.deviation = median_of(windows.differences) / gaussian_median;
  windows.length = median_of(lengths);
  return windows;
}

bool repeats_few_values(std::vector<double> values) {
  constexpr double same_value = 1.01;
  constexpr std::size_t enough_values = 20;
  std::sort(values.begin(), values.end());
  const auto end = std::unique(values.begin(), values.end(),
                               [](double low, double high) { return high <= same_value * low; });
  return static_cast<std::size_t>(end - values.begin()) <
         std::min(values.size() / 2, enough_values);
}

struct Verdict {
  Scatter scatter{};
  double growth = 1;  ///< Of the figure, from the first stride to a longer one.
};

/// Steps 3 and 4, on at most `wanted` windows at each stride.
Verdict judge_scatter(std::span<const Point> points, double grid_deviation, std::size_t wanted) {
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
  const bool is_random =
      windows.deviation < most_noise_in_extent * windows.box.size().stableNorm() &&
      !repeats_few_values(windows.differences);
  return {{windows.deviation, is_random}, std::max(growth, windows.deviation / at_first)};
}

/// Most exact input is told from the few `windows`, and pays for no more.
Scatter scatter_from(const Windows& windows, std::span<const Point> points, double resolution) {
  if (points.size() < fewest_points_with_noise || windows.box.empty()) return {windows.deviation};
  const double rounding = coordinate_rounding(std::max(largest_part(to_complex(windows.box.min)),
                                                       largest_part(to_complex(windows.box.max))));
  const double grid_deviation = standard_deviation({resolution});
  if (!windows.are_short(grid_deviation) && windows.deviation <= 4 * rounding) return {};
  if (!windows.are_short(grid_deviation) && measure_windows(points, 2, fewest_windows).deviation >
                                                2 * least_growth_of_shape * windows.deviation)
    return {windows.deviation};

  const Verdict verdict = judge_scatter(points, grid_deviation, usual_windows);
  const bool is_in_doubt = verdict.scatter.is_random && verdict.growth > surely_noise_growth;
  return is_in_doubt ? judge_scatter(points, grid_deviation, most_windows).scatter
                     : verdict.scatter;
}

}  // namespace

Scatter measure_scatter(std::span<const Point> points, double resolution) {
  if (points.size() < window_points) return {};
  Windows windows = measure_windows(points, 1, fewest_windows);
  Scatter scatter = scatter_from(windows, points, resolution);
  scatter.upper_quartile = quantile_of(windows.differences, 0.75);
  return scatter;
}

}  // namespace phspline::detail
