#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "curve/vectors.hpp"

namespace phspline::detail {

/// The weights of a knot interval's four control points, at the part `t` of it.
inline std::array<double, 4> spline_basis(double t) {
  const double s = 1 - t;
  constexpr double sixth = 1.0 / 6;
  return {sixth * s * s * s, (0.5 * t - 1) * t * t + 4 * sixth, (0.5 * s - 1) * s * s + 4 * sixth,
          sixth * t * t * t};
}

/// Their derivatives by `t`.
inline std::array<double, 4> spline_basis_slopes(double t) {
  const double s = 1 - t;
  return {-0.5 * s * s, (1.5 * t - 2) * t, (2 - 1.5 * s) * s, 0.5 * t * t};
}

/// A cubic B-spline on equal knot intervals. Its parameter, the place, is close to its arc length.
template <int D>
struct UniformSpline {
  /// Three more than there are intervals. On a closed spline, the last three repeat the first.
  std::vector<Vec<D>> control{};
  bool closed = false;
  double start = 0;    ///< The first place.
  double spacing = 1;  ///< Of the knots.

  struct Location {
    std::size_t interval;
    double part;
  };

  [[nodiscard]] std::size_t intervals() const { return control.size() - 3; }
  [[nodiscard]] double length() const { return static_cast<double>(intervals()) * spacing; }

  /// Past its ends, a closed spline repeats, and an open one continues its end intervals.
  [[nodiscard]] Location locate(double place) const {
    const auto count = static_cast<double>(intervals());
    double knots = (place - start) / spacing;
    if (closed && !(knots >= 0 && knots < count)) knots -= count * std::floor(knots / count);
    const auto interval = static_cast<int>(knots > 0 ? std::min(knots, count - 1) : 0);
    return {static_cast<std::size_t>(interval), knots - interval};
  }

  [[nodiscard]] Vec<D> combine(std::size_t interval, const std::array<double, 4>& weights) const {
    const Vec<D>* const points = &control[interval];
    return weights[0] * points[0] + weights[1] * points[1] + weights[2] * points[2] +
           weights[3] * points[3];
  }

  [[nodiscard]] Vec<D> point(double place) const {
    const auto [interval, part] = locate(place);
    return combine(interval, spline_basis(part));
  }

  [[nodiscard]] Vec<D> derivative(double place) const {
    const auto [interval, part] = locate(place);
    return combine(interval, spline_basis_slopes(part)) * (1 / spacing);
  }

  /// The change of the control polygon's direction at each knot, as the difference of two unit
  /// vectors. Its size is the angle, up to about a radian.
  [[nodiscard]] std::vector<Vec<D>> turns() const {
    std::vector<Vec<D>> found(intervals() + (closed ? 0 : 1));
    for (std::size_t knot = 0; knot < found.size(); ++knot) {
      found[knot] = (control[knot + 2] - control[knot + 1]).normalized() -
                    (control[knot + 1] - control[knot]).normalized();
    }
    return found;
  }
};

}  // namespace phspline::detail
