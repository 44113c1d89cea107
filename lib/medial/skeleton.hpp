#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "medial/decomposition.hpp"
#include "phspline/offset/offset.hpp"

namespace phspline::detail {

/// A medial axis of short straight edges, without spurs.
struct Skeleton : DiscGraph {
  /// For each disc, how far the spurs that were pruned there stood out of it.
  std::vector<double> overhangs{};
};

/// Shares of a `whole` tolerance.
struct SkeletonTolerances {
  double whole = 0;
  double edges = 0;  ///< For how far the discs of an edge cross or miss the outline.
  double spurs = 0;  ///< For the overhangs, by which they miss it further.
};

/// The skeleton of the region of closed `paths`, which `region` was made from.
/// @throws InvalidArgument for a tolerance that is too fine for a region of this size.
Skeleton skeleton_of(const Offsetter& region, std::span<const Contour> paths,
                     const SkeletonTolerances& tolerances);

/// The discs along each branch. Branches end where other than two edges meet, and at the discs that
/// `is_end` marks, if it is not empty. A loop without either ends where it begins.
std::vector<std::vector<std::size_t>> branches_of(const DiscGraph& graph, std::vector<bool> is_end);

}  // namespace phspline::detail
