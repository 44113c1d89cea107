// The one test for straight runs: vertices in a row that lie on one line.
//
// 1. Group the collinear vertices, those on the line through their two neighbours, into unbroken
//    sequences. A run can lie only within such a sequence and the vertex at either end of it.
// 2. Cut each sequence greedily into the longest lines. From a line's first vertex, each later one
//    allows a cone of directions that pass within the rounding of it. The line goes on for as long
//    as the next vertex lies inside all the cones so far.
// 3. Rounding puts the points of a gentle curve exactly in line. So drop each run that the curve
//    does not leave by more than the points' errors explain.
// 4. Where two runs meet at an angle that a smooth curve could also show, keep only the longer.
//
// Steps 2 and 4 are needed because on a very dense curve every three neighbours are collinear to
// within the rounding. Step 2 is the cone intersection method of J. Sklansky and V. Gonzalez, "Fast
// polygonal approximation of digitized curves", Pattern Recognition 12 (1980), 327-331.
//
// The curve passes through every vertex, so a run is straight only if they are in line to the last
// bits. Those of a slanting line at three decimals are not, and it follows their rounding.

#include "fitting/analysis/straight_runs.hpp"

#include <algorithm>
#include <array>

namespace phspline::detail {

namespace {

/// An arc of curvature k leaves its chord of length a by k a² / 8. To look straight within s over
/// chords a and b it must have k a <= 8 s / a and k b <= 8 s / b, so the chords differ in direction
/// by k (a + b) / 2 <= 4 s (1/a + 1/b). A corner must turn by 16 times as much.
constexpr double least_corner_turn_factor = 16 * 4;

/// The furthest vertex, on the way to `limit`, whose line from `first` passes within `slack` of all
/// the vertices between.
Vertex end_of_line(const Polyline& polyline, Vertex first, Vertex limit, double slack) {
  const Vertex way = limit < first ? -1 : 1;
  // The two edges of the cone of directions that pass all the vertices so far.
  Complex leftmost;
  Complex rightmost;
  double furthest = 0;
  for (Vertex vertex = first + way; vertex != limit + way; vertex += way) {
    const Complex ray = polyline[vertex] - polyline[first];
    const double distance = magnitude(ray);
    // Any line from the first vertex passes one that is this near to it.
    if (distance <= slack && furthest == 0) continue;
    if (distance <= furthest - slack || cross(leftmost, ray) > 0 || cross(rightmost, ray) < 0)
      return vertex - way;
    const Complex allowance = left_of(ray) * (slack / distance);
    if (furthest == 0 || cross(leftmost, ray + allowance) < 0) leftmost = ray + allowance;
    if (furthest == 0 || cross(rightmost, ray - allowance) > 0) rightmost = ray - allowance;
    furthest = std::max(furthest, distance);
  }
  return limit;
}

Complex chord_of_run(const Polyline& polyline, const StraightRun& run) {
  return polyline[run.last] - polyline[run.first];
}

bool meet_at_an_angle(const Polyline& polyline, const StraightRun& before,
                      const StraightRun& after) {
  const Complex arriving = chord_of_run(polyline, before);
  const Complex leaving = chord_of_run(polyline, after);
  const double uncertainty =
      polyline.straightness() * (1 / magnitude(arriving) + 1 / magnitude(leaving));
  return std::abs(angle_between(arriving, leaving)) > least_corner_turn_factor * uncertainty;
}

/// Step 3, for the end of a run that is reached by going `way` along it, which is 1 or -1.
bool is_distinct(const Polyline& polyline, const StraightRun& run, Vertex way,
                 const std::function<bool(Vertex)>& is_breakpoint) {
  const Vertex end = way > 0 ? run.last : run.first;
  // Looking further would make the time quadratic on points that huddle.
  const Vertex most_steps = 8 * (run.last - run.first);
  const auto point_beyond = [&](double distance) {
    Vertex vertex = end + way;
    while (std::abs(vertex - end) < most_steps &&
           std::norm(polyline[vertex] - polyline[end]) < distance * distance &&
           (polyline.is_closed() || (vertex > 0 && vertex < polyline.size() - 1)))
      vertex += way;
    return polyline[vertex];
  };
  return is_breakpoint(end) || leaves_line(polyline[end], chord_of_run(polyline, run),
                                           polyline.point_error(), point_beyond);
}

/// Of two runs that meet without an angle, only the longer is kept.
void drop_false_runs(const Polyline& polyline, std::vector<StraightRun>& runs,
                     const std::function<bool(Vertex)>& is_breakpoint) {
  std::vector<bool> dropped(runs.size());
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const std::size_t next = (i + 1) % runs.size();
    if (polyline.wrap(runs[i].last) != polyline.wrap(runs[next].first) ||
        is_breakpoint(runs[next].first) || meet_at_an_angle(polyline, runs[i], runs[next])) {
      continue;
    }
    const bool is_shorter =
        std::norm(chord_of_run(polyline, runs[i])) < std::norm(chord_of_run(polyline, runs[next]));
    dropped[is_shorter ? i : next] = true;
  }
  std::size_t kept = 0;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (!dropped[i]) runs[kept++] = runs[i];
  }
  runs.resize(kept);
}

