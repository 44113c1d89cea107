// Newton's method for equal curvatures at the joints of a convex run of PH cubics.
// fitting/interpolate/convex_runs.cpp finds the runs and judges the results.
//
// 1. Describe each cubic by its chord, of length L and with the square root r, and by the slopes
//    a = tan(α / 2) and b = tan(β / 2), where α and β are the angles between the chord and the two
//    end tangents. For a cubic that bends left, w0 = p r (1 - i a) and w1 = λ p r (1 + i b).
// 2. The cubic spans its chord if 2 b λ² + (b - a) λ - 2 a = 0 and p² R = 3, with the reach
//    R = 1 - a² + λ (1 + a b) + λ² (1 - b²). With K = 2 (a + b) R / (3 L), its end curvatures are
//    K λ / (1 + a²)² and K / (λ³ (1 + b²)²). So there is one square root, and no trigonometry.
// 3. The equation at a joint is that the logarithms of its two curvatures agree, and the unknown is
//    the logarithm of the ratio of its two slopes. In those terms the equations are nearly linear,
//    and every step keeps the curve convex. Rational functions stand in for the logarithm and the
//    exponential. They agree with them to second order, so the convergence stays quadratic.
// 4. Each step is a tridiagonal system.

#include "simd/curvature_newton.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <limits>
#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/curvature_newton.cpp"
#include <hwy/foreach_target.h>

#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {
namespace {

/// A step x multiplies the ratio at a joint by (2 + x) / (2 - x), and this limit makes that at most
/// 2. The equations are far from linear over a longer step.
constexpr double largest_ratio_step = 2.0 / 3;

/// Curvatures match if they differ by less than this part.
constexpr double curvature_match = 1e-12;

/// Newton's method takes about four steps as a rule. One that has taken so many will not succeed.
constexpr int most_matching_steps = 40;

/// R in step 2, and its terms with λ and λ².
struct ChordFactor {
  HWY_INLINE ChordFactor(Real a, Real b, Real ratio)
      : middle_term(ratio * (all(1) + a * b)),
        end_term(ratio * ratio * (all(1) - b * b)),
        value((all(1) - a * a) + middle_term + end_term) {}

  Real middle_term;
  Real end_term;
  Real value;
};

class CurvatureNewton {
 public:
  explicit CurvatureNewton(ConvexRun& run)
      : run_(run),
        count_(run.w0.size()),
        first_joint_(run.is_cycle ? 0 : 1),
        stride_(column_stride(count_ + 2 * max_lanes)) {
    run.columns.resize(std::max(run.columns.size(), column_count * stride_ + 2 * max_lanes));
    columns_ = first_aligned(run.columns.data()) + max_lanes;
    // The lanes past the last cubic work on copies of it.
    run.w0.resize(count_ + max_lanes, run.w0.back());
    run.w1.resize(count_ + max_lanes, run.w1.back());
    run.equations.resize(std::max(run.equations.size(), count_ + max_lanes));
  }

  [[nodiscard]] bool solve() const {
    measure_cubics();
    double mismatch = 0;
    for (int step = 0;; ++step) {
      solve_ratios();
      linearise_cubics();
      mismatch = set_up_joints();
      if (mismatch < curvature_match || std::isinf(mismatch) || step == most_matching_steps) break;
      const std::span equations(&run_.equations[first_joint_], count_ - first_joint_);
      if (run_.is_cycle) {
        solve_cyclic_tridiagonal(equations);
      } else {
        solve_tridiagonal(equations);
      }
      turn_tangents();
    }
    write_cubics();
    run_.w0.resize(count_);
    run_.w1.resize(count_);
    return mismatch < curvature_match;
  }

 private:
  /// The scratch columns. `start_by_end` is the derivative of the logarithm of the start curvature
  /// by the unknown at the cubic's end, and so on. Those by the start have their signs reversed.
  enum Column : std::size_t {
    start_slope,
    end_slope,
    inverse_length,
    root_x,
    root_y,
    side,
    end_ratio,  ///< λ.
    discriminant_root,
    start_curvature,
    end_curvature,
    start_by_start,
    start_by_end,
    end_by_start,
    end_by_end,
    column_count
  };

  [[nodiscard]] double* at(Column column, std::size_t row = 0) const {
    return columns_ + column * stride_ + row;
  }

  static double* parts_of(std::complex<double>& first) { return reinterpret_cast<double*>(&first); }

