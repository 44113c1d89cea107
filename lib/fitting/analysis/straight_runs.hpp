#pragma once

#include <functional>
#include <vector>

#include "fitting/analysis/polyline.hpp"

namespace phspline::detail {

/// Three collinear vertices also occur on a curve, at an inflection. Four show a line.
inline constexpr Vertex fewest_spans_in_run = 3;

/// Vertices on one line, in order. `first` is in range; `last` may be past the seam.
struct StraightRun {
  Vertex first = 0;
  Vertex last = 0;
};

/// Whether the vertex lies between its neighbours and on their line, up to rounding.
bool is_collinear(const Polyline& polyline, Vertex vertex);

/// The straight runs of so many spans or more, none of which has a breakpoint inside it. Two runs
/// share a vertex only if that is a breakpoint, or if they meet at an angle that rounding cannot
/// explain.
std::vector<StraightRun> find_straight_runs(const Polyline& polyline, Vertex least_run_spans,
                                            const std::function<bool(Vertex)>& is_breakpoint);

/// Whether the vertices on both sides of this one are in line as far as their errors tell, and each
/// side leaves the other's line.
bool joins_straight_sides(const Polyline& polyline, Vertex vertex);

/// In units of the points' error. Let a smooth curve stay within e of a chord. Half a chord further
/// on it has left the chord's line by 3 e if it is a circle, and by 16 e at an inflection or a flat
/// point (y = x³ or x⁴). The line through two points may be off by as much again.
inline constexpr double least_departure_from_run = 32;

/// Whether points in line, which arrive at `end` along `chord`, end there as a straight run does,
/// and not as a curve that is too gentle for their errors. `point_beyond(distance)` is the point
/// that far along the curve from there. Exact points always pass.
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
