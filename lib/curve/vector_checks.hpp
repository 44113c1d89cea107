#pragma once

// The checks and the texts of the caller's points and tangents, in any dimension.

#include <string>

#include "curve/number_text.hpp"
#include "curve/vectors.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

template <int D>
std::string vector_text(const Vec<D>& vector) {
  if constexpr (D == 2) {
    return to_text(vector);
  } else {
    return "(" + to_text(vector.x()) + ", " + to_text(vector.y()) + ", " + to_text(vector.z()) +
           ")";
  }
}

/// Throws `InvalidPoint` for the first that is not finite.
template <int D>
void check_finite(std::span<const Vec<D>> points) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!points[i].allFinite()) throw InvalidPoint(i, vector_text(points[i]) + " is not finite");
  }
}

/// The tangent at the point with this index, of unit length. Throws `InvalidPoint` if it has no
/// direction.
template <int D>
Vec<D> unit_tangent(const Vec<D>& tangent, std::size_t index) {
  const double largest = tangent.cwiseAbs().maxCoeff();
  if (!tangent.allFinite() || largest == 0)
    throw InvalidPoint(index, "the tangent " + vector_text(tangent) + " has no direction");
  // Scaled first, since the length of a finite vector can overflow, or lose its digits.
  return (tangent / largest).normalized();
}

}  // namespace phspline::detail
