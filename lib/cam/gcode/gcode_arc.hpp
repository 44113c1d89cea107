#pragma once

#include <array>

#include "cam/gcode/gcode_state.hpp"
#include "curve/dimension.hpp"

namespace phspline::detail {

/// The arc of a G2 or G3, seen in its own plane.
struct GcodeArc {
  /// From the line, and the state after it.
  /// @throws InvalidArgument if there is no such arc.
  GcodeArc(const GcodeLine& line, const GcodeState& state, const Vec<3>& start, const Vec<3>& end);

  [[nodiscard]] Complex in_plane(const Vec<3>& point) const {
    return {point[axes[0]], point[axes[1]]};
  }

  /// The two axes of the plane, and then the one that it turns about. They are right-handed.
  std::array<Eigen::Index, 3> axes;

  /// Its distances from the two ends may differ by what rounding can explain.
  Complex centre;

  double sweep;  ///< Positive for G3, and at most a whole turn. A P word adds more of those.
};

/// The centre of the arc that turns by `sweep` between two points.
Complex arc_centre(Complex from, Complex to, double sweep);

}  // namespace phspline::detail
