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
template <int D>
bool is_collinear(const BasicPolyline<D>& polyline, Vertex vertex) {
  const Vec<D> before = polyline.between(vertex - 1, vertex);
  const Vec<D> after = polyline.between(vertex, vertex + 1);
  return before.dot(after) > 0 &&
         squared_area(before, after) <=
             std::pow(polyline.straightness(), 2) * (before + after).squaredNorm();
}

/// Whether the vectors `ray(1)` to `ray(count)`, which lead from one point to those after it, stay
/// within `slack` of the last one's line, and never go back along it by more than that.
template <int D, typename Ray>
bool are_in_line(Vertex count, double slack, Ray ray) {
  const Vec<D> direction = ray(count).normalized();
  double furthest = 0;
  for (Vertex i = 1; i <= count; ++i) {
    const Vec<D> next = ray(i);
    furthest = std::max(furthest, next.dot(direction));
    if (squared_area(next, direction) > slack * slack || next.dot(direction) < furthest - slack)
      return false;
  }
  return furthest > 0;
}

/// The straight runs of so many spans or more, none of which has a breakpoint inside it. Two runs
/// share a vertex only if that is a breakpoint, or if they meet at an angle that rounding cannot
/// explain.
template <int D>
std::vector<StraightRun> find_straight_runs(const BasicPolyline<D>& polyline,
                                            Vertex least_run_spans,
                                            const std::function<bool(Vertex)>& is_breakpoint);

/// Whether the vertices on both sides of this one are in line as far as their errors tell, and each
/// side leaves the other's line.
template <int D>
bool joins_straight_sides(const BasicPolyline<D>& polyline, Vertex vertex);

/// In units of the points' error. Let a smooth curve stay within e of a chord. Half a chord further
/// on it has left the chord's line by 3 e if it is a circle, and by 16 e at an inflection or a flat
/// point (y = x³ or x⁴). The line through two points may be off by as much again.
inline constexpr double least_departure_from_run = 32;

/// Whether points in line, which arrive at `end` along `chord`, end there as a straight run does,
/// and not as a curve that is too gentle for their errors. `point_beyond(distance)` is the point
/// that far along the curve from there. Exact points always pass.
template <int D, typename PointBeyond>
bool leaves_line(const Vec<D>& end, const Vec<D>& chord, double point_error,
                 PointBeyond point_beyond) {
  if (point_error == 0) return true;
  const double length = chord.norm();
  // The nearer places are for a curve that turns off and comes back.
  for (const double part : {0.125, 0.25, 0.5}) {
    const Vec<D> away = point_beyond(part * length) - end;
    if (area_vector(chord, away).norm() > least_departure_from_run * point_error * length)
      return true;
  }
  return false;
}

}  // namespace phspline::detail
