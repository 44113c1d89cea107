#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace phspline::detail {

struct RouteEdge {
  std::array<std::size_t, 2> nodes{};
  double length = 0;
  bool is_required = true;  ///< The others serve only to get from one required edge to another.
};

struct RouteStep {
  std::size_t edge = 0;
  bool is_reversed = false;
};

/// A short walk along all required edges of a connected graph, which takes no edge more than twice.
/// It begins at `start` if that is given. Otherwise it chooses both of its ends, and begins at the
/// one with the lower entry cost, of which each node has one.
std::vector<RouteStep> plan_route(std::span<const RouteEdge> edges,
                                  std::span<const double> entry_costs,
                                  std::optional<std::size_t> start);

}  // namespace phspline::detail
