#pragma once

#include "curve/band_matrix.hpp"
#include "fitting/denoise/quartic_spline.hpp"

namespace phspline::detail {

/// A least-squares problem in the control points of a spline. Each of its terms is on one span.
class NormalEquations {
 public:
  /// Keeps a reference to the spline.
  explicit NormalEquations(QuarticSpline& spline)
      : spline_(spline),
        size_(spline.control.size()),
        matrix_(size_, (spline.is_closed() ? 2 : 1) * QuarticSpline::degree),
        values_(size_) {}

  /// Adds `weight` times the squared distance of that combination of control points from `target`.
  void add(std::size_t span, const QuarticSpline::Weights& row, double weight, Complex target) {
    const Unknowns unknowns = unknowns_of(span);
#pragma GCC unroll 5
    for (std::size_t i = 0; i < row.size(); ++i) {
      const double weighted = weight * row[i];
      values_[unknowns[i]] += weighted * target;
      for (std::size_t j = 0; j <= i; ++j) matrix_(unknowns[i], unknowns[j]) += weighted * row[j];
    }
  }

  /// Sets the spline's control points. No term may be added after it.
  void solve() {
    matrix_.factorise();
    matrix_.solve(values_);
    for (std::size_t i = 0; i < size_; ++i) spline_.control[i] = values_[unknown_of(i)];
  }

  /// After `solve`: the covariance of the control points, for `variance_of`.
  [[nodiscard]] BandMatrix covariance() const {
    return matrix_.inverse_band();
  }

  [[nodiscard]] double variance_of(const BandMatrix& covariance, std::size_t span,
                                   const QuarticSpline::Weights& row) const {
    const Unknowns unknowns = unknowns_of(span);
    double variance = 0;
#pragma GCC unroll 5
    for (std::size_t i = 0; i < row.size(); ++i) {
      double sum = row[i] * covariance(unknowns[i], unknowns[i]);
      for (std::size_t j = 0; j < i; ++j) sum += 2 * row[j] * covariance(unknowns[i], unknowns[j]);
      variance += row[i] * sum;
    }
    return variance;
  }

 private:
  using Unknowns = std::array<std::size_t, QuarticSpline::degree + 1>;

  /// A closed spline's control points are numbered 0, last, 1, last but one, and so on. That keeps
  /// the matrix banded, at twice the width, although the ends of the list are neighbours.
  [[nodiscard]] std::size_t unknown_of(std::size_t control) const {
    if (!spline_.is_closed()) return control;
    return 2 * control < size_ ? 2 * control : 2 * (size_ - control) - 1;
  }

  [[nodiscard]] Unknowns unknowns_of(std::size_t span) const {
    Unknowns unknowns{};
    for (std::size_t k = 0; k < unknowns.size(); ++k)
      unknowns[k] = unknown_of(spline_.control_index(span, k));
    return unknowns;
  }

  QuarticSpline& spline_;
  std::size_t size_;
  BandMatrix matrix_;
  std::vector<Complex> values_;
};

}  // namespace phspline::detail
