#include "curve/segment_table.hpp"

#include <algorithm>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace phspline::detail {

namespace {

constexpr std::size_t column_count = 7;

/// The rows to allocate for `capacity` segments, their end and the kernels' overrun.
std::size_t column_stride(std::size_t capacity) {
  static_assert(simd::sum_block <= 2 * simd::max_lanes);
  return simd::column_stride(capacity + 1 + 2 * simd::max_lanes);
}

double* allocate_doubles(std::size_t count) {
  std::size_t bytes = count * sizeof(double);
#ifdef MADV_HUGEPAGE
  // A block this large comes fresh from the system. With the faults of small pages, the scaling job
  // `build-smooth` takes 2.8 times as long.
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

void SegmentTable::append(const SegmentTable& other, std::size_t first, std::size_t end) {
  const std::size_t count = end - first;
  if (size_ + count > capacity_) reserve(size_ + count + capacity_ / 4);
  const simd::Columns& from = other.columns_;
  const simd::Columns to = free_rows();
  for (const auto column : {&simd::Columns::x, &simd::Columns::y, &simd::Columns::w0x,
                            &simd::Columns::w0y, &simd::Columns::w1x, &simd::Columns::w1y})
    std::copy_n(from.*column + first, count, to.*column);
  std::copy_n(from.arc_length + first + 1, count, to.arc_length + 1);
  size_ += count;
}

void SegmentTable::accumulate() {
  const std::size_t blocks = (size_ - accumulated_) / simd::sum_block;
  if (blocks == 0) return;
  simd::accumulate_blocks(columns_.arc_length + accumulated_ + 1, blocks, sum_);
  accumulated_ += blocks * simd::sum_block;
}

void SegmentTable::finish(Complex end) {
  const std::size_t size = size_;
  std::fill_n(columns_.arc_length + size + 1, simd::sum_block, 0.0);
  size_ += simd::sum_block - 1;
  accumulate();
  size_ = size;

  constexpr std::size_t padding = simd::max_lanes + 1;
  std::fill_n(columns_.x + size_, padding, end.real());
  std::fill_n(columns_.y + size_, padding, end.imag());
  for (double* column : {columns_.w0x, columns_.w0y, columns_.w1x, columns_.w1y}) {
    std::fill_n(column + size_, padding, 0.0);
  }
  std::fill_n(columns_.arc_length + size_, padding, sum_.total);
}

}  // namespace phspline::detail
