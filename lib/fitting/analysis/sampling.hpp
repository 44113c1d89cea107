#pragma once

// Simple statistics of points. Most look at a bounded sample of them, so that they cost next to
// nothing beside even the fastest interpolation.

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "curve/rounding.hpp"
#include "curve/vectors.hpp"

namespace phspline::detail {

/// So many points give a median to 15%, and tell a third of a curve from a fifth of it.
inline constexpr std::size_t usual_sample = 64;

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
  if (points.empty()) return 0;
  std::vector<double> steps;
  steps.reserve(usual_sample);
  for_each_sampled(points.size() - 1, usual_sample, [&](std::size_t i) {
    const double step = (points[i + 1] - points[i]).stableNorm();
    if (std::isfinite(step)) steps.push_back(step);
  });
  return median_of(steps);
}

/// The part of three or more points at which the polyline turns back. It is two thirds where the
/// noise is far larger than the spacing.
template <int D>
double share_of_reversals(std::span<const Vec<D>> points) {
  double turns = 0;
  double reversals = 0;
  for_each_sampled(points.size() - 2, 2 * usual_sample, [&](std::size_t i) {
    ++turns;
    if ((points[i + 2] - points[i + 1]).dot(points[i + 1] - points[i]) < 0) ++reversals;
  });
  return reversals / turns;
}

/// An axis-aligned box, empty until it is extended.
template <int D>
struct Bounds {
  Vec<D> min = Vec<D>::Constant(infinity);
  Vec<D> max = Vec<D>::Constant(-infinity);

  void extend(const Vec<D>& point) {
    min = min.cwiseMin(point);
    max = max.cwiseMax(point);
  }

  [[nodiscard]] double diagonal() const { return (max - min).stableNorm(); }
  [[nodiscard]] double rounding() const {
    return coordinate_rounding(max.cwiseMax(-min).maxCoeff());
  }
};

/// Of a sample of the finite points.
template <int D>
Bounds<D> sampled_bounds(std::span<const Vec<D>> points) {
  Bounds<D> bounds;
  for_each_sampled(points.size(), usual_sample, [&](std::size_t i) {
    if (points[i].allFinite()) bounds.extend(points[i]);
  });
  return bounds;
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
