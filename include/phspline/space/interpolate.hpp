#pragma once

#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <vector>

#include "phspline/fitting/interpolate.hpp"
#include "phspline/space/curve.hpp"

namespace phspline::space {

/// Each is as in the planar `InterpolateOptions`.
struct InterpolateOptions {
  bool closed = false;

  std::optional<Vector> start_tangent{};
  std::optional<Vector> end_tangent{};

  std::vector<std::size_t> corners{};
  double corner_angle = 0.75 * std::numbers::pi;

  std::optional<double> resolution{};
  std::optional<double> noise{};
};

struct InterpolateResult {
  Curve curve;
  InterpolateReport report{};
  std::vector<Warning> warnings{};  ///< Their positions have only x and y.

  /// The arc length at the caller's point with this index.
  [[nodiscard]] double arc_length_of(std::size_t point) const {
    return curve.knot_arc_lengths()[report.spans.knot_of(point)];
  }
};

/// The spline of PH quintics that has every point as a knot, in linear time. It always exists, and
/// its curvature vector is continuous everywhere but at corners. Points in any one plane give a
/// curve in that plane.
///
/// Repeats, corners, straight runs and end tangents are treated as in the plane. Each span is one
/// quintic, but one that meets a straight run or a prescribed tangent of a closed curve is three.
/// @throws InvalidPoint for a point or tangent that is not finite, or a zero tangent.
/// @throws InvalidArgument for fewer than two distinct points, a bad option, or a curve whose
/// length overflows.
[[nodiscard]] InterpolateResult interpolate(std::span<const Point> points,
                                            const InterpolateOptions& options = {});

}  // namespace phspline::space
