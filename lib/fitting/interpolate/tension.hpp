#pragma once

// Tension at the knots of a spline of PH quintics, in any dimension. quintic_spline.cpp explains
// it.

#include <algorithm>
#include <cmath>

namespace phspline::detail {

/// A knot's tension rises in steps up to this one.
inline constexpr int highest_tension = 12;

/// The value of w at one end of a span is `own` times that span's unknown, plus `other` times its
/// neighbour's.
struct KnotWeights {
  double own;
  double other;
};

/// What w at a knot is multiplied by. Small steps stop soon after enough.
inline double tension_factor(int tension) {
  constexpr double step = 0.85;
  double factor = 1;
  for (int i = 0; i < tension; ++i) factor *= step;
  return factor;
}

/// At an end of a stretch, where the neighbour is the given value of w. A free end under tension
/// gives up its estimated tangent, and has no curvature instead.
inline KnotWeights end_weights(int tension, bool is_clamped) {
  if (tension > 0 && !is_clamped) return {1, 0};
  return {0, tension_factor(tension)};
}

struct InnerWeights {
  KnotWeights before;
  KnotWeights after;
};

/// At a knot between spans of these lengths.
inline InnerWeights inner_weights(int tension, double length_before, double length_after) {
  // After so many steps the two spans have equal weight, whatever their lengths.
  constexpr double steps_to_bisector = 6;
  // The odds m / (1 - m) go from h₀ / h₁, as in the C2 spline, to 1. α / β makes up for that.
  const double c2_odds = length_before / length_after;
  const double change = std::pow(c2_odds, -std::min(tension / steps_to_bisector, 1.0));
  const double odds = c2_odds * change;
  const double alpha_over_beta = std::cbrt(change);
  const double alpha = tension_factor(tension) * std::min(alpha_over_beta, 1.0);
  const double beta = alpha / alpha_over_beta;
  return {{alpha / (1 + odds), alpha * odds / (1 + odds)},
          {beta * odds / (1 + odds), beta / (1 + odds)}};
}

/// The speed at an end whose tangent has this cosine with the chord, in chords. The curve is longer
/// than the chord, and so faster: by the same factor as a circular arc, near enough.
inline double end_speed(double cosine) {
  return 3 / (2 + std::max(cosine, 0.0));
}

}  // namespace phspline::detail
