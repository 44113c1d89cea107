// Rounding a path with PH quintics, so that its curvature is continuous (G2), in any dimension.
//
// 1. Find the breaks: the joints at which the tangent or the curvature jumps. Each wants a setback,
//    the length to cut off on either side, at which its blend would just use up the tolerance.
// 2. Where several breaks in a row are nearer to each other than that, their blends would bend and
//    straighten at each one. So that run is fitted as a whole, within a part of the tolerance.
// 3. Blend each break that is left, within what the fit has left of the tolerance there. Neighbours
//    share the length between them. Between two lines the blend is one quintic in closed form, if
//    it has room. Otherwise it is the G2 Hermite interpolant of the two cut ends.
// 4. Prove that such an interpolant is within its tolerance of the part that it replaces. If it is
//    not, shorten the setback and try again.
//
// That proof and the fitter's both bound the Fréchet distance, so their bounds add up. A break that
// cannot be blended stays, and so do a stop and the seam of a closed path.

#include "cam/motion/quintic_blend.hpp"

#include <algorithm>

#include "cam/motion/blend_shapes.hpp"
#include "cam/motion/rounding_kinks.hpp"
#include "curve/checks.hpp"
#include "curve/invalid_segment.hpp"

namespace phspline::detail {

namespace {

/// A jump in curvature is rounding if it turns the shorter segment by under so many radians, or
/// moves its end by under so many of the path's roundings.
constexpr double negligible_jump_turn = 1e-9;
constexpr double negligible_jump_in_roundings = 256;

/// Over ±l, a jump Δκ adds Δκ x |x| / 4 to a parabola. The quintic with the same ends, which is
/// Δκ l² (3y + 6y³ − y⁵) / 32 for y = x / l, is at most this times Δκ l² from that.
constexpr double jump_blend_depth = 0.0106;

/// In radians, on either side of a break. G2 Hermite interpolants of more are uneven.
constexpr double most_quintic_setback_turn = 0.7;

// The corner in closed form bends mostly in its middle, to keep near the corner. The G2 Hermite
// interpolant bends evenly, and passes about twice as far away. So it is the smoother where short
// edges allow only this part of the wanted setback, up to this turn in radians.
constexpr double even_blend_setback_fraction = 0.5;
constexpr double sharpest_even_blend = 1;

/// Breaks within this part of the tolerance of each other are blended as one.
constexpr double merged_break_share = 0.5;

// A run has at least so many edges, and no corner sharper than this, in radians. Its fit may use
// this part of the tolerance, and the rest is for blending its ends.
constexpr std::size_t least_run_edges = 3;
constexpr double sharpest_turn_in_run = 0.6;
constexpr double run_fit_share = 0.7;

/// A fit with more segments follows each corner, and is no smoother than their blends.
constexpr std::size_t least_edges_per_fitted_segment = 2;

/// A finer fit than this many of the path's roundings is refused by the fitter.
constexpr double least_run_tolerance_in_roundings = 1e3;

/// A proof that needs shorter steps than this part of the blend fails.
constexpr double least_proof_step = 1.0 / 4096;

/// Each step to the nearest point of a blend squares the error, or at least halves it.
constexpr int projection_steps = 4;

struct PathBreak {
  double from;  ///< Arc lengths. They differ only if several breaks were merged.
  double to;
  PathDerivatives before;
  PathDerivatives after;
  double tolerance;  ///< It is 0 for one that must stay.

  [[nodiscard]] double turn() const { return turn_between(before.first, after.first); }

