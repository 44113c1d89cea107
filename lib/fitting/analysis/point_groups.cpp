#include "fitting/analysis/point_groups.hpp"

namespace phspline::detail {

namespace {

/// In standard deviations of the distance between two means. Noise alone parts two points by more
/// once in 25,000 times, and the chord between groups is then good to about 13°.
constexpr double least_separation = 4.5;

/// One sharp turn is a corner. With two, the points have stepped back and gone on again.
constexpr std::size_t least_turns_in_pause = 2;

/// Two in three turns of wandering points are sharp, so this many gentle ones end a pause.
constexpr std::size_t gentle_turns_after_pause = 5;

void absorb(PointGroup& group, const PointGroup& next) {
  group.weight += next.weight;
  group.point += next.weight / group.weight * (next.point - group.point);
  group.last = next.last;
}

bool turns_back(std::span<const PointGroup> groups, std::size_t i) {
  return i > 0 && i + 1 < groups.size() &&
         dot(groups[i].point - groups[i - 1].point, groups[i + 1].point - groups[i].point) < 0;
}

/// The number of groups in the pause that begins at `first`, or 1 if none does.
std::size_t pause_size(std::span<const PointGroup> groups, std::size_t first, double radius) {
  PointGroup mean = groups[first];
  std::size_t turns = 1;
  std::size_t last_turn = first;
  for (std::size_t i = first + 1; i < groups.size() && i <= last_turn + gentle_turns_after_pause;
       ++i) {
    absorb(mean, groups[i]);
    if (magnitude(groups[i].point - mean.point) > radius ||
        magnitude(groups[first].point - mean.point) > radius)
      break;
    if (!turns_back(groups, i)) continue;
    last_turn = i;
    ++turns;
  }
  return turns >= least_turns_in_pause ? last_turn - first + 1 : 1;
}

}  // namespace

double merge_pauses(std::vector<PointGroup>& groups, double pause_radius) {
  std::vector<PointGroup> merged;
  merged.reserve(groups.size());
  double furthest = 0;
  for (std::size_t first = 0; first < groups.size();) {
    std::size_t size = turns_back(groups, first) ? pause_size(groups, first, pause_radius) : 1;
    PointGroup mean = groups[first];
    // The mean has moved since the earlier groups were tried against it, so all are tried again.
    for (; size > 1; size /= 2, mean = groups[first]) {
      for (std::size_t i = 1; i < size; ++i) absorb(mean, groups[first + i]);
      double radius = 0;
      for (std::size_t i = 0; i < size; ++i)
        radius = std::max(radius, magnitude(groups[first + i].point - mean.point));
      if (radius > pause_radius) continue;
      // The mean of points spread over a disc has a variance of a quarter of its squared radius,
      // divided by their number.
      mean.variance = std::max(mean.variance, radius * radius / 4) / static_cast<double>(size);
      furthest = std::max(furthest, radius);
      break;
    }
    merged.push_back(mean);
    first += size;
  }
  groups = std::move(merged);
  return furthest;
}

std::vector<PointGroup> group_points(std::span<const Observation> observations,
                                     const Precision& precision, double pause_radius) {
  const double noise_variance = precision.noise * precision.noise;
  // Neighbours share much of their rounding error, so averaging them does not reduce it.
  const auto variance_at = [&](double weight) {
    return noise_variance / weight + rounding_variance(precision.resolution);
  };
  std::vector<PointGroup> groups;
  for (std::size_t i = 0; i < observations.size(); ++i) {
    const Observation& observation = observations[i];
    if (observation.weight == 0) continue;
    PointGroup group{observation.point, observation.weight, variance_at(observation.weight), i, i};
    while (!groups.empty() &&
           std::norm(group.point - groups.back().point) <=
               least_separation * least_separation * (group.variance + groups.back().variance)) {
      absorb(groups.back(), group);
      group = groups.back();
      group.variance = variance_at(group.weight);
      groups.pop_back();
    }
    groups.push_back(group);
  }
  merge_pauses(groups, pause_radius);
  for (PointGroup& group : groups)
    group.variance = std::max(group.variance, variance_at(group.weight));
  return groups;
}

}  // namespace phspline::detail
