// Holding a fair curve within a tolerance of every point. The method is our own.
//
// If every point is within r of its own place on a polyline, those places are in order, and a fit
// is within T - r of that polyline, then every point is within T of the fit, in order. Here T is
// the tolerance, r is called the radius, and a pair is a point with its place. So:
//
// 1. Give each point a place on the fair curve: its closest point, put in order by isotonic
//    regression (pooling adjacent violators), and then moved as little as keeps all within the
//    usual radius.
// 2. For `FitAs::polyline`, also pair each vertex of the fair curve with a place on the points'
//    polyline. Between two pairs both are straight, and two lines are furthest apart at their ends,
//    so the largest distance of a pair bounds their Fréchet distance.
// 3. Choose r so that the fit is left a fair part of T, and few pairs are further apart than r.
// 4. Draw the curve towards each of those by a smooth bump, the widest that takes no other pair
//    beyond r. An outlier ends up with a spike of no width, which always succeeds.
// 5. Keep the fair curve's vertices, and the pairs on any edge that would miss one of its points.
//
// The distance that is returned is measured on the pairs afterwards, and rests on nothing else.

#include "fitting/denoise/cleaned_points.hpp"

#include "curve/plane.hpp"

namespace phspline::detail {

namespace {

/// Parts of the tolerance that r may take. With the first, the fit needs √2 times the segments of
/// exact points. With the second it needs twice as many, and more would buy little.
constexpr double usual_share = 0.75;
constexpr double most_share = 0.94;

/// What a pair may exceed r by, if that saves making it a vertex.
constexpr double straightening_share = 0.01;

/// If more than this part of the points need a bump, the tolerance is within the noise.
constexpr double most_bumped_part = 0.1;

/// A bump costs about as many segments as a degree of freedom of the fair curve does. The radius
/// grows until the bumps that it could avoid are at most this part of those degrees of freedom.
constexpr double bumps_per_freedom = 0.25;

/// In radii. A bump ends a little inside the radius, so that the next has some room.
constexpr double bump_aim = 0.97;

/// A place on the fair curve, and the place among the points that it must stay near.
template <int D>
struct Pair {
  double s = 0;  ///< The arc length along the fair curve.
  Vec<D> on_curve = Vec<D>::Zero();
  std::optional<Vec<D>> target{};       ///< Among samples, a vertex has none unless it is pinned.
  std::optional<std::size_t> vertex{};  ///< If it is one of the fair curve.
  bool is_fixed = false;                ///< An end or a pin, which no bump may move.

