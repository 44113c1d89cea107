#pragma once

// Open strands as the edges of a graph, whose nodes are the places where their ends meet. End 2 i
// is the start of edge i and end 2 i + 1 is its end, so `end / 2` is the edge of an end, and
// `end ^ 1` is the far end.

#include <limits>
#include <vector>

#include "io/drawing/sketch.hpp"
#include "query/box_tree.hpp"

namespace phspline::io::detail {

inline constexpr std::size_t no_end = std::numeric_limits<std::size_t>::max();

struct StrandEdge : Strand {
  std::size_t label = 0;     ///< Equal for equal layers and colours.
  std::size_t copies = 1;    ///< How often the file draws all of it.
  std::size_t entities = 1;  ///< How many strands of the file it is made of.
};

inline Point point_of_end(const std::vector<StrandEdge>& edges, std::size_t end) {
  const std::vector<Segment>& segments = edges[end / 2].segments;
  return end % 2 == 0 ? segments.front().start() : segments.back().end();
}

inline phspline::detail::BoxTree tree_of_ends(const std::vector<StrandEdge>& edges) {
  // Closed strands get empty boxes, which nothing finds.
  std::vector<Box> boxes(2 * edges.size());
  for (std::size_t end = 0; end < boxes.size(); ++end) {
    if (!edges[end / 2].closed) boxes[end] = {point_of_end(edges, end), point_of_end(edges, end)};
  }
  return phspline::detail::BoxTree(boxes);
}

/// The outlines of parts that are drawn side by side, each as the ends by which it enters its
/// edges. An edge that two parts share is in both. `ends` are those of the edges that lie on rings,
/// sorted by their `nodes`.
[[nodiscard]] std::vector<std::vector<std::size_t>> parts_that_share_edges(
    const std::vector<StrandEdge>& edges, const std::vector<std::size_t>& ends,
    const std::vector<std::size_t>& nodes);

struct NearMiss {
  Point position;
  double distance;
};

/// The pairs of open ends that are within `reach` of each other.
[[nodiscard]] std::vector<NearMiss> near_misses(const std::vector<StrandEdge>& edges, double reach);

/// A round number for `--gap`, above the distance.
[[nodiscard]] double gap_that_joins(double distance);

/// Warns of open ends that are near each other, but further apart than `gap`.
void report_near_misses(const std::vector<StrandEdge>& edges, double gap,
                        std::vector<Warning>& warnings);

}  // namespace phspline::io::detail
