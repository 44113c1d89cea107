#pragma once

#include <span>

#include "fitting/analysis/point_groups.hpp"

namespace phspline::detail {

/// A directed circle or line, in a form that stays accurate however large the radius is.
struct Circle {
  Complex point{};     ///< On it.
  Complex tangent{1};  ///< There, of unit length.
  double curvature = 0;

  /// Positive to the left.
  [[nodiscard]] double distance(Complex target) const;

  /// The unit tangent at the nearest point to `target`.
  [[nodiscard]] Complex tangent_near(Complex target) const;

  /// From `point` to that nearest point: at most half a lap either way.
  [[nodiscard]] double arc_length_near(Complex target) const;

  [[nodiscard]] Complex point_at(double arc_length) const;
};

struct CircleFit {
  Circle circle{};
  double chi_square = 0;  ///< The sum of the squared distances, each over its variance.

  [[nodiscard]] bool is_line() const { return circle.curvature == 0; }
  [[nodiscard]] double parameters() const { return is_line() ? 2 : 3; }
};

/// The least-squares line through two or more groups, or the circle if that fits significantly
/// better and there are more than three.
CircleFit fit_line_or_circle(std::span<const PointGroup> groups);

}  // namespace phspline::detail
