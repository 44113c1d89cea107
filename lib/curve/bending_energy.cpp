// With γ the angle from w0 to w1, p = 1/|w0| and q = 1/|w1|, the energy of a PH cubic is
//
//   4 / (p q sin³γ) ∫ (p sin(γ - ψ) + q sin ψ)⁴ dψ   over [0, γ].
//
// Expanding the power leaves three integrals of sines, all positive, so nothing cancels among them.

#include "curve/plane.hpp"
#include "phspline/curve/ph_cubic.hpp"

namespace phspline {

using namespace detail;

namespace {

/// The integrals of sin^m(γ - ψ) sin^n(ψ) over [0, γ], each divided by γ⁵.
struct SineIntegrals {
  double four_zero;
  double three_one;
  double two_two;
};

/// The Taylor series of sine (`order` 5) or cosine (4) from the term x^order on, over x^order.
double taylor_tail(double x, int order) {
  double term = order == 5 ? 1.0 / 120 : 1.0 / 24;
  double sum = term;
  for (int n = order + 1; std::abs(term) > 0.25 * epsilon * sum; n += 2) {
    term *= -x * x / (n * (n + 1));
    sum += term;
  }
  return sum;
}

SineIntegrals sine_integrals(double gamma) {
  if (gamma < 1) {
    // The closed forms below, less their terms under γ⁵, which cancel exactly.
    const auto sine = [&](int multiple) { return taylor_tail(multiple * gamma, 5); };
    const auto cosine = [&](int multiple) { return taylor_tail(multiple * gamma, 4); };
    return {32 * sine(4) - 8 * sine(2), (9 * sine(1) + 243 * sine(3) - 12 * cosine(1)) / 32,
            2 * cosine(2) - 6 * sine(2)};
  }
  const double scale = 1 / (32 * std::pow(gamma, 5));
  return {scale * (12 * gamma - 8 * std::sin(2 * gamma) + std::sin(4 * gamma)),
          scale * (9 * std::sin(gamma) + std::sin(3 * gamma) - 12 * gamma * std::cos(gamma)),
          scale * (4 * gamma * (2 + std::cos(2 * gamma)) - 6 * std::sin(2 * gamma))};
}

}  // namespace

double PhCubic::bending_energy() const {
  if (is_straight()) return 0;
  const double size0 = magnitude(w0_);
  const double size1 = magnitude(w1_);
  const double sine = std::abs(cross(w0_, w1_)) / size0 / size1;
  const double gamma = std::abs(angle_between(w0_, w1_));
  const SineIntegrals integrals = sine_integrals(gamma);

  const double ratio = size0 / size1;
  const double spread = ratio + 1 / ratio;
  const double sum = (spread * spread - 2) * integrals.four_zero +
                     4 * spread * integrals.three_one + 6 * integrals.two_two;
  const double stretch = gamma / sine;
  return 4 * gamma * gamma * stretch * stretch * stretch * sum / size0 / size1;
}

}  // namespace phspline
