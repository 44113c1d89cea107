#pragma once

// The grid on which a motion with limited jerk is planned: steps 1 to 3 of jerk_profile.cpp.

#include <vector>

#include "cam/motion/profile.hpp"

namespace phspline::detail {

/// A part of one piece, short enough for its derivatives to be nearly linear in the arc length.
struct JerkCell {
  const PathPiece* piece;
  std::array<double, 2> parameters;
  double start;  ///< Arc length.
  double length;
  std::array<PathDerivatives, 2> ends;
  DerivativeBounds bounds;

  /// About the squared speed that could be held here. No limit depends on it.
  double steady_squared_speed = 0;

  /// At each end, about the distance in which the speed can double. It sets the size of the cells.
  std::array<double, 2> speed_scale{};

  /// On the squared speed: everywhere in the cell, and for a jump in curvature at its end.
  double cap = infinity;
  double jump_cap = infinity;

  /// The fraction of each axis's jerk limit that jumps in curvature nearby leave over.
  double usable_jerk = 1;

  /// A function stays within length² / 8 times its largest second derivative of its chord.
  [[nodiscard]] double chord_gap(double second_derivative) const {
    return length * length / 8 * second_derivative;
  }

  /// The size of the curvature stays under the line between these two bounds.
  [[nodiscard]] double curvature_bound(std::size_t end) const {
    return ends[end].curvature + chord_gap(bounds.curvature_bulge);
  }
};

/// Where the motion begins or ends at rest, the first or the last cell is a *stop cell*. It is
/// driven at constant jerk, and its `cap` stands for all the limits within it.
struct JerkGrid {
  std::vector<JerkCell> cells{};
  EndSpeeds ends{};

  /// Whether a jump in curvature is within a period of the start or the end.
  bool has_jump_near_an_end = false;

  /// The cells from `first_free()` to `last_free() - 1` are no stop cells.
  [[nodiscard]] std::size_t first_free() const { return ends.start == 0 ? 1 : 0; }
  [[nodiscard]] std::size_t last_free() const { return cells.size() - (ends.end == 0 ? 1 : 0); }
};

/// The squared speed that could be held at a place, up to `most`.
double steady_squared_speed(const PathDerivatives& path, const MotionLimits& limits, double most);

JerkGrid make_jerk_grid(const PathSection& section, const MotionLimits& limits, double cell_size);

/// A part of the path in which a limit is lowered, because of what lies within a period's travel.
struct SlowZone {
  double from;
  double to;
  double cap = infinity;
  double usable_jerk = 1;
};

/// The fraction of the limit on the jerk that a jump in curvature uses, for each unit of squared
/// speed. It is 0 if the jump is mere rounding.
double curvature_jump_load(const PathDerivatives& before, const PathDerivatives& after,
                           const MotionLimits& limits);

/// Sets `jump_cap` where the curvature jumps, and returns the zone round each jump.
std::vector<SlowZone> limit_curvature_jumps(std::vector<JerkCell>& cells,
                                            const MotionLimits& limits);

}  // namespace phspline::detail
