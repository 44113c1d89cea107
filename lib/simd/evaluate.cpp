// Points and frames of PH cubics and quintics at given arc lengths, a vector of them at a time.
//
//  1. Find each arc length's segment, and give each of those a row (find_rows-inl.hpp).
//  2. In each row, expand the point and the arc length as polynomials in t (fill_rows-inl.hpp).
//  3. Guess t from the cubic that has the slopes of the inverse function at both ends.
//  4. Take a step of Halley's method. A bound on its error shows whether that was enough, as it is
//     where the speed is nearly even. Repeat it on the vectors that are still open.
//  5. Lanes that are left after a few steps lie near a cusp. They go on within a bracket.
//  6. Evaluate the point by Horner's rule.
//
// Each step is a pass over many vectors, since a processor overlaps the iterations of short
// loops far better than those of one long chain. A lane stops by its own error alone, so every
// instruction set gives the same bits. `Degree` is that of the curve, 3 or 5.

#include "simd/evaluate.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/evaluate.cpp"
#include <hwy/foreach_target.h>

#include "simd/fill_rows-inl.hpp"
#include "simd/find_rows-inl.hpp"
#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {
namespace {

/// Each step triples the digits, so a lane that needs more than these is not converging.
constexpr int most_halley_steps = 5;

/// Enough for bisection to reach the spacing of doubles at a cusp.
constexpr int most_bracketed_steps = 100;

/// By how much the scaled length at some t is too long, its derivative, and half the second.
struct LengthMiss {
  Real value;
  Real slope;
  Real bend;
};

HWY_INLINE Real halley_step(const LengthMiss& miss) {
  return miss.value * miss.slope / (miss.slope * miss.slope - miss.value * miss.bend);
}

/// Steps 3 to 6 for a group of vectors. `Reader` is `OneRow` or `RowOfEachLane`.
template <std::size_t Degree, typename Reader>
class GroupEvaluator {
 public:
  /// The open vectors are the bits of a word, which can be set without a branch or a store.
  static constexpr std::size_t capacity = 64;

  // NOLINTNEXTLINE(*-member-init): each pass writes what the next one reads
  GroupEvaluator(Batch& batch, std::size_t first)
      : batch_(batch),
        vectors_(&batch.vectors[first]),
        count_(std::min(batch.vector_count - first, capacity)) {}

  HWY_INLINE void evaluate(double* xy) {
    for (std::size_t k = 0; k < count_; ++k) guess(k);
    solve(xy);
    if (batch_.wants_only_parameters) {
      for (std::size_t k = 0; k < count_; ++k) store(t_[k], xy + vectors_[k].place);
      return;
    }
    for (std::size_t k = 0; k < count_; ++k)
      store_points(point(k), xy + 2 * std::size_t{vectors_[k].place});
    if (!batch_.wants_frames) return;
    for (std::size_t k = 0; k < count_; ++k) set_frames(k);
  }

 private:
  [[nodiscard]] HWY_INLINE Reader reader(std::size_t k) const { return {batch_, vectors_[k]}; }

  HWY_INLINE static Pair read_pair(const Reader& read, const Batch::PairColumn& column) {
    return {read(column.x), read(column.y)};
  }

  /// Step 3.
  HWY_INLINE void guess(std::size_t k) {
    const Reader read = reader(k);
    const Batch::Rows& rows = batch_.rows;
    const Real along = load(&batch_.arc_length[vectors_[k].place]) - read(rows.knot);
    const Real part = hn::Min(read(rows.inverse_length) * along, all(1));
    parts_[k] = part;
    t_[k] = part + (part - part * part) * (read(rows.guess[0]) + part * read(rows.guess[1]));
  }

  [[nodiscard]] HWY_INLINE LengthMiss miss_at(const Reader& read, Real part, Real t) const {
    const auto& length = batch_.rows.length;
    const Real highest = t * read(length[Degree - 1]);
    LengthMiss sum{highest + read(length[Degree - 2]), highest, highest};
    sum.slope = sum.slope + sum.value;
    sum.bend = sum.bend + sum.slope;
    for (std::size_t power = Degree - 2; power > 0; --power) {
      sum.value = t * sum.value + read(length[power - 1]);
      sum.slope = t * sum.slope + sum.value;
      if (power > 1) sum.bend = t * sum.bend + sum.slope;
    }
    sum.value = t * sum.value - part;
    return sum;
  }

