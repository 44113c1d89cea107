// Where the curvature jumps by Δκ, the acceleration jumps by u Δκ N at any squared speed u above
// zero. A machine sees that as a change within one period T, so a jump counts as the jerk
// u Δκ N / T. The promise is that no axis's acceleration changes by more than J T in any time T.
// The third difference of the setpoints is a mean of such changes, so it keeps the limit J too.
//
// Each jump gets a cap on u, and a zone that holds all that can be driven within a period of it. Of
// the jumps that are passed in one period, take the one with the highest cap. The others lie in its
// zone, and are passed no faster than its cap. So together they use at most that cap times the sum
// of all jumps in the zone, and the rest of the limit is left for the smooth motion in the zone.

#include "cam/motion/jerk_grid.hpp"

namespace phspline::detail {

namespace {

// Jumps get what a steady speed leaves of the limit, but a share between these two.
constexpr double least_jump_share = 0.25;
constexpr double most_jump_share = 0.8;

/// Enough to find the cap to 1%, once it is known within a factor of 2.
constexpr int jump_cap_bisections = 7;

/// A jump that uses less of the limit at full speed is rounding.
constexpr double negligible_jump_share = 1e-7;

struct CurvatureJumps {
  std::vector<std::size_t> cells{};  ///< Each jump is at the end of this cell.
  std::vector<double> places{};

  /// Running sums of the fraction of the limit that a jump uses for each unit of squared speed.
  std::vector<double> sums{0};

  [[nodiscard]] double sum_between(double from, double to) const {
    const auto first = std::lower_bound(places.begin(), places.end(), from) - places.begin();
    const auto last = std::upper_bound(places.begin(), places.end(), to) - places.begin();
    return sums[static_cast<std::size_t>(last)] - sums[static_cast<std::size_t>(first)];
  }
};

}  // namespace

double curvature_jump_load(const PathDerivatives& before, const PathDerivatives& after,
                           const MotionLimits& limits) {
  const double load = limits.jerk_use(after.second - before.second) / limits.period;
  return load * limits.squared_speed <= negligible_jump_share ? 0 : load;
}

std::vector<SlowZone> limit_curvature_jumps(std::vector<JerkCell>& cells,
                                            const MotionLimits& limits) {
  if (!limits.axis_jerk) return {};
  const double period = limits.period;
  CurvatureJumps jumps;
  for (std::size_t i = 0; i + 1 < cells.size(); ++i) {
    const double size = curvature_jump_load(cells[i].ends[1], cells[i + 1].ends[0], limits);
    if (size == 0) continue;
    jumps.cells.push_back(i);
    jumps.places.push_back(cells[i + 1].start);
    jumps.sums.push_back(jumps.sums.back() + size);
  }

  std::vector<SlowZone> zones;
  for (const std::size_t i : jumps.cells) {
    const PathDerivatives& before = cells[i].ends[1];
    const PathDerivatives& after = cells[i + 1].ends[0];
    const auto zone_for = [&](double u) {
      const double travel =
          period * std::min(std::sqrt(limits.squared_speed),
                            std::sqrt(u) + 0.5 * period * limits.largest_acceleration);
      SlowZone zone{cells[i + 1].start - travel, cells[i + 1].start + travel};
      zone.usable_jerk = 1 - u * jumps.sum_between(zone.from, zone.to);
      return zone;
    };
    const double steady = std::max(limits.jerk_use(before.third), limits.jerk_use(after.third));
    const auto allows = [&](double u) {
      return zone_for(u).usable_jerk >=
             std::clamp(u * std::sqrt(u) * steady, 1 - most_jump_share, 1 - least_jump_share);
    };
    // The other limits keep u under this anyway.
    double u =
        std::min({cells[i].cap, cells[i + 1].cap,
                  limits.largest_acceleration / std::max(before.curvature, after.curvature)});
    if (!allows(u)) {
      while (u > 0 && !allows(u)) u /= 2;
      double step = u;
      for (int bisection = 0; bisection < jump_cap_bisections; ++bisection) {
        step /= 2;
        if (allows(u + step)) u += step;
      }
      cells[i].jump_cap = u;
    }
    zones.push_back(zone_for(u));
  }
  return zones;
}

}  // namespace phspline::detail
