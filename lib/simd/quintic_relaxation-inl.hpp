// Cheap steps towards a spline of PH quintics, for points that are nearly even and turn gently.
//
// On a straight line of even points, row i of the Jacobian is 10 √direction · (1/2, 2, 1/2). That
// matrix is the same everywhere, so its inverse is a fixed filter, and nothing need be factorised.
//
// 1. Find each span's miss, and divide it by the root of its chord's direction.
// 2. Filter the misses by three steps of cyclic reduction with constant coefficients. That gives
//    the step of the simplified Newton method. Take it, and go back to 1.
//
// A step gains two to three digits on dense points. It gains little at the two ends, at sharp turns
// and where the spacing jumps. So a span has a say only while its miss keeps under a bound that
// falls with each step. That limits how far any z can move, and leaves a good start for the true
// method, which takes over there. This scheme is our own. Without it, the benchmark `build-quintic`
// takes at least 1.5 times as long.

// The guard is Highway's kind, for code that is compiled once for each instruction set.
#if defined(PHSPLINE_SIMD_QUINTIC_RELAXATION_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PHSPLINE_SIMD_QUINTIC_RELAXATION_INL_HPP
#undef PHSPLINE_SIMD_QUINTIC_RELAXATION_INL_HPP
#else
#define PHSPLINE_SIMD_QUINTIC_RELAXATION_INL_HPP
#endif

#include <algorithm>
#include <array>

#include "simd/quintic_rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {

/// The bound on a miss, in chords, and its factor with each step. A step moves z by at most 1.5
/// times the largest miss, so all of them together move it by at most 0.2.
inline constexpr double first_relaxed_miss = 0.1;
inline constexpr double relaxed_miss_factor = 0.25;

/// A cheap step on so many spans costs about as much as Newton's method round one.
inline constexpr std::size_t spans_per_newton_range = 256;

HWY_INLINE Pair fifteen_misses(const QuinticColumns& rows, std::size_t i) {
  return fifteen_chords(coefficients_at(rows, i)) -
         all(15) * square(load(rows.root_x + i, rows.root_y + i));
}

/// Step 1. Returns whether another step pays.
inline bool measure_misses(std::size_t count, const QuinticColumns rows, double bound) {
  std::size_t solved = 0;
  std::size_t bounded = 0;
  for (std::size_t i = 0; i < count; i += lanes) {
    const Pair miss = fifteen_misses(rows, i);
    const Real squared = dot(miss, miss);
    const Pair root = load(rows.root_x + i, rows.root_y + i);
    const Mask is_span = hn::FirstN(tag, std::min(count - i, lanes));
    const Mask is_bounded = hn::And(is_span, squared <= all(15 * bound * 15 * bound));
    store(squared, rows.squared_miss + i);
    store(select(is_bounded, {dot(root, miss), cross(root, miss)}, {all(0), all(0)}),
          rows.step_x + i, rows.step_y + i);
    solved += hn::CountTrue(tag, hn::And(is_span, squared <= all(allowed_squared_miss)));
    bounded += hn::CountTrue(tag, is_bounded);
  }
  // Where many are over the bound, the ranges round them take in all spans anyway.
  return bounded > solved + count / spans_per_newton_range && count - bounded <= 32 + count / 32 &&
         bound > allowed_miss;
}

/// Step 2, for x or for y. Each reduction moves the values down by `max_lanes` rows, in place.
inline void filter_misses(std::size_t count, double* values, double* z) {
  const auto clear_edges = [count](double* first) HWY_ATTR {
    std::fill_n(first - max_lanes, max_lanes, 0.0);
    std::fill_n(first + count, max_lanes, 0.0);
  };
  const auto reduced = [](const double* at, std::size_t gap, double coupling) HWY_ATTR {
    return load(at) - all(coupling) * (load(at - gap) + load(at + gap));
  };
  // Each coupling c, as a part of the diagonal, leads to the next: -c² / (1 - 2 c²).
  constexpr std::array<double, 3> couplings{1.0 / 4, -1.0 / 14, -1.0 / 194};
  for (std::size_t level = 0; level < 2; ++level, values -= max_lanes) {
    clear_edges(values);
    for (std::size_t i = 0; i < count; i += lanes)
      store(reduced(values + i, level + 1, couplings[level]), values + i - max_lanes);
  }
  clear_edges(values);
  // This makes the step exact for equal misses, where a row of the Jacobian sums to 30.
  constexpr double scale =
      1 / (30 * (1 - 2 * couplings[0]) * (1 - 2 * couplings[1]) * (1 - 2 * couplings[2]));
  const double end = z[count];
  for (std::size_t i = 0; i < count; i += lanes)
    store(load(z + i) - all(scale) * reduced(values + i, 4, couplings[2]), z + i);
  z[count] = end;
}

/// Leaves the squares of 15 times the misses in their column.
inline void relax_quintic_spline(std::size_t count, const QuinticColumns& rows) {
  for (double bound = first_relaxed_miss; measure_misses(count, rows, bound);
       bound *= relaxed_miss_factor) {
    filter_misses(count, rows.step_x, rows.z_x);
    filter_misses(count, rows.step_y, rows.z_y);
  }
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
