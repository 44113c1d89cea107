#pragma once

// Points and vectors of any dimension, for the algorithms that do not depend on it.

#include <cmath>
#include <span>
#include <vector>

#include <Eigen/Core>

namespace phspline::detail {

template <int D>
using Vec = Eigen::Matrix<double, D, 1>;

/// The unsigned angle between two vectors, which is accurate near 0 and near π too. It is 0 if both
/// are zero.
template <int D>
double turn_between(const Vec<D>& from, const Vec<D>& to) {
  const Vec<D> first = from.normalized();
  const Vec<D> second = to.normalized();
  return 2 * std::atan2((second - first).norm(), (second + first).norm());
}

/// The part of a vector that is perpendicular to a direction of unit length.
template <int D>
Vec<D> part_across(const Vec<D>& vector, const Vec<D>& direction) {
  return vector - vector.dot(direction) * direction;
}

/// The cross product, which in the plane has one component.
template <int D>
Vec<D == 2 ? 1 : 3> area_vector(const Vec<D>& first, const Vec<D>& second) {
  const auto area = [&](int i, int j) { return first[i] * second[j] - first[j] * second[i]; };
  if constexpr (D == 2) {
    return Vec<1>(area(0, 1));
  } else {
    return {area(1, 2), area(2, 0), area(0, 1)};
  }
}

/// The square of the area of the parallelogram on two vectors.
template <int D>
double squared_area(const Vec<D>& first, const Vec<D>& second) {
  return area_vector(first, second).squaredNorm();
}

/// Where two lines meet, or the middle of the shortest way between them. Each is a point and a
/// direction of unit length. It is not finite if they are parallel.
template <int D>
Vec<D> meeting_point(const Vec<D>& first, const Vec<D>& along_first, const Vec<D>& second,
                     const Vec<D>& along_second) {
  const Vec<D> first_across = part_across(along_first, along_second);
  const Vec<D> second_across = part_across(along_second, along_first);
  const Vec<D> between = second - first;
  return first +
         0.5 * (between + between.dot(first_across) / first_across.squaredNorm() * along_first -
                between.dot(second_across) / second_across.squaredNorm() * along_second);
}

/// The index from 0 below `size` that is a whole number of laps from `index`.
inline std::size_t wrapped_index(std::ptrdiff_t index, std::size_t size) {
  // Hardly any index is more than one lap away, so this is faster than a division.
  while (static_cast<std::size_t>(index) >= size)
    [[unlikely]] index +=
        index < 0 ? static_cast<std::ptrdiff_t>(size) : -static_cast<std::ptrdiff_t>(size);
  return static_cast<std::size_t>(index);
}

}  // namespace phspline::detail
