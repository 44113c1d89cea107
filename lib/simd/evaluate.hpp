#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "simd/columns.hpp"

namespace phspline::simd {

/// Scratch space for evaluating a block of arc lengths. Each segment that they lie on gets a *row*,
/// which holds its polynomials.
struct Batch {
  static constexpr std::size_t capacity = 512;
  static constexpr std::size_t row_capacity = 256;

  /// With so many equal steps to a segment, it pays to begin a new vector at each knot.
  static constexpr std::size_t least_short_steps = 4;

  /// With room to read ahead. An odd number of cache lines keeps arrays in different cache sets.
  template <std::size_t Size, typename Value = double>
  using Array = std::array<Value, Size + 3 * max_lanes>;
  using Column = Array<row_capacity>;

  struct PairColumn {
    Column x;
    Column y;
  };

  std::size_t count = 0;
  std::size_t row_count = 0;
  std::size_t vector_count = 0;
  bool has_one_row_a_vector = false;
  bool wants_frames = false;
  bool wants_only_parameters = false;
  const double* xyz = nullptr;   ///< With that, where the caller's points go. It is only fetched.
  std::size_t segment_hint = 0;  ///< Where the search for the next arc length starts.

  /// Arc length i is `start + (first + i) * step`, if `fill_steps` has set it.
  struct Steps {
    double start = 0;
    double step = 0;
    double first = 0;
  } steps;

  alignas(64) Array<capacity> arc_length;  ///< The input, within the curve's range.

  alignas(64) Array<row_capacity, std::int64_t> row_offset;

  /// The arc lengths from `place` on, one to a lane, in rising order of place. Where two overlap,
  /// the later one counts. A lane's row is `row`, plus its `row_offset` if there can be several.
  struct Vector {
    std::uint32_t place;
    std::uint32_t row;
  };
  Array<capacity, Vector> vectors;

  /// The polynomials are in powers of t, and a cubic uses only their first coefficients.
  struct alignas(64) Rows {
    Array<row_capacity, std::int64_t> segment;
    Column knot;  ///< The arc length at its start.
    std::array<PairColumn, 3> w;
    std::array<PairColumn, 6> point;
    std::array<Column, 5> length;  ///< From t¹ on, scaled to end at 1.
    Column inverse_length;
    std::array<Column, 2> guess;  ///< At the distance p, t is near p + p (1 - p) (g₀ + g₁ p).
    Column allowed_miss;          ///< Before the last step of Halley's method, at a slope of 1.
    Column allowed_first_miss;    ///< The same at any slope that there is on [0, 1].
  } rows;

  alignas(64) Array<2 * capacity> xy;

  // For frames only. Where a straight segment stops, they are NaN.
  Array<capacity> tangent_x;
  Array<capacity> tangent_y;
  Array<capacity> curvature;
};

/// Sets `batch.count` arc lengths `start + (first + i) * step`, each clamped to [0, `length`].
void fill_steps(Batch& batch, double start, double step, std::size_t first, double length);

/// Sets `batch.count` arc lengths from a list, and returns whether all are in [0, `length`].
bool fill_listed(Batch& batch, const double* arc_lengths, double length);

/// Gives each arc length a row, and names each row's segment. `knots` holds the arc length at each
/// segment's start, and then the whole length. It may lower `batch.count` to `row_capacity`.
void find_rows(const double* knots, std::size_t segment_count, Batch& batch);

/// After `find_rows`, writes `batch.count` points to `xy`, which must have room for `max_lanes`
/// more. The rest of the frames go into the batch, if it wants them.
void evaluate_cubics(const Columns& columns, Batch& batch, double* xy);

/// The same, once the caller has put each row's start in `point[0]`, and the Bernstein coefficients
/// of its w in `w`. If the start is NaN, so is each point on the row.
void evaluate_quintics(Batch& batch, double* xy);

/// Writes just the parameters, once a kernel has filled the rows with the lengths of quintics.
void find_parameters(Batch& batch, double* parameters);

/// Highway's name for the instruction set in use.
const char* target_name();

}  // namespace phspline::simd
