// An interval of length L that is entered at the squared speed u0 and left at u1 has the tangential
// acceleration a = (u1 − u0) / 2L. So the limits at its two ends are conditions on the pair
// (u0, u1). Each kind of limit is a class here that answers three questions about them:
//
//     highest_entry(u1)   the highest u0 from which the interval can be left at u1 or less
//     highest_exit(u0)    the highest u1 that can be reached from u0
//     speed_cap(end)      the highest u that is of any use at one end

#include "cam/motion/reachability.hpp"

namespace phspline::detail {

namespace {

/// The limit on the vector: a² + (u κ)² ≤ A² at both ends.
class VectorConstraint {
 public:
  VectorConstraint(const GridInterval& interval, const MotionLimits& limits)
      : curvature_{interval.curvature_bound(0), interval.curvature_bound(1)},
        most_(interval.usable_fraction * limits.acceleration),
        twice_length_(2 * interval.length) {}

  [[nodiscard]] double highest_entry(double exit) const { return highest_opposite(exit, 1); }
  [[nodiscard]] double highest_exit(double entry) const { return highest_opposite(entry, 0); }

  /// The other end can reach u + 2L √(A² − u² κ²), which grows with u only up to
  /// u = A / (κ √(1 + (2Lκ)²)). The passes rely on that growth, so they stay below this.
  [[nodiscard]] double speed_cap(std::size_t end) const {
    // Under this, 1 + x²/2 exceeds √(1 + x²) by at most 1.3e-5, and saves the root.
    constexpr double small_turn = 0.1;
    const double turn = twice_length_ * curvature_[end];
    return most_ / (curvature_[end] *
                    (turn < small_turn ? 1 + 0.5 * turn * turn : std::sqrt(1 + turn * turn)));
  }

 private:
  /// The highest squared speed at the far end, given `u` at the end `near`.
  [[nodiscard]] double highest_opposite(double u, std::size_t near) const {
    const auto squared_tangential = [&](double centripetal) {
      return std::max((most_ - centripetal) * (most_ + centripetal), 0.0);
    };
    // The far end's condition is a quadratic in its squared speed, with this leading coefficient.
    const double far_curvature = curvature_[1 - near];
    const double leading = 1 + twice_length_ * twice_length_ * far_curvature * far_curvature;
    const double by_far = (u + twice_length_ * std::sqrt(squared_tangential(u * far_curvature) +
                                                         (leading - 1) * most_ * most_)) /
                          leading;
    // The far end has the higher speed, so the near end can bind only if it bends more.
    if (far_curvature >= curvature_[near]) return std::max(by_far, u);
    const double by_near = u + twice_length_ * std::sqrt(squared_tangential(u * curvature_[near]));
    return std::max(std::min(by_far, by_near), u);
  }

  std::array<double, 2> curvature_;
  double most_;
  double twice_length_;
};

/// The limits on the axes. Each axis at each end gives a linear condition |p u0 + q u1| ≤ 1, whose
/// sign is chosen so that q is not negative.
class AxisConstraint {
 public:
  AxisConstraint(const GridInterval& interval, const MotionLimits& limits) {
    for (Eigen::Index axis = 0; axis < 3; ++axis) {
      const double scale = 1 / (interval.usable_fraction * (*limits.axes)[axis]);
      for (std::size_t end = 0; end < 2; ++end) {
        const double tangential = scale * interval.tangent[end][axis] / (2 * interval.length);
        const double centripetal = scale * interval.bend[end][axis];
        if (tangential == 0 && centripetal == 0) continue;
        const double q = tangential + (end == 1 ? centripetal : 0);
        p_[count_] = (q < 0 ? -1 : 1) * ((end == 0 ? centripetal : 0) - tangential);
        q_[count_++] = std::abs(q);
      }
    }
  }

  /// A linear program in two unknowns, solved by eliminating u1: each of its lower bounds must be
  /// under each of its upper bounds.
  [[nodiscard]] double highest_entry(double exit) const {
    // At the very optimum only one u1 is possible, and rounding might lose it.
    constexpr double just_inside = 1 - 1e-12;
    double most = infinity;
    for (std::size_t i = 0; i < count_; ++i) {
      most = std::min(most, (p_[i] < 0 ? 1 + q_[i] * exit : 1) / std::abs(p_[i]));
      for (std::size_t j = 0; j < i; ++j)
        most = std::min(most, (q_[i] + q_[j]) / std::abs(p_[j] * q_[i] - p_[i] * q_[j]));
    }
    return most * just_inside;
  }

  [[nodiscard]] double highest_exit(double entry) const {
    double most = infinity;
    for (std::size_t i = 0; i < count_; ++i) most = std::min(most, (1 - p_[i] * entry) / q_[i]);
    return std::max(most, 0.0);
  }

  [[nodiscard]] static double speed_cap(std::size_t /*end*/) { return infinity; }

 private:
  std::array<double, 6> p_{};
  std::array<double, 6> q_{};
  std::size_t count_ = 0;
};

template <typename Constraint>
void run_passes(PlannedGrid& grid, const MotionLimits& limits) {
  const std::vector<GridInterval>& intervals = grid.intervals;
  std::vector<double>& u = grid.squared_speeds;
  u.assign(intervals.size() + 1, limits.squared_speed);

  // Backwards: the highest u from which the rest of the section can still be driven.
  u.back() = grid.ends.end * grid.ends.end;
  for (std::size_t i = intervals.size(); i-- > 0;) {
    const GridInterval& interval = intervals[i];
    const Constraint constraint(interval, limits);
    const auto cap = [&](std::size_t end) {
      const double curvature = std::max(interval.curvature_bound(end), interval.curvature_nearby);
      return std::min(
          {interval.squared_speed, constraint.speed_cap(end), limits.centripetal / curvature});
    };
    u[i + 1] = std::min(u[i + 1], cap(1));
    u[i] = std::min({u[i], cap(0), constraint.highest_entry(u[i + 1])});
  }

  // Forwards: the highest u that can be reached without going above that.
  u.front() = std::min(u.front(), grid.ends.start * grid.ends.start);
  for (std::size_t i = 0; i < intervals.size(); ++i)
    u[i + 1] = std::min(u[i + 1], Constraint(intervals[i], limits).highest_exit(u[i]));
}

}  // namespace

void find_squared_speeds(PlannedGrid& grid, const MotionLimits& limits) {
  (limits.axes ? run_passes<AxisConstraint> : run_passes<VectorConstraint>)(grid, limits);
}

}  // namespace phspline::detail
