#pragma once

#include <vector>

#include "offset/arrangement.hpp"

namespace phspline::detail {

struct Stitching {
  /// None passes a node twice, and neighbouring parts of one segment are joined again.
  std::vector<std::vector<Edge>> loops{};

  /// The slices that are on no loop.
  std::vector<Slice> leftovers{};
};

/// Joins slices into loops round the faces on their left.
Stitching stitch(const Arrangement& arrangement, std::span<const Slice> slices);

/// A chain of segments as a contour, with lines that continue each other made one.
Contour tidy_contour(std::vector<Segment> segments, bool closed, double rounding);

/// Whether a loop has no width to speak of.
bool is_sliver(std::span<const Segment> loop, double tolerance);

}  // namespace phspline::detail