  /// The corner of `corner_quintic` passes at l (3c + 8) sin(φ/2) / (8 (6c + 1)), for the setback
  /// l, the turn φ and c = cos(φ/2).
  [[nodiscard]] double wanted_setback() const {
    const double cosine = 0.5 * (after.first + before.first).norm();
    const double sine = 0.5 * (after.first - before.first).norm();
    if (tolerance == 0 || !(cosine > std::cos(0.5 * sharpest_blended_turn))) return 0;
    const double aim = blend_aim * tolerance;
    return std::min({aim * 8 * (6 * cosine + 1) / ((3 * cosine + 8) * sine),
                     std::sqrt(aim / (jump_blend_depth * (after.second - before.second).norm())),
                     most_quintic_setback_turn / std::max(before.curvature, after.curvature)});
  }
};

/// Step 1. Each stop is a break that stays.
std::vector<PathBreak> find_breaks(const auto& path, std::span<const double> stops,
                                   const QuinticBlending& how) {
  std::vector<PathBreak> breaks;
  const std::span<const double> knots = path.knot_arc_lengths();
  const std::span<const std::size_t> corners = path.corners();
  const double leeway = place_leeway(path);
  auto stop = stops.begin();
  for (std::size_t i = 1; i <= path.segment_count(); ++i) {
    const PathDerivatives before = path_derivatives(path.segment(i - 1), 1);
    for (; stop != stops.end() && *stop <= knots[i] + leeway; ++stop)
      breaks.push_back({*stop, *stop, before, before, 0});
    if (i == path.segment_count() ||
        (!breaks.empty() && breaks.back().tolerance == 0 && breaks.back().to >= knots[i] - leeway))
      continue;
    const PathDerivatives after = path_derivatives(path.segment(i), 0);
    const std::array lengths{knots[i] - knots[i - 1], knots[i + 1] - knots[i]};
    const double length = std::min(lengths[0], lengths[1]);
    const double turn = (after.second - before.second).norm() * length;
    const bool is_smooth = turn <= negligible_jump_turn ||
                           turn * length <= negligible_jump_in_roundings * path.rounding();
    if (is_smooth && !std::binary_search(corners.begin(), corners.end(), i)) continue;
    PathBreak& added =
        breaks.emplace_back(PathBreak{knots[i], knots[i], before, after, how.tolerance});
    if (how.resolution && !is_rounding_kink(added.turn(), *how.resolution, lengths,
                                            before.curvature + after.curvature))
      added.tolerance = 0;
  }
  return breaks;
}

/// Step 2. The path's two ends count as breaks that want no setback.
template <typename Path>
std::vector<FittedRun<Path>> fit_runs(const Path& path, std::span<const PathBreak> breaks,
                                      const QuinticBlending& how) {
  if (how.resolution || how.tolerance < least_run_tolerance_in_roundings * path.rounding())
    return {};
  const auto place = [&](std::size_t i) {
    return i == 0 ? 0 : i > breaks.size() ? path.length() : breaks[i - 1].from;
  };
  // It is 0 for a break that ends a run.
  std::vector<double> setbacks(breaks.size() + 2);
  for (std::size_t i = 0; i < breaks.size(); ++i)
    if (breaks[i].turn() < sharpest_turn_in_run) setbacks[i + 1] = breaks[i].wanted_setback();
  const auto is_short = [&](std::size_t i) {
    return place(i + 1) - place(i) < setbacks[i] + setbacks[i + 1];
  };
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for (std::size_t first = 0, last = 1; first <= breaks.size(); first = last++) {
    if (!is_short(first)) continue;
    while (setbacks[last] > 0 && is_short(last)) ++last;
    if (last - first >= least_run_edges) edges.emplace_back(first, last);
  }

  std::vector<FittedRun<Path>> runs(edges.size());
  const auto fit = [&](std::size_t i) {
    const auto [first, last] = edges[i];
    runs[i] = fit_run(path, place(first), place(last), run_fit_share * how.tolerance,
                      blend_flattening_share * how.tolerance, how.threads);
    if (least_edges_per_fitted_segment * runs[i].blend.segments.size() > last - first)
      runs[i].blend.segments.clear();
  };
  for_each_index(runs.size(), fit, how.threads);
  std::erase_if(runs, [](const FittedRun<Path>& run) { return run.blend.segments.empty(); });
  return runs;
}

/// Step 4. The blend and the path are travelled together, each at a steady speed. By Stewart's
/// theorem, an arc of length h with the chord c is then within √(h² − c²) / 2 of that chord,
/// whatever its shape. Two chords are furthest apart at an end. Steps that prove too little are
/// halved.
template <typename Path>
class BlendProof {
 public:
  BlendProof(const Path& path, const BlendOf<Path>& blend, double tolerance)
      : path_(path), blend_(blend), tolerance_(tolerance) {
    for (const auto& segment : blend.segments) length_ += segment.length();
  }

  [[nodiscard]] bool holds() const { return length_ > 0 && holds_between(match(0), match(1)); }

