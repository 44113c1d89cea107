#pragma once

#include <array>
#include <numeric>
#include <vector>

#include "curve/band_matrix.hpp"

namespace phspline::detail {

/// What some terms add to the equations of three consecutive unknowns.
struct LocalEquations {
  std::array<double, 6> matrix{};  ///< The lower triangle, by rows.
  std::array<double, 3> right_side{};
};

/// The sum of such equations, whose matrix is positive definite and has five diagonals.
class FiveDiagonalSystem {
 public:
  /// Makes it a system of this size in which all is zero.
  void reset(std::size_t size) {
    matrix_.reset(size, 2);
    right_side_.assign(size, 0);
  }

  /// For the unknowns `first` to `first + 2`.
  void add(std::size_t first, const LocalEquations& local) {
    for (std::size_t i = 0, entry = 0; i < 3; ++i) {
      for (std::size_t j = 0; j <= i; ++j) matrix_(first + i, first + j) += local.matrix[entry++];
      right_side_[first + i] += local.right_side[i];
    }
  }

  /// Solves the system, which uses it up. An unknown that nothing depends on comes out as 0.
  /// Returns the dot product of the solution and the right side.
  double solve(std::vector<double>& solution) {
    matrix_.factorise();
    solution = right_side_;
    matrix_.solve(solution);
    return std::inner_product(solution.begin(), solution.end(), right_side_.begin(), 0.0);
  }

 private:
  BandMatrix matrix_;
  std::vector<double> right_side_;
};

}  // namespace phspline::detail
