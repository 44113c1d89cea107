#pragma once

#include <complex>
#include <limits>

#include <Eigen/Core>

// Space is right-handed. Names that the plane has too mean the same here, unless they say
// otherwise.

namespace phspline::space {

using Point = Eigen::Vector3d;

/// A direction or a displacement.
using Vector = Eigen::Vector3d;

/// A point with a direction of travel. The tangent may have any length but zero.
struct Pose {
  Point point = Point::Zero();
  Vector tangent = Vector::UnitX();
};

/// A curve's point and its first two derivatives by arc length, at one place.
struct State {
  Point point = Point::Zero();
  Vector tangent = Vector::UnitX();  ///< Of unit length.

  /// It points to the centre of curvature, and its length is the curvature.
  Vector curvature = Vector::Zero();
};

/// A point with three perpendicular directions of unit length.
struct Frame {
  Point point = Point::Zero();
  Vector tangent = Vector::UnitX();
  Vector normal = Vector::UnitY();

  /// The tangent times the normal.
  [[nodiscard]] Vector binormal() const {
    return {tangent.y() * normal.z() - tangent.z() * normal.y(),
            tangent.z() * normal.x() - tangent.x() * normal.z(),
            tangent.x() * normal.y() - tangent.y() * normal.x()};
  }
};

/// An axis-aligned box, empty until it is extended.
struct Box {
  Point min = Point::Constant(std::numeric_limits<double>::infinity());
  Point max = -min;

  void extend(const Point& point) { extend(Box{point, point}); }

  void extend(const Box& other) {
    min = min.cwiseMin(other.min);
    max = max.cwiseMax(other.max);
  }

  [[nodiscard]] bool empty() const { return min.x() > max.x(); }
  [[nodiscard]] Vector size() const { return max - min; }
  [[nodiscard]] Point centre() const { return 0.5 * min + 0.5 * max; }
};

/// A square root of a vector: its square has x = |α|² - |β|² and y + i z = 2 conj(α) β. Turning
/// both numbers by one angle leaves that unchanged. The planar w becomes (Re w, Im w).
struct Spinor {
  std::complex<double> alpha = 0;
  std::complex<double> beta = 0;

  friend bool operator==(const Spinor&, const Spinor&) = default;
};

}  // namespace phspline::space
