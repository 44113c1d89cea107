#pragma once

// Segments cut wherever they meet, as a graph.

#include <vector>

#include "query/segment_index.hpp"

namespace phspline::detail {

inline constexpr std::size_t unlinked = PathList::none;

/// A part of one segment between two nodes. It runs backwards if `to` is the smaller parameter.
struct Edge {
  std::size_t segment;
  double from;
  double to;
  std::size_t start;
  std::size_t end;

  [[nodiscard]] double parameter(double part) const { return from + part * (to - from); }
};

/// Consecutive edges with no junction between them, which therefore stay or go together.
struct Slice {
  std::size_t first;
  std::size_t last;  ///< Past the end.
};

/// What becomes of edges that coincide.
enum class Overlaps {
  cancel_in_pairs,  ///< The even-odd rule.
  keep_first,
  cancel_if_opposite,  ///< There is no room between them. Of those that run alike, the first stays.
};

class Arrangement {
 public:
  /// `next[i]` is the segment that begins at the very end of segment i, or `unlinked`. Places that
  /// are within a few times `tolerance` become one node.
  Arrangement(const SegmentIndex& segments, std::span<const std::size_t> next, double tolerance,
              Overlaps overlaps);

  /// The places where segments meet other than at their links.
  [[nodiscard]] const std::vector<Point>& meetings() const { return meetings_; }

  [[nodiscard]] const std::vector<Slice>& slices() const { return slices_; }
  [[nodiscard]] std::span<const Edge> edges(const Slice& slice) const {
    return std::span(edges_).subspan(slice.first, slice.last - slice.first);
  }
  [[nodiscard]] std::size_t node_count() const { return positions_.size(); }
  [[nodiscard]] const Point& position(std::size_t node) const { return positions_[node]; }
  [[nodiscard]] const Segment& source(const Edge& edge) const { return segments_[edge.segment]; }
  [[nodiscard]] Frame frame(const Edge& edge, double part) const;

  /// With its ends on its nodes. `weld` is raised to how far they had to move.
  [[nodiscard]] Segment segment(const Edge& edge, double& weld) const;

  /// The same, moved as a whole, so that it is exact again where it ends.
  [[nodiscard]] Segment moved_segment(const Edge& edge) const;

  void reverse(const Slice& slice);

 private:
  struct Cut {
    std::size_t segment;
    double parameter;
    std::size_t node;
  };

  [[nodiscard]] std::vector<Cut> find_cuts(std::span<const std::size_t> next);
  void make_edges(std::span<const std::size_t> next, const std::vector<Cut>& cuts);
  void remove_overlaps(Overlaps overlaps);
  void make_slices();
  std::size_t root(std::size_t node);

  const SegmentIndex& segments_;
  double tolerance_;
  std::vector<Point> positions_;  ///< The segments' starts, then their ends, then the meetings.
  std::vector<std::size_t> parents_;
  std::vector<bool> is_junction_;
  std::vector<Point> meetings_;
  std::vector<Edge> edges_;
  std::vector<Slice> slices_;
};

}  // namespace phspline::detail