 private:
  struct Match {
    double share;
    Vec<3> on_path;
    Vec<3> on_blend;
  };

  [[nodiscard]] Match match(double share) const {
    double s = share * length_;
    auto segment = blend_.segments.begin();
    for (; segment + 1 != blend_.segments.end() && s > segment->length(); ++segment)
      s -= segment->length();
    return {share, in_three_axes(path_.point_at(std::lerp(blend_.from, blend_.to, share))),
            in_three_axes(segment->point(segment->parameter_at(s)))};
  }

  [[nodiscard]] bool holds_between(const Match& first, const Match& last) const {
    const double step = last.share - first.share;
    const auto height = [&](double length, const Vec<3>& chord) {
      return 0.5 * std::sqrt(std::max(length * length - chord.squaredNorm(), 0.0));
    };
    const double distance =
        std::max((last.on_path - last.on_blend).norm(), (first.on_path - first.on_blend).norm());
    if (distance + height(step * (blend_.to - blend_.from), last.on_path - first.on_path) +
            height(step * length_, last.on_blend - first.on_blend) <=
        tolerance_)
      return true;
    if (!(distance < tolerance_) || step < least_proof_step) return false;
    const Match middle = match(first.share + 0.5 * step);
    return holds_between(first, middle) && holds_between(middle, last);
  }

