#pragma once

#include <span>
#include <vector>

#include "fitting/analysis/point_groups.hpp"

namespace phspline::detail {

struct NoisyCorner {
  std::size_t next = 0;     ///< The first observation after it.
  Complex apex{};           ///< Where its two sides meet, which is no observation as a rule.
  std::size_t nearest = 0;  ///< The observation nearest to it.
  std::size_t tip = 0;      ///< The group nearest to it.
  double turn = 0;          ///< Unsigned.
  bool has_straight_sides = false;
  /// Both sides are lines or circles for a long way, or as far as the next corners. Otherwise it
  /// may still be a tight bend of a wavy curve.
  bool has_long_sides = false;
};

/// The corners that turn by more than `least_turn` and that errors of this precision cannot
/// explain, in order. `groups` are those of the observations.
std::vector<NoisyCorner> find_noisy_corners(std::span<const Observation> observations,
                                            std::span<const PointGroup> groups, bool closed,
                                            const Precision& precision, double least_turn);

/// The same for points of equal weight.
std::vector<NoisyCorner> find_noisy_corners(std::span<const Complex> points, bool closed,
                                            const Precision& precision, double least_turn);

/// Whether errors of this precision blur the direction of a chord between neighbours so much that
/// only the functions above can find corners. Down to 150 standard deviations, a right angle shows
/// in three spans a side, and one of 25° in eight.
inline bool blurs_directions(const Precision& precision, double spacing) {
  return spacing < 150 * standard_deviation(precision);
}

}  // namespace phspline::detail
