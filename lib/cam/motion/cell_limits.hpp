#pragma once

#include <array>

#include "cam/motion/interior_point.hpp"
#include "cam/motion/jerk_grid.hpp"

namespace phspline::detail {

/// The motion in one cell. At the distance x from its start the squared speed is u + 2 a x + c x²,
/// so the tangential acceleration is a + c x, and the jerk along the path is c times the speed.
/// Each is linear in three consecutive unknowns, and these are the gradients.
struct CellMotion {
  Vec<3> u;
  Vec<3> a;
  Vec<3> c;

  [[nodiscard]] CellMotion after(double x) const {
    return {u + 2 * x * a + x * x * c, a + x * c, c};
  }
};

/// A cell's part of the problem: its time, and constraints under which the speed, the acceleration
/// and the jerk keep their limits everywhere in it.
class CellLimits {
 public:
  CellLimits(const JerkCell& cell, const CellMotion& motion, const MotionLimits& limits);

  /// States it at these three unknowns, for `fraction` of the limits on acceleration and jerk.
  /// Returns the largest ratio of a load to its allowance.
  double state(const double* unknowns, double fraction, InteriorPoint& problem) const;

  // For the Bernstein coefficients of u, of which the middle one comes twice.
  Four weights;  ///< Of 1 / √u in the duration.
  Four caps;

 private:
  /// A load on each axis that counts, as a fraction of its limit.
  struct AxisLoads {
    /// `load_on(axis)` is the one for an axis.
    void set(const JerkCell& cell, const Vec<3>& limits, const auto& load_on);

    std::array<LinearForms, 3> loads;
    std::size_t count = 0;

    /// The error of each is at most these times |c|, |a| and u.
    double by_c = 0;
    double by_a = 0;
    double by_u = 0;
  };

  LinearForms squares_;  ///< Those coefficients.

  // As cubics.
  LinearForms u_;
  LinearForms a_;
  LinearForms c_;
  LinearForms mean_u_;

  AxisLoads accelerations_;  ///< Under a limit on the vector, its two parts.
  AxisLoads jerks_;
  bool limits_axes_;
  double path_jerk_;
  double usable_jerk_;
};

}  // namespace phspline::detail
