// Cuts a batch's arc lengths into vectors, and finds their segments. This is step 1 of
// evaluate.cpp.
//
// Each arc length is searched for from the segment of the one before, and gets a new row if it lies
// on another. So the lanes of a vector have consecutive rows, which one shuffle reads.
//
// Equal rising steps, four or more to a segment, need no search, for a knot's place among them
// follows from its arc length. A new vector begins there. That wastes some lanes, but each vector
// has just one row. Without this, the benchmark `sample` takes about twice as long.

// The guard is Highway's kind, for code that is compiled once for each instruction set.
#if defined(PHSPLINE_SIMD_FIND_ROWS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PHSPLINE_SIMD_FIND_ROWS_INL_HPP
#undef PHSPLINE_SIMD_FIND_ROWS_INL_HPP
#else
#define PHSPLINE_SIMD_FIND_ROWS_INL_HPP
#endif

#include <algorithm>
#include <cmath>
#include <limits>

#include "simd/evaluate.hpp"
#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {

using IndexTag = hn::RebindToSigned<Tag>;
using Index = hn::Vec<IndexTag>;
inline constexpr IndexTag index_tag;

HWY_INLINE Index all_indices(std::size_t value) {
  return hn::Set(index_tag, static_cast<std::int64_t>(value));
}

class RowFinder {
 public:
  RowFinder(const double* knots, std::size_t segment_count, Batch& batch)
      : knots_(knots), segment_count_(segment_count), batch_(batch) {}

  void find_all() {
    const std::size_t count = batch_.count;
    std::fill_n(&batch_.arc_length[count], 2 * lanes, batch_.arc_length[count - 1]);
    batch_.row_count = 0;
    batch_.has_one_row_a_vector = has_short_steps();
    if (batch_.has_one_row_a_vector) return cut_at_knots();
    search_for_each();
  }

 private:
  static Batch::Vector vector_at(std::size_t place, std::size_t row) {
    return {static_cast<std::uint32_t>(place), static_cast<std::uint32_t>(row)};
  }

  /// Gives rows to `lanes` segments from `first` on, repeating the curve's last where it ends.
  /// Returns their knots.
  HWY_INLINE Real add_rows(std::size_t first) {
    const Index segments =
        hn::Min(hn::Iota(index_tag, 0) + all_indices(first), all_indices(segment_count_ - 1));
    const Real knots = first + lanes <= segment_count_ ? load(knots_ + first)
                                                       : hn::GatherIndex(tag, knots_, segments);
    prefetch(knots_ + first, 1, Batch::row_capacity);
    hn::StoreU(segments, index_tag, &batch_.rows.segment[batch_.row_count]);
    store(knots, &batch_.rows.knot[batch_.row_count]);
    batch_.row_count += lanes;
    return knots;
  }

  [[nodiscard]] bool has_short_steps() const {
    // A knot's place is computed with a few roundings, which must stay under one step.
    using Limits = std::numeric_limits<double>;
    const double last = batch_.arc_length[batch_.count - 1];
    const double rounding = 16 * Limits::epsilon() * (last + std::abs(batch_.steps.start));
    const std::size_t limit = batch_.segment_hint + batch_.count / Batch::least_short_steps + 1;
    return batch_.steps.step > rounding + Limits::min() &&
           knots_[batch_.segment_hint] <= batch_.arc_length[0] &&
           (limit >= segment_count_ || knots_[limit] > last);
  }

