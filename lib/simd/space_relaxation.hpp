#pragma once

#include <array>
#include <cstddef>

#include "simd/columns.hpp"

namespace phspline::simd {

/// Consecutive spans of the spline of space/spline.cpp, without tension. It fits a first-level
/// cache.
struct SpinorWindow {
  /// Each step reaches one span further, so the spans within this many of an end come out wrong.
  static constexpr std::size_t margin = max_lanes;
  static constexpr std::size_t capacity = 192;  ///< With both margins.

  /// Span i is at `margin + i`, so that its neighbours can be read in whole vectors.
  using Column = std::array<double, capacity + 3 * max_lanes>;

  alignas(64) std::array<Column, 3> direction;
  std::array<Column, 4> root;  ///< With a root of zero, z stays as it is.
  std::array<Column, 4> z;
  Column share_before;  ///< Of the neighbour's z, in w at the start.
  Column share_after;

  std::array<Column, 3> miss;  ///< The output: the direction, less the chord that z gives.
};

/// Takes a few steps that nearly solve the equations of dense points on a smooth curve.
void relax_spinors(SpinorWindow& window, std::size_t count);

}  // namespace phspline::simd