/// Moves the collinear vertices at the start of a closed polyline past its end, so that a run
/// through the seam is found whole.
void unwrap_seam(const Polyline& polyline, std::vector<Vertex>& collinear) {
  auto leading = collinear.begin();
  while (leading != collinear.end() && *leading == leading - collinear.begin())
    *leading++ += polyline.size();
  std::rotate(collinear.begin(), leading, collinear.end());
  if (std::ssize(collinear) == polyline.size()) collinear.pop_back();
}

}  // namespace

bool is_collinear(const Polyline& polyline, Vertex vertex) {
  const Complex before = polyline.chord(vertex - 1);
  const Complex after = polyline.chord(vertex);
  const double limit = polyline.straightness();
  return dot(before, after) > 0 &&
         std::pow(cross(before, after), 2) <= limit * limit * std::norm(before + after);
}

bool joins_straight_sides(const Polyline& polyline, Vertex vertex) {
  // More would add little to what so many vertices say, and keeps the time linear.
  constexpr Vertex most_spans = 256;
  // A line through two vertices may be off by as much as each is, and a third by as much again. The
  // corner's own vertex may lie beyond the end of the side.
  const double slack = 2 * polyline.point_error();
  double inverse_lengths = 0;
  std::array<Complex, 2> sides;
  for (const Vertex way : {-1, 1}) {
    Vertex limit = vertex + way * std::min(most_spans, polyline.size() - 1);
    if (!polyline.is_closed()) limit = std::clamp<Vertex>(limit, 0, polyline.size() - 1);
    const Vertex end = end_of_line(polyline, vertex, limit, slack);
    if (std::abs(end - vertex) < fewest_spans_in_run) return false;
    inverse_lengths += 1 / magnitude(sides[way > 0 ? 1 : 0] = polyline[end] - polyline[vertex]);
  }
  return std::abs(angle_between(-sides[0], sides[1])) >
         least_departure_from_run * polyline.point_error() * inverse_lengths;
}

std::vector<StraightRun> find_straight_runs(const Polyline& polyline, Vertex least_run_spans,
                                            const std::function<bool(Vertex)>& is_breakpoint) {
  std::vector<Vertex> collinear_vertices;
  for (const std::size_t index : polyline.candidate_vertices()) {
    const auto vertex = static_cast<Vertex>(index);
    if (polyline.is_inner(vertex) && is_collinear(polyline, vertex) && !is_breakpoint(vertex))
      collinear_vertices.push_back(vertex);
  }
  if (collinear_vertices.empty()) return {};
  if (polyline.is_closed()) unwrap_seam(polyline, collinear_vertices);
  std::vector<StraightRun> runs;
  for (std::size_t i = 0; i < collinear_vertices.size(); ++i) {
    Vertex first = collinear_vertices[i] - 1;
    while (i + 1 < collinear_vertices.size() &&
           collinear_vertices[i + 1] == collinear_vertices[i] + 1)
      ++i;
    const Vertex limit = collinear_vertices[i] + 1;
    while (limit - first >= least_run_spans) {
      const Vertex last = end_of_line(polyline, first, limit, polyline.straightness());
      if (last - first < least_run_spans) {
        ++first;
        continue;
      }
      const auto wrapped = static_cast<Vertex>(polyline.wrap(first));
      runs.push_back({wrapped, wrapped + (last - first)});
      first = last;
    }
  }
  std::erase_if(runs, [&](const StraightRun& run) {
    return !is_distinct(polyline, run, -1, is_breakpoint) ||
           !is_distinct(polyline, run, 1, is_breakpoint);
  });
  drop_false_runs(polyline, runs, is_breakpoint);
  return runs;
}

}  // namespace phspline::detail
