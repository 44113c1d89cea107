// Newton's method for a spline of PH quintics. fitting/interpolate/quintic_spline.cpp has the
// equations. Each step is a complex tridiagonal system, and rough points take about six.
//
// 1. On a long spline, take the cheap steps of quintic_relaxation-inl.hpp, which solve nearly all
//    of a smooth curve.
// 2. Take Newton steps on each range of spans that still miss their chords by more than rounding,
//    with a margin on both sides, and hold all others fixed.
// 3. If that has disturbed the span beside a range, as very uneven points can, take them on all.

#include "simd/quintic_newton.hpp"

#include <algorithm>
#include <complex>
#include <limits>
#include <vector>

#include "simd/tridiagonal.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/quintic_newton.cpp"
#include <hwy/foreach_target.h>

#include "simd/quintic_relaxation-inl.hpp"

#if HWY_ONCE
namespace phspline::simd {

HWY_EXPORT(relax_quintic_spline);

namespace {

/// An error dies away by a factor of 0.27 a span on even points, so to 1e-18 over this many.
constexpr std::ptrdiff_t newton_margin = 32;

/// Several times what the roughest points need.
constexpr int most_newton_steps = 24;

class QuinticNewton {
 public:
  QuinticNewton(std::size_t count, bool is_cycle, const QuinticColumns& rows)
      : count_(static_cast<std::ptrdiff_t>(count)), is_cycle_(is_cycle), rows_(rows) {}

  bool solve() {
    close_cycle();
    if (count_ <= 2 * newton_margin) return solve_range(0, count_);
    HWY_DYNAMIC_DISPATCH(relax_quintic_spline)(static_cast<std::size_t>(count_), rows_);
    close_cycle();
    // Step 1 has taken the two ends of a cycle as constants.
    if (is_cycle_) rows_.squared_miss[0] = std::numeric_limits<double>::infinity();

    bool has_disturbed = false;
    for (std::ptrdiff_t span = 0; span < count_; ++span) {
      if (rows_.squared_miss[span] <= allowed_squared_miss) continue;
      std::ptrdiff_t first = span - newton_margin;
      std::ptrdiff_t end = span + 1;
      for (; span < std::min(end, count_); ++span) {
        if (!(rows_.squared_miss[span] <= allowed_squared_miss)) end = span + 1 + newton_margin;
      }
      if (!is_cycle_) {
        first = std::max<std::ptrdiff_t>(first, 0);
        end = std::min(end, count_);
      }
      if (end - first >= count_) return solve_range(0, count_);
      if (!solve_range(first, end)) return false;
      has_disturbed = has_disturbed || is_disturbed(first - 1) || is_disturbed(end);
    }
    return !has_disturbed || solve_range(0, count_);
  }

 private:
  using Complex = std::complex<double>;
  using Equation = TridiagonalRow<Complex, Complex>;

  /// In a cycle, a range may reach past the seam.
  [[nodiscard]] std::ptrdiff_t row_of(std::ptrdiff_t span) const {
    return span < 0 ? span + count_ : span - (span < count_ ? 0 : count_);
  }

  [[nodiscard]] Complex z(std::ptrdiff_t row) const { return {rows_.z_x[row], rows_.z_y[row]}; }

  void set_z(std::ptrdiff_t row, Complex value) const {
    rows_.z_x[row] = value.real();
    rows_.z_y[row] = value.imag();
  }

  void close_cycle() const {
    if (!is_cycle_) return;
    set_z(-1, z(count_ - 1));
    set_z(count_, z(0));
  }

  /// 15 times the span's miss, and the derivatives of that by the three z.
  [[nodiscard]] Equation linearised(std::ptrdiff_t row) const {
    const Complex b = z(row);
    const Complex a = rows_.start_previous[row] * z(row - 1) + rows_.start_own[row] * b;
    const Complex c = rows_.end_own[row] * b + rows_.end_next[row] * z(row + 1);
    const Complex root(rows_.root_x[row], rows_.root_y[row]);
    const Complex by_a = 6.0 * a + 3.0 * b + c;
    const Complex by_b = 3.0 * (a + c) + 4.0 * b;
    const Complex by_c = a + 3.0 * b + 6.0 * c;
    // The chord is a quadratic form, and so half the product of its gradient and its argument.
    return {rows_.start_previous[row] * by_a,
            rows_.start_own[row] * by_a + by_b + rows_.end_own[row] * by_c,
            rows_.end_next[row] * by_c,
            0.5 * (a * by_a + b * by_b + c * by_c) - 15.0 * root * root};
  }

  static double squared_miss(const Equation& equation) {
    return equation.value.real() * equation.value.real() +
           equation.value.imag() * equation.value.imag();
  }

  /// Step 1 rounds otherwise, so a miss that it has just let pass must not count here.
  [[nodiscard]] bool is_disturbed(std::ptrdiff_t span) const {
    return (is_cycle_ || row_of(span) == span) &&
           !(squared_miss(linearised(row_of(span))) <= 2 * allowed_squared_miss);
  }

  bool solve_range(std::ptrdiff_t first, std::ptrdiff_t end) {
    equations_.resize(static_cast<std::size_t>(end - first));
    for (int step = 0; step < most_newton_steps; ++step) {
      std::ptrdiff_t span = first;
      bool is_solved = true;
      for (Equation& equation : equations_) {
        equation = linearised(row_of(span++));
        is_solved = is_solved && squared_miss(equation) <= allowed_squared_miss;
      }
      if (is_solved) return true;
      if (is_cycle_ && end - first == count_) {
        solve_cyclic_tridiagonal(equations_);
      } else {
        solve_tridiagonal(equations_);
      }
      span = first;
      for (const Equation& equation : equations_) {
        const std::ptrdiff_t row = row_of(span++);
        set_z(row, z(row) - equation.value);
      }
      close_cycle();
    }
    return false;
  }

  std::ptrdiff_t count_;
  bool is_cycle_;
  QuinticColumns rows_;
  std::vector<Equation> equations_;
};

}  // namespace

bool solve_quintic_spline(std::size_t count, bool is_cycle, const QuinticColumns& columns) {
  return QuinticNewton(count, is_cycle, columns).solve();
}

}  // namespace phspline::simd
#endif
