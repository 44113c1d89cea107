#pragma once

#include <cmath>

namespace phspline::detail {

/// The sum of the logarithms of numbers from 1e-200 to 1e200. It multiplies them, and takes a
/// logarithm only when the product nears the end of the range.
class LogSum {
 public:
  void add(double factor) {
    product_ *= factor;
    if (product_ > 1e-100 && product_ < 1e100) return;
    sum_ += std::log(product_);
    product_ = 1;
  }

  [[nodiscard]] double value() const { return sum_ + std::log(product_); }

 private:
  double product_ = 1;
  double sum_ = 0;
};

}  // namespace phspline::detail
