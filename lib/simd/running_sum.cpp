// Running sums whose error does not grow with the number of terms.
//
// 1. Within a block, form all partial sums by doubling: in groups of 2, 4, 8 and 16 terms, add the
//    last sum of the group's first half to each sum of its second half.
// 2. Add them to the total of the blocks before, and carry its rounding error to the next block.
//    Taking the larger term from the sum gives that error exactly (Dekker's fast two-sum).
//
// Every width of vector makes the same additions, so all give the same bits. With a scalar
// compensated sum, the benchmarks of building cubics take 4 to 8% longer.

#include "simd/running_sum.hpp"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/running_sum.cpp"
#include <hwy/foreach_target.h>

#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {
namespace {

/// Step 1, for the groups that fit in a vector.
HWY_INLINE Real partial_sums(Real terms) {
  const hn::RebindToUnsigned<Tag> numbers;
  const auto lane = hn::Iota(numbers, 0);
  for (std::size_t half = 1; half < lanes; half *= 2) {
    const auto source =
        hn::Or(hn::AndNot(hn::Set(numbers, half), lane), hn::Set(numbers, half - 1));
    const Mask in_second_half = hn::RebindMask(tag, hn::TestBit(lane, hn::Set(numbers, half)));
    terms = terms + hn::IfThenElseZero(in_second_half, hn::TableLookupLanes(
                                                           terms, hn::IndicesFromVec(tag, source)));
  }
  return terms;
}

HWY_INLINE Real last_lane(Real values) {
  return hn::TableLookupLanes(
      values, hn::IndicesFromVec(tag, hn::Set(hn::RebindToUnsigned<Tag>(), lanes - 1)));
}

}  // namespace

void accumulate_blocks(double* terms, std::size_t blocks, RunningSum& sum) {
  constexpr std::size_t vectors = sum_block / lanes;
  Real total = all(sum.total);
  Real error = all(sum.error);
  for (; blocks > 0; --blocks, terms += sum_block) {
    std::array<Real, vectors> sums;
    for (std::size_t i = 0; i < vectors; ++i) sums[i] = partial_sums(load(terms + i * lanes));
    for (std::size_t half = 1; half < vectors; half *= 2) {
      for (std::size_t i = 0; i < vectors; ++i) {
        if ((i & half) != 0) sums[i] = sums[i] + last_lane(sums[(i & ~half) | (half - 1)]);
      }
    }
    for (std::size_t i = 0; i < vectors; ++i) store(total + (error + sums[i]), terms + i * lanes);
    const Real added = error + last_lane(sums.back());
    const Real next = total + added;
    error = hn::Min(total, added) - (next - hn::Max(total, added));
    total = next;
  }
  sum = {hn::GetLane(total), hn::GetLane(error)};
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phspline::simd {

HWY_EXPORT(accumulate_blocks);

void accumulate_blocks(double* terms, std::size_t blocks, RunningSum& sum) {
  HWY_DYNAMIC_DISPATCH(accumulate_blocks)(terms, blocks, sum);
}

}  // namespace phspline::simd
#endif
