#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "curve/plane.hpp"
#include "curve/same_bits.hpp"
#include "phspline/curve/box.hpp"

namespace phspline::detail {

inline Box grown(const Box& box, double margin) {
  return {box.min.array() - margin, box.max.array() + margin};
}

/// A packed tree over boxes that never change. Without pointers to follow, and with a node's eight
/// children tested at once, it beats Boost.Geometry's R-tree (benchmark `index`).
class BoxTree {
 public:
  /// Boxes that are near each other in the list are best near each other in the plane, as a
  /// curve's are. Long lists are sorted to make that so.
  explicit BoxTree(std::span<const Box> boxes);

  [[nodiscard]] const Box& bounds() const { return bounds_; }

  /// The items in the order of the leaves, in which a run of them is a compact part of the plane.
  [[nodiscard]] std::vector<std::uint32_t> items() const;

  /// For each node, the areas of its items' boxes together, over the area of its own.
  [[nodiscard]] std::vector<double> overlaps() const;
  [[nodiscard]] Box box_of_node(std::size_t index) const;
  void append_items(std::size_t index, std::vector<std::uint32_t>& items) const;

  struct EveryNode {
    bool operator()(std::size_t /*node*/) const { return true; }
  };

  /// Calls `visit(item)` for each box that meets `box`, but for those under a node that `admits`
  /// refuses.
  template <typename Visit, typename Test = EveryNode>
  void for_each_meeting(const Box& box, Visit visit, Test admits = {}) const {
    meet(root(), box, visit, admits);
  }

  /// Calls `visit(item)` for the boxes whose squared distance from `box` is under `bound`, roughly
  /// nearest first. The visitor lowers `bound` as it finds things.
  template <typename Visit, typename Test = EveryNode>
  void for_each_nearer(const Box& box, const double& bound, Visit visit, Test admits = {}) const {
    approach(root(), box, bound, visit, admits);
  }

  /// Calls `visit(item, other)` once for each two boxes within `margin` of each other in x and y.
  template <typename Visit>
  void for_each_meeting_pair(double margin, Visit visit) const {
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const Node& node = nodes_[index];
      for (std::size_t i = 0; i + 1 < node.count; ++i)
        meet_child(index, i, index, ~1U << i, margin, visit);
    }
  }

 private:
  static constexpr std::size_t width = 8;
  using Row = std::array<double, width>;

  struct Node {
    [[nodiscard]] Box box(std::size_t i) const {
      return {{min_x[i], min_y[i]}, {max_x[i], max_y[i]}};
    }

    void set(std::size_t i, const Box& box) {
      min_x[i] = box.min.x();
      min_y[i] = box.min.y();
      max_x[i] = box.max.x();
      max_y[i] = box.max.y();
    }

    /// A bit for each child that meets the box. Compilers do not find the instruction for this.
    [[nodiscard]] unsigned meeting(const Box& box) const {
      unsigned bits = 0;
#ifdef __SSE2__
      for (std::size_t i = 0; i < width; i += 2) {
        const auto overlap = [&](const Row& min, const Row& max, Eigen::Index axis) {
          return _mm_and_pd(_mm_cmple_pd(_mm_loadu_pd(&min[i]), _mm_set1_pd(box.max[axis])),
                            _mm_cmpge_pd(_mm_loadu_pd(&max[i]), _mm_set1_pd(box.min[axis])));
        };
        const __m128d both = _mm_and_pd(overlap(min_x, max_x, 0), overlap(min_y, max_y, 1));
        bits |= static_cast<unsigned>(_mm_movemask_pd(both)) << i;
      }
#else
      for (std::size_t i = 0; i < width; ++i) {
        const bool meets = min_x[i] <= box.max.x() && max_x[i] >= box.min.x() &&
                           min_y[i] <= box.max.y() && max_y[i] >= box.min.y();
        bits |= static_cast<unsigned>(meets) << i;
      }
#endif
      return bits & ~(~0U << count);
    }

    Row min_x, min_y, max_x, max_y;             ///< Beyond `count`, the boxes are empty.
    std::array<std::uint32_t, width> children;  ///< Items in a leaf, and otherwise nodes.
    std::size_t count;
  };

