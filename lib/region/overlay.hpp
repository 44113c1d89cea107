#pragma once

// What the booleans, clipping and the offset of a region share.

#include "phspline/region/region.hpp"
#include "region/boundary.hpp"
#include "region/winding.hpp"

namespace phspline::detail {

/// The tolerance of an arrangement of paths as users give them. It is twelve times that for curves
/// that the library has just computed, so that edges which were meant to coincide still do after
/// being saved with a dozen digits.
inline double region_tolerance(const PathScale& scale) {
  return contact_tolerance(scale.rounding, 12 * scale.size());
}

inline bool is_filled(FillRule rule, int winding) {
  return rule == FillRule::even_odd ? winding % 2 != 0 : winding != 0;
}

/// @throws InvalidArgument if a path is open.
void check_closed(std::span<const Contour> paths);

/// For each loop of a boundary.
struct NestedLoops {
  std::vector<double> areas;
  std::vector<Nesting> nests;
  std::vector<bool> is_dropped;  ///< It is a sliver that was turned inside out.
};

/// @throws StitchError if a loop that is no sliver runs the wrong way round for where it lies.
NestedLoops nest_loops(std::span<const LabelledChain> loops, const PathScale& scale);

/// The result for the boundary `loops`, whose labels are places in `paths` and `sources`.
RegionResult make_region_result(std::vector<LabelledChain> loops, std::span<const Contour> paths,
                                std::span<const PathSource> sources, const PathScale& scale);

}  // namespace phspline::detail
