#pragma once

// One spelling for the plane, whose points are complex numbers, and for space. Code that is written
// over `PointOf<D>` gives each result a named type, since Eigen's operators return expressions.

#include <type_traits>

#include "curve/plane.hpp"
#include "curve/vectors.hpp"

namespace phspline::detail {

/// A point or a vector in 2 or 3 dimensions.
template <int D>
using PointOf = std::conditional_t<D == 2, Complex, Vec<3>>;

inline double dot(const Vec<3>& a, const Vec<3>& b) {
  return a.x() * b.x() + a.y() * b.y() + a.z() * b.z();
}
inline bool is_finite(const Vec<3>& v) {
  return std::isfinite(v.x()) && std::isfinite(v.y()) && std::isfinite(v.z());
}

/// |v|, also where its square leaves the range of a double.
inline double magnitude(const Vec<3>& v) {
  const double square = dot(v, v);
  return square > 1e-290 && square < 1e290 ? std::sqrt(square)
                                           : std::hypot(std::hypot(v.x(), v.y()), v.z());
}

inline Vec<3> unit(const Vec<3>& v) {
  return v / magnitude(v);
}

/// From `PointOf<D>` to `Vec<D>`.
inline Vec<2> to_vec(Complex z) {
  return {z.real(), z.imag()};
}
inline Vec<3> to_vec(const Vec<3>& v) {
  return v;
}

/// From `Vec<D>` to `PointOf<D>`.
template <int D>
PointOf<D> from_vec(const Vec<D>& v) {
  if constexpr (D == 2) {
    return {v.x(), v.y()};
  } else {
    return v;
  }
}

/// The zero vector. Eigen's vectors, unlike complex numbers, do not start as that.
template <int D>
PointOf<D> zero_vector() {
  return from_vec<D>(Vec<D>::Zero());
}

}  // namespace phspline::detail
