#pragma once

#include <array>

#include "simd/evaluate.hpp"

namespace phspline::simd {

/// A batch on PH quintics in space. The planar columns hold x and y, and the α of the spinor w.
struct SpaceBatch : Batch {
  /// Beyond points, there may be tangents with either curvature vectors or normals.
  enum class Wanted { points, curvatures, normals };
  Wanted wanted = Wanted::points;

  /// The normals turn about the tangent by this times the arc length, and by π at most.
  double twist_rate = 0;

  alignas(64) std::array<PairColumn, 3> beta;
  std::array<Column, 6> z;

  // For normals only.
  PairColumn turn;  ///< From the Euler-Rodrigues normal to the wanted one, at the row's start.

  /// They fall by a factor of 6 each on the parts of space/frames.cpp, so to 1e-11 after these.
  static constexpr std::size_t twist_terms = 12;
  std::array<Column, twist_terms + 1> twist;

  alignas(64) Array<capacity> parameter;
  Array<capacity> turn_x;
  Array<capacity> turn_y;

  /// Where the caller will put the three vectors of each arc length together. It is only fetched.
  const double* destination = nullptr;

  // Each holds x, y, z, x, y, z and so on.
  std::array<double, 3 * (capacity + max_lanes)> points;
  std::array<double, 3 * (capacity + max_lanes)> tangents;
  std::array<double, 3 * (capacity + max_lanes)> sideways;  ///< Curvature vectors or normals.
};

/// After `find_rows`, once the caller has put each row's start in `point[0]` and `z[0]`, and the
/// Bernstein coefficients of its w in `w` and `beta`. It writes `batch.count` points to `xyz`,
/// which must have room for `max_lanes` more. For normals, `gauss_six` must be exact enough on each
/// row.
void evaluate_in_space(SpaceBatch& batch, double* xyz);

}  // namespace phspline::simd
