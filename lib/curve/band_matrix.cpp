// Cholesky's factorisation without square roots. The factors hold 1 / D on the diagonal.

#include "curve/band_matrix.hpp"

#include "curve/log_sum.hpp"
#include "curve/plane.hpp"

namespace phspline::detail {

void BandMatrix::assign_sum(const BandMatrix& first, double factor, const BandMatrix& second) {
  size_ = first.size_;
  width_ = first.width_;
  entries_.resize(first.entries_.size());
  for (std::size_t i = 0; i < entries_.size(); ++i)
    entries_[i] = first.entries_[i] + factor * second.entries_[i];
}

void BandMatrix::factorise() {
  // A pivot this small beside its own diagonal entry is nothing but rounding.
  constexpr double least_pivot = 64 * epsilon;
  diagonal_.resize(size_);
  for (std::size_t j = 0; j < size_; ++j) diagonal_[j] = entries_[place(j, j)];
  for (std::size_t j = 0; j < size_; ++j) {
    double* const column = &entries_[place(j, j)];
    const std::size_t below = depth(j);
    column[0] = column[0] > least_pivot * diagonal_[j] ? 1 / column[0] : 0;
    for (std::size_t k = 1; k <= below; ++k) {
      const double factor = column[k] * column[0];
      double* const later = column + k * width_;
      for (std::size_t i = k; i <= below; ++i) later[i] -= factor * column[i];
      column[k] = factor;
    }
  }
}

double BandMatrix::log_determinant() const {
  LogSum inverse;
  for (std::size_t j = 0; j < size_; ++j) inverse.add(entries_[place(j, j)]);
  return -inverse.value();
}

}  // namespace phspline::detail