  /// Step 4, from the guess. Returns bit k if the vector is still open.
  HWY_INLINE std::uint64_t take_first_step(std::size_t k) {
    const Reader read = reader(k);
    const LengthMiss miss = miss_at(read, parts_[k], t_[k]);
    t_[k] = t_[k] - halley_step(miss);
    return mark_solved(k, hn::Abs(miss.value) < read(batch_.rows.allowed_first_miss));
  }

  /// The same later on, in the lanes that are not yet solved.
  HWY_INLINE std::uint64_t take_further_step(std::size_t k) {
    const Reader read = reader(k);
    const LengthMiss miss = miss_at(read, parts_[k], t_[k]);
    t_[k] = hn::IfThenElse(solved_[k], t_[k], t_[k] - halley_step(miss));
    // The cap keeps a lane that has strayed far outside [0, 1] from passing by its steep slope.
    const Real allowed = read(batch_.rows.allowed_miss) * hn::Min(miss.slope * miss.slope, all(1));
    return mark_solved(k, hn::Or(solved_[k], hn::Abs(miss.value) < allowed));
  }

  HWY_INLINE std::uint64_t mark_solved(std::size_t k, Mask solved) {
    solved_[k] = solved;
    return std::uint64_t{!hn::AllTrue(tag, solved)} << k;
  }

  /// Step 5: Newton's method within a bracket, until the miss is within its own rounding.
  HWY_INLINE void solve_in_bracket(std::size_t k) {
    const Reader read = reader(k);
    Real size = all(0);
    for (std::size_t i = 0; i < Degree; ++i) size = size + hn::Abs(read(batch_.rows.length[i]));
    const Real noise = all(2 * std::numeric_limits<double>::epsilon()) * size;
    Mask solved = solved_[k];
    Real low = all(0);
    Real high = all(1);
    Real t = hn::IfThenElse(hn::Or(solved, hn::And(t_[k] >= low, t_[k] <= high)), t_[k], parts_[k]);
    for (int step = 0; step < most_bracketed_steps; ++step) {
      const LengthMiss miss = miss_at(read, parts_[k], t);
      solved = hn::Or(solved, hn::Abs(miss.value) <= noise);
      if (hn::AllTrue(tag, solved)) break;
      low = hn::IfThenElse(miss.value < all(0), t, low);
      high = hn::IfThenElse(miss.value < all(0), high, t);
      const Real newton = t - miss.value / miss.slope;
      const Mask inside = hn::And(newton > low, newton < high);
      t = hn::IfThenElse(solved, t, hn::IfThenElse(inside, newton, all(0.5) * (low + high)));
    }
    t_[k] = t;
  }

  HWY_INLINE void solve(const double* xy) {
    std::uint64_t open = 0;
    for (std::size_t k = 0; k < count_; ++k) {
      // This pass is the slowest, so it has the time to fetch what the next batch will write over.
      const std::size_t place = vectors_[k].place;
      if (batch_.wants_only_parameters) {
        prefetch(batch_.xyz, 3, 3 * (place + batch_.count));
      } else {
        prefetch(xy + 2 * place, 2, 2 * batch_.count);
      }
      open |= take_first_step(k);
    }
    const auto lowest = [](std::uint64_t bits) {
      return static_cast<std::size_t>(std::countr_zero(bits));
    };
    for (int step = 1; step < most_halley_steps && open != 0; ++step) {
      for (std::uint64_t rest = std::exchange(open, 0); rest != 0; rest &= rest - 1)
        open |= take_further_step(lowest(rest));
    }
    for (; open != 0; open &= open - 1) solve_in_bracket(lowest(open));
  }

  /// Step 6.
  [[nodiscard]] HWY_INLINE Pair point(std::size_t k) const {
    const Reader read = reader(k);
    Pair sum = read_pair(read, batch_.rows.point[Degree]);
    for (std::size_t power = Degree; power-- > 0;)
      sum = t_[k] * sum + read_pair(read, batch_.rows.point[power]);
    return sum;
  }

  HWY_INLINE void set_frames(std::size_t k) {
    const Reader read = reader(k);
    const Pair w0 = read_pair(read, batch_.rows.w[0]);
    const Pair linear = read_pair(read, batch_.rows.w[1]);
    const Pair highest = t_[k] * read_pair(read, batch_.rows.w[Degree / 2]);
    const Pair w = w0 + (Degree == 3 ? highest : t_[k] * (linear + highest));
    const Real turning = Degree == 3 ? cross(w0, linear) : cross(w, linear + highest + highest);
    const Real inverse_speed = all(1) / dot(w, w);
    const std::size_t i = vectors_[k].place;
    store(inverse_speed * square(w), &batch_.tangent_x[i], &batch_.tangent_y[i]);
    store(all(2) * turning * inverse_speed * inverse_speed, &batch_.curvature[i]);
  }

