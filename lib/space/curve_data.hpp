#pragma once

#include <cstddef>
#include <vector>

#include "phspline/space/curve.hpp"

namespace phspline::detail {

/// What the copies of a curve in space share.
struct SpaceCurveData {
  static const SpaceCurveData& of(const space::Curve& curve) { return *curve.data_; }

  std::vector<space::Quintic> segments;
  std::vector<double> knots{};
  std::vector<std::size_t> corners{};
  bool closed = false;
  double rounding = 0;
};

}  // namespace phspline::detail