  [[nodiscard]] double distance() const { return target ? (*target - on_curve).norm() : 0; }
};

/// The rising sequence that is nearest to the values in least squares.
std::vector<double> isotonic_regression(std::span<const double> values) {
  struct Pool {
    double mean;
    std::size_t size;
  };
  std::vector<Pool> pools;
  for (const double value : values) {
    Pool pool{value, 1};
    for (; !pools.empty() && pools.back().mean > pool.mean; pools.pop_back()) {
      pool.size += pools.back().size;
      pool.mean += (pools.back().mean - pool.mean) * static_cast<double>(pools.back().size) /
                   static_cast<double>(pool.size);
    }
    pools.push_back(pool);
  }
  std::vector<double> rising;
  rising.reserve(values.size());
  for (const Pool& pool : pools) rising.insert(rising.end(), pool.size, pool.mean);
  return rising;
}

/// Step 1. A point at the distance d from the curve is within `reach` of it for √(reach² - d²)
/// either way along it.
template <int D>
std::vector<double> ordered_places(const FairCurve<D>& curve, std::span<const Vec<D>> points,
                                   double reach) {
  const std::size_t count = points.size();
  std::vector<double> closest(count);
  std::vector<double> play(count);
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t point = (curve.first_point + k) % count;
    closest[k] = curve.places[point];
    const double distance = (points[point] - curve.point_at(closest[k])).norm();
    // A point out of reach gets a bump wherever it is put, and must not drag its neighbours along.
    play[k] = distance < reach ? std::sqrt(reach * reach - distance * distance) : infinity;
  }
  std::vector<double> places = isotonic_regression(closest);
  std::vector<double> latest(count + 1, curve.lengths.back());
  for (std::size_t k = count; k-- > 0;) latest[k] = std::min(latest[k + 1], closest[k] + play[k]);
  double earliest = 0;
  for (std::size_t k = 0; k < count; ++k) {
    earliest = std::max(earliest, closest[k] - play[k]);
    const double middle = 0.5 * (earliest + latest[k]);
    places[k] = std::clamp(places[k], std::min(earliest, middle), std::max(latest[k], middle));
  }
  return places;
}

/// The points and the vertices in one list. A pinned point is paired with its own vertex.
template <int D>
std::vector<Pair<D>> make_pairs(const FairCurve<D>& curve, std::span<const Vec<D>> points,
                                double reach) {
  const std::vector<Vec<D>>& vertices = curve.vertices;
  const std::vector<double>& lengths = curve.lengths;
  const std::vector<double> places = ordered_places(curve, points, reach);

  std::vector<Pair<D>> pairs{{0, vertices.front(), std::nullopt, 0, true}};
  pairs.reserve(places.size() + vertices.size());
  std::size_t next = 1;  // The first vertex that is not in the list.
  const auto add_vertices_before = [&](std::size_t end) {
    for (; next < end; ++next) pairs.push_back({lengths[next], vertices[next], std::nullopt, next});
  };
  // No point may overtake the next pinned one.
  std::map<std::size_t, std::size_t> pins{{places.size(), vertices.size() - 1}};
  for (const auto& [point, vertex] : curve.vertex_of_point)
    pins[(point + places.size() - curve.first_point) % places.size()] = vertex;
  auto pin = pins.begin();
  for (std::size_t k = 0; k < places.size(); ++k) {
    const Vec<D>& target = points[(curve.first_point + k) % places.size()];
    if (k == pin->first) {
      add_vertices_before(pin++->second + 1);
      // Another point may have this vertex already.
      if (pairs.back().target) pairs.push_back({pairs.back().s, pairs.back().on_curve});
      pairs.back().target = target;
      pairs.back().is_fixed = true;
      continue;
    }
    const double s =
        std::clamp(places[k], pairs.back().s, std::max(lengths[pin->second], pairs.back().s));
    while (next < pin->second && lengths[next] <= s) add_vertices_before(next + 1);
    const std::size_t end = std::min(next, vertices.size() - 1);
    const double part = (s - lengths[end - 1]) / (lengths[end] - lengths[end - 1]);
    pairs.push_back({s,
                     vertices[end - 1] +
                         (part > 0 ? std::min(part, 1.0) : 0) * (vertices[end] - vertices[end - 1]),
                     target});
  }
  add_vertices_before(vertices.size());
  pairs.back().is_fixed = true;
  return pairs;
}

/// Step 2. The ends of an open curve are pinned, so only a closed one has vertices beyond its first
/// and last point, and they lie on the edge between those two.
template <int D>
void pair_vertices_with_edges(std::vector<Pair<D>>& pairs) {
  const auto has_target = [](const Pair<D>& pair) { return pair.target.has_value(); };
  const Pair<D>& first = *std::find_if(pairs.begin(), pairs.end(), has_target);
  const Pair<D>* before = &*std::find_if(pairs.rbegin(), pairs.rend(), has_target);
  double start = before->s - pairs.back().s;
  for (auto from = pairs.begin(); from != pairs.end();) {
    const auto to = std::find_if(from, pairs.end(), has_target);
    const Pair<D>& after = to != pairs.end() ? *to : first;
    const double end = after.s + (to != pairs.end() ? 0 : pairs.back().s);
    for (; from != to; ++from) {
      const double part = end > start ? (from->s - start) / (end - start) : 0;
      from->target = *before->target + part * (*after.target - *before->target);
    }
    if (to != pairs.end()) before = &*from++;
    start = end;
  }
}

/// Tries a bump of this half width that moves pair `index` by `shift`. Adds the number of pairs
/// under it to `work`.
template <int D>
bool try_bump(std::span<Pair<D>> pairs, std::size_t index, const Vec<D>& shift, double width,
              double radius, std::size_t& work) {
  const double centre = pairs[index].s;
  const auto share_at = [&](const Pair<D>& pair) {
    const double x = (pair.s - centre) / width;
    return std::abs(x) < 1 ? (1 - x * x) * (1 - x * x) : 0;
  };
  std::size_t first = index;
  std::size_t end = index + 1;
  while (first > 0 && share_at(pairs[first - 1]) > 0) --first;
  while (end < pairs.size() && share_at(pairs[end]) > 0) ++end;
  work += end - first;
  for (std::size_t i = first; i < end; ++i) {
    const Pair<D>& pair = pairs[i];
    if (pair.is_fixed) return false;
    if (pair.target &&
        (*pair.target - pair.on_curve - share_at(pair) * shift).norm() >
            std::max(radius, pair.distance()) &&
        pair.distance() <= radius)
      return false;
  }
  for (std::size_t i = first; i < end; ++i) pairs[i].on_curve += share_at(pairs[i]) * shift;
  return true;
}

/// Step 4. It gives up, with pairs left beyond the radius, where so many lie under each bump that
/// the time would grow with their square, as in a long pause.
template <int D>
void add_bumps(std::span<Pair<D>> pairs, double radius, double widest) {
  constexpr std::size_t most_work_per_pair = 256;
  std::size_t work = 0;
  const double aim = bump_aim * radius;
  for (std::size_t i = 0; i < pairs.size() && work <= most_work_per_pair * pairs.size(); ++i) {
    Pair<D>& pair = pairs[i];
    const double distance = pair.distance();
    if (distance <= radius || pair.is_fixed) continue;
    const Vec<D> shift = (*pair.target - pair.on_curve) * (1 - aim / distance);
    const double narrowest = std::max(distance - aim, radius / 16);
    double width = widest;
    while (width >= narrowest && !try_bump(pairs, i, shift, width, radius, work)) width /= 2;
    if (width < narrowest) pair.on_curve += shift;
  }
}

/// Puts the pairs between two vertices on the line between those, if all stay within `limit`.
/// Vertices at the places of the points would be so uneven that the fit took some edges for
/// straight.
template <int D>
bool try_to_straighten(std::span<Pair<D>> edge, double limit) {
  const Pair<D>& from = edge.front();
  const Pair<D>& to = edge.back();
  const auto on_line = [&](const Pair<D>& pair) -> Vec<D> {
    return from.on_curve + (to.s > from.s ? (pair.s - from.s) / (to.s - from.s) : 0) *
                               (to.on_curve - from.on_curve);
  };
  for (std::size_t i = 1; i + 1 < edge.size(); ++i) {
    if ((*edge[i].target - on_line(edge[i])).norm() > limit) return false;
  }
  for (std::size_t i = 1; i + 1 < edge.size(); ++i) edge[i].on_curve = on_line(edge[i]);
  return true;
}

}  // namespace

