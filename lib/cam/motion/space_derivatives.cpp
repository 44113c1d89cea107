// A PH curve with the hodograph h and the speed σ has these derivatives by arc length:
//
//     r⁽ⁿ⁾ = Pₙ / σ²ⁿ⁻¹,   with P₁ = h and Pₙ₊₁ = Pₙ' σ − (2n − 1) Pₙ σ'.
//
// The polynomials are in powers of a parameter x that runs from −1 to 1 over the part in question.
// On a short part their coefficients fall fast, so the sum of their sizes is a close bound.

#include <array>

#include "cam/motion/path_derivatives.hpp"
#include "space/spinor.hpp"

namespace phspline::detail {

namespace {

template <std::size_t Count>
using VectorPowers = std::array<Eigen::Array3d, Count>;

template <std::size_t Count>
VectorPowers<Count + 3> next_space_numerator(const VectorPowers<Count>& p,
                                             const std::array<double, 5>& sigma, double n) {
  VectorPowers<Count + 3> next;
  next.fill(Eigen::Array3d::Zero());
  for (std::size_t i = 0; i < Count; ++i) {
    for (std::size_t j = i == 0 ? 1 : 0; j < sigma.size(); ++j) {
      const double factor = static_cast<double>(i) - (2 * n - 1) * static_cast<double>(j);
      next[i + j - 1] += factor * sigma[j] * p[i];
    }
  }
  return next;
}

/// A bound on the sizes of p / σᵏ. `ahead` and `behind` bound 1 / σᵏ for positive and negative x.
/// Each half is taken by itself, since p is as a rule the larger where σ is.
template <std::size_t Count>
Vec<3> quotient_bound(const VectorPowers<Count>& p, double ahead, double behind) {
  Eigen::Array3d rest = Eigen::Array3d::Zero();
  for (std::size_t i = 2; i < Count; ++i) rest += p[i].abs();
  return (ahead * (p[0].abs().max((p[0] + p[1]).abs()) + rest))
      .max(behind * (p[0].abs().max((p[0] - p[1]).abs()) + rest));
}

}  // namespace

PathDerivatives path_derivatives(const space::Quintic& segment, double t) {
  const auto [tangent, curvature, jerk] = arc_length_derivatives(root_of(segment), t);
  return {tangent, curvature, jerk, magnitude(curvature)};
}

DerivativeBounds derivative_bounds(const space::Quintic& segment, double from, double to) {
  if (segment.is_straight()) return {};
  // The root, scaled to the size 1 in the middle, where x then advances by `unit` in length.
  const SpinorRoot root = root_of(segment);
  const double half = 0.5 * (to - from);
  const Spinor middle = root.at(from + half);
  const double unit = half * dot(middle, middle);
  const double scale = 1 / std::sqrt(dot(middle, middle));
  const Spinor w0 = scale * middle;
  const Spinor w1 = scale * half * root.derivative(from + half);
  const Spinor w2 = scale * half * half * root.quadratic_term();
  const std::array<double, 5> sigma{1, 2 * dot(w0, w1), dot(w1, w1) + 2 * dot(w0, w2),
                                    2 * dot(w1, w2), dot(w2, w2)};
  const auto least_speed = [&](double sign) {
    return 1 + std::min(sign * sigma[1], 0.0) + std::min(sigma[2], 0.0) +
           std::min(sign * sigma[3], 0.0);
  };
  if (!(least_speed(1) > 0 && least_speed(-1) > 0)) {
    const Vec<3> unbounded = Vec<3>::Constant(infinity);
    return {infinity, infinity, unbounded, unbounded, unbounded};
  }

  double ahead = 1 / least_speed(1);
  double behind = 1 / least_speed(-1);
  const double step_ahead = ahead * ahead / unit;
  const double step_behind = behind * behind / unit;
  const auto next_bound = [&](const auto& numerator) {
    return quotient_bound(numerator, ahead *= step_ahead, behind *= step_behind);
  };
  const VectorPowers<5> p1{square_of(w0), 2 * times(w0, w1), square_of(w1) + 2 * times(w0, w2),
                           2 * times(w1, w2), square_of(w2)};
  const auto p2 = next_space_numerator(p1, sigma, 1);
  const auto p3 = next_space_numerator(p2, sigma, 2);
  const auto p4 = next_space_numerator(p3, sigma, 3);
  DerivativeBounds bounds{next_bound(p2).norm(), 0, next_bound(p3), next_bound(p4),
                          next_bound(next_space_numerator(p4, sigma, 4))};
  // The size of a vector is convex, so it bulges no more than the vector does.
  bounds.curvature_bulge = bounds.fourth.norm();
  return bounds;
}

}  // namespace phspline::detail
