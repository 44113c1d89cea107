// Finding the grid that points were rounded to. The method is our own.
//
// 1. Take the steps in x and y between sampled neighbours. Steps, unlike coordinates, do not depend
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

/// Each step that is off a grid disproves it, so few are needed, but they must cover the curve.
constexpr std::size_t steps_sampled = 48;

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

Steps sampled_steps(std::span<const Point> points) {
  Steps steps;
  steps.sizes.reserve(2 * steps_sampled);
  for_each_sampled(points.size() - 1, steps_sampled, [&](std::size_t i) {
    // Dense points may have been rounded onto each other.
    const std::size_t end = std::min(i + 1 + points.size() / steps_sampled, points.size() - 1);
    std::size_t next = i + 1;
    while (next < end && points[next] == points[i]) ++next;
    const Complex step = to_complex(points[next] - points[i]);
    if (!is_finite(step)) return;
    const double rounding = coordinate_rounding(
        std::max(largest_part(to_complex(points[i])), largest_part(to_complex(points[next]))));
    steps.rounding = std::max(steps.rounding, rounding);
    for (const double part : {step.real(), step.imag()}) {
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

/// Rounding makes a polyline turn left and right by turns that are only a grid step deep.
class ZigzagCount {
 public:
  explicit ZigzagCount(double grid) : grid_(grid) {}

  /// Counts the first few turns. Points on a straight line between two turns are passed over.
  void add(std::span<const Point> points) {
    constexpr std::size_t turns_wanted = 12;
    // Two rounded ends and a rounded vertex: √2 steps at most.
    constexpr double deepest_turn = 1.5;
    Complex edge;
    Complex edge_before;
    double last_depth = infinity;
    for (std::size_t i = 1, taken = 0; i < points.size() && taken < turns_wanted; ++i) {
      const Complex exact = to_complex(points[i] - points[i - 1]) / grid_;
      const Complex step(std::rint(exact.real()), std::rint(exact.imag()));
      if (cross(edge, step) == 0 && dot(edge, step) >= 0) {
        edge += step;
        continue;
      }
      if (edge_before != 0.0) {
        const double depth = cross(edge_before, edge) / magnitude(edge_before + edge);
        if (depth * last_depth < 0 && std::min(std::abs(depth), std::abs(last_depth)) > 0 &&
            std::max(std::abs(depth), std::abs(last_depth)) <= deepest_turn)
          ++zigzags_;
        last_depth = depth;
        ++taken;
        ++turns_;
      }
      edge_before = std::exchange(edge, step);
    }
  }

  /// A design has the odd small step too, but not as a tenth of its turns.
  [[nodiscard]] bool shows_rounding() const { return zigzags_ >= 4 && 10 * zigzags_ >= turns_; }

 private:
  double grid_;
  std::size_t turns_ = 0;
  std::size_t zigzags_ = 0;
};

bool zigzags_on(std::span<const Point> points, double grid) {
  constexpr std::size_t most_parts = 16;
  constexpr std::size_t least_part_size = 64;
  const std::size_t parts = std::clamp<std::size_t>(points.size() / least_part_size, 1, most_parts);
  const std::size_t size = points.size() / parts;
  ZigzagCount count(grid);
  for (std::size_t part = 0; part < parts; ++part) count.add(points.subspan(part * size, size));
  return count.shows_rounding();
}

}  // namespace

CommonGrid find_common_grid(std::span<const Point> points) {
  // Fewer points are a design: their few steps have a common divisor by chance.
  constexpr std::size_t least_points = 8;
  if (points.size() < least_points) return {};
  const Steps steps = sampled_steps(points);
  if (steps.sizes.empty()) return {};
  const double grid = common_grid(steps);
  return {grid, grid > 0 && (typical_spacing(points) >= fine_grid_ratio * grid ||
                             zigzags_on(points, grid))};
}

}  // namespace phspline::detail
