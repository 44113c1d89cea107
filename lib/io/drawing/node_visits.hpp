#pragma once

// Steps 1 and 2 of conflation.cpp: the nodes, and where each path passes them.

#include <cstdint>
#include <span>
#include <vector>

#include "io/drawing/sketch.hpp"
#include "query/segment_index.hpp"

namespace phspline::io::detail {

/// The earlier a kind, the more a path is meant to be exactly there.
enum class PlaceKind : std::uint8_t { end, corner, knot, between_knots };

/// Where a path passes a node. The edge of the same number leads to the path's next visit.
struct NodeVisit {
  std::size_t path;
  std::size_t segment;  ///< Of the path. Only at an open end is the parameter 1.
  double parameter;
  std::size_t node;
  PlaceKind kind;
  bool has_twin = false;  ///< An edge that begins or ends here has one.
};

struct NodeVisits {
  std::vector<NodeVisit> visits;  ///< By path, and in their order along each.
  std::size_t node_count;
};

/// `index` has the segments of all the paths, in their order.
[[nodiscard]] NodeVisits find_node_visits(std::span<const Strand> paths,
                                          const phspline::detail::SegmentIndex& index,
                                          double width);

}  // namespace phspline::io::detail
