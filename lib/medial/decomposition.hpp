#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "medial/boundary.hpp"

namespace phspline::detail {

/// Discs that are joined by edges. Along an edge, the centre and the radius change evenly.
struct DiscGraph {
  std::vector<Disc> discs{};
  std::vector<std::array<std::size_t, 2>> edges{};
};

/// The medial axis of a region, given the `loops` that lie a tiny `inset` within it. The discs of
/// the edges cross the loops by at most the tolerance, and come that near to all of them.
DiscGraph decompose_by_discs(std::span<const Contour> loops, double inset, double tolerance);

}  // namespace phspline::detail
