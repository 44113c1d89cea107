#pragma once

#include <array>
#include <cstddef>

#include "simd/quintic_newton.hpp"

namespace phspline::simd {

/// Fills in the lengths and roots of `count` spans from row `first` on. `xy` holds their points,
/// and must be readable `max_lanes` points past the last. A root may have either sign.
void take_chord_roots(const double* xy, std::size_t first, std::size_t count,
                      const QuinticColumns& columns);

/// Fills in the weights of the C2 spline by chord length, at the joints between `count` spans.
void set_c2_weights(std::size_t count, const QuinticColumns& columns);

/// Gives each root the sign that continues the one before, and starts z there. A root is negated if
/// `before · root + bias (before × root)` is negative.
void start_from_chord_roots(std::size_t count, double bias, const QuinticColumns& columns);

/// The first of the spans from `first` up to `last` whose coefficients do not lie within a right
/// angle, or else `last`.
std::size_t find_obtuse_span(std::size_t first, std::size_t last, const QuinticColumns& columns);

/// Solved spans, ready to become segments.
struct QuinticSpans {
  static constexpr std::size_t capacity = 128;

  /// A span is *plain* if it is curved and keeps within these.
  struct Limits {
    double root_change;  ///< Of |w0 - w1| and |w2 - w1|, as a part of |w1|.
    double miss;         ///< Of its own end, as a part of its length.
    double kink;         ///< The slope between its last w and the next span's first.
  } limits;

  /// Where the caller will write these spans, and how much of each. The kernel fetches that memory
  /// while it computes.
  const void* destination;
  std::size_t bytes_a_span;

  /// The Bernstein coefficients of w, each as x, y, x, y and so on.
  alignas(64) std::array<std::array<double, 2 * capacity>, 3> w;

  /// The arc length of a plain span, and 0 for any other.
  std::array<double, capacity> plain_length;
};

/// Fills in `count` spans from row `first` on. `xy` is as for `take_chord_roots`.
void finish_quintic_spans(const double* xy, std::size_t first, std::size_t count,
                          const QuinticColumns& columns, QuinticSpans& spans);

}  // namespace phspline::simd
