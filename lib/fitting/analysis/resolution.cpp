// Finding the grid that points were rounded to. The method is our own.
//
// 1. Take the steps in each coordinate between sampled neighbours. Steps, unlike coordinates, do
// not depend
//    on where the origin is.
// 2. If all are multiples of the least one, and most are small ones, that is the grid: the points
//    trace pixels, at any scale. Otherwise find the fewest decimals that write every step, and take
//    the greatest common divisor. So a grid is also found after a change of units, as 0.00254 is
//    for 0.0001 inch.
// 3. A design in whole numbers lies on a grid too, without any error. So a grid that is coarse
//    beside the spacing counts only if the points zigzag on it as rounded ones do.
//
// A grid that has been rotated, or scaled by a factor such as 1/3, is not found. Its errors then
// show as noise.

#include <numeric>
#include <utility>

#include "curve/rounding.hpp"
#include "fitting/analysis/error_model.hpp"
#include "fitting/analysis/sampling.hpp"

namespace phspline::detail {

namespace {

/// A step is known to this part of a grid step at worst, or any number would seem to lie on it.
constexpr double grid_slack = 0.01;

/// Three in four steps of a trace of pixels are no longer than this many pixels.
constexpr double longest_pixel_step = 16;

/// A grid this many times finer than the spacing is taken as rounding without further evidence.
/// Were it a design's, the error put down to it would be too small to matter.
constexpr double fine_grid_ratio = 100;

struct Steps {
  std::vector<double> sizes{};  ///< None is zero.
  double rounding = 0;          ///< Of the arithmetic, in each.
};

template <int D>
Steps sampled_steps(std::span<const Vec<D>> points) {
  Steps steps;
  steps.sizes.reserve(D * usual_sample);
  for_each_sampled(points.size() - 1, usual_sample, [&](std::size_t i) {
    // Dense points may have been rounded onto each other.
    const std::size_t end = std::min(i + 1 + points.size() / usual_sample, points.size() - 1);
    std::size_t next = i + 1;
    while (next < end && points[next] == points[i]) ++next;
    const Vec<D> step = points[next] - points[i];
    if (!step.allFinite()) return;
    const double rounding =
        coordinate_rounding(points[i].cwiseAbs().cwiseMax(points[next].cwiseAbs()).maxCoeff());
    steps.rounding = std::max(steps.rounding, rounding);
    for (const double part : step) {
      if (std::abs(part) > rounding) steps.sizes.push_back(std::abs(part));
    }
  });
  return steps;
}

bool are_multiples(const Steps& steps, double grid, double slack) {
  return std::all_of(steps.sizes.begin(), steps.sizes.end(), [&](double size) {
    return std::abs(size - grid * std::rint(size / grid)) <= slack;
  });
}

double common_grid(const Steps& steps) {
  const auto least = std::min_element(steps.sizes.begin(), steps.sizes.end());
  const auto long_steps = std::count_if(steps.sizes.begin(), steps.sizes.end(), [&](double size) {
    return size > longest_pixel_step * *least;
  });
  if (4 * long_steps < std::ssize(steps.sizes) && are_multiples(steps, *least, grid_slack * *least))
    return *least;
  const double finest = steps.rounding / grid_slack;
  for (double power = std::floor(std::log10(*least + steps.rounding));; --power) {
    const double unit = std::pow(10.0, power);
    if (!(unit >= finest)) return 0;
    if (!are_multiples(steps, unit, steps.rounding)) continue;
    long long divisor = 0;
    for (const double size : steps.sizes) divisor = std::gcd(divisor, std::llrint(size / unit));
    return static_cast<double>(divisor) * unit;
  }
}

/// Rounding makes a polyline turn to and fro, by turns that are only a grid step deep. This counts
/// the first twelve turns in each of up to 16 parts, and passes over points in line between them.
template <int D>
bool zigzags_on(std::span<const Vec<D>> points, double grid) {
  // Two rounded ends and a rounded vertex: the diagonal of a cell at most.
  const double deepest_turn = std::sqrt(D + 0.25);
  const std::size_t parts = std::clamp<std::size_t>(points.size() / usual_sample, 1, 16);
  const std::size_t size = points.size() / parts;
  std::size_t turns = 0;
  std::size_t zigzags = 0;
  for (std::size_t first = 0; first < parts * size; first += size) {
    Vec<D> edge = Vec<D>::Zero();
    Vec<D> edge_before = edge;
    auto last_depth = area_vector(edge, edge);
    for (std::size_t i = first + 1, most = turns + 12; i < first + size && turns < most; ++i) {
      const Vec<D> step = ((points[i] - points[i - 1]) / grid).array().round();
      if (squared_area(edge, step) == 0 && edge.dot(step) >= 0) {
        edge += step;
        continue;
      }
      if (!edge_before.isZero(0)) {
        const auto depth = (area_vector(edge_before, edge) / (edge_before + edge).norm()).eval();
        if (depth.dot(last_depth) < 0 && std::max(depth.norm(), last_depth.norm()) <= deepest_turn)
          ++zigzags;
        last_depth = depth;
        ++turns;
      }
      edge_before = std::exchange(edge, step);
    }
  }
  // A design has the odd small step too, but not as a tenth of its turns.
  return zigzags >= 4 && 10 * zigzags >= turns;
}

}  // namespace

template <int D>
CommonGrid find_common_grid(std::span<const Vec<D>> points) {
  // Fewer points are a design: their few steps have a common divisor by chance.
  if (points.size() < 8) return {};
  const Steps steps = sampled_steps(points);
  if (steps.sizes.empty()) return {};
  const double grid = common_grid(steps);
  return {grid, grid > 0 && (typical_spacing(points) >= fine_grid_ratio * grid ||
                             zigzags_on(points, grid))};
}

template CommonGrid find_common_grid(std::span<const Vec<2>>);
template CommonGrid find_common_grid(std::span<const Vec<3>>);

}  // namespace phspline::detail
