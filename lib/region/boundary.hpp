#pragma once

// Step 7 of arrangement.cpp: the boundary of a set of faces, as loops of segments.

#include <functional>

#include "region/arrangement.hpp"

namespace phspline::detail {

/// Segments end to end, each with the label of the input segment that it is part of.
struct LabelledChain {
  void add(const Segment& segment, Index label) {
    segments.push_back(segment);
    labels.push_back(label);
  }

  std::vector<Segment> segments{};
  std::vector<Index> labels{};
};

struct FaceBoundary {
  /// Each is closed, has the chosen faces on its left, and passes no vertex twice.
  std::vector<LabelledChain> loops{};

  /// The furthest that the end of a segment was moved.
  double largest_snap = 0;
};

/// The half-edges of each such loop.
void for_each_boundary_loop(const Arrangement& arrangement, const std::vector<bool>& is_chosen,
                            const std::function<void(std::span<const HalfEdge>)>& visit);

/// `labels` has a number for each input segment. Of edges that coincide, the one with the least
/// label is taken. An end that has to move by no more than `rounding` leaves its segment's formula
/// as it is.
FaceBoundary trace_boundary(const Arrangement& arrangement, const std::vector<bool>& is_chosen,
                            std::span<const Index> labels, double rounding);

/// Makes one line of lines that continue each other. It gets the label of the longer.
void merge_collinear_lines(LabelledChain& chain, bool closed);

/// 1 for a counter-clockwise loop and -1 for a clockwise one, if the polygon of its chords shows
/// that, and shows that it is on average wider than `width`. Otherwise 0.
int plain_orientation(std::span<const Segment> loop, double width);

/// Whether a loop is, on average, no wider than `width`.
bool is_sliver(std::span<const Segment> loop, double width);

}  // namespace phspline::detail
