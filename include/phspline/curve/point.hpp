#pragma once

#include <Eigen/Core>

// Conventions of the whole library: y is up, angles are radians and counter-clockwise, and
// curvature and sideways distances are positive to the left of the direction of travel. The one
// exception is `offset` of a closed path, where a positive distance grows the region.

namespace phspline {

using Point = Eigen::Vector2d;

/// A direction or a displacement.
using Vector = Eigen::Vector2d;

/// A point with a direction of travel. The tangent may have any length but zero.
struct Pose {
  Point point = Point::Zero();
  Vector tangent = Vector::UnitX();
};

/// A curve's state at one place.
struct Frame {
  Point point = Point::Zero();
  Vector tangent = Vector::UnitX();  ///< Of unit length.
  double curvature = 0;

  /// The unit normal, to the left.
  [[nodiscard]] Vector normal() const { return {-tangent.y(), tangent.x()}; }
};

}  // namespace phspline
