#pragma once

#include <string>
#include <vector>

#include "phspline/error.hpp"
#include "phspline/space/fit.hpp"
#include "phspline/space/interpolate.hpp"

namespace phspline::space {

/// The points of an N × 3 or 3 × N matrix. A 3 × 3 matrix holds one point in each row, unless its
/// type fixes the rows alone, as `Eigen::Matrix3Xd` does.
/// @throws InvalidArgument for any other shape.
template <typename Derived>
[[nodiscard]] std::vector<Point> to_points(const Eigen::DenseBase<Derived>& matrix) {
  const bool in_rows =
      matrix.cols() == 3 && (Derived::RowsAtCompileTime != 3 || Derived::ColsAtCompileTime == 3);
  if (!in_rows && matrix.rows() != 3) {
    throw InvalidArgument("a matrix of points in space needs three rows or three columns, not " +
                          std::to_string(matrix.rows()) + " by " + std::to_string(matrix.cols()));
  }
  const auto& values = matrix.derived().eval();
  std::vector<Point> points;
  for (Eigen::Index i = 0; i < values.size() / 3; ++i) {
    Point& point = points.emplace_back();
    for (Eigen::Index axis = 0; axis < 3; ++axis)
      point[axis] = static_cast<double>(in_rows ? values(i, axis) : values(axis, i));
  }
  return points;
}

/// Interpolates the points of a matrix, read as by `to_points`.
template <typename Derived>
[[nodiscard]] InterpolateResult interpolate(const Eigen::DenseBase<Derived>& matrix,
                                            const InterpolateOptions& options = {}) {
  return space::interpolate(space::to_points(matrix), options);
}

/// Fits them.
template <typename Derived>
[[nodiscard]] FitResult fit(const Eigen::DenseBase<Derived>& matrix,
                            const FitOptions& options = {}) {
  return space::fit(space::to_points(matrix), options);
}

}  // namespace phspline::space
