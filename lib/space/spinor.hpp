#pragma once

// The algebra of PH curves in space. The planar w becomes a spinor A = (α, β), a pair of complex
// numbers, and with B = (γ, δ) and a vector written as (x, y + i z),
//
//   times(A, B) = (Re(ᾱγ - β̄δ), ᾱδ + γ̄β)   inner(A, B) = ᾱγ + β̄δ   cross(A, B) = αδ - βγ
//
// stand in for the planar product, dot and cross, so that most planar formulas carry over. A e^iφ
// has the same square as A: the planar choice of a sign becomes the choice of a phase.
//
// This is the Hopf map form of H. I. Choi, D. S. Lee and H. P. Moon, "Clifford algebra, spin
// representation, and rational parameterization of curves and surfaces", Advances in Computational
// Mathematics 17 (2002).

#include <array>
#include <cmath>

#include "curve/dimension.hpp"
#include "curve/quintic_hodograph.hpp"
#include "phspline/space/quintic.hpp"

namespace phspline::space {

inline Spinor operator+(const Spinor& a, const Spinor& b) {
  return {a.alpha + b.alpha, a.beta + b.beta};
}
inline Spinor operator-(const Spinor& a, const Spinor& b) {
  return {a.alpha - b.alpha, a.beta - b.beta};
}
inline Spinor operator*(double factor, const Spinor& a) {
  return {factor * a.alpha, factor * a.beta};
}
inline Spinor operator*(detail::Complex factor, const Spinor& a) {
  return {detail::times(factor, a.alpha), detail::times(factor, a.beta)};
}

}  // namespace phspline::space