  /// In a cycle, the row before the first is the last, and the row after the last is the first.
  void wrap(std::initializer_list<double*> columns) const {
    if (!run_.is_cycle) return;
    for (double* column : columns) {
      column[count_] = column[0];
      *(column - 1) = column[count_ - 1];
    }
  }

  /// What lies past the last row depends on the vector width, so it must decide nothing.
  [[nodiscard]] HWY_INLINE Mask exists(std::size_t row) const {
    return hn::FirstN(tag, std::min(count_ - row, lanes));
  }

  void measure_cubics() const {
    const Real inverse_scale = all(1 / run_.root_scale);
    for (std::size_t i = 0; i < count_; i += lanes) {
      const Pair w0 = inverse_scale * load_points(parts_of(run_.w0[i]));
      const Pair w1 = inverse_scale * load_points(parts_of(run_.w1[i]));
      // The chord and its length are kept three times too large, which saves a rounding.
      const Pair chord = square(w0) + product(w0, w1) + square(w1);
      const Real length = hn::Sqrt(dot(chord, chord));
      const Pair root = along_root(chord, length);
      const Real sign = hn::CopySign(all(1), cross(w0, w1));
      store(sign * cross(w0, root) / dot(w0, root), at(start_slope, i));
      store(sign * cross(root, w1) / dot(root, w1), at(end_slope, i));
      store(all(1) / length, at(inverse_length, i));
      store(root, at(root_x, i), at(root_y, i));
      store(sign, at(side, i));
    }
  }

  /// A pass of its own, since a processor overlaps the iterations of a short loop far better.
  void solve_ratios() const {
    for (std::size_t i = 0; i < count_; i += lanes) {
      const Real a = load(at(start_slope, i));
      const Real b = load(at(end_slope, i));
      const Real difference = a - b;
      const Real root = hn::Sqrt(difference * difference + all(16) * a * b);
      // Of the two forms of the positive solution, take the one in which nothing cancels.
      const Mask starts_steeper = difference > all(0);
      const Real sum = root + hn::Abs(difference);
      store(hn::IfThenElse(starts_steeper, sum, all(4) * a) /
                hn::IfThenElse(starts_steeper, all(4) * b, sum),
            at(end_ratio, i));
      store(root, at(discriminant_root, i));
    }
  }

  /// The unknown y of a joint turns its tangent by 2 a b y, for its own two slopes a and b. So it
  /// changes log a by -(1 + a²) b y, and log b by (1 + b²) a y.
  void linearise_cubics() const {
    wrap({at(start_slope), at(end_slope)});
    const Real one = all(1);
    for (std::size_t i = 0; i < count_; i += lanes) {
      const Real a = load(at(start_slope, i));
      const Real b = load(at(end_slope, i));
      const Real ratio = load(at(end_ratio, i));
      const ChordFactor factor(a, b, ratio);
      const Real sum = a + b;
      const Real start_norm = one + a * a;
      const Real end_norm = one + b * b;

      const Mask is_convex = hn::And(factor.value > all(0), hn::And(a > all(0), b > all(0)));
      const Real sum_factor = sum * factor.value;
      const Real start_divisor = start_norm * start_norm;
      const Real end_divisor = ratio * (ratio * end_norm) * (ratio * end_norm);
      const Real shared = hn::IfThenElse(is_convex, sum_factor * load(at(inverse_length, i)),
                                         all(std::numeric_limits<double>::quiet_NaN())) /
                          (start_divisor * end_divisor);
      store(shared * ratio * end_divisor, at(start_curvature, i));
      store(shared * start_divisor, at(end_curvature, i));

      // Derivatives of logarithms by log a and log b. That of λ by log b is minus that by log a.
      const Real ratio_root = ratio * load(at(discriminant_root, i));
      const Real inverse = one / (ratio_root * sum_factor);
      const Real ratio_by_a = a * (ratio + all(2)) * sum_factor * inverse;
      const Real over_sum_factor = ratio_root * inverse;
      const Real through_ratio = ratio_by_a * (factor.middle_term + all(2) * factor.end_term);
      const Real ratio_b = ratio * b;
      const Real shared_by_a =
          over_sum_factor * (a * factor.value + sum * (a * (ratio_b - a - a) + through_ratio));
      const Real shared_by_b =
          over_sum_factor *
          (b * factor.value + sum * (ratio_b * (a - ratio_b - ratio_b) - through_ratio));
      const Real thrice = all(3) * ratio_by_a;
      const Real before = load(at(end_slope, i) - 1);
      const Real after = load(at(start_slope, i) + 1);
      store(before * (start_norm * (shared_by_a + ratio_by_a) - all(4) * a * a),
            at(start_by_start, i));
      store(after * end_norm * (shared_by_b - ratio_by_a), at(start_by_end, i));
      store(before * start_norm * (shared_by_a - thrice), at(end_by_start, i));
      store(after * (end_norm * (shared_by_b + thrice) - all(4) * b * b), at(end_by_end, i));
    }
  }

