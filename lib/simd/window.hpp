#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "simd/columns.hpp"

namespace phspline::simd {

/// The builder's scratch space: a few hundred consecutive points, small enough to stay in the cache
/// from their chords to their cubics. Span i runs from point i to point i + 1.
struct Window {
  /// The most spans solved at a time.
  static constexpr std::size_t max_spans = 512;

  /// The points needed either side of those spans. A point's pull on the smooth tangents at least
  /// halves with each point between, so past this many it is below the rounding.
  static constexpr std::size_t smooth_margin = 56;
  static constexpr std::size_t local_margin = 8;

  static constexpr std::size_t max_points = max_spans + 2 * smooth_margin + 1;

  /// A value for each point, with room for the kernels to run over both ends.
  class alignas(64) Array {
   public:
    [[nodiscard]] double* at(std::size_t index) { return values_.data() + max_lanes + index; }
    [[nodiscard]] const double* at(std::size_t index) const {
      return values_.data() + max_lanes + index;
    }
    double& operator[](std::size_t index) { return *at(index); }
    double operator[](std::size_t index) const { return *at(index); }

   private:
    std::array<double, max_points + 6 * max_lanes> values_;
  };

  struct PairArray {
    Array x;
    Array y;
  };

  const double* xy;
  std::size_t count;
  PairArray direction;  ///< Of each span's chord, of unit length.
  Array chord_length;

  /// The derivative at each point. `solve_spans` replaces it by a square root, of any length.
  PairArray derivative;

  /// Each span's w0 and w1, as multiples of the roots at its ends.
  Array start_factor;
  Array end_factor;

  PairArray scratch;

  /// The spans that `solve_spans` leaves to the caller, in rising order.
  std::array<std::uint32_t, max_spans + max_lanes> hard_spans;
  std::size_t hard_span_count;
};

}  // namespace phspline::simd
