#pragma once

// Tridiagonal systems, plain or cyclic, of numbers or of blocks. The method is Gaussian elimination
// without pivoting, so the matrix should be diagonally dominant or positive definite. A pivot that
// vanishes gives a solution that is not finite.

#include <complex>
#include <cstddef>
#include <iterator>

namespace phspline::simd {

/// The equation `lower x[i - 1] + diagonal x[i] + upper x[i + 1] = value`.
///
/// `Block` is `double`, `std::complex<double>`, or a square Eigen matrix, for which the caller
/// includes <Eigen/LU>. `Value` is anything that a block multiplies from the left.
template <typename Block, typename Value>
struct TridiagonalRow {
  Block lower;
  Block diagonal;
  Block upper;
  Value value;
};

inline double inverse_of_block(double block) {
  return 1 / block;
}

/// The standard division guards against overflow, and takes several times as long.
inline std::complex<double> inverse_of_block(std::complex<double> block) {
  return std::conj(block) * (1 / (block.real() * block.real() + block.imag() * block.imag()));
}

template <typename Matrix>
Matrix inverse_of_block(const Matrix& block) {
  return block.inverse();
}

/// Replaces each row's `value` by its unknown, and spoils the blocks. `rows` is a vector, array or
/// span of `TridiagonalRow`. The first row's `lower` and the last row's `upper` have no effect.
template <typename Rows>
void solve_tridiagonal(Rows&& rows) {
  const std::size_t count = std::size(rows);
  // Each row becomes x[i] = value - upper x[i + 1].
  for (std::size_t i = 0; i < count; ++i) {
    auto& row = rows[i];
    if (i > 0) {
      row.diagonal -= row.lower * rows[i - 1].upper;
      row.value -= row.lower * rows[i - 1].value;
    }
    const auto inverse = inverse_of_block(row.diagonal);
    row.value = inverse * row.value;
    if (i + 1 < count) row.upper = inverse * row.upper;
  }
  for (std::size_t i = count; i > 1; --i)
    rows[i - 2].value -= rows[i - 2].upper * rows[i - 1].value;
}

/// The same where the first row's `lower` multiplies the last unknown, and the last row's `upper`
/// the first, as on a closed curve. There must be at least two rows.
template <typename Rows>
void solve_cyclic_tridiagonal(Rows&& rows) {
  const std::size_t last = std::size(rows) - 1;
  // Each row but the first becomes x[i] = value - lower x[0] - upper x[i + 1].
  for (std::size_t i = 1; i <= last; ++i) {
    auto& row = rows[i];
    if (i > 1) {
      row.diagonal -= row.lower * rows[i - 1].upper;
      row.value -= row.lower * rows[i - 1].value;
      row.lower = row.lower * -rows[i - 1].lower;
    }
    const auto inverse = inverse_of_block(row.diagonal);
    row.value = inverse * row.value;
    row.lower = inverse * row.lower;
    row.upper = inverse * row.upper;
  }
  // And then x[i] = value - lower x[0], with which the first row gives x[0].
  rows[last].lower += rows[last].upper;
  for (std::size_t i = last - 1; i > 0; --i) {
    rows[i].value -= rows[i].upper * rows[i + 1].value;
    rows[i].lower -= rows[i].upper * rows[i + 1].lower;
  }
  auto& first = rows[0];
  first.diagonal -= first.upper * rows[1].lower + first.lower * rows[last].lower;
  first.value -= first.upper * rows[1].value + first.lower * rows[last].value;
  first.value = inverse_of_block(first.diagonal) * first.value;
  for (std::size_t i = 1; i <= last; ++i) rows[i].value -= rows[i].lower * first.value;
}

}  // namespace phspline::simd
