#pragma once

// The optimiser's numbers come in fours, one for each Bernstein coefficient of a cubic, so that the
// processor can work on several at once.

#include <cmath>

#include "curve/vectors.hpp"

namespace phspline::detail {

using Four = Eigen::Array4d;

/// In a fixed order, so that the bits do not depend on the instruction set.
inline double sum_of(const Four& four) {
  return (four[0] + four[2]) + (four[1] + four[3]);
}

inline Four signs_of(const Four& four) {
  return {std::copysign(1.0, four[0]), std::copysign(1.0, four[1]), std::copysign(1.0, four[2]),
          std::copysign(1.0, four[3])};
}

/// Four linear functions of three consecutive unknowns, or the gradients of four functions.
struct LinearForms {
  Four by_first;
  Four by_second;
  Four by_third;

  /// From the gradient of each.
  static LinearForms of(const Vec<3>& a, const Vec<3>& b, const Vec<3>& c, const Vec<3>& d) {
    return {{a[0], b[0], c[0], d[0]}, {a[1], b[1], c[1], d[1]}, {a[2], b[2], c[2], d[2]}};
  }

  [[nodiscard]] Four at(const double* unknowns) const {
    return by_first * unknowns[0] + by_second * unknowns[1] + by_third * unknowns[2];
  }

  friend LinearForms operator+(const LinearForms& a, const LinearForms& b) {
    return {a.by_first + b.by_first, a.by_second + b.by_second, a.by_third + b.by_third};
  }
  friend LinearForms operator-(const LinearForms& a, const LinearForms& b) {
    return {a.by_first - b.by_first, a.by_second - b.by_second, a.by_third - b.by_third};
  }
  friend LinearForms operator*(const Four& factors, const LinearForms& a) {
    return {factors * a.by_first, factors * a.by_second, factors * a.by_third};
  }
  friend LinearForms operator*(double factor, const LinearForms& a) {
    return {factor * a.by_first, factor * a.by_second, factor * a.by_third};
  }
};

/// Four values, with their derivatives by three consecutive unknowns.
struct LocalValues {
  Four value;
  LinearForms gradient;
};

}  // namespace phspline::detail
