#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "curve/plane.hpp"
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

  /// Calls `visit(item)` for each box that meets `box`.
  template <typename Visit>
  void for_each_meeting(const Box& box, Visit visit) const {
    meet(root(), box, visit);
  }

  /// Calls `visit(item)` for the boxes whose squared distance from `box` is under `bound`, roughly
  /// nearest first. The visitor lowers `bound` as it finds things.
  template <typename Visit>
  void for_each_nearer(const Box& box, const double& bound, Visit visit) const {
    approach(root(), box, bound, visit);
  }

 private:
  static constexpr std::size_t width = 8;
  using Row = std::array<double, width>;

  struct Node {
    Row min_x, min_y, max_x, max_y;
    std::array<std::uint32_t, width> children;  ///< Items in a leaf, and otherwise nodes.
  };

  [[nodiscard]] std::size_t root() const { return nodes_.size() - 1; }

  template <typename Visit>
  void meet(std::size_t index, const Box& box, Visit& visit) const {
    const Node& node = nodes_[index];
    Row apart;
    for (std::size_t i = 0; i < width; ++i) {
      apart[i] = larger(larger(node.min_x[i] - box.max.x(), box.min.x() - node.max_x[i]),
                        larger(node.min_y[i] - box.max.y(), box.min.y() - node.max_y[i]));
    }
    unsigned bits = 0;
    for (std::size_t i = 0; i < width; ++i) bits |= static_cast<unsigned>(apart[i] <= 0) << i;
    for (; bits != 0; bits &= bits - 1) {
      const std::size_t child = node.children[static_cast<std::size_t>(std::countr_zero(bits))];
      index < leaf_count_ ? visit(child) : meet(child, box, visit);
    }
  }

  template <typename Visit>
  void approach(std::size_t index, const Box& box, const double& bound, Visit& visit) const {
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
    std::array<std::uint64_t, width> keys;
    for (std::size_t i = 0; i < width; ++i)
      keys[i] = (std::bit_cast<std::uint64_t>(squares[i]) & ~(width - 1)) | i;
    while (true) {
      const std::uint64_t least =
          std::min(std::min(std::min(keys[0], keys[1]), std::min(keys[2], keys[3])),
                   std::min(std::min(keys[4], keys[5]), std::min(keys[6], keys[7])));
      if (!(std::bit_cast<double>(least & ~(width - 1)) < bound)) return;
      keys[least % width] = std::bit_cast<std::uint64_t>(infinity);
      const std::size_t child = node.children[least % width];
      index < leaf_count_ ? visit(child) : approach(child, box, bound, visit);
    }
  }

  static double larger(double a, double b) { return a > b ? a : b; }

  std::vector<Node> nodes_;  ///< The leaves, then level upon level up to the root.
  std::size_t leaf_count_ = 0;
  Box bounds_;
};

}  // namespace phspline::detail