  /// Adds nodes over the boxes, whose numbers count from `first_child`. Returns the nodes' boxes.
  std::vector<Box> add_level(std::span<const Box> boxes, std::span<const std::uint32_t> order,
                             std::size_t first_child);

  [[nodiscard]] std::size_t root() const {
    return nodes_.size() - 1;
  }

  static std::size_t lowest(unsigned bits) {
    return static_cast<std::size_t>(std::countr_zero(bits));
  }

  template <typename Visit, typename Test>
  void meet(std::size_t index, const Box& box, Visit& visit, Test& admits) const {
    if (!admits(index)) return;
    const Node& node = nodes_[index];
    for (unsigned bits = node.meeting(box); bits != 0; bits &= bits - 1) {
      const std::size_t child = node.children[lowest(bits)];
      index < leaf_count_ ? visit(child) : meet(child, box, visit, admits);
    }
  }

  /// Visits the pairs of an item under child `i` of one node, and an item under the `chosen`
  /// children of another on the same level.
  template <typename Visit>
  void meet_child(std::size_t index, std::size_t i, std::size_t other, unsigned chosen,
                  double margin, Visit& visit) const {
    const Node& node = nodes_[index];
    const Box box{{node.min_x[i] - margin, node.min_y[i] - margin},
                  {node.max_x[i] + margin, node.max_y[i] + margin}};
    for (unsigned bits = nodes_[other].meeting(box) & chosen; bits != 0; bits &= bits - 1) {
      const std::size_t child = nodes_[other].children[lowest(bits)];
      index < leaf_count_ ? visit(std::size_t{node.children[i]}, child)
                          : meet_nodes(child, node.children[i], box, margin, visit);
    }
  }

  /// The same for all that is under two nodes. `box` is that of the other, with the margin.
  template <typename Visit>
  void meet_nodes(std::size_t index, std::size_t other, const Box& box, double margin,
                  Visit& visit) const {
    for (unsigned bits = nodes_[index].meeting(box); bits != 0; bits &= bits - 1)
      meet_child(index, lowest(bits), other, ~0U, margin, visit);
  }

  template <typename Visit, typename Test>
  void approach(std::size_t index, const Box& box, const double& bound, Visit& visit,
                Test& admits) const {
    if (!admits(index)) return;
    const Node& node = nodes_[index];
    // A square that is not negative orders as its bits do. With the child's number in the lowest
    // three, the nearest child is found without a branch.
    Row squares;
    for (std::size_t i = 0; i < width; ++i) {
      const double x = larger(node.min_x[i] - box.max.x(), box.min.x() - node.max_x[i]);
      const double y = larger(node.min_y[i] - box.max.y(), box.min.y() - node.max_y[i]);
      const double outside_x = x + std::abs(x);
      const double outside_y = y + std::abs(y);
      squares[i] = 0.25 * (outside_x * outside_x + outside_y * outside_y);
    }
    constexpr std::uint64_t square_bits = ~std::uint64_t{width - 1};
    std::array<std::uint64_t, width> keys;
    for (std::size_t i = 0; i < width; ++i)
      keys[i] = (with_same_bits<std::uint64_t>(squares[i]) & square_bits) | i;
    while (true) {
      const std::uint64_t least =
          std::min(std::min(std::min(keys[0], keys[1]), std::min(keys[2], keys[3])),
                   std::min(std::min(keys[4], keys[5]), std::min(keys[6], keys[7])));
      if (!(with_same_bits<double>(least & square_bits) < bound)) return;
      const auto nearest = static_cast<std::size_t>(least % width);
      keys[nearest] = with_same_bits<std::uint64_t>(infinity);
      const std::size_t child = node.children[nearest];
      index < leaf_count_ ? visit(child) : approach(child, box, bound, visit, admits);
    }
  }

  static double larger(double a, double b) {
    return a > b ? a : b;
  }

  std::vector<Node> nodes_;  ///< The leaves, then level upon level up to the root.
  std::size_t leaf_count_ = 0;
  Box bounds_;
};

}  // namespace phspline::detail
