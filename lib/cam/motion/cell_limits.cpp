// Why a few constraints make the limits hold at every instant. With the derivatives r', r'' and
// r''' of the path by arc length, and u, a and c as in `CellMotion`,
//
//     the acceleration is   r' a + r'' u,
//     the jerk is           √u (r' c + 3 r'' a + r''' u).
//
// 1. Replace each derivative by the line between its values at the cell's ends. That is wrong by at
//    most its `chord_gap`, which is added to the load, times the size of its factor.
// 2. Both sums are then cubics in the arc length. A polynomial is a weighted mean of its Bernstein
//    coefficients, so a convex condition that each of the four meets is met everywhere.
// 3. The jerk keeps the limit J if its sum is at most J / √u. That function is convex, so it lies
//    above its tangent at the mean m of the cell's u, which is J (3 − u / m) / (2 √m). The tangent
//    is linear in u, and takes its place in step 2.
//
// What each step gives away falls with the square of the cell's length.

#include "cam/motion/cell_limits.hpp"

#include <algorithm>
#include <span>

namespace phspline::detail {

namespace {

/// An axis whose derivatives are all under this part of those of another does not move.
constexpr double negligible_axis_share = 1e-10;

/// A quadratic q, by its Bernstein coefficients, ready to be multiplied by linear functions.
class QuadraticFactor {
 public:
  QuadraticFactor(const Vec<3>& q0, const Vec<3>& q1, const Vec<3>& q2)
      : first_(LinearForms::of(q0, 2.0 / 3 * q1, 1.0 / 3 * q2, Vec<3>::Zero())),
        last_(LinearForms::of(Vec<3>::Zero(), 1.0 / 3 * q0, 2.0 / 3 * q1, q2)) {}

  /// The cubic q times the line from `first` to `last`.
  [[nodiscard]] LinearForms times(double first, double last) const {
    return first * first_ + last * last_;
  }

