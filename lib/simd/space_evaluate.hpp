#pragma once

#include <array>

#include "simd/evaluate.hpp"

namespace phspline::simd {

/// The six-point Gauss-Legendre rule on [0, 1]: each node, and its weight.
inline constexpr std::array<std::array<double, 2>, 6> gauss_six{
    {{0.033765242898423986, 0.085662246189585173},
     {0.16939530676686774, 0.18038078652406930},
     {0.38069040695840155, 0.23395696728634552},
     {0.61930959304159845, 0.23395696728634552},
     {0.83060469323313226, 0.18038078652406930},
     {0.96623475710157601, 0.085662246189585173}}};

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
  std::array<Column, 3> twist;  ///< 2 Im inner(w, w'), over the row's length.

  alignas(64) Array<capacity> parameter;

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
