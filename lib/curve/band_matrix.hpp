#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "curve/plane.hpp"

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

  /// Replaces the matrix by its factors L D Lᵀ. An unknown that the equations do not determine is
  /// left at zero by `solve`.
  void factorise();

  /// After `factorise`: replaces the right-hand side by the solution.
  void solve(std::span<double> values) const;

  /// The same for x and y at once.
  void solve(std::span<Complex> values) const;

  /// After `factorise`: the entries of the inverse that lie within the band.
  [[nodiscard]] BandMatrix inverse_band() const;

 private:
  template <typename Value>
  void substitute(std::span<Value> values) const;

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

}  // namespace phspline::detail
