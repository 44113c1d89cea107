#include "phspline/curve/similarity.hpp"

#include "curve/plane.hpp"
#include "phspline/error.hpp"

namespace phspline {

using namespace detail;

Similarity::Similarity(Complex factor, bool mirrors, const Point& from, const Point& to)
    : factor_(factor), mirrors_(mirrors) {
  shift_ = to_complex(to - (*this)(from));
  if (!is_finite(factor_) || !is_finite(shift_) || factor_ == 0.0) {
    throw InvalidArgument("a similarity must be finite, with a scale other than zero");
  }
}

Similarity::Similarity(const Eigen::Matrix2d& linear, const Vector& translation) {
  // Wide enough for a product of many rotations, far too narrow for any intended shear.
  constexpr double allowed_distortion = 1e-12;
  const Complex x_image = to_complex(linear.col(0));
  const Complex y_image = to_complex(linear.col(1));
  const bool mirrors = cross(unit(x_image), y_image) < 0;
  *this = Similarity(x_image, mirrors, Point::Zero(), translation);
  const Complex expected = mirrors ? -left_of(x_image) : left_of(x_image);
  if (!(magnitude(y_image - expected) <= allowed_distortion * scale())) {
    throw InvalidArgument("the map shears or scales unevenly, so its image is no PH curve");
  }
}

Similarity Similarity::translation(const Vector& shift) {
  return {1.0, false, Point::Zero(), shift};
}

Similarity Similarity::rotation(double angle, const Point& centre) {
  return {Complex(std::cos(angle), std::sin(angle)), false, centre, centre};
}

Similarity Similarity::scaling(double factor, const Point& centre) {
  return {factor, false, centre, centre};
}

Similarity Similarity::reflection(const Pose& axis) {
  const Complex direction = unit(to_complex(axis.tangent));
  return {direction * direction, true, axis.point, axis.point};
}

Point Similarity::operator()(const Point& point) const {
  const Complex z = to_complex(point);
  return to_point(factor_ * (mirrors_ ? std::conj(z) : z) + shift_);
}

Similarity Similarity::operator*(const Similarity& first) const {
  return {factor_ * (mirrors_ ? std::conj(first.factor_) : first.factor_),
          mirrors_ != first.mirrors_, Point::Zero(), (*this)(to_point(first.shift_))};
}

}  // namespace phspline
