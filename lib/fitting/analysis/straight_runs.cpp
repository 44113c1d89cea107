// The one test for straight runs: vertices in a row that lie on one line.
//
// 1. Group the collinear vertices, those on the line through their two neighbours, into unbroken
//    sequences. A run can lie only within such a sequence and the vertex at either end of it.
// 2. Cut each sequence greedily into long lines, whose lengths are found by doubling and bisection.
// 3. Rounding puts the points of a gentle curve exactly in line. So drop each run that the curve
//    does not leave by more than the points' errors explain.
// 4. Where two runs meet at an angle that a smooth curve could also show, keep only the longer.
//
// Steps 2 and 4 are needed because on a very dense curve every three neighbours are collinear to
// within the rounding.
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

/// A far vertex, on the way to `limit`, whose line from `first` passes within `slack` of all the
/// vertices between.
template <int D>
Vertex end_of_line(const BasicPolyline<D>& polyline, Vertex first, Vertex limit, double slack) {
  const Vertex way = limit < first ? -1 : 1;
  const auto ray = [&](Vertex i) { return polyline.between(first, first + way * i); };
  const Vertex most = std::abs(limit - first);
  Vertex holds = std::min<Vertex>(1, most);
  for (Vertex fails = most + 1; holds + 1 < fails;) {
    const Vertex count = fails > most ? std::min(2 * holds, most) : (holds + fails) / 2;
    if (are_in_line<D>(count, slack, ray)) {
      holds = count;
    } else {
      fails = count;
    }
  }
  return first + way * holds;
}

template <int D>
bool meet_at_an_angle(const BasicPolyline<D>& polyline, const StraightRun& before,
                      const StraightRun& after) {
  const Vec<D> arriving = polyline.between(before.first, before.last);
  const Vec<D> leaving = polyline.between(after.first, after.last);
  const double uncertainty = polyline.straightness() * (1 / arriving.norm() + 1 / leaving.norm());
  return turn_between(arriving, leaving) > least_corner_turn_factor * uncertainty;
}

/// Step 3, for the end of a run that is reached by going `way` along it, which is 1 or -1.
template <int D>
bool is_distinct(const BasicPolyline<D>& polyline, const StraightRun& run, Vertex way,
                 const std::function<bool(Vertex)>& is_breakpoint) {
  const Vertex end = way > 0 ? run.last : run.first;
  // Looking further would make the time quadratic on points that huddle.
  const Vertex most_steps = 8 * (run.last - run.first);
  const auto point_beyond = [&](double distance) {
    Vertex vertex = end + way;
    while (std::abs(vertex - end) < most_steps &&
           polyline.between(end, vertex).squaredNorm() < distance * distance &&
           (polyline.is_closed() || (vertex > 0 && vertex < polyline.size() - 1)))
      vertex += way;
    return polyline.vertex_at(vertex);
  };
  return is_breakpoint(end) ||
         leaves_line(polyline.vertex_at(end), polyline.between(run.first, run.last),
                     polyline.point_error(), point_beyond);
}

/// Of two runs that meet without an angle, only the longer is kept.
template <int D>
void drop_false_runs(const BasicPolyline<D>& polyline, std::vector<StraightRun>& runs,
                     const std::function<bool(Vertex)>& is_breakpoint) {
  std::vector<bool> dropped(runs.size());
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const std::size_t next = (i + 1) % runs.size();
    if (polyline.wrap(runs[i].last) != polyline.wrap(runs[next].first) ||
        is_breakpoint(runs[next].first) || meet_at_an_angle(polyline, runs[i], runs[next])) {
      continue;
    }
    const bool is_shorter = polyline.between(runs[i].first, runs[i].last).norm() <
                            polyline.between(runs[next].first, runs[next].last).norm();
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
template <int D>
void unwrap_seam(const BasicPolyline<D>& polyline, std::vector<Vertex>& collinear) {
  auto leading = collinear.begin();
  while (leading != collinear.end() && *leading == leading - collinear.begin())
    *leading++ += polyline.size();
  std::rotate(collinear.begin(), leading, collinear.end());
  if (std::ssize(collinear) == polyline.size()) collinear.pop_back();
}

}  // namespace

template <int D>
bool joins_straight_sides(const BasicPolyline<D>& polyline, Vertex vertex) {
  // More would add little to what so many vertices say, and keeps the time linear.
  constexpr Vertex most_spans = 256;
  // A line through two vertices may be off by as much as each is, and a third by as much again. The
  // corner's own vertex may lie beyond the end of the side.
  const double slack = 2 * polyline.point_error();
  std::array<Vec<D>, 2> sides;
  for (const Vertex way : {-1, 1}) {
    Vertex limit = vertex + way * std::min(most_spans, polyline.size() - 1);
    if (!polyline.is_closed()) limit = std::clamp<Vertex>(limit, 0, polyline.size() - 1);
    const Vertex end = end_of_line(polyline, vertex, limit, slack);
    if (std::abs(end - vertex) < fewest_spans_in_run) return false;
    sides[way > 0 ? 1 : 0] = polyline.between(vertex, end);
  }
  return turn_between<D>(-sides[0], sides[1]) > least_departure_from_run * polyline.point_error() *
                                                    (1 / sides[0].norm() + 1 / sides[1].norm());
}

template <int D>
std::vector<StraightRun> find_straight_runs(const BasicPolyline<D>& polyline,
                                            Vertex least_run_spans,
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

template bool joins_straight_sides(const BasicPolyline<2>&, Vertex);
template bool joins_straight_sides(const BasicPolyline<3>&, Vertex);
template std::vector<StraightRun> find_straight_runs(const BasicPolyline<2>&, Vertex,
                                                     const std::function<bool(Vertex)>&);
template std::vector<StraightRun> find_straight_runs(const BasicPolyline<3>&, Vertex,
                                                     const std::function<bool(Vertex)>&);

}  // namespace phspline::detail
