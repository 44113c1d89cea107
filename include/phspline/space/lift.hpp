#pragma once

#include <optional>

#include "phspline/curve/contour.hpp"
#include "phspline/space/curve.hpp"

// Curves in space that are made from planar ones.

namespace phspline::space {

struct LiftOptions {
  double z = 0;

  /// For arcs and offsets. If not set, 1e-6 of the diagonal of the bounding box.
  std::optional<double> tolerance{};
};

/// The planar curve, or a `Spline`, in a level plane. `Curve::transformed` takes it to any other.
///
/// Lines, PH cubics and PH quintics stay exactly what they are. Arcs and offsets become quintics
/// within the tolerance, with the same tangents and curvatures at their ends.
/// @throws InvalidArgument unless z is finite, and the tolerance is well above the rounding.
[[nodiscard]] Curve lift(const Contour& curve, const LiftOptions& options = {});

/// The path of `start` as it turns by a signed angle about the line through `axis.point` along
/// `axis.tangent`, and moves along that line by `rise`. It is within `tolerance` of the true helix,
/// with continuous curvature. Without a rise it is an arc, and one whole turn is then closed.
/// @throws InvalidArgument for no radius or turn, or unless the tolerance is well above rounding.
[[nodiscard]] Curve helix(const Pose& axis, const Point& start, double turn, double rise,
                          double tolerance);

}  // namespace phspline::space
