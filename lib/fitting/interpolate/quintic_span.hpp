#pragma once

#include <optional>
#include <vector>

#include "curve/quintic_hodograph.hpp"

namespace phspline::detail {

inline double start_curvature(const QuinticRoot& w) {
  return 4 * (cross(w.w0, w.w1) / dot(w.w0, w.w0)) / dot(w.w0, w.w0);
}

inline double end_curvature(const QuinticRoot& w) {
  return 4 * (cross(w.w1, w.w2) / dot(w.w2, w.w2)) / dot(w.w2, w.w2);
}

/// Quintics end to end that follow the G1 `pieces` closely, with the same joints and tangents
/// there, continuous curvature, and these curvatures at the ends. An end without one keeps its own.
/// There is one for each piece if possible, and none turns by more than 180°.
std::vector<QuinticRoot> with_end_curvatures(const std::vector<QuinticRoot>& pieces,
                                             std::optional<double> start,
                                             std::optional<double> end);

}  // namespace phspline::detail
