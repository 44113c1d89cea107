// The ordinary (not PH) quintic spline through points, as a source of accurate derivatives.
//
// 1. At each end, take the first two derivatives of the polynomial through the nearest points.
// 2. The first two derivatives at both ends of a span fix its quintic. Equal third and fourth
//    derivatives at each inner knot then give a block tridiagonal system, with blocks of 2 by 2.
//    It is the condition for the least integral of the squared third derivative, and so positive
//    definite, which makes pivoting needless.

#include "fitting/interpolate/c4_spline.hpp"

#include <array>

#include <Eigen/LU>

#include "simd/tridiagonal.hpp"

namespace phspline::detail {

namespace {

/// With fewer points, the polynomial's error would exceed that of the spline.
constexpr std::size_t end_polynomial_points = 8;

/// Step 1, at the start of these spans. Their chords and intervals may both be negated.
template <typename ChordAt, typename IntervalAt>
KnotDerivatives end_polynomial_derivatives(std::size_t spans, ChordAt chord, IntervalAt interval) {
  const std::size_t count = std::min(end_polynomial_points, spans + 1);
  // In units of the first span, so that high powers stay in range.
  const double scale = 1 / std::abs(interval(0));
  std::array<double, end_polynomial_points> at{};
  std::array<Complex, end_polynomial_points> differences{};
  for (std::size_t i = 1; i < count; ++i) {
    at[i] = at[i - 1] + scale * interval(i - 1);
    differences[i] = differences[i - 1] + scale * chord(i - 1);
  }
  for (std::size_t order = 1; order < count; ++order) {
    for (std::size_t i = count - 1; i >= order; --i)
      differences[i] = (differences[i] - differences[i - 1]) / (at[i] - at[i - order]);
  }
  // Horner's rule on Newton's form, with its derivatives.
  Complex value;
  Complex first;
  Complex second;
  for (std::size_t i = count; i-- > 0;) {
    second = 2.0 * first - at[i] * second;
    first = value - at[i] * first;
    value = differences[i] - at[i] * value;
  }
  return {first, scale * second};
}

}  // namespace

std::vector<KnotDerivatives> c4_spline_derivatives(std::span<const Complex> chords,
                                                   std::span<const double> intervals,
                                                   bool is_periodic) {
  using Block = Eigen::Matrix2d;
  const std::size_t last = chords.size();
  std::vector<simd::TridiagonalRow<Block, KnotDerivatives>> rows;
  rows.reserve(last + 1);
  // A knot's first equation is the jump of the fourth derivative, and its second that of the third.
  // The numbers come from differentiating the quintic Hermite basis.
  for (std::size_t i = 0, before = last - 1; i < last; before = i++) {
    const double p = 1 / intervals[before];
    const double q = 1 / intervals[i];
    const double p2 = p * p;
    const double q2 = q * q;
    rows.push_back({Block{{168 * p2 * p, 24 * p2}, {-24 * p2, -3 * p}},
                    Block{{192 * (p2 * p + q2 * q), 36 * (q2 - p2)}, {36 * (q2 - p2), 9 * (p + q)}},
                    Block{{168 * q2 * q, -24 * q2}, {24 * q2, -3 * q}},
                    {360.0 * (p2 * p2 * chords[before] + q2 * q2 * chords[i]),
                     60.0 * (q2 * q * chords[i] - p2 * p * chords[before])}});
  }
  if (!is_periodic) {
    rows.front() = {Block::Zero(), Block::Identity(), Block::Zero(),
                    end_polynomial_derivatives(
                        last, [&](std::size_t i) { return chords[i]; },
                        [&](std::size_t i) { return intervals[i]; })};
    rows.push_back(rows.front());
    rows.back().value = end_polynomial_derivatives(
        last, [&](std::size_t i) { return -chords[last - 1 - i]; },
        [&](std::size_t i) { return -intervals[last - 1 - i]; });
  }
  simd::solve_cyclic_tridiagonal(rows);
  std::vector<KnotDerivatives> solution(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) solution[i] = rows[i].value;
  return solution;
}

}  // namespace phspline::detail
