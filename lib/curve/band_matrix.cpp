// Cholesky's factorisation without square roots. The factors hold 1 / D on the diagonal.
//
// The band of the inverse Z follows from Z = D⁻¹ L⁻¹ + (I - Lᵀ) Z, from the last column to the
// first, without any entry outside the band (Takahashi's equations).

#include "curve/band_matrix.hpp"

namespace phspline::detail {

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

template <typename Value>
void BandMatrix::substitute(std::span<Value> values) const {
  for (std::size_t j = 0; j < size_; ++j) {
    const double* const column = &entries_[place(j, j)];
    for (std::size_t k = 1; k <= depth(j); ++k) values[j + k] -= column[k] * values[j];
  }
  for (std::size_t j = size_; j-- > 0;) {
    const double* const column = &entries_[place(j, j)];
    Value value = column[0] * values[j];
    for (std::size_t k = 1; k <= depth(j); ++k) value -= column[k] * values[j + k];
    values[j] = value;
  }
}

void BandMatrix::solve(std::span<double> values) const {
  substitute(values);
}

void BandMatrix::solve(std::span<Complex> values) const {
  substitute(values);
}

BandMatrix BandMatrix::inverse_band() const {
  BandMatrix inverse(size_, width_);
  for (std::size_t j = size_; j-- > 0;) {
    const double* const factors = &entries_[place(j, j)];
    double* const column = &inverse.entries_[place(j, j)];
    const std::size_t below = depth(j);
    for (std::size_t k = 1; k <= below; ++k) {
      const double* const later = column + k * width_;
      double sum = factors[k] * later[k];
      for (std::size_t i = k + 1; i <= below; ++i) {
        column[i] -= factors[k] * later[i];
        sum += factors[i] * later[i];
      }
      column[k] -= sum;
    }
    column[0] = factors[0];
    for (std::size_t k = 1; k <= below; ++k) column[0] -= factors[k] * column[k];
  }
  return inverse;
}

}  // namespace phspline::detail