namespace phspline::detail {

using space::Spinor;

inline double dot(const Spinor& a, const Spinor& b) {
  return dot(a.alpha, b.alpha) + dot(a.beta, b.beta);
}
inline Complex inner(const Spinor& a, const Spinor& b) {
  return {dot(a, b), cross(a.alpha, b.alpha) + cross(a.beta, b.beta)};
}
inline Complex cross(const Spinor& a, const Spinor& b) {
  return times(a.alpha, b.beta) - times(a.beta, b.alpha);
}

/// A ⋆ B, which is symmetric, and linear over the real numbers in each.
inline Vec<3> times(const Spinor& a, const Spinor& b) {
  return {dot(a.alpha, b.alpha) - dot(a.beta, b.beta), dot(a.alpha, b.beta) + dot(b.alpha, a.beta),
          cross(a.alpha, b.beta) + cross(b.alpha, a.beta)};
}

inline Vec<3> square_of(const Spinor& a) {
  return times(a, a);
}

inline Spinor unit_spinor(const Spinor& a) {
  return 1 / std::sqrt(dot(a, a)) * a;
}

/// d ∘ A, for which A ⋆ (d ∘ A) = |A|² d.
inline Spinor applied(const Vec<3>& d, const Spinor& a) {
  const Complex across(d.y(), d.z());
  return {d.x() * a.alpha + times(std::conj(across), a.beta),
          times(across, a.alpha) - d.x() * a.beta};
}

/// A root of the opposite vector. It is the planar i w.
inline Spinor opposite_root(const Spinor& a) {
  return {-std::conj(a.beta), std::conj(a.alpha)};
}

/// Within this angle of the opposite of a spinor's square, rounding decides which root is nearest.
inline constexpr double backward_angle = 2e-7;

/// The square root of a vector of unit length that is nearest to `near`, which must not be zero.
/// Where all are equally near, it is along `opposite_root(near)`.
inline Spinor root_near_unit(const Vec<3>& direction, const Spinor& near) {
  Spinor along = near + applied(direction, near);
  // Beyond about 170° the sum has cancelled, and a second round restores its digits.
  if (dot(along, along) < 0.03 * dot(near, near)) [[unlikely]] {
    if (dot(along, along) <= 1e3 * epsilon * epsilon * dot(near, near)) along = opposite_root(near);
    along = along + applied(direction, along);
  }
  return unit_spinor(along);
}

/// The same for any vector.
inline Spinor root_near(const Vec<3>& d, const Spinor& near) {
  const double size = magnitude(d);
  return size == 0 ? Spinor{} : std::sqrt(size) * root_near_unit(d / size, near);
}

/// One of the square roots of `d`. It is real if `d` has no z.
inline Spinor any_root(const Vec<3>& d) {
  return root_near(d, d.x() >= 0 ? Spinor{1, 0} : Spinor{0, 1});
}

/// Re(c̄ (e₂ + i e₃)) |A|², where e₂ and e₃ are the two Euler-Rodrigues normals of A. With its
/// square they are a right-handed frame, which A e^iφ turns by -2 φ about the tangent.
inline Vec<3> normal_of(const Spinor& a, Complex c = 1) {
  const Complex alpha_square = times(a.alpha, a.alpha);
  const Complex beta_square = times(a.beta, a.beta);
  return {-2 * dot(c, times(a.alpha, a.beta)), dot(c, alpha_square - beta_square),
          -cross(c, alpha_square + beta_square)};
}

/// The c of unit size for which that is along the part of `normal` across the square of A.
inline Complex turn_to_normal(const Spinor& a, const Vec<3>& normal) {
  return unit(Complex{normal.dot(normal_of(a)), normal.dot(normal_of(a, {0, 1}))});
}

/// w(t) of a PH quintic in space. Its `turning_polynomial` k = w × w' is complex, and the curvature
/// is 2 |k| / σ².
using SpinorRoot = BasicQuinticRoot<Spinor, Vec<3>>;

inline SpinorRoot root_of(const space::Quintic& quintic) {
  return {quintic.w0(), quintic.w1(), quintic.w2()};
}

inline space::Quintic quintic_of(const Vec<3>& start, const SpinorRoot& w, const Vec<3>& end) {
  return {start, w.w0, w.w1, w.w2, end};
}

/// `w.chord() - chord`, for loops over many segments. It takes the mean square of w from its parts
/// along the three Legendre polynomials, in half the operations.
inline std::array<double, 3> chord_miss(const SpinorRoot& w, const Vec<3>& chord) {
  const Spinor bend = w.quadratic_term();
  const Spinor mean = w.w1 + third * bend;
  const Spinor slope = w.w2 - w.w0;
  const auto mean_of = [&](auto form) {
    return form(mean) + (1.0 / 12 * form(slope) + 1.0 / 180 * form(bend));
  };
  return {mean_of([](const Spinor& a) { return dot(a.alpha, a.alpha) - dot(a.beta, a.beta); }) -
              chord.x(),
          2 * mean_of([](const Spinor& a) { return dot(a.alpha, a.beta); }) - chord.y(),
          2 * mean_of([](const Spinor& a) { return cross(a.alpha, a.beta); }) - chord.z()};
}

/// The same curve, run backwards.
inline SpinorRoot reversed_root(const SpinorRoot& w) {
  return {opposite_root(w.w2), opposite_root(w.w1), opposite_root(w.w0)};
}

/// The G for which the chord changes by G ⋆ dA, if w changes by dA times these three numbers.
inline Spinor chord_gradient(const SpinorRoot& w, double d0, double d1, double d2) {
  return (6 * d0 + 3 * d1 + d2) / 15 * w.w0 + (3 * d0 + 4 * d1 + 3 * d2) / 15 * w.w1 +
         (d0 + 3 * d1 + 6 * d2) / 15 * w.w2;
}

/// The Bernstein coefficients of g = Im inner(w, w'). The Euler-Rodrigues normals turn about the
/// tangent at the rate -2 g / σ.
inline std::array<double, 3> twist_polynomial(const SpinorRoot& w) {
  return {2 * inner(w.w0, w.w1 - w.w0).imag(), inner(w.w0, w.w2 - w.w0).imag(),
          2 * inner(w.w1 - w.w2, w.w2).imag()};
}

/// The curvature vector, where w and w' have these values.
inline Vec<3> curvature_vector(const Spinor& w, const Spinor& slope) {
  const double speed = dot(w, w);
  return normal_of(w, cross(w, slope) / speed) / speed * (2 / speed);
}

/// The first three derivatives by arc length. They hold on straight parts too.
struct ArcLengthDerivatives {
  Vec<3> tangent;
  Vec<3> curvature;
  Vec<3> jerk;
};

ArcLengthDerivatives arc_length_derivatives(const SpinorRoot& w, double t);

/// Whether w anywhere falls under `least_root_ratio` of its largest coefficient.
bool stops_in_space(const SpinorRoot& w);

}  // namespace phspline::detail

namespace phspline::space {

// `BasicQuinticRoot` looks for these in the namespace of `Spinor`.
using detail::cross;
using detail::dot;
using detail::times;

}  // namespace phspline::space
