#pragma once

#include <complex>

#include "phspline/curve/point.hpp"

namespace phspline {

/// A map that keeps shapes: uniform scale, rotation, translation, and perhaps a mirror.
/// These are the only maps under which a PH curve stays one.
class Similarity {
 public:
  /// The identity.
  Similarity() = default;

  /// The map `p -> linear * p + translation`.
  /// @throws InvalidArgument if it shears, scales unevenly, collapses or is not finite.
  Similarity(const Eigen::Matrix2d& linear, const Vector& translation);

  /// From `Eigen::Affine2d` or `Eigen::Isometry2d`, with the same check.
  template <int Mode, int Options>
  Similarity(const Eigen::Transform<double, 2, Mode, Options>& transform)
      : Similarity(transform.linear(), transform.translation()) {
    static_assert(Mode != Eigen::Projective, "a projective map is not a similarity");
  }

  [[nodiscard]] static Similarity translation(const Vector& shift);
  [[nodiscard]] static Similarity rotation(double angle, const Point& centre = Point::Zero());
  [[nodiscard]] static Similarity scaling(double factor, const Point& centre = Point::Zero());

  /// The mirror image in the line through `axis.point` along `axis.tangent`.
  [[nodiscard]] static Similarity reflection(const Pose& axis);

  [[nodiscard]] Point operator()(const Point& point) const;

  /// The map that applies `first`, then this one.
  [[nodiscard]] Similarity operator*(const Similarity& first) const;

  /// What lengths are multiplied by.
  [[nodiscard]] double scale() const { return std::abs(factor_); }
  [[nodiscard]] bool mirrors() const { return mirrors_; }

  /// As complex numbers, `z` goes to `factor * z + shift`, with `conj(z)` if the map mirrors.
  [[nodiscard]] std::complex<double> factor() const { return factor_; }

 private:
  Similarity(std::complex<double> factor, bool mirrors, const Point& from, const Point& to);

  std::complex<double> factor_ = 1;
  std::complex<double> shift_ = 0;
  bool mirrors_ = false;
};

}  // namespace phspline
