#pragma once

#include <complex>
#include <vector>

#include "simd/tridiagonal.hpp"

namespace phspline::simd {

/// PH cubics end to end that all bend the same way. Joint i is the one before cubic i.
struct ConvexRun {
  std::vector<std::complex<double>> w0;
  std::vector<std::complex<double>> w1;
  bool is_cycle = false;  ///< Whether they close, so that joint 0 is free too.

  /// A power of two whose square is about the size of the curve. It keeps products in range.
  double root_scale = 1;

  // Scratch space, which the next run can use again.
  std::vector<double> columns;
  std::vector<TridiagonalRow<double, double>> equations;
};

/// Turns the tangents at the joints of two or more cubics by Newton's method, until the curvatures
/// there agree to 1e-12 of their size. The chords stay. Returns false if it does not converge.
bool match_curvatures(ConvexRun& run);

}  // namespace phspline::simd
