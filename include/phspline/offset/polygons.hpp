#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "phspline/curve/contour.hpp"

namespace phspline {

/// Each ring repeats its first point as its last.
struct Polygon {
  std::vector<Point> outer{};               ///< Counter-clockwise.
  std::vector<std::vector<Point>> holes{};  ///< Clockwise.
};

/// The region of the closed paths, flattened within `tolerance` into polygons that are valid in the
/// sense of the OGC: where edges of a thin part would cross, they are cut apart there.
/// @throws InvalidArgument for an open path, or as `flatten` does.
[[nodiscard]] std::vector<Polygon> flatten_region(std::span<const Contour> paths, double tolerance);

}  // namespace phspline
