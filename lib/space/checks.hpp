#pragma once

// Checks of the caller's points and directions in space.

#include <cstddef>
#include <string>

#include "curve/number_text.hpp"
#include "curve/rounding.hpp"
#include "curve/vector_checks.hpp"
#include "phspline/error.hpp"
#include "space/spinor.hpp"

namespace phspline::detail {

inline double largest_coordinate(const Vec<3>& point) {
  return std::max({std::abs(point.x()), std::abs(point.y()), std::abs(point.z())});
}

inline const Vec<3>& checked_space_point(const Vec<3>& point, std::size_t index) {
  if (!is_finite(point)) throw InvalidPoint(index, vector_text(point) + " is not finite");
  return point;
}

inline bool has_direction(const Vec<3>& vector) {
  return is_finite(vector) && largest_coordinate(vector) > 0;
}

/// Of unit length. `name` is what the vector stands for, such as "axis".
inline Vec<3> checked_direction(const Vec<3>& vector, const std::string& name) {
  if (!has_direction(vector))
    throw InvalidArgument("the " + name + " " + vector_text(vector) + " has no direction");
  return unit_tangent(vector, 0);
}

}  // namespace phspline::detail
