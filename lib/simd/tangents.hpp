#pragma once

#include <complex>

#include "simd/window.hpp"

namespace phspline::simd {

// Each function here fills in the chords of the window's points. The points must be readable
// `max_lanes` past their count.

/// The derivatives at the window's first and last points.
struct EndDerivatives {
  std::complex<double> first;
  std::complex<double> last;
};

/// Fills in the derivatives of the C2 cubic spline through the points, by chord length.
void solve_smooth_derivatives(Window& window, const EndDerivatives& ends);

/// Approximates those from three points each way, to the same order on evenly spaced points.
void estimate_local_derivatives(Window& window, const EndDerivatives& ends);

}  // namespace phspline::simd
