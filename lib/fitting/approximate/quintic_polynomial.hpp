#pragma once

#include <array>

#include "curve/dimension.hpp"

namespace phspline::detail {

/// A quintic in powers of t, relative to its start, which is the quickest form to evaluate.
template <int D>
class QuinticPolynomial {
 public:
  /// From the Bernstein coefficients of its derivative.
  explicit QuinticPolynomial(std::array<PointOf<D>, 5> hodograph) : c_(hodograph) {
    // The k-th difference, times the binomial coefficient (4, k), is that of tᵏ in the derivative.
    for (std::size_t k = 1; k < c_.size(); ++k) {
      for (std::size_t i = c_.size() - 1; i >= k; --i) c_[i] -= c_[i - 1];
    }
    c_[1] *= 2;
    c_[2] *= 2;
    c_[4] *= 0.2;
  }

  [[nodiscard]] PointOf<D> displacement(double t) const {
    return t * (c_[0] + t * (c_[1] + t * (c_[2] + t * (c_[3] + t * c_[4]))));
  }
  [[nodiscard]] PointOf<D> velocity(double t) const {
    return c_[0] + t * (2.0 * c_[1] + t * (3.0 * c_[2] + t * (4.0 * c_[3] + 5 * t * c_[4])));
  }
  [[nodiscard]] PointOf<D> acceleration(double t) const {
    return 2.0 * c_[1] + t * (6.0 * c_[2] + t * (12.0 * c_[3] + 20 * t * c_[4]));
  }

  /// The curvature vector, plus some multiple of the tangent.
  [[nodiscard]] PointOf<D> bend(double t) const {
    const double speed = magnitude(velocity(t));
    return acceleration(t) / speed / speed;
  }

  /// The Bernstein coefficients of the velocity between two parameters.
  [[nodiscard]] std::array<PointOf<D>, 5> hodograph(double from, double to) const {
    const PointOf<D> first = velocity(from);
    const PointOf<D> last = velocity(to);
    const PointOf<D> second = first + 0.25 * (to - from) * acceleration(from);
    const PointOf<D> fourth = last - 0.25 * (to - from) * acceleration(to);
    const PointOf<D> middle = velocity(0.5 * (from + to));
    return {first, second, (16.0 * middle - first - last - 4.0 * (second + fourth)) / 6.0, fourth,
            last};
  }

 private:
  std::array<PointOf<D>, 5> c_;  ///< The coefficients of t to t⁵.
};

}  // namespace phspline::detail
