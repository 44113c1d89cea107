#pragma once

#include <complex>

#include "simd/window.hpp"

namespace phspline::simd {

/// Fills in the window's chords. `xy` must be readable `max_lanes` points past `count`.
void load_chords(Window& window, const double* xy, std::size_t count);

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