template <int D>
std::optional<CleanedPoints<D>> held_within_tolerance(const FairCurve<D>& curve,
                                                      std::span<const Vec<D>> points, FitAs as,
                                                      double tolerance) {
  std::vector<Pair<D>> pairs = make_pairs(curve, points, usual_share * tolerance);
  if (as == FitAs::polyline) pair_vertices_with_edges(pairs);

  // Step 3. Points beyond the largest radius need a bump whichever is chosen.
  std::vector<double> distances;
  for (const Pair<D>& pair : pairs) {
    if (pair.distance() > usual_share * tolerance) distances.push_back(pair.distance());
  }
  std::sort(distances.begin(), distances.end());
  const auto within_most = static_cast<std::size_t>(
      std::upper_bound(distances.begin(), distances.end(), most_share * tolerance) -
      distances.begin());
  const auto affordable = static_cast<std::size_t>(bumps_per_freedom * curve.degrees_of_freedom);
  const double radius =
      within_most > affordable ? distances[within_most - 1 - affordable] : usual_share * tolerance;
  const auto bumps =
      static_cast<double>(distances.size() - within_most + std::min(within_most, affordable));
  if (static_cast<double>(distances.size() - within_most) >
      most_bumped_part * static_cast<double>(curve.places.size()))
    return std::nullopt;
  // The more bumps there are, the narrower they start, so that few overlap.
  add_bumps<D>(pairs, radius, 2 * pairs.back().s / std::max(curve.degrees_of_freedom, bumps));

  // Step 5.
  CleanedPoints<D> cleaned = vertices_of(curve);
  cleaned.points.clear();
  std::vector<std::size_t> new_index(curve.vertices.size());
  for (std::size_t from = 0, to = 0; to < pairs.size(); ++to) {
    if (!pairs[to].vertex) continue;
    const std::span<Pair<D>> edge = std::span(pairs).subspan(from, to - from + 1);
    if (!try_to_straighten(edge, radius + straightening_share * tolerance)) {
      for (std::size_t i = from + 1; i < to; ++i) cleaned.points.push_back(pairs[i].on_curve);
    }
    new_index[*pairs[to].vertex] = cleaned.points.size();
    cleaned.points.push_back(pairs[to].on_curve);
    from = to;
  }
  // Points after a pin at the very end have no edge of their own, and stay at that vertex.
  for (const Pair<D>& pair : pairs) cleaned.error = std::max(cleaned.error, pair.distance());
  if (cleaned.error > (most_share + straightening_share) * tolerance) return std::nullopt;
  if (curve.closed) cleaned.points.pop_back();
  for (std::size_t& vertex : cleaned.corners) vertex = new_index[vertex];
  for (std::size_t& vertex : cleaned.pinned) vertex = new_index[vertex];
  cleaned.first = new_index[cleaned.first];
  return cleaned;
}

template std::optional<CleanedPoints<2>> held_within_tolerance(const FairCurve<2>&,
                                                               std::span<const Vec<2>>, FitAs,
                                                               double);
template std::optional<CleanedPoints<3>> held_within_tolerance(const FairCurve<3>&,
                                                               std::span<const Vec<3>>, FitAs,
                                                               double);

}  // namespace phspline::detail
