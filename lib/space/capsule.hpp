#pragma once

#include <algorithm>

#include "space/spinor.hpp"

namespace phspline::detail {

/// All that is within `radius` of a segment's chord. It holds the control points, and so the
/// segment. In turn, each point of the chord is that near to the segment.
struct SpaceCapsule {
  explicit SpaceCapsule(const space::Quintic& quintic)
      : start(quintic.start()), length(magnitude(quintic.end() - start)) {
    if (length > 0) direction = (quintic.end() - start) / length;
    const space::BezierPoints control = quintic.to_bezier();
    for (std::size_t i = 1; i < 5; ++i) radius = std::max(radius, distance_to_chord(control[i]));
  }

  [[nodiscard]] double distance_to_chord(const Vec<3>& point) const {
    const Vec<3> away = point - start;
    return magnitude(away - std::min(std::max(dot(away, direction), 0.0), length) * direction);
  }

  Vec<3> start;
  double length;
  Vec<3> direction = Vec<3>::Zero();
  double radius = 0;
};

}  // namespace phspline::detail
