#pragma once

#include <cstddef>

#include "simd/columns.hpp"

namespace phspline::simd {

/// How far a quintic may miss its end, in chords. Evaluating the miss errs by a few times 2e-16
/// times the sum of its terms' sizes, which is under 10. The solver works with 15 times the miss.
inline constexpr double allowed_miss = 2e-14;
inline constexpr double allowed_squared_miss = 15 * allowed_miss * 15 * allowed_miss;

/// The equations of a spline of PH quintics, one row a span. Span i has w(t) with the Bernstein
/// coefficients √length · (A, z, C), where z is its unknown and
///
///     A = start_previous · z[i - 1] + start_own · z[i],
///     C = end_own · z[i] + end_next · z[i + 1].
///
/// Every column must have `margin` rows of finite numbers on both sides of its own.
struct QuinticColumns {
  static constexpr std::size_t count = 12;
  static constexpr std::size_t margin = 3 * max_lanes;

  double* length;  ///< Of the chord.
  double* root_x;  ///< A square root of the chord's direction.
  double* root_y;
  double* start_previous;
  double* start_own;
  double* end_own;
  double* end_next;
  double* z_x;
  double* z_y;

  // The solver's scratch space.
  double* step_x;
  double* step_y;
  double* squared_miss;
};

/// Improves z until each of `count` quintics spans its chord to within rounding. z[-1] and z[count]
/// are constants, or in a cycle are set to z[count - 1] and z[0]. Returns false, with z spoilt, if
/// it does not converge.
bool solve_quintic_spline(std::size_t count, bool is_cycle, const QuinticColumns& columns);

}  // namespace phspline::simd