  const Path& path_;
  const BlendOf<Path>& blend_;
  double tolerance_;
  double length_ = 0;
};

bool is_made_of_lines(const auto& path, double from, double to) {
  const std::span<const double> knots = path.knot_arc_lengths();
  auto i =
      static_cast<std::size_t>(std::upper_bound(knots.begin(), knots.end(), from) - knots.begin());
  for (; i < knots.size() && knots[i - 1] <= to; ++i)
    if (!path.segment(i - 1).is_straight()) return false;
  return true;
}

/// Steps 3 and 4, for one break.
template <typename Path>
std::optional<BlendOf<Path>> quintic_blend_at(const Path& path, const PathBreak& at,
                                              double setback) {
  const double even_setback =
      at.turn() < sharpest_even_blend ? even_blend_setback_fraction * at.wanted_setback() : 0;
  for (int attempt = 0;
       attempt < most_blend_attempts && setback > least_setback_in_roundings * path.rounding();
       ++attempt, setback *= setback_shrink) {
    BlendOf<Path> blend{at.from - setback, at.to + setback};
    if (at.from == at.to && setback >= even_setback &&
        is_made_of_lines(path, blend.from, blend.to)) {
      blend.segments = corner_quintic(path, blend.from, blend.to);
      return blend;
    }
    blend.segments = hermite_quintics(path, blend.from, blend.to);
    if (BlendProof(path, blend, at.tolerance).holds()) return blend;
  }
  return std::nullopt;
}

std::vector<PathBreak> merged_breaks(std::span<const PathBreak> breaks) {
  std::vector<PathBreak> merged;
  for (const PathBreak& next : breaks) {
    if (!merged.empty()) {
      PathBreak both = merged.back();
      both.to = next.to;
      both.after = next.after;
      both.tolerance = std::min(both.tolerance, next.tolerance);
      if (both.to - both.from < merged_break_share * both.tolerance && both.wanted_setback() > 0) {
        merged.back() = both;
        continue;
      }
    }
    merged.push_back(next);
  }
  return merged;
}

/// The breaks of the fitted path whose blends can reach into a run get what that has left of the
/// tolerance.
template <typename Path>
void leave_room_for_runs(std::vector<PathBreak>& breaks, const Path& path,
                         std::span<const FittedRun<Path>> runs, double tolerance) {
  std::size_t next = 0;
  double shift = 0;  // How much longer the fitted path is so far.
  const double leeway = least_setback_in_roundings * (path.rounding() + epsilon * path.length());
  for (const FittedRun<Path>& run : runs) {
    const double from = run.blend.from + shift;
    double to = from;
    for (const auto& segment : run.blend.segments) to += segment.length();
    shift = to - run.blend.to;
    // The breaks from the last before the run to the first after it could reach into it.
    while (next + 1 < breaks.size() && breaks[next + 1].from <= from + leeway) ++next;
    for (std::size_t i = next; i < breaks.size(); ++i) {
      breaks[i].tolerance = std::min(breaks[i].tolerance, tolerance - run.deviation);
      if (breaks[i].from >= to - leeway) break;
    }
  }
}

/// The first `stop_count` of the `places` are stops. They all move along with the path.
template <typename Path>
Path blended_path(const Path& path, const QuinticBlending& how, std::span<double> places,
                  std::size_t stop_count) {
  check_tolerance(how.tolerance, least_blend_tolerance_in_roundings * path.rounding());
  std::vector<PathBreak> breaks = find_breaks(path, places.first(stop_count), how);
  const std::vector<FittedRun<Path>> runs = fit_runs(path, breaks, how);
  std::vector<BlendOf<Path>> blends;
  blends.reserve(runs.size());
  for (const FittedRun<Path>& run : runs) blends.push_back(run.blend);
  const Path fitted = with_blends(path, blends, places);
  if (!runs.empty()) breaks = find_breaks(fitted, places.first(stop_count), how);
  leave_room_for_runs<Path>(breaks, path, runs, how.tolerance);
  breaks = merged_breaks(breaks);

  blends.clear();
  // A blend takes at most half the way to an end of the path or to a break that stays.
  double reached = breaks.empty() ? 0 : 0.5 * breaks.front().from;
  for (std::size_t i = 0; i < breaks.size(); ++i) {
    const PathBreak& at = breaks[i];
    const double gap = (i + 1 < breaks.size() ? breaks[i + 1].from : fitted.length()) - at.to;
    const double wanted_next = i + 1 < breaks.size() ? breaks[i + 1].wanted_setback() : 0;
    const double ahead = std::max(0.5 * gap, wanted_next > 0 ? gap - wanted_next : 0);
    std::optional<BlendOf<Path>> blend =
        quintic_blend_at(fitted, at, std::min({at.wanted_setback(), at.from - reached, ahead}));
    reached = blend ? blend->to : at.to + 0.5 * gap;
    if (blend) blends.push_back(std::move(*blend));
  }
  return with_blends(fitted, blends, places);
}

/// The arc length near `place` at which the path is nearest to `point`, moved on by `side` times
/// their distance. That covers how far the two paths can slip along each other.
double place_beside(const auto& path, const Vec<3>& point, double place, double side) {
  double distance = 0;
  for (int step = 0; step < projection_steps; ++step) {
    const auto [index, t] = path.locate(place);
    const auto segment = path.segment(index);
    const Vec<3> way = point - in_three_axes(segment.point(t));
    distance = way.norm();
    if (distance <= place_leeway(path)) return place;
    const double ahead = way.dot(in_three_axes(segment.tangent(t)));
    place = std::clamp(place + ahead / (1 + distance * std::abs(segment.curvature(t))), 0.0,
                       path.length());
  }
  return std::clamp(place + side * distance, 0.0, path.length());
}

Route blended_route(const auto& path, Route route, const QuinticBlending& how) {
  std::vector<double> places;
  for (const space::Stop& stop : route.stops) places.push_back(stop.arc_length);
  for (const space::SpeedLimit& limit : route.speed_limits)
    places.insert(places.end(), {limit.from, limit.to});
  const auto blended = blended_path(path, how, places, route.stops.size());
  route.path = blended;
  auto place = places.begin();
  for (space::Stop& stop : route.stops) stop.arc_length = *place++;
  for (space::SpeedLimit& limit : route.speed_limits) {
    limit.from = place_beside(blended, in_three_axes(path.point_at(limit.from)), *place++, -1);
    limit.to = place_beside(blended, in_three_axes(path.point_at(limit.to)), *place++, 1);
  }
  return route;
}

}  // namespace

Route blended_by_quintics(const Route& route, const QuinticBlending& how) {
  if (const Contour* const planar = std::get_if<Contour>(&route.path))
    return blended_route(*planar, route, how);
  return blended_route(std::get<space::Curve>(route.path), route, how);
}

}  // namespace phspline::detail

namespace phspline {

Contour blend_corners_quintic(const Contour& path, double tolerance) try {
  return std::get<Contour>(detail::blended_by_quintics({path}, {tolerance}).path);
} catch (const detail::InvalidSegment& error) {
  detail::fail_on_own_segment(error);
}

}  // namespace phspline
