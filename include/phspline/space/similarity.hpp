#pragma once

#include "phspline/space/point.hpp"

namespace phspline::space {

/// A map that keeps shapes: a rigid motion, a uniform scale, and perhaps a mirror.
class Similarity {
 public:
  /// The identity.
  Similarity() = default;

  /// The map `p -> linear * p + translation`.
  /// @throws InvalidArgument if it shears, scales unevenly, collapses or is not finite.
  Similarity(const Eigen::Matrix3d& linear, const Vector& translation);

  /// From `Eigen::Affine3d` or `Eigen::Isometry3d`, with the same check.
  template <int Mode, int Options>
  Similarity(const Eigen::Transform<double, 3, Mode, Options>& transform)
      : Similarity(transform.linear(), transform.translation()) {
    static_assert(Mode != Eigen::Projective, "a projective map has no constant linear part");
  }

  [[nodiscard]] static Similarity translation(const Vector& shift);
  [[nodiscard]] static Similarity scaling(double factor, const Point& centre = Point::Zero());

  /// About the line through `centre` along `axis`, counter-clockwise as seen from the axis's tip.
  [[nodiscard]] static Similarity rotation(double angle, const Vector& axis,
                                           const Point& centre = Point::Zero());

  /// The mirror image in the plane through `centre` that has this normal.
  [[nodiscard]] static Similarity reflection(const Vector& normal,
                                             const Point& centre = Point::Zero());

  [[nodiscard]] Point operator()(const Point& point) const;

  /// The map that applies `first`, then this one.
  [[nodiscard]] Similarity operator*(const Similarity& first) const;

  /// What lengths are multiplied by.
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] bool mirrors() const { return mirrors_; }

  /// What vectors are multiplied by.
  [[nodiscard]] const Eigen::Matrix3d& linear() const { return linear_; }

 private:
  friend class Quintic;

  /// A root of the image of the spinor's square.
  [[nodiscard]] Spinor image_of(const Spinor& root) const;

  Eigen::Matrix3d linear_ = Eigen::Matrix3d::Identity();
  Vector shift_ = Vector::Zero();
  Spinor first_image_{1, 0};  ///< That of (1, 0), which determines the others.
  double scale_ = 1;
  bool mirrors_ = false;
};

}  // namespace phspline::space
