// One pass over the points, without a root or a division. It may list more points than it must,
// since the caller examines each of them exactly.
//
// A point is flat if it is near the line through its neighbours. Rounding makes many single points
// flat. But a straight run has two in a row, and so has a repeat, so only those are listed.

#include "simd/scan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/scan.cpp"
#include <hwy/foreach_target.h>

#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {

double scan_points(const double* xy, std::size_t count, const ScanLimits& limits,
                   std::vector<std::size_t>& indices) {
  constexpr std::size_t block = 64;
  const Real distance = all(limits.distance);
  const double limit_cosine = std::min(limits.cosine, 1.0);
  const Real cosine = all(limit_cosine);
  const Real sine = all(std::sqrt(1 - limit_cosine * limit_cosine));
  Real largest = all(0);
  indices.assign(1, 0);
  std::size_t i = 1;
  while (i + lanes < count) {
    const std::size_t first = i;
    std::uint64_t flat = 0;
    std::uint64_t sharp = 0;
    for (; i < first + block && i + lanes < count; i += lanes) {
      prefetch(xy + 2 * i, 2, 256);
      largest =
          hn::Max(largest, hn::Max(hn::Abs(load(xy + 2 * i)), hn::Abs(load(xy + 2 * i + lanes))));
      const Pair before = load_chord_vectors(xy + 2 * i - 2);
      const Pair after = load_chord_vectors(xy + 2 * i);
      const Pair both = before + after;
      const Real across = hn::Abs(cross(before, after));
      // A NaN fails both comparisons, and so is listed.
      const Mask bends = across > distance * (hn::Abs(both.x) + hn::Abs(both.y));
      const Mask is_mild = dot(before, after) * sine > across * cosine;
      flat |= std::uint64_t{bits_of(bends) ^ ((1U << lanes) - 1)} << (i - first);
      sharp |= std::uint64_t{bits_of(is_mild) ^ ((1U << lanes) - 1)} << (i - first);
    }
    // A point at an end of the block has a neighbour that is unknown here.
    const std::uint64_t ends = 1U | std::uint64_t{1} << (i - first - 1);
    for (std::uint64_t bits = sharp | (flat & (flat << 1U | flat >> 1U | ends)); bits != 0;
         bits &= bits - 1)
      indices.push_back(first + static_cast<std::size_t>(std::countr_zero(bits)));
  }
  // The points that fill no vector are listed untested.
  for (; i < count; ++i) indices.push_back(i);

  double result = hn::GetLane(hn::MaxOfLanes(tag, largest));
  for (const std::size_t point : indices) {
    const double size = std::max(std::abs(xy[2 * point]), std::abs(xy[2 * point + 1]));
    if (!std::isfinite(xy[2 * point]) || !std::isfinite(xy[2 * point + 1]))
      return std::numeric_limits<double>::infinity();
    result = std::max(result, size);
  }
  return result;
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phspline::simd {

HWY_EXPORT(scan_points);

double scan_points(const double* xy, std::size_t count, const ScanLimits& limits,
                   std::vector<std::size_t>& indices) {
  return HWY_DYNAMIC_DISPATCH(scan_points)(xy, count, limits, indices);
}

}  // namespace phspline::simd
#endif
