#include "curve/segment_table.hpp"

#include <algorithm>
#include <array>
#include <new>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace phspline::detail {

namespace {

constexpr std::size_t column_count = 7;
constexpr std::size_t sum_block = 8;

/// The rows to allocate for `capacity` segments, their end and the kernels' overrun. An odd number
/// of cache lines keeps the columns from competing for the same cache sets.
std::size_t column_stride(std::size_t capacity) {
  const std::size_t lines = (capacity + 1 + 2 * simd::max_lanes) / 8 + 1;
  return 8 * (lines | 1U);
}

double* allocate_doubles(std::size_t count) {
  std::size_t bytes = count * sizeof(double);
#ifdef MADV_HUGEPAGE
  // A block this large comes fresh from the system, and its page faults would cost more than
  // building the spline.
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  if (bytes >= 16 * huge_page) {
    bytes = (bytes / huge_page + 1) * huge_page;
    void* memory = std::aligned_alloc(huge_page, bytes);
    if (memory != nullptr) madvise(memory, bytes, MADV_HUGEPAGE);
    return static_cast<double*>(memory);
  }
#endif
  return static_cast<double*>(std::malloc(bytes));
}

}  // namespace

SegmentTable::SegmentTable(std::size_t capacity) {
  reserve(std::max<std::size_t>(capacity, 1));
  columns_.arc_length[0] = 0;
}

void SegmentTable::reserve(std::size_t capacity) {
  if (capacity <= capacity_) return;
  const std::size_t stride = column_stride(capacity);
  std::unique_ptr<double, Free> memory(allocate_doubles(column_count * stride));
  if (!memory) throw std::bad_alloc();

  const auto column = [&](std::size_t index) { return memory.get() + index * stride; };
  if (memory_) {
    for (std::size_t index = 0; index < column_count; ++index) {
      std::copy_n(memory_.get() + index * column_stride(capacity_), size_ + 1, column(index));
    }
  }
  columns_ = {column(0), column(1), column(2), column(3), column(4), column(5), column(6)};
  memory_ = std::move(memory);
  capacity_ = capacity;
}

void SegmentTable::accumulate() {
  // A compensated sum of blocks, with plain sums inside each: as exact, with a shorter chain.
  double total = total_;
  double error = total_error_;
  for (; accumulated_ + sum_block <= size_; accumulated_ += sum_block) {
    double* const rows = columns_.arc_length + accumulated_ + 1;
    std::array<double, sum_block> partial{rows[0]};
    for (std::size_t i = 1; i < sum_block; ++i) partial[i] = partial[i - 1] + rows[i];
    for (std::size_t i = 0; i < sum_block; ++i) rows[i] = total + (error + partial[i]);
    error = (error + partial.back()) - (rows[sum_block - 1] - total);
    total = rows[sum_block - 1];
  }
  total_ = total;
  total_error_ = error;
}

void SegmentTable::finish(Complex end) {
  const std::size_t size = size_;
  std::fill_n(columns_.arc_length + size + 1, sum_block, 0.0);
  size_ += sum_block - 1;
  accumulate();
  size_ = size;

  const std::size_t padding = simd::max_lanes + 1;
  std::fill_n(columns_.x + size_, padding, end.real());
  std::fill_n(columns_.y + size_, padding, end.imag());
  for (double* column : {columns_.w0x, columns_.w0y, columns_.w1x, columns_.w1y}) {
    std::fill_n(column + size_, padding, 0.0);
  }
  std::fill_n(columns_.arc_length + size_, padding, total_);
}

}  // namespace phspline::detail
