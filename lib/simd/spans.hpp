#pragma once

#include "simd/window.hpp"

namespace phspline::simd {

/// A cubic whose speed varies by more than this factor is spiky, for its curvature varies by the
/// square. It is reached where one end's angle to the chord is about 1.85 times the other's.
inline constexpr double spiky_speed_ratio = 2.5;

/// Replaces each estimated derivative at the points `first` to `last` that fails to lead forwards,
/// as can happen between sharp turns, by the bisector of its two chords.
void keep_derivatives_forward(Window& window, std::size_t first, std::size_t last);

/// Solves the Hermite problem on the spans from point `first` to point `last`.
///
/// A span whose cubic is gentle (it turns by under 50° and is not spiky) is done. The others are
/// listed as hard, with the factors of their loop-free solution, or NaN if there is none.
/// `destination` is only prefetched.
void solve_spans(Window& window, std::size_t first, std::size_t last, const Columns& destination);

/// Copies the spans from point `first` to point `last` to the first rows of `destination`. Each
/// span's length goes where the arc length of its end belongs.
void copy_spans(const Window& window, std::size_t first, std::size_t last,
                const Columns& destination);

/// Two symmetric cubics for each of some spans: the joint from the span's start, then w0 and w1 of
/// the first, and of the second.
struct Biarcs {
  static constexpr std::size_t capacity = 32;
  std::array<std::array<double, capacity>, 5> x, y;
};

/// For the hard spans from number `first` on. Right where both tangents are within 60° of the
/// chord.
void split_hard_spans(const Window& window, std::size_t first, Biarcs& biarcs);

}  // namespace phspline::simd
