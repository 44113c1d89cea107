#pragma once

// The estimates of precision look at a bounded sample of the points, so that they cost next to
// nothing beside even the fastest interpolation.

#include <algorithm>
#include <cstddef>
#include <vector>

namespace phspline::detail {

/// Calls `visit(i)` for at most `wanted` indices, spread evenly below `count`.
template <typename Visit>
void for_each_sampled(std::size_t count, std::size_t wanted, Visit visit) {
  wanted = std::min(wanted, count);
  for (std::size_t k = 0; k < wanted; ++k) visit((2 * k + 1) * count / (2 * wanted));
}

/// Reorders the values, none of which may be NaN. It is 0 if there are none.
inline double median_of(std::vector<double>& values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace phspline::detail
