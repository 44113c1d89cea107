#include "cam/motion/route.hpp"

#include <algorithm>
#include <queue>
#include <utility>

namespace phspline::detail {

namespace {

/// A kink changes the velocity at once. Seen over one period that is an acceleration, and the kink
/// is passed without a stop if that is under this fraction of the limit. Likewise for the jerk of
/// the axes, over two periods.
constexpr double negligible_kink_acceleration = 0.002;

/// In radians. A sharper kink is a corner that was meant, however slow the motion.
constexpr double largest_negligible_kink = 0.01;

bool needs_stop(const PathPiece& before, const PathPiece& after, const MotionLimits& limits) {
  if (!after.follows_corner) return false;
  const double kink = (before.tangent(1) - after.tangent(0)).norm();
  const double by_jerk = limits.axis_jerk ? limits.axis_jerk->minCoeff() * limits.period : infinity;
  return kink > largest_negligible_kink ||
         std::sqrt(std::min(before.squared_speed, after.squared_speed)) * kink >
             negligible_kink_acceleration *
                 std::min({limits.acceleration, limits.centripetal, by_jerk}) * limits.period;
}

/// The lowest of some speed limits, at places that rise.
class SpeedLimitSweep {
 public:
  explicit SpeedLimitSweep(std::vector<space::SpeedLimit> limits) : ahead_(std::move(limits)) {
    std::sort(
        ahead_.begin(), ahead_.end(),
        [](const space::SpeedLimit& a, const space::SpeedLimit& b) { return a.from > b.from; });
  }

  double squared_speed_at(double place) {
    for (; !ahead_.empty() && ahead_.back().from <= place; ahead_.pop_back())
      begun_.emplace(-ahead_.back().speed, ahead_.back().to);
    while (!begun_.empty() && begun_.top().second < place) begun_.pop();
    return begun_.empty() ? infinity : begun_.top().first * begun_.top().first;
  }

 private:
  std::vector<space::SpeedLimit> ahead_;
  std::priority_queue<std::pair<double, double>> begun_;  ///< Minus the speed, and the end.
};

void cut_into_pieces(const auto& path, const Route& route, double top_squared_speed,
                     RoutePieces& result) {
  std::vector<double> cuts{infinity};
  for (const space::SpeedLimit& limit : route.speed_limits)
    cuts.insert(cuts.end(), {limit.from, limit.to});
  for (const space::Stop& stop : route.stops) cuts.push_back(stop.arc_length);
  std::sort(cuts.begin(), cuts.end());

  const double leeway = place_leeway(path);
  const std::span<const double> knots = path.knot_arc_lengths();
  const std::span<const std::size_t> corners = path.corners();
  SpeedLimitSweep sweep(route.speed_limits);
  auto cut = cuts.begin();
  auto stop = route.stops.begin();
  auto corner = corners.begin();
  result.pieces.reserve(path.segment_count() + cuts.size());
  for (std::size_t i = 0; i < path.segment_count(); ++i) {
    const auto segment = path.segment(i);
    const bool follows_corner = corner != corners.end() && *corner == i;
    if (follows_corner) ++corner;
    for (double t = 0, start = knots[i]; t < 1;) {
      while (*cut <= start + leeway) ++cut;
      const bool is_cut = *cut < knots[i + 1] - leeway;
      const double end = is_cut ? *cut : knots[i + 1];
      const double next = is_cut ? segment.parameter_at(end - knots[i]) : 1;
      result.pieces.push_back(
          {t == 0 && !is_cut ? segment : segment.part(t, next), start, end,
           std::min(top_squared_speed, sweep.squared_speed_at(0.5 * (start + end))),
           segment.is_straight(), follows_corner && t == 0});
      std::optional<double>& dwell = result.pieces.back().dwell;
      for (; stop != route.stops.end() && stop->arc_length <= start + leeway; ++stop)
        dwell = dwell.value_or(0) + stop->dwell;
      t = next;
      start = end;
    }
  }
  for (; stop != route.stops.end(); ++stop) result.final_dwell += stop->dwell;
}

}  // namespace

RoutePieces::RoutePieces(const Route& route, const MotionLimits& limits) {
  std::visit([&](const auto& path) { cut_into_pieces(path, route, limits.squared_speed, *this); },
             route.path);
}

std::vector<PathSection> RoutePieces::sections(const MotionLimits& limits) const {
  std::vector<PathSection> found;
  std::size_t first = 0;
  for (std::size_t i = 1; i <= pieces.size(); ++i) {
    const bool is_last = i == pieces.size();
    if (!is_last && !pieces[i].dwell && !needs_stop(pieces[i - 1], pieces[i], limits)) continue;
    found.push_back({std::span(pieces).subspan(first, i - first),
                     pieces[first].start,
                     pieces[i - 1].end,
                     {first == 0 ? limits.ends.start : 0, is_last ? limits.ends.end : 0},
                     pieces[first].dwell});
    first = i;
  }
  return found;
}

}  // namespace phspline::detail
