#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "phspline/curve/contour.hpp"
#include "phspline/region/region.hpp"
#include "phspline/space/curve.hpp"
#include "phspline/warning.hpp"

namespace phspline {

/// The centres of a region's largest discs. Each z is a disc's radius: the clearance there.
struct MedialAxisResult {
  std::vector<space::Curve> branches{};

  /// For each branch, the vertices at which it starts and ends. For a loop they are the same.
  std::vector<std::array<std::size_t, 2>> ends{};

  /// Where branches end or meet. A round shape has one vertex, and no branch.
  std::vector<space::Point> vertices{};

  std::vector<Warning> warnings{};
};

/// The medial axis of the region that closed paths enclose.
///
/// No disc on a branch crosses the outline by more than the tolerance, and the discs come that near
/// to all of the outline. A spur is left out if its discs stand out of the others by under half the
/// tolerance. What is thinner than 2e-7 of the region's size may have no axis.
/// @throws InvalidArgument for an open path, or a tolerance under about 2e-7 of the size.
[[nodiscard]] MedialAxisResult medial_axis(std::span<const Contour> paths, double tolerance,
                                           FillRule rule = FillRule::even_odd);
[[nodiscard]] MedialAxisResult medial_axis(const Contour& path, double tolerance,
                                           FillRule rule = FillRule::even_odd);

}  // namespace phspline
