#pragma once

// Conflation: making one edge of two that run side by side. See conflation.cpp for the method.

#include <functional>
#include <span>
#include <vector>

#include "io/drawing/sketch.hpp"

namespace phspline::io::detail {

/// Two edges that stay near each other, but do not coincide.
struct NearEdges {
  std::size_t first_path;
  std::size_t second_path;
  bool has_spline;  ///< Not all of them is lines and arcs.
  Point between;    ///< Half-way across, where they are furthest apart.
};

using NearEdgesTest = std::function<bool(const NearEdges&)>;

/// The strip between such edges, as far as it is connected.
struct Sliver {
  Point position = Point::Zero();  ///< Where it is widest.
  double width = 0;
  double length = 0;
};

struct Conflation {
  std::vector<Sliver> slivers{};  ///< The widest first.

  /// What each path that changes becomes, by its place. A path may shrink to no segments.
  std::vector<std::pair<std::size_t, std::vector<Segment>>> changes{};

  double largest_move = 0;    ///< Of a path, to a node.
  bool shares_edges = false;  ///< Two paths had an edge in common to begin with.
};

/// Finds the slivers up to `width` wide whose edges pass the test, and how the paths close them.
[[nodiscard]] Conflation conflate(std::span<const Strand> paths, double width,
                                  const NearEdgesTest& is_wanted);
[[nodiscard]] Conflation conflate(std::span<const Contour> paths, double width,
                                  const NearEdgesTest& is_wanted);

/// The paths that run along another past its end, by their places, each cut into parts there. What
/// two paths have in common within `width` is then a whole part of each.
[[nodiscard]] std::vector<std::pair<std::size_t, std::vector<Segment>>> cut_at_ends_of_twins(
    std::span<const Strand> open_paths, double width);

}  // namespace phspline::io::detail
