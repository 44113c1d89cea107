#pragma once

// The derivatives of a path r by its arc length, which the jerk of the axes depends on.

#include "curve/dimension.hpp"
#include "phspline/curve/segment.hpp"
#include "phspline/space/quintic.hpp"

namespace phspline::detail {

inline Vec<3> in_three_axes(const Vec<2>& vector) {
  return {vector.x(), vector.y(), 0};
}
inline const Vec<3>& in_three_axes(const Vec<3>& vector) {
  return vector;
}

struct PathDerivatives {
  Vec<3> first;      ///< The unit tangent T.
  Vec<3> second;     ///< The curvature vector κ N.
  Vec<3> third;      ///< In the plane, κ' N − κ² T.
  double curvature;  ///< Its size.
};

PathDerivatives path_derivatives(const Segment& segment, double t);
PathDerivatives path_derivatives(const space::Quintic& segment, double t);

struct DerivativeBounds {
  double curvature = 0;

  /// On a part of length L, the size of the curvature is at most L²/8 times this above its chord.
  double curvature_bulge = 0;

  /// On the size of each axis's part of r''', r⁽⁴⁾ and r⁽⁵⁾.
  Vec<3> third = Vec<3>::Zero();
  Vec<3> fourth = Vec<3>::Zero();
  Vec<3> fifth = Vec<3>::Zero();
};

/// From the parameter `from` to the greater `to`. They are infinite if that part touches a cusp,
/// and can be if it is long.
DerivativeBounds derivative_bounds(const Segment& segment, double from, double to);
DerivativeBounds derivative_bounds(const space::Quintic& segment, double from, double to);

/// A bound on the size of κ'' alone, which takes less time and is as a rule tighter.
double second_derivative_bound(const Segment& segment, double from, double to);

/// For a part of this `length` that may have a cusp at one end. At the fraction y of the length
/// from there, |κ| is at most `curvature` / √y, and r''' is at most `third` / y^1.5.
DerivativeBounds derivative_bounds_at_stop(const Segment& segment, double from, double to,
                                           double length, bool stops_at_start);

}  // namespace phspline::detail
