#pragma once

// Formulas on the pair (w0, w1) alone, for code that has no PhCubic at hand.

#include "curve/plane.hpp"

namespace phspline::detail {

inline constexpr double third = 1.0 / 3;

/// The end minus the start.
inline Complex chord_of(Complex w0, Complex w1) {
  return (times(w0, w0) + times(w0, w1) + times(w1, w1)) * third;
}

/// The span kernel repeats these operations in this order, so that both give the same bits.
inline double length_of(Complex w0, Complex w1) {
  return (dot(w0, w0) + dot(w1, w1) + dot(w0, w1)) * third;
}

/// The parameter in [0, 1] at which |w| is least.
inline double slowest_parameter(Complex w0, Complex w1) {
  const Complex change = w1 - w0;
  const double towards_origin = -dot(w0, change);
  if (!(towards_origin > 0)) return 0;
  return std::min(towards_origin / dot(change, change), 1.0);
}

/// The least speed on [0, 1]. The distance of a line from the origin keeps its digits near a cusp,
/// where w(t) itself would cancel.
inline double least_speed(Complex w0, Complex w1) {
  const double t = slowest_parameter(w0, w1);
  if (t == 0 || t == 1) return std::min(dot(w0, w0), dot(w1, w1));
  const Complex change = w1 - w0;
  const double distance = cross(dot(w0, w1) > 0 ? change : w1, w0) / magnitude(change);
  return distance * distance;
}

}  // namespace phspline::detail
