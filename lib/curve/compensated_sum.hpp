#pragma once

namespace phspline::detail {

/// A running sum that carries its rounding errors along (Knuth's two-sum).
class CompensatedSum {
 public:
  void add(double term) {
    const double next = sum_ + term;
    const double added = next - sum_;
    error_ += (sum_ - (next - added)) + (term - added);
    sum_ = next;
  }

  [[nodiscard]] double value() const { return sum_ + error_; }

 private:
  double sum_ = 0;
  double error_ = 0;
};

}  // namespace phspline::detail
