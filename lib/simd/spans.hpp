#pragma once

#include "simd/window.hpp"

namespace phspline::simd {

/// A cubic whose speed varies by more than this factor is spiky, for its curvature varies by the
/// square. It is reached where one end's angle to the chord is about 1.85 times the other's.
inline constexpr double spiky_speed_ratio = 2.5;

/// A derivative times the sum of its two chords' directions is 2 on a straight line. Under this
/// value it is too short, or too far sideways, for its direction to mean anything.
inline constexpr double least_forward_advance = 0.01;

/// Two directions whose sum has a square under this are opposite, to half the digits of a double.
inline constexpr double reversal_square = 1e-16;

/// The spans of a window from `first` up to, but without, `end`.
struct IndexRange {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// Solves the Hermite problem on the spans, and writes their cubics to the first rows of
/// `destination`. Each length goes where the arc length of the cubic's end belongs.
///
/// Each derivative is replaced by a square root. At an inner point, one that fails to lead
/// forwards, as can happen between sharp turns, first gives way to the bisector of its two chords.
///
/// A span is listed as uneven if it has no cubic without a loop, or the speeds at its ends show a
/// spike. It then gets two rows, of which only the start points are valid. Any other span that
/// turns by more than 50° is listed as wide, since it may have a spike inside, or stray.
void solve_spans(Window& window, IndexRange spans, const Columns& destination);

}  // namespace phspline::simd
