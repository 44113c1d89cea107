#pragma once

// Sums and blurs over the neighbours in a sequence, which may be closed.

#include <algorithm>
#include <cmath>
#include <vector>

#include "curve/vectors.hpp"

namespace phspline::detail {

/// The sum of the values within `reach` of each, its own included. Windows stop at an open end. The
/// values may be numbers or vectors.
template <typename Value>
std::vector<Value> moving_sums(const std::vector<Value>& values, std::size_t reach, bool closed) {
  const std::size_t size = values.size();
  reach = std::min(reach, closed ? (size - 1) / 2 : size - 1);
  Value sum = 0.0 * values[0];
  for (std::size_t i = 0; i < reach; ++i) sum += values[i];
  for (std::size_t i = 0; closed && i < reach; ++i) sum += values[size - 1 - i];
  std::vector<Value> sums(size);
  for (std::size_t i = 0; i < size; ++i) {
    if (closed || i + reach < size) sum += values[i + reach < size ? i + reach : i + reach - size];
    sums[i] = sum;
    if (closed || i >= reach) sum -= values[i >= reach ? i - reach : i + size - reach];
  }
  return sums;
}

/// Blurs with about this standard deviation, in indices, by weights of 1, 2 and 1 at doubling
/// strides. An open sequence is mirrored at its ends.
inline void gaussian_blur(std::vector<double>& values, double deviation, bool closed) {
  const std::ptrdiff_t size = std::ssize(values);
  const auto at = [&](std::ptrdiff_t i) {
    if (!closed) i = std::min(std::max(i, -1 - i), 2 * size - 1 - i);
    return values[wrapped_index(i, values.size())];
  };
  std::vector<double> next(values.size());
  double left = deviation * deviation;
  for (std::ptrdiff_t stride = 1; left > 0 && stride < size; stride *= 2) {
    // Twice at each stride, so that the next leaves no ripple.
    for (int pass = 0; pass < 2 && left > 0; ++pass) {
      const auto square = static_cast<double>(stride * stride);
      const double share = std::min(0.25, 0.5 * left / square);
      for (std::ptrdiff_t i = 0; i < size; ++i) {
        next[static_cast<std::size_t>(i)] =
            (1 - 2 * share) * at(i) + share * (at(i - stride) + at(i + stride));
      }
      values.swap(next);
      left -= 0.5 * square;
    }
  }
}

}  // namespace phspline::detail
