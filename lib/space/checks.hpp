#pragma once

// The checks of "curve/checks.hpp" for points and tangents in space.

#include <cstddef>
#include <string>

#include "curve/number_text.hpp"
#include "curve/rounding.hpp"
#include "phspline/error.hpp"
#include "space/spinor.hpp"

namespace phspline::detail {

inline std::string space_text(const Vec<3>& point) {
  return "(" + to_text(point.x()) + ", " + to_text(point.y()) + ", " + to_text(point.z()) + ")";
}

inline double largest_coordinate(const Vec<3>& point) {
  return std::max({std::abs(point.x()), std::abs(point.y()), std::abs(point.z())});
}

inline const Vec<3>& checked_space_point(const Vec<3>& point, std::size_t index) {
  if (!is_finite(point)) throw InvalidPoint(index, space_text(point) + " is not finite");
  return point;
}

inline bool has_direction(const Vec<3>& vector) {
  return is_finite(vector) && largest_coordinate(vector) > 0;
}

/// Scaled first, since the length of a finite vector can overflow, or lose its digits.
inline Vec<3> direction_of(const Vec<3>& vector) {
  return unit(vector / largest_coordinate(vector));
}

inline Vec<3> checked_space_tangent(const Vec<3>& tangent, std::size_t index) {
  if (!has_direction(tangent))
    throw InvalidPoint(index, "the tangent " + space_text(tangent) + " has no direction");
  return direction_of(tangent);
}

/// Of unit length. `name` is what the vector stands for, such as "axis".
inline Vec<3> checked_direction(const Vec<3>& vector, const std::string& name) {
  if (!has_direction(vector))
    throw InvalidArgument("the " + name + " " + space_text(vector) + " has no direction");
  return direction_of(vector);
}

}  // namespace phspline::detail
