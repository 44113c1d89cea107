#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "cam/toolpath/uncut_list.hpp"
#include "phspline/offset/offset.hpp"

namespace phspline::detail {

/// The ways along which the tip of a V-bit must go to carve one connected shape.
struct CarvingNetwork {
  struct Node {
    Point point = Point::Zero();
    double depth = 0;
  };

  /// A path along which the depth changes evenly.
  struct Way {
    std::optional<Contour> path{};  ///< None if it has no length.

    /// The nodes on it, each after its arc length, from its start to its end.
    std::vector<std::pair<double, std::size_t>> stops{};
  };

  std::vector<Node> nodes{};
  std::vector<Way> ways{};
};

/// The share of the tolerance by which the cone on these ways may cross or miss the outline.
inline constexpr double carving_share = 0.5;

/// The depth that neither `depth` nor the tool's diameter lets a V-bit pass, or else infinity.
double depth_limit(const ToolpathOptions& options);

/// A network for each shape of the region, which has these `outlines`.
std::vector<CarvingNetwork> carving_networks(const Offsetter& region,
                                             std::span<const Contour> outlines,
                                             const ToolpathOptions& options, UncutList& uncut);

}  // namespace phspline::detail
