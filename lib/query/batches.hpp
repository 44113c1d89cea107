#pragma once

// Brings arc lengths into the range of a curve of any dimension, a batch at a time.
//
// Each function calls `evaluate(first)` once it has set the batch's arc lengths for the outputs
// from `first` on. That call may lower the batch's count to what it has served.

#include <algorithm>
#include <span>

#include "curve/chain.hpp"
#include "curve/checks.hpp"
#include "phspline/query/sample.hpp"
#include "simd/evaluate.hpp"

namespace phspline::detail {

template <typename Fill, typename Evaluate>
void fill_batches(simd::Batch& batch, std::size_t count, Fill fill, Evaluate evaluate) {
  for (std::size_t first = 0; first < count; first += batch.count) {
    // Only short equal steps can use more arc lengths than there are rows.
    const std::size_t size =
        batch.has_one_row_a_vector ? simd::Batch::capacity : simd::Batch::row_capacity;
    batch.count = std::min(size, count - first);
    fill(first);
    evaluate(first);
  }
}

template <typename Evaluate>
void for_each_batch(const Chain auto& curve, std::span<const double> arc_lengths, std::size_t count,
                    simd::Batch& batch, Evaluate evaluate) {
  check_buffer(count, arc_lengths.size());
  const auto fill = [&](std::size_t first) {
    if (simd::fill_listed(batch, &arc_lengths[first], curve.length())) return;
    for (std::size_t i = 0; i < batch.count; ++i)
      batch.arc_length[i] = in_range(curve, batch.arc_length[i]);
  };
  fill_batches(batch, count, fill, evaluate);
}

template <typename Evaluate>
void for_each_batch(const Chain auto& curve, const Steps& steps, std::size_t count,
                    simd::Batch& batch, Evaluate evaluate) {
  if (count == 0) return;
  const auto arc_length_at = [&](std::size_t i) {
    return steps.start + static_cast<double>(i) * steps.step;
  };
  const double length = curve.length();
  const auto only_clamps = [&](double s) {
    return in_range(curve, s) == std::clamp(s, 0.0, length) && std::abs(s - 0.5 * length) < length;
  };
  const bool wraps = !only_clamps(steps.start) || !only_clamps(arc_length_at(count - 1));
  const auto fill = [&](std::size_t first) {
    if (!wraps) return simd::fill_steps(batch, steps.start, steps.step, first, length);
    for (std::size_t i = 0; i < batch.count; ++i) {
      const double s = arc_length_at(first + i);
      batch.arc_length[i] = s >= 0 && s <= length ? s : in_range(curve, s);
    }
  };
  fill_batches(batch, count, fill, evaluate);
}

inline Steps even_steps(double length, std::size_t count) {
  return {0, count > 1 ? length / static_cast<double>(count - 1) : 0};
}

/// As `sample_count`.
inline std::size_t count_of_steps(double length, double step) {
  if (!(step > 8 * epsilon * length) || !std::isfinite(step)) {
    throw InvalidArgument("the step must be finite and above the rounding of the length, not " +
                          to_text(step));
  }
  // A step that divides the length reaches the end, whichever way the length was rounded.
  const double steps = length / step * (1 + 4 * epsilon);
  if (steps >= static_cast<double>(std::numeric_limits<std::size_t>::max()))
    throw InvalidArgument("a step of " + to_text(step) + " gives more points than can be counted");
  return static_cast<std::size_t>(steps) + 1;
}

}  // namespace phspline::detail
