#pragma once

// Noisy points, averaged until they advance along the curve.
//
//   observation  A measured point and its weight.
//   group        The mean of neighbouring observations.
//   pause        A run of points that turn back and forth round one place.

#include <span>
#include <vector>

#include "fitting/analysis/error_model.hpp"

namespace phspline::detail {

struct Observation {
  Complex point{};
  double weight = 1;  ///< The noise's variance is divided by this. With 0, the point is ignored.
};

/// The mean of neighbouring observations.
struct PointGroup {
  Complex point{};
  double weight = 0;    ///< Their sum.
  double variance = 0;  ///< Of each coordinate of the mean.

  /// The first and last observation in it whose weight is not zero.
  std::size_t first = 0;
  std::size_t last = 0;
};

/// The sum of the inverse variances.
inline double information_in(std::span<const PointGroup> groups) {
  double sum = 0;
  for (const PointGroup& group : groups) sum += 1 / group.variance;
  return sum;
}

/// Averages neighbours until each group is clearly apart from the next, so that the chords between
/// groups follow the curve, whatever the spacing of the points and wherever they pause.
///
/// Points that turn back and forth are averaged too, even beyond what `precision` explains, if
/// they stay within `pause_radius` of their mean.
std::vector<PointGroup> group_points(std::span<const Observation> observations,
                                     const Precision& precision, double pause_radius);

/// Averages only the pauses. Returns the furthest that a group lay from the mean of its pause.
double merge_pauses(std::vector<PointGroup>& groups, double pause_radius);

}  // namespace phspline::detail
