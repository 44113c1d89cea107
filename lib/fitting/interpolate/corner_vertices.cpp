// The corners of points that are interpolated. A corner is a turn by more than the corner angle, or
// the meeting of two straight sides, and in both cases more than the points' errors can explain.
//
// 1. Where the errors blur the direction of a single chord, fit both sides of each turn over as
//    many points as it takes (analysis/noisy_corners.cpp), and take the vertex nearest the apex.
// 2. Take each vertex whose turn exceeds the corner angle even if its chords are as wrong as they
//    can be.
// 3. Where the errors are slight, take each vertex whose two sides are straight within them, if it
//    turns by `least_inexact_corner` or more.

#include "fitting/interpolate/corner_vertices.hpp"

#include <set>

#include "curve/rounding.hpp"
#include "fitting/analysis/noisy_corners.hpp"
#include "fitting/analysis/straightness.hpp"

namespace phspline::detail {

namespace {

/// The cheap test of a turn by its cosine passes on all that come this near to the limit. It is
/// less than the scan's margin, so that the scan has listed them all.
constexpr double turn_cosine_margin = 1e-10;

bool is_inner_vertex(const Polyline& polyline, Vertex vertex) {
  return polyline.is_closed() || (vertex > 0 && vertex < polyline.size() - 1);
}

/// Step 1.
std::set<Vertex> blurred_corners(const Polyline& polyline, const Precision& precision,
                                 double corner_angle) {
  std::vector<Complex> vertices(polyline.vertices().size());
  std::transform(polyline.vertices().begin(), polyline.vertices().end(), vertices.begin(),
                 to_complex);
  std::set<Vertex> corners;
  for (const NoisyCorner& corner :
       find_noisy_corners(vertices, polyline.is_closed(), precision,
                          std::min(corner_angle, least_inexact_corner))) {
    if (corner.turn > corner_angle || (corner.has_straight_sides && corner.has_long_sides))
      corners.insert(static_cast<Vertex>(corner.nearest));
  }
  return corners;
}

bool may_be_corner(const Polyline& polyline, Vertex vertex) {
  const Complex before = polyline.chord(vertex - 1);
  const Complex after = polyline.chord(vertex);
  const auto signed_square = [](double value) { return value * std::abs(value); };
  return signed_square(dot(before, after)) <=
         signed_square(polyline.least_corner_cosine() + turn_cosine_margin) * std::norm(before) *
             std::norm(after);
}

/// Step 2. A turn of exactly the limit, as on a grid, must not hang on the last bit either.
bool turns_by_more_than(const Polyline& polyline, Vertex vertex, double angle) {
  const Complex before = polyline.chord(vertex - 1);
  const Complex after = polyline.chord(vertex);
  if (angle >= pi / 2 && dot(before, after) > 0) return false;
  const auto uncertainty = [&](Complex chord) {
    return direction_rounding(magnitude(chord), polyline.straightness()) +
           polyline.point_error() / magnitude(chord);
  };
  return std::abs(angle_between(before, after)) > angle + uncertainty(before) + uncertainty(after);
}

/// The longest chord from the vertex, of three to eight spans, that its vertices are within their
/// errors of. It is zero if there is none. `way` is 1 or -1.
Complex straight_side(const Polyline& polyline, Vertex vertex, Vertex way) {
  Complex longest;
  for (const Vertex spans : {3, 5, 8}) {
    if (!is_inner_vertex(polyline, vertex + way * (spans - 1))) break;
    const Complex chord = polyline[vertex + way * spans] - polyline[vertex];
    for (Vertex i = 1; i < spans; ++i) {
      const Complex ray = polyline[vertex + way * i] - polyline[vertex];
      // Beyond a sharp tip, the points come back along the same line.
      const bool advances = dot(chord, ray) > 0 && dot(chord, chord - ray) > 0;
      if (!advances || std::abs(cross(chord, ray)) > 2 * polyline.point_error() * magnitude(chord))
        return longest;
    }
    longest = chord;
  }
  return longest;
}

/// Step 3. Each side must leave the other's line, as at the end of any straight run.
bool joins_straight_sides(const Polyline& polyline, Vertex vertex) {
  const Complex before = straight_side(polyline, vertex, -1);
  const Complex after = before == 0.0 ? before : straight_side(polyline, vertex, 1);
  return after != 0.0 && std::abs(angle_between(-before, after)) >
                             least_departure_from_run * polyline.point_error() *
                                 (1 / magnitude(before) + 1 / magnitude(after));
}

}  // namespace

std::vector<Vertex> find_corner_vertices(const Polyline& polyline, double corner_angle) {
  const Precision precision = polyline.vertex_precision();
  const bool is_exact = precision == Precision();
  const bool is_blurred =
      !is_exact && blurs_directions(precision, typical_spacing(polyline.vertices()));
  const std::set<Vertex> blurred =
      is_blurred ? blurred_corners(polyline, precision, corner_angle) : std::set<Vertex>();
  const auto is_beside_blurred = [&](Vertex vertex) {
    for (Vertex other = vertex - 1; other <= vertex + 1 && !blurred.empty(); ++other) {
      if (blurred.contains(static_cast<Vertex>(polyline.wrap(other)))) return true;
    }
    return false;
  };

  std::vector<Vertex> corners(blurred.begin(), blurred.end());
  for (const std::size_t index : polyline.candidate_vertices()) {
    const auto vertex = static_cast<Vertex>(index);
    if (!is_inner_vertex(polyline, vertex) || !may_be_corner(polyline, vertex)) continue;
    const bool is_corner = turns_by_more_than(polyline, vertex, corner_angle) ||
                           (!is_exact && !is_blurred && joins_straight_sides(polyline, vertex));
    if (is_corner && !is_beside_blurred(vertex)) corners.push_back(vertex);
  }
  return corners;
}

}  // namespace phspline::detail