  /// Returns the largest relative difference of two curvatures, which is infinite if a cubic has
  /// ceased to exist.
  [[nodiscard]] double set_up_joints() const {
    wrap({at(end_curvature), at(end_by_start), at(end_by_end)});
    Real largest = all(0);
    for (std::size_t i = first_joint_; i < count_; i += lanes) {
      const Real leaving = load(at(start_curvature, i));
      const Real arriving = load(at(end_curvature, i) - 1);
      // log x is about 3 (x² - 1) / (x² + 4 x + 1).
      const Real sum = leaving + arriving;
      const Real miss =
          all(3) * (leaving - arriving) * sum / (sum * sum + all(2) * leaving * arriving);
      hn::StoreInterleaved4(hn::Neg(load(at(end_by_start, i) - 1)),
                            load(at(start_by_start, i)) + load(at(end_by_end, i) - 1),
                            hn::Neg(load(at(start_by_end, i))), miss, tag,
                            &run_.equations[i].lower);
      const Real size = hn::IfThenElse(hn::IsNaN(miss),
                                       all(std::numeric_limits<double>::infinity()), hn::Abs(miss));
      largest = hn::Max(largest, hn::IfThenElseZero(exists(i), size));
    }
    return hn::GetLane(hn::MaxOfLanes(tag, largest));
  }

  /// Adds and subtracts one angle by the formula for tangents, so that the joint stays smooth.
  void turn_tangents() const {
    const Real limit = all(largest_ratio_step);
    for (std::size_t i = first_joint_; i < count_; i += lanes) {
      std::array<Real, 4> solved;
      hn::LoadInterleaved4(tag, &run_.equations[i].lower, solved[0], solved[1], solved[2],
                           solved[3]);
      const Real a = load(at(start_slope, i));
      const Real b = load(at(end_slope, i) - 1);
      const Real full_step = (a + b) * solved[3];
      const Real step =
          hn::IfThenElse(hn::Abs(full_step) > limit, hn::CopySign(limit, full_step), full_step);
      // The tangent of half the angle is rise / run.
      const Real rise = a * b * step;
      const Real run = (a + b) + all(0.5) * step * (b - a);
      const Real start_divisor = run + a * rise;
      const Real end_divisor = run - b * rise;
      const Real inverse = all(1) / (start_divisor * end_divisor);
      const Mask free = exists(i);
      store(hn::IfThenElse(free, (a * run - rise) * end_divisor * inverse, a), at(start_slope, i));
      store(hn::IfThenElse(free, (b * run + rise) * start_divisor * inverse, b),
            at(end_slope, i) - 1);
    }
    if (run_.is_cycle) *at(end_slope, count_ - 1) = *(at(end_slope) - 1);
  }

  void write_cubics() const {
    for (std::size_t i = 0; i < count_; i += lanes) {
      const Real a = load(at(start_slope, i));
      const Real b = load(at(end_slope, i));
      const Real ratio = load(at(end_ratio, i));
      const ChordFactor factor(a, b, ratio);
      // The stored root is too large by the square root of twice its larger part.
      const Pair root = load(at(root_x, i), at(root_y, i));
      const Real larger = hn::Max(hn::Abs(root.x), hn::Abs(root.y));
      const Real p = all(run_.root_scale) / hn::Sqrt((larger + larger) * factor.value);
      const Real sign = load(at(side, i));
      const Pair across{hn::Neg(sign * root.y), sign * root.x};
      store_points(p * (root - a * across), parts_of(run_.w0[i]));
      store_points(p * ratio * (root + b * across), parts_of(run_.w1[i]));
    }
  }

  ConvexRun& run_;
  std::size_t count_;
  std::size_t first_joint_;  ///< That is free to turn.
  std::size_t stride_;
  double* columns_;
};

}  // namespace

bool match_curvatures(ConvexRun& run) {
  return CurvatureNewton(run).solve();
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phspline::simd {

HWY_EXPORT(match_curvatures);

bool match_curvatures(ConvexRun& run) {
  return HWY_DYNAMIC_DISPATCH(match_curvatures)(run);
}

}  // namespace phspline::simd
#endif
