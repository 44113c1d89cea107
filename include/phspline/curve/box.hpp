#pragma once

#include <limits>

#include "phspline/curve/point.hpp"

namespace phspline {

/// An axis-aligned box, empty until it is extended.
struct Box {
  Point min = Point::Constant(std::numeric_limits<double>::infinity());
  Point max = Point::Constant(-std::numeric_limits<double>::infinity());

  void extend(const Point& point) {
    min = min.cwiseMin(point);
    max = max.cwiseMax(point);
  }

  void extend(const Box& other) {
    min = min.cwiseMin(other.min);
    max = max.cwiseMax(other.max);
  }

  [[nodiscard]] bool empty() const { return min.x() > max.x(); }
  [[nodiscard]] Vector size() const { return max - min; }
  [[nodiscard]] Point centre() const { return 0.5 * min + 0.5 * max; }
};

}  // namespace phspline
