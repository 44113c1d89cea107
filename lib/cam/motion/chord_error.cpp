// The chord error limits u κ at each place (see limits.cpp), but that is not enough where a bend is
// shorter than the distance of one period: the motion could brake into the bend and speed out of it
// between two setpoints, whose chord would then cut across it. So the speed that a bend allows is
// also imposed for one period's travel on either side of it.

#include <algorithm>
#include <span>

#include "cam/motion/path_grid.hpp"

namespace phspline::detail {

namespace {

// The limit is imposed on whole intervals, so one should end just over a period's travel from each
// bend. In that unit, a grid point is added at this distance, unless there is one this near to it.
constexpr double added_point_distance = 1.1;
constexpr double added_point_leeway = 0.09;

/// A grid point at which the chord error limits the speed.
struct TightBend {
  double arc_length;
  double curvature;
  double travel;  ///< In one period, at the speed that it allows.
};

/// Cuts the first `length` off the interval, and returns it.
GridInterval take_front(GridInterval& interval, double length, bool has_vectors) {
  const double fraction = length / interval.length;
  GridInterval front = interval;
  const auto cut = [&](auto& in_front, auto& behind) {
    behind[0] += fraction * (behind[1] - behind[0]);
    in_front[1] = behind[0];
  };
  cut(front.curvature, interval.curvature);
  if (has_vectors) {
    cut(front.tangent, interval.tangent);
    cut(front.bend, interval.bend);
  }
  front.length = length;
  interval.start += length;
  interval.length -= length;
  return front;
}

std::vector<GridInterval> with_points_around(std::span<const GridInterval> grid,
                                             std::span<const TightBend> bends, bool has_vectors) {
  // The arc length of each point that is wanted, and its leeway.
  std::vector<std::pair<double, double>> cuts;
  for (const TightBend& bend : bends) {
    for (const double distance : {-added_point_distance, added_point_distance})
      cuts.emplace_back(bend.arc_length + distance * bend.travel, added_point_leeway * bend.travel);
  }
  std::sort(cuts.begin(), cuts.end());
  std::vector<GridInterval> refined;
  auto cut = cuts.begin();
  for (GridInterval interval : grid) {
    for (; cut != cuts.end() && cut->first < interval.start + interval.length; ++cut) {
      const double length = cut->first - interval.start;
      if (std::min(length, interval.length - length) > cut->second)
        refined.push_back(take_front(interval, length, has_vectors));
    }
    refined.push_back(interval);
  }
  return refined;
}

}  // namespace

void widen_chord_error_limits(std::vector<GridInterval>& grid, const MotionLimits& limits) {
  // Any motion stays within |f| T² / 8 of its chords, so the acceleration limit may be enough.
  if (limits.largest_acceleration <= limits.centripetal) return;
  std::vector<TightBend> bends;
  for (const GridInterval& interval : grid) {
    for (std::size_t end = 0; end < 2; ++end) {
      const double curvature = interval.curvature_bound(end);
      if (curvature * limits.squared_speed > limits.centripetal)
        bends.push_back({interval.start + (end == 0 ? 0 : interval.length), curvature,
                         limits.period * std::sqrt(limits.centripetal / curvature)});
    }
  }
  grid = with_points_around(grid, bends, limits.axes.has_value());
  for (const TightBend& bend : bends) {
    auto near = std::partition_point(grid.begin(), grid.end(), [&](const GridInterval& earlier) {
      return earlier.start + earlier.length <= bend.arc_length - bend.travel;
    });
    for (; near != grid.end() && near->start < bend.arc_length + bend.travel; ++near)
      near->curvature_nearby = std::max(near->curvature_nearby, bend.curvature);
  }
}

}  // namespace phspline::detail
