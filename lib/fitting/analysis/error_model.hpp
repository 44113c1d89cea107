#pragma once

// How exact points are, as far as a few hundred of them show. Each coordinate is taken as the true
// one, plus independent Gaussian noise, rounded to a grid.

#include <optional>
#include <span>

#include "curve/plane.hpp"
#include "curve/vectors.hpp"
#include "phspline/fitting/precision.hpp"

namespace phspline::detail {

/// The variance of an error that is spread evenly over one step of the grid.
inline double rounding_variance(double resolution) {
  return resolution * resolution / 12;
}

/// Of the whole error in one coordinate.
inline double standard_deviation(const Precision& precision) {
  return std::hypot(precision.noise, precision.resolution / std::sqrt(12.0));
}

/// How far a point may lie to one side of the true curve: half the diagonal of a grid cell, and
/// noise that one point in 16,000 exceeds.
inline double largest_error(const Precision& precision) {
  return precision.resolution / std::numbers::sqrt2 + 4 * precision.noise;
}

/// The median distance of a point from a curve, in standard deviations of its Gaussian errors.
inline double median_error_across(int dimension) {
  return dimension == 2 ? 0.6745 : 1.1774;
}

/// What is left of a measured scatter once the grid has explained its part. A trace of pixels
/// scatters by up to 0.41 steps, on a diagonal, so half a step is all put down to the grid.
inline double noise_beyond_rounding(double scatter, double resolution) {
  return scatter > 0.5 * resolution
             ? scatter * std::sqrt(1 - rounding_variance(resolution / scatter))
             : 0;
}

/// The grid that all the points lie on. See resolution.cpp.
struct CommonGrid {
  double step = 0;           ///< 0 if there is none.
  bool is_rounding = false;  ///< Otherwise the points may have been designed on it.
};

template <int D>
CommonGrid find_common_grid(std::span<const Vec<D>> points);

/// How far the points lie from a curve that is smooth over a few of them. See scatter.cpp.
struct Scatter {
  double deviation = 0;

  /// Otherwise it is the shape's own detail, and the errors can only be said to be smaller.
  bool is_random = false;

  /// What a quarter of the points exceed. Most points of a straight that was rounded or resampled
  /// are exactly in line, and this still shows its errors. It is not set among too few points.
  std::optional<double> upper_quartile{};
};

/// Among fewer points, scatter cannot be told from shape, and is never taken as random.
inline constexpr std::size_t fewest_points_with_noise = 32;

template <int D>
Scatter measure_scatter(std::span<const Vec<D>> points, double resolution);

struct PointErrors {
  Precision precision{};

  Scatter scatter{};
};

/// What the caller has stated, and an estimate of the rest.
/// @throws InvalidArgument for a stated value that is negative or not finite.
template <int D>
PointErrors find_errors(std::span<const Vec<D>> points, const std::optional<double>& resolution,
                        const std::optional<double>& noise);

/// Whether, along much of a curve through every point, the errors would bend it more than the shape
/// does.
template <int D>
bool errors_dominate_curvature(std::span<const Vec<D>> points, const Precision& precision);

}  // namespace phspline::detail
