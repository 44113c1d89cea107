#pragma once

// The kernels see plain arrays only. No fused multiply-add and no sum across lanes reaches a
// result, so every instruction set gives the same bits.

#include <cstddef>

namespace phspline::simd {

/// The most doubles in a vector. A kernel may read or write this far past the rows it works on.
inline constexpr std::size_t max_lanes = 8;

/// Segments, one to a row. The row after the last holds the end point and the whole length.
struct Columns {
  double* x;
  double* y;
  double* w0x;
  double* w0y;
  double* w1x;
  double* w1y;
  double* arc_length;  ///< At the segment's start.
};

}  // namespace phspline::simd