  Batch& batch_;
  const Batch::Vector* vectors_;
  std::size_t count_;
  std::array<Real, capacity> parts_;  ///< Of the segment's length, that lie before each lane.
  std::array<Real, capacity> t_;
  std::array<Mask, capacity> solved_;
};

template <typename Group>
HWY_NOINLINE void evaluate_groups(Batch& batch, double* xy) {
  for (std::size_t first = 0; first < batch.vector_count; first += Group::capacity)
    Group(batch, first).evaluate(xy);
}

template <std::size_t Degree>
void evaluate_rows(Batch& batch, double* xy) {
  if (batch.has_one_row_a_vector) return evaluate_groups<GroupEvaluator<Degree, OneRow>>(batch, xy);
  evaluate_groups<GroupEvaluator<Degree, RowOfEachLane>>(batch, xy);
}

}  // namespace

void fill_steps(Batch& batch, double start, double step, std::size_t first, double length) {
  batch.steps = {start, step, static_cast<double>(first)};
  Real index = hn::Iota(tag, 0) + all(static_cast<double>(first));
  const auto fill = [&](std::size_t i, Real indices) HWY_ATTR {
    store(hn::Clamp(all(start) + indices * all(step), all(0), all(length)), &batch.arc_length[i]);
  };
  // Two at a time, since each addition to the index waits for the one before.
  for (std::size_t i = 0, count = batch.count; i < count; i += 2 * lanes) {
    fill(i, index);
    fill(i + lanes, index + all(lanes));
    index = index + all(2 * lanes);
  }
}

bool fill_listed(Batch& batch, const double* arc_lengths, double length) {
  batch.steps = {};
  const std::size_t count = batch.count;
  std::copy_n(arc_lengths, count, batch.arc_length.data());
  store(all(0), &batch.arc_length[count]);
  Mask in_range = hn::FirstN(tag, lanes);
  for (std::size_t i = 0; i < count; i += lanes) {
    const Real s = load(&batch.arc_length[i]);
    in_range = hn::And(in_range, hn::And(s >= all(0), s <= all(length)));
  }
  return hn::AllTrue(tag, in_range);
}

void find_rows(const double* knots, std::size_t segment_count, Batch& batch) {
  RowFinder(knots, segment_count, batch).find_all();
}

void evaluate_cubics(const Columns& columns, Batch& batch, double* xy) {
  set_cubic_rows(columns, batch);
  evaluate_rows<3>(batch, xy);
}

void evaluate_quintics(Batch& batch, double* xy) {
  set_quintic_rows(batch);
  evaluate_rows<5>(batch, xy);
}

void find_parameters(Batch& batch, double* parameters) {
  batch.wants_only_parameters = true;
  evaluate_rows<5>(batch, parameters);
}

const char* target_name() {
  return hwy::TargetName(HWY_TARGET);
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phspline::simd {

HWY_EXPORT(fill_steps);
HWY_EXPORT(fill_listed);
HWY_EXPORT(find_rows);
HWY_EXPORT(evaluate_cubics);
HWY_EXPORT(evaluate_quintics);
HWY_EXPORT(find_parameters);
HWY_EXPORT(target_name);

void fill_steps(Batch& batch, double start, double step, std::size_t first, double length) {
  HWY_DYNAMIC_DISPATCH(fill_steps)(batch, start, step, first, length);
}

bool fill_listed(Batch& batch, const double* arc_lengths, double length) {
  return HWY_DYNAMIC_DISPATCH(fill_listed)(batch, arc_lengths, length);
}

void find_rows(const double* knots, std::size_t segment_count, Batch& batch) {
  HWY_DYNAMIC_DISPATCH(find_rows)(knots, segment_count, batch);
}

void evaluate_cubics(const Columns& columns, Batch& batch, double* xy) {
  HWY_DYNAMIC_DISPATCH(evaluate_cubics)(columns, batch, xy);
}

void evaluate_quintics(Batch& batch, double* xy) {
  HWY_DYNAMIC_DISPATCH(evaluate_quintics)(batch, xy);
}

void find_parameters(Batch& batch, double* parameters) {
  HWY_DYNAMIC_DISPATCH(find_parameters)(batch, parameters);
}

const char* target_name() {
  return HWY_DYNAMIC_DISPATCH(target_name)();
}

}  // namespace phspline::simd
#endif
