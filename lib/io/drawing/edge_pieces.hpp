#pragma once

// The stretch of a path between two nodes of conflation.cpp.

#include <vector>

#include "phspline/curve/segment.hpp"

namespace phspline::io::detail {

/// A part of an edge. Until it is moved it knows its segment, so that parts can be joined again.
struct EdgePiece {
  Segment shape;
  const Segment* whole = nullptr;
  double from = 0;
  double to = 1;
};

using EdgePieces = std::vector<EdgePiece>;

/// Moves the ends of an edge. Only its longest piece can reach from node to node, so that one gives
/// way, and what lies between it and a moved end is dropped.
void move_edge_ends(EdgePieces& pieces, const Point& start, const Point& end);

/// Appends the piece, or lengthens the last if both are parts of one segment.
void append_rejoined(EdgePieces& pieces, const EdgePiece& next);

}  // namespace phspline::io::detail
