#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace phspline::detail {

/// A symmetric, positive definite matrix that is zero outside a band: the normal equations of a
/// least-squares fit. Each operation takes time linear in its size.
class BandMatrix {
 public:
  BandMatrix() = default;

  /// Zero, with `width` diagonals on each side of the main one.
  BandMatrix(std::size_t size, std::size_t width) { reset(size, width); }

  /// The same, in the memory that it has already.
  void reset(std::size_t size, std::size_t width) {
    size_ = size;
    width_ = width;
    entries_.assign(size * (width + 1), 0);
  }

  /// The two indices may come in either order, and differ by at most the width.
  [[nodiscard]] double& operator()(std::size_t i, std::size_t j) { return entries_[place(i, j)]; }
  [[nodiscard]] double operator()(std::size_t i, std::size_t j) const {
    return entries_[place(i, j)];
  }

  /// Becomes `first` + `factor` × `second`, which are of one size and width.
  void assign_sum(const BandMatrix& first, double factor, const BandMatrix& second);

  /// Replaces the matrix by its factors L D Lᵀ. An unknown that the equations do not determine is
  /// left at zero by `solve`.
  void factorise();

  /// After `factorise`. It is infinite if an unknown is not determined.
  [[nodiscard]] double log_determinant() const;

  /// After `factorise`: replaces the right-hand side by the solution. Its entries may be numbers or
  /// vectors.
  template <typename Values>
  void solve(Values& values) const {
    for (std::size_t j = 0; j < size_; ++j) {
      const double* const column = &entries_[place(j, j)];
      const auto value = values[j];
      for (std::size_t k = 1; k <= depth(j); ++k) values[j + k] -= column[k] * value;
    }
    for (std::size_t j = size_; j-- > 0;) {
      const double* const column = &entries_[place(j, j)];
      auto value = values[j];
      value *= column[0];
      for (std::size_t k = 1; k <= depth(j); ++k) value -= column[k] * values[j + k];
      values[j] = value;
    }
  }

 private:
  [[nodiscard]] std::size_t place(std::size_t i, std::size_t j) const {
    return std::min(i, j) * width_ + std::max(i, j);
  }

  /// The number of entries under the diagonal in a column.
  [[nodiscard]] std::size_t depth(std::size_t column) const {
    return std::min(width_, size_ - 1 - column);
  }

  std::size_t size_ = 0;
  std::size_t width_ = 0;
  std::vector<double> entries_;   ///< Column by column, from the diagonal down.
  std::vector<double> diagonal_;  ///< As it was before `factorise`.
};

/// Numbers the items of a ring from its two ends in turn. Neighbours then stay close, so a cyclic
/// band matrix becomes an ordinary one of twice the width.
inline std::size_t folded_index(std::size_t index, std::size_t size) {
  return 2 * index < size ? 2 * index : 2 * (size - index) - 1;
}

}  // namespace phspline::detail