 private:
  LinearForms first_;
  LinearForms last_;
};

LinearForms four_times(const Vec<3>& gradient) {
  return LinearForms::of(gradient, gradient, gradient, gradient);
}

/// Whether the axis can be the busiest. On a line only one can.
bool may_be_busiest(const JerkCell& cell, const Vec<3>& limits, Eigen::Index axis) {
  const auto counts = [&](const Vec<3>& derivative) {
    const Vec<3> uses = derivative.cwiseAbs().cwiseQuotient(limits);
    if (cell.piece->is_straight) return uses[axis] > 0 && uses[axis] == uses.maxCoeff();
    return uses[axis] > negligible_axis_share * uses.maxCoeff();
  };
  return std::any_of(cell.ends.begin(), cell.ends.end(), [&](const PathDerivatives& end) {
    return counts(end.first) || counts(end.second) || counts(end.third);
  });
}

/// Each load, and its opposite, may be at most `room`. Returns the largest of their sizes.
[[gnu::always_inline]] inline Four add_size_limits(std::span<const LinearForms> loads,
                                                   const LocalValues& room, const double* unknowns,
                                                   InteriorPoint& problem) {
  Four largest = Four::Zero();
  for (const LinearForms& load : loads) {
    const Four value = load.at(unknowns);
    problem.add_limits(value - room.value, load - room.gradient);
    problem.add_limits(-value - room.value, -1 * load - room.gradient);
    largest = largest.max(value.abs());
  }
  return largest;
}

}  // namespace

void CellLimits::AxisLoads::set(const JerkCell& cell, const Vec<3>& limits, const auto& load_on) {
  for (Eigen::Index axis = 0; axis < 3; ++axis) {
    if (may_be_busiest(cell, limits, axis)) loads.at(count++) = 1 / limits[axis] * load_on(axis);
  }
}

CellLimits::CellLimits(const JerkCell& cell, const CellMotion& motion, const MotionLimits& limits)
    : weights(cell.length / 6 * Four(2, 1, 1, 2)),
      caps(Four::Constant(cell.cap)),
      limits_axes_(limits.axes),
      path_jerk_(limits.path_jerk),
      usable_jerk_(cell.usable_jerk) {
  const CellMotion exit = motion.after(cell.length);
  const Vec<3> middle = motion.u + cell.length * motion.a;
  const QuadraticFactor u(motion.u, middle, exit.u);
  const QuadraticFactor a(motion.a, 0.5 * (motion.a + exit.a), exit.a);
  squares_ = LinearForms::of(motion.u, middle, middle, exit.u);
  u_ = u.times(1, 1);
  a_ = a.times(1, 1);
  c_ = four_times(motion.c);
  mean_u_ = four_times((motion.u + middle + exit.u) / 3);
  caps[3] = std::min(cell.cap, cell.jump_cap);

  const PathDerivatives& start = cell.ends[0];
  const PathDerivatives& end = cell.ends[1];
  if (limits.axes) {
    accelerations_.set(cell, *limits.axes, [&](Eigen::Index i) {
      return a.times(start.first[i], end.first[i]) + u.times(start.second[i], end.second[i]);
    });
    accelerations_.by_a = cell.chord_gap(limits.acceleration_use(cell.bounds.third));
    accelerations_.by_u = cell.chord_gap(limits.acceleration_use(cell.bounds.fourth));
  } else {
    // The size of the vector is that of (a, u κ), in which the direction plays no part.
    const double scale = 1 / limits.acceleration;
    accelerations_.loads[0] = scale * a_;
    accelerations_.loads[1] = scale * u.times(cell.curvature_bound(0), cell.curvature_bound(1));
  }
  if (!limits.axis_jerk) return;
  const QuadraticFactor c(motion.c, motion.c, motion.c);
  jerks_.set(cell, *limits.axis_jerk, [&](Eigen::Index i) {
    return c.times(start.first[i], end.first[i]) + 3 * a.times(start.second[i], end.second[i]) +
           u.times(start.third[i], end.third[i]);
  });
  jerks_.by_c = cell.chord_gap(limits.jerk_use(cell.bounds.third));
  jerks_.by_a = 3 * cell.chord_gap(limits.jerk_use(cell.bounds.fourth));
  jerks_.by_u = cell.chord_gap(limits.jerk_use(cell.bounds.fifth));
}

double CellLimits::state(const double* unknowns, double fraction, InteriorPoint& problem) const {
  const Four u = u_.at(unknowns);
  const Four a = a_.at(unknowns);
  const Four a_signs = signs_of(a);
  const Four squares = squares_.at(unknowns);
  problem.add_times(weights, {squares, squares_});
  problem.add_limits(squares - caps, squares_);
  Four uses = squares / caps;

  if (limits_axes_) {
    const AxisLoads& axes = accelerations_;
    const Four error = axes.by_a * a.abs() + axes.by_u * u;
    const LocalValues room{fraction - error, Four(-axes.by_a * a_signs) * a_ - axes.by_u * u_};
    const Four load = add_size_limits({axes.loads.data(), axes.count}, room, unknowns, problem);
    uses = uses.max((load + error) * (1 / fraction));
  } else {
    const LinearForms x = 1 / fraction * accelerations_.loads[0];
    const LinearForms y = 1 / fraction * accelerations_.loads[1];
    uses = uses.max(problem.add_discs({x.at(unknowns), x}, {y.at(unknowns), y}));
  }

  // The tangent to 1 / √u at the mean, evaluated at u.
  const double inverse_mean = 1 / mean_u_.at(unknowns)[0];
  const double half_root = 0.5 * fraction * std::sqrt(inverse_mean);
  const Four ratio = u * inverse_mean;
  const LocalValues slowness{half_root * (3 - ratio),
                             half_root * inverse_mean * (Four(1.5 * (ratio - 1)) * mean_u_ - u_)};
  if (path_jerk_ < infinity) {
    const LocalValues room{path_jerk_ * slowness.value, path_jerk_ * slowness.gradient};
    uses = uses.max(add_size_limits({&c_, 1}, room, unknowns, problem) / room.value);
  }
  if (jerks_.count > 0) {
    const double c = c_.at(unknowns)[0];
    const Four allowance = usable_jerk_ * slowness.value;
    const Four error = jerks_.by_c * std::abs(c) + jerks_.by_a * a.abs() + jerks_.by_u * u;
    const LocalValues room{allowance - error,
                           usable_jerk_ * slowness.gradient - std::copysign(jerks_.by_c, c) * c_ -
                               Four(jerks_.by_a * a_signs) * a_ - jerks_.by_u * u_};
    const Four load = add_size_limits({jerks_.loads.data(), jerks_.count}, room, unknowns, problem);
    uses = uses.max((load + error) / allowance);
  }
  return uses.maxCoeff();
}

}  // namespace phspline::detail
