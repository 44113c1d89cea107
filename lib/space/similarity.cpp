#include "phspline/space/similarity.hpp"

#include "space/checks.hpp"

namespace phspline::space {

using namespace detail;

namespace {

/// The linear map that leaves `centre` where it is, from its effect on the three axes.
Similarity about_centre(const Point& centre, const auto& image) {
  Eigen::Matrix3d linear;
  for (Eigen::Index axis = 0; axis < 3; ++axis) linear.col(axis) = image(Vector::Unit(axis));
  return {linear, centre - linear * centre};
}

}  // namespace

Similarity::Similarity(const Eigen::Matrix3d& linear, const Vector& translation)
    : linear_(linear), shift_(translation), scale_(magnitude(linear.col(0))) {
  if (!linear.allFinite() || !translation.allFinite() || !std::isnormal(scale_))
    throw InvalidArgument("a similarity must be finite, with a scale other than zero");
  const Vector x = linear.col(0) / scale_;
  const Vector y = linear.col(1) / scale_;
  const Vector z = linear.col(2) / scale_;
  const Vector upright = area_vector(x, y);
  mirrors_ = upright.dot(z) < 0;
  // Wide enough for a product of many rotations, far too narrow for any intended shear.
  constexpr double allowed_distortion = 1e-12;
  if (!(std::abs(x.dot(y)) + std::abs(y.norm() - 1) + (upright - (mirrors_ ? -1 : 1) * z).norm() <=
        3 * allowed_distortion))
    throw InvalidArgument("the map shears or scales unevenly, so its image is no PH curve");
  const Spinor root = any_root(x);
  first_image_ = std::sqrt(scale_) * half_angle(std::conj(turn_to_normal(root, y))) * root;
}

Similarity Similarity::translation(const Vector& shift) {
  return {Eigen::Matrix3d::Identity(), shift};
}

Similarity Similarity::scaling(double factor, const Point& centre) {
  return about_centre(centre, [&](const Vector& v) -> Vector { return factor * v; });
}

Similarity Similarity::rotation(double angle, const Vector& axis, const Point& centre) {
  const Vector up = checked_direction(axis, "axis");
  return about_centre(centre, [&](const Vector& v) -> Vector {
    return v.dot(up) * up + std::cos(angle) * part_across(v, up) +
           std::sin(angle) * area_vector(up, v);
  });
}

Similarity Similarity::reflection(const Vector& normal, const Point& centre) {
  const Vector up = checked_direction(normal, "normal");
  return about_centre(centre, [&](const Vector& v) -> Vector { return v - 2 * v.dot(up) * up; });
}

Point Similarity::operator()(const Point& point) const {
  return linear_ * point + shift_;
}

Similarity Similarity::operator*(const Similarity& first) const {
  return {linear_ * first.linear_, (*this)(first.shift_)};
}

Spinor Similarity::image_of(const Spinor& root) const {
  // Conjugating mirrors z, and what is left is a rotation.
  const Spinor a = mirrors_ ? Spinor{std::conj(root.alpha), std::conj(root.beta)} : root;
  return a.alpha * first_image_ + a.beta * opposite_root(first_image_);
}

}  // namespace phspline::space
