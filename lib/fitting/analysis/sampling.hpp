#pragma once

// Simple statistics of points. Most look at a bounded sample of them, so that they cost next to
// nothing beside even the fastest interpolation.

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "curve/vectors.hpp"

namespace phspline::detail {

/// Calls `visit(i)` for at most `wanted` indices, spread evenly below `count`.
template <typename Visit>
void for_each_sampled(std::size_t count, std::size_t wanted, Visit visit) {
  wanted = std::min(wanted, count);
  for (std::size_t k = 0; k < wanted; ++k) visit((2 * k + 1) * count / (2 * wanted));
}

/// The value that this part of them lie below, which is under 1. It reorders the values, none of
/// which may be NaN, and is 0 if there are none.
inline double quantile_of(std::vector<double>& values, double part) {
  if (values.empty()) return 0;
  const auto place =
      values.begin() + static_cast<std::ptrdiff_t>(part * static_cast<double>(values.size()));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

inline double median_of(std::vector<double>& values) {
  return quantile_of(values, 0.5);
}

/// The median distance between neighbours.
template <int D>
double typical_spacing(std::span<const Vec<D>> points) {
  constexpr std::size_t steps_sampled = 64;
  if (points.empty()) return 0;
  std::vector<double> steps;
  steps.reserve(steps_sampled);
  for_each_sampled(points.size() - 1, steps_sampled, [&](std::size_t i) {
    const double step = (points[i + 1] - points[i]).stableNorm();
    if (std::isfinite(step)) steps.push_back(step);
  });
  return median_of(steps);
}

/// The part of three or more points at which the polyline turns back. It is two thirds where the
/// noise is far larger than the spacing.
template <int D>
double share_of_reversals(std::span<const Vec<D>> points) {
  constexpr std::size_t turns_sampled = 128;
  double turns = 0;
  double reversals = 0;
  for_each_sampled(points.size() - 2, turns_sampled, [&](std::size_t i) {
    ++turns;
    if ((points[i + 2] - points[i + 1]).dot(points[i + 1] - points[i]) < 0) ++reversals;
  });
  return reversals / turns;
}

template <int D>
struct Spread {
  Vec<D> mean = Vec<D>::Zero();
  double rms_radius = 0;
  double radius = 0;          ///< The largest distance from the mean.
  std::size_t outermost = 0;  ///< The index of the point that is so far.
};

/// Of all the points, of which there is at least one.
template <int D>
Spread<D> spread_of(std::span<const Vec<D>> points) {
  const auto count = static_cast<double>(points.size());
  Spread<D> spread;
  for (const Vec<D>& point : points) spread.mean += point - points.front();
  spread.mean = points.front() + spread.mean / count;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double square = (points[i] - spread.mean).squaredNorm();
    spread.rms_radius += square;
    if (square > spread.radius) spread.outermost = i;
    spread.radius = std::max(spread.radius, square);
  }
  return {spread.mean, std::sqrt(spread.rms_radius / count), std::sqrt(spread.radius),
          spread.outermost};
}

}  // namespace phspline::detail
