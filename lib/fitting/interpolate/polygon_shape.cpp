#include "fitting/interpolate/polygon_shape.hpp"

#include "curve/rounding.hpp"

namespace phspline::detail {

namespace {

/// A turn between collinear vertices is a corner if it is this many times their uncertainty. Points
/// on a smooth curve that were rounded to a grid come to about half of that.
constexpr double least_corner_in_uncertainties = 4;

/// A neighbour also counts as collinear if it turns by less than this part of the turn. A convex
/// curve would have to make the whole turn within about that part of a chord.
constexpr double negligible_turn_ratio = 1e-3;

double turn_between(Complex before, Complex after, double allowed) {
  const double turn = angle_between(before, after);
  return std::abs(turn) <= allowed ? 0 : turn;
}

double chord_rounding(const Polyline& polyline, Vertex span) {
  return direction_rounding(magnitude(polyline.chord(span)), polyline.straightness());
}

double turn_at(const Polyline& polyline, Vertex vertex) {
  return turn_between(polyline.chord(vertex - 1), polyline.chord(vertex),
                      chord_rounding(polyline, vertex - 1) + chord_rounding(polyline, vertex));
}

bool is_between_collinear_vertices(const Polyline& polyline, std::span<const double> turns,
                                   Vertex vertex) {
  const double turn = std::abs(turns[polyline.wrap(vertex)]);
  if (polyline.point_error() > 0 && turn < least_inexact_corner) return false;
  const auto is_collinear_beside = [&](Vertex neighbour) {
    const double uncertainty = turn_uncertainty(polyline, neighbour);
    return turn > least_corner_in_uncertainties * uncertainty &&
           std::abs(turns[polyline.wrap(neighbour)]) <=
               std::max(uncertainty,
                        turn < least_inexact_corner ? 0 : negligible_turn_ratio * turn);
  };
  return is_collinear_beside(vertex - 1) && is_collinear_beside(vertex + 1);
}

}  // namespace

std::vector<double> polygon_turns(const Polyline& polyline, const Stretch& stretch) {
  std::vector<double> turns{0};
  turns.reserve(static_cast<std::size_t>(stretch.last - stretch.first) + 1);
  for (Vertex vertex = stretch.first + 1; vertex < stretch.last; ++vertex)
    turns.push_back(turn_at(polyline, vertex));
  turns.push_back(0);
  if (stretch.is_periodic) turns.front() = turns.back() = turn_at(polyline, 0);
  if (stretch.first_is_clamped) {
    turns.front() = turn_between(stretch.first_derivative, polyline.chord(stretch.first),
                                 chord_rounding(polyline, stretch.first));
  }
  if (stretch.last_is_clamped) {
    turns.back() = turn_between(polyline.chord(stretch.last - 1), stretch.last_derivative,
                                chord_rounding(polyline, stretch.last - 1));
  }
  return turns;
}

double turn_uncertainty(const Polyline& polyline, Vertex vertex) {
  // The vertex may be off to one side, and both its neighbours to the other.
  return (polyline.straightness() + 2 * polyline.point_error()) *
         (1 / magnitude(polyline.chord(vertex - 1)) + 1 / magnitude(polyline.chord(vertex)));
}

std::vector<Stretch> find_stretches_for_tangents(const PointAnalysis& polyline,
                                                 const InterpolateOptions& options) {
  if (options.tangents != Tangents::shape) return find_stretches(polyline, options);
  InterpolateOptions with_corners = options;
  const std::vector<double> turns =
      polygon_turns(polyline, {.last = polyline.span_count(), .is_periodic = polyline.is_closed()});
  const Vertex margin = polyline.is_closed() ? 0 : 2;
  for (Vertex vertex = margin; vertex < polyline.size() - margin; ++vertex) {
    if (is_between_collinear_vertices(polyline, turns, vertex))
      with_corners.corners.push_back(polyline.first_point(vertex));
  }
  return find_stretches(polyline, with_corners);
}

}  // namespace phspline::detail