  HWY_INLINE void cut_at_knots() {
    const std::size_t first = batch_.segment_hint;
    const double last = batch_.arc_length[batch_.count - 1];
    Batch::Array<Batch::row_capacity, std::int32_t> starts;  // NOLINT(*-member-init): set below
    const hn::Rebind<std::int32_t, Tag> start_tag;
    // The place of the first step that reaches each knot. The estimate is off by one at most.
    const Real origin = all(batch_.steps.start);
    const Real step = all(batch_.steps.step);
    const Real steps_a_length = all(1 / batch_.steps.step);
    const Real first_index = all(batch_.steps.first);
    const Real count = all(static_cast<double>(batch_.count));
    const auto places_of = [&](Real knot) HWY_ATTR {
      Real index = hn::Ceil((knot - origin) * steps_a_length);
      index = hn::IfThenElse(origin + index * step < knot, index + all(1), index);
      index = hn::IfThenElse(origin + (index - all(1)) * step >= knot, index - all(1), index);
      return hn::Clamp(index - first_index, all(0), count);
    };
    std::size_t rows = 0;
    do {
      hn::StoreU(hn::DemoteTo(start_tag, places_of(add_rows(first + rows))), start_tag,
                 &starts[rows]);
      rows += lanes;
    } while (first + rows < segment_count_ && knots_[first + rows] <= last);
    rows = std::min(rows, segment_count_ - first);
    starts[0] = 0;  // Steps that lie before the curve by rounding belong to its first segment.
    starts[rows] = static_cast<std::int32_t>(batch_.count);

    // Two vectors are always written, and kept if needed, so that most segments take no branch.
    Batch::Vector* next = batch_.vectors.data();
    for (std::size_t row = 0; row < rows; ++row) {
      const auto start = static_cast<std::size_t>(starts[row]);
      const auto size = static_cast<std::size_t>(starts[row + 1]) - start;
      next[0] = vector_at(start, row);
      next[1] = vector_at(start + lanes, row);
      for (std::size_t k = 2; k * lanes < size; ++k) next[k] = vector_at(start + k * lanes, row);
      next += (size + lanes - 1) / lanes;
    }
    batch_.vector_count = static_cast<std::size_t>(next - batch_.vectors.data());
    batch_.segment_hint = first + next[-1].row;
  }

  /// Widens a bracket round the segment `near`, and then bisects it.
  [[nodiscard]] HWY_INLINE std::size_t segment_at(double arc_length, std::size_t near) const {
    std::size_t low = near;
    std::size_t high = near + 1;
    for (std::size_t reach = 1; knots_[low] > arc_length; reach *= 8) low -= std::min(reach, low);
    for (std::size_t reach = 1; high < segment_count_ && knots_[high] <= arc_length; reach *= 8)
      high = std::min(high + reach, segment_count_);
    for (std::size_t size = high - low; size > 1; size -= size / 2)
      low = knots_[low + size / 2] <= arc_length ? low + size / 2 : low;
    return low;
  }

  HWY_INLINE void search_for_each() {
    // Each arc length may add a row.
    batch_.count = std::min(batch_.count, Batch::row_capacity);
    batch_.vector_count = (batch_.count + lanes - 1) / lanes;
    std::size_t segment = segment_at(batch_.arc_length[0], batch_.segment_hint);
    std::size_t row = 0;
    const auto set_row = [&] {
      batch_.rows.segment[row] = static_cast<std::int64_t>(segment);
      batch_.rows.knot[row] = knots_[segment];
    };
    for (std::size_t i = 0, first_row = 0, end = lanes * batch_.vector_count; i < end; ++i) {
      const std::size_t before = segment;
      segment = segment_at(batch_.arc_length[i], before);
      row += segment != before ? 1 : 0;
      set_row();
      if (i % lanes == 0) batch_.vectors[i / lanes] = vector_at(i, first_row = row);
      batch_.row_offset[i] = static_cast<std::int64_t>(row - first_row);
    }
    // The rows are filled a whole vector at a time.
    while (++row % lanes != 0) set_row();
    batch_.row_count = row;
    batch_.segment_hint = segment;
  }

  const double* knots_;
  std::size_t segment_count_;
  Batch& batch_;
};

/// Reads a column in the lanes of a vector that has one row.
class OneRow {
 public:
  HWY_INLINE OneRow(const Batch& /*batch*/, Batch::Vector vector) : row_(vector.row) {}
  HWY_INLINE Real operator()(const Batch::Column& column) const { return all(column[row_]); }

 private:
  std::size_t row_;
};

/// The same for a vector whose lanes have their own.
class RowOfEachLane {
 public:
  HWY_INLINE RowOfEachLane(const Batch& batch, Batch::Vector vector)
      : offsets_(hn::IndicesFromVec(tag, hn::LoadU(index_tag, &batch.row_offset[vector.place]))),
        first_(vector.row) {}
  HWY_INLINE Real operator()(const Batch::Column& column) const {
    return hn::TableLookupLanes(load(&column[first_]), offsets_);
  }

 private:
  decltype(hn::IndicesFromVec(tag, Index())) offsets_;
  std::size_t first_;
};

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
