#pragma once

// Whether points that lie in line show a straight run, or only a curve too gentle for their errors.
//
// Let a smooth curve stay within e of a chord of length L. Half a chord further on it has left the
// chord's line by 3 e if it is a circle, and by 16 e at an inflection or a flat point (y = x³ or
// x⁴). A run is meant only if the points leave its line by twice as much again, at both of its
// ends.

#include "curve/plane.hpp"

namespace phspline::detail {

/// In units of the points' error. The line through two of them may be off by as much as each is.
inline constexpr double least_departure_from_run = 32;

/// The test at one end of a run, which arrives at `end` along `chord`. `point_beyond(distance)` is
/// the point that far along the curve from there. Exact points always pass.
template <typename PointBeyond>
bool leaves_line(Complex end, Complex chord, double point_error, PointBeyond point_beyond) {
  if (point_error == 0) return true;
  const double length = magnitude(chord);
  // The nearer places are for a curve that turns off and comes back.
  for (const double part : {0.125, 0.25, 0.5}) {
    const Complex away = point_beyond(part * length) - end;
    if (std::abs(cross(chord, away)) > least_departure_from_run * point_error * length) return true;
  }
  return false;
}

}  // namespace phspline::detail
