#pragma once

#include <array>
#include <cstddef>

namespace phspline::detail {

/// How the errors of neighbouring samples are related, as an autoregression.
///
/// Over a long stretch, τ correlated errors of variance σ² average out no better than one
/// independent error does. So all that a smoother needs to know is σ²τ, the long-run variance.
class ErrorCorrelation {
 public:
  static constexpr std::size_t longest_memory = 4;
  using Filter = std::array<double, longest_memory + 1>;

  /// Independent errors.
  ErrorCorrelation() = default;

  /// Errors k samples apart have the correlation exp(-(k / `reach`)^`exponent`), up to the longest
  /// memory. An exponent of 1 is a first-order lag, and one near 2 a blur.
  ErrorCorrelation(double reach, double exponent);

  /// How many earlier errors predict the next.
  [[nodiscard]] std::size_t memory() const { return memory_; }

  /// The weights of an error and of the `known` ones before it that leave only what is new in it.
  /// The results are independent, and have the long-run variance.
  [[nodiscard]] const Filter& whitening(std::size_t known) const { return filters_[known]; }

  /// τ.
  [[nodiscard]] double samples_worth_one() const { return filters_[0][0] * filters_[0][0]; }

 private:
  std::size_t memory_ = 0;
  std::array<Filter, longest_memory + 1> filters_{{{1}}};
};

}  // namespace phspline::detail
