#pragma once

#include "curve/plane.hpp"
#include "phspline/curve/hermite.hpp"

namespace phspline::detail {

/// A G1 Hermite problem, checked and normalised, as both solvers start from it.
struct HermiteData {
  HermiteData(const Pose& start, const Pose& end);

  [[nodiscard]] Complex bisector() const { return start_root * end_root; }
  [[nodiscard]] double beta() const { return 2 * angle_between(start_root, end_root); }
  [[nodiscard]] double omega() const { return angle_between(bisector(), direction); }

  double chord_length = 0;
  Complex direction;  ///< Of the chord; of the tangents' bisector if there is no chord.
  double direction_noise = 0;
  Complex start_tangent;
  Complex end_tangent;

  /// Square roots of the tangents, at most a quarter turn apart.
  Complex start_root;
  Complex end_root;
  bool half_turn = false;
};

/// Compares two solutions of one problem.
bool is_shorter(const HermiteSolution& first, const HermiteSolution& second);

}  // namespace phspline::detail
