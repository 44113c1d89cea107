// A walk along every edge of a graph: the route inspection, or Chinese postman, problem.
//
// A walk can take each edge once just if its own two ends are the only nodes of odd degree. So some
// edges have to be doubled, and these should be as short as can be.
//
// 1. Make a spanning tree by Kruskal's rule, of required edges first. Optional edges are kept only
//    where they join required ones in that tree.
// 2. Each further edge closes a cycle. Once it is chosen which of those to double, the parity of
//    the nodes decides for each edge of the tree. The walk then has its ends where turning over
//    that decision along a path saves most.
// 3. Try all choices if there are few cycles, which gives the shortest walk. Otherwise change one
//    at a time for as long as that helps.
// 4. Walk by Hierholzer's method.

#include "cam/toolpath/route.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "curve/disjoint_sets.hpp"

namespace phspline::detail {

namespace {

/// A choice costs a pass over the nodes, so all 1024 take milliseconds for a letter.
constexpr std::size_t most_cycles_for_all_choices = 10;

/// In nodes passed over, which makes about a second. The walk is whole whenever the search stops.
constexpr double most_route_work = 1e8;

class RoutePlanner {
 public:
  RoutePlanner(std::span<const RouteEdge> edges, std::size_t node_count)
      : edges_(edges), edges_at_(node_count), counts_(edges.size(), 1) {
    for (std::size_t end = 0; end < 2; ++end) {
      for (std::size_t i = 0; i < edges.size(); ++i) edges_at_[edges[i].nodes[end]].push_back(i);
    }
  }

  std::vector<RouteStep> plan(std::span<const double> entry_costs,
                              std::optional<std::size_t> start) && {
    const auto required = std::find_if(edges_.begin(), edges_.end(),
                                       [](const RouteEdge& edge) { return edge.is_required; });
    if (required == edges_.end()) return {};
    is_start_given_ = start.has_value();
    make_tree(start.value_or(required->nodes[0]));
    choose_cycles();
    const std::array<std::size_t, 2> ends = double_tree_edges().ends;
    // The paths from both ends to the root differ by the path between the ends.
    for (std::size_t node : ends) {
      for (; node != order_.front(); node = across(edge_up_[node], node))
        counts_[edge_up_[node]] = 3 - counts_[edge_up_[node]];
    }
    return walk(start.value_or(entry_costs[ends[0]] < entry_costs[ends[1]] ? ends[0] : ends[1]));
  }

 private:
  struct Doubling {
    double length = 0;  ///< Of the doubled edges, once the walk has these ends.
    std::array<std::size_t, 2> ends{};
  };

  [[nodiscard]] std::size_t across(std::size_t edge, std::size_t node) const {
    return edges_[edge].nodes[0] + edges_[edge].nodes[1] - node;
  }

  /// Step 1. An edge counts by the length of its whole chain, so that long chains close the cycles.
  [[nodiscard]] std::vector<bool> spanning_edges() const {
    MergingSets chains(edges_.size());
    for (const std::vector<std::size_t>& at : edges_at_) {
      if (at.size() == 2) chains.merge(at[0], at[1]);
    }
    std::vector<double> chain_lengths(edges_.size());
    for (std::size_t i = 0; i < edges_.size(); ++i)
      chain_lengths[chains.set_of(i)] += edges_[i].length;
    std::vector<std::tuple<bool, double, std::size_t>> ranked;
    for (std::size_t i = 0; i < edges_.size(); ++i)
      ranked.emplace_back(!edges_[i].is_required, chain_lengths[chains.set_of(i)], i);
    std::sort(ranked.begin(), ranked.end());
    MergingSets trees(edges_at_.size());
    std::vector<bool> is_in_tree(edges_.size());
    for (const auto& rank : ranked) {
      const auto [from, to] = edges_[std::get<2>(rank)].nodes;
      is_in_tree[std::get<2>(rank)] = trees.set_of(from) != trees.set_of(to);
      trees.merge(from, to);
    }
    return is_in_tree;
  }

  void make_tree(std::size_t root) {
    const std::vector<bool> is_in_tree = spanning_edges();
    edge_up_.assign(edges_at_.size(), edges_.size());
    order_ = {root};
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const std::size_t node = order_[i];
      for (const std::size_t edge : edges_at_[node]) {
        if (!is_in_tree[edge] || edge == edge_up_[node]) continue;
        edge_up_[order_.emplace_back(across(edge, node))] = edge;
      }
    }
    std::vector<bool> is_needed(edges_at_.size());
    is_needed[root] = true;
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      if (!edges_[i].is_required) {
        counts_[i] = 0;
        continue;
      }
      for (const std::size_t node : edges_[i].nodes) is_needed[node] = true;
      if (!is_in_tree[i]) cycles_.push_back(i);
    }
    for (std::size_t i = order_.size(); i-- > 1;) {
      if (is_needed[order_[i]]) is_needed[across(edge_up_[order_[i]], order_[i])] = true;
    }
    std::erase_if(order_, [&](std::size_t node) { return !is_needed[node]; });
  }

  /// Step 2. It sets the counts of the tree's edges for a closed walk.
  Doubling double_tree_edges() {
    // For each node, the most that a path down from it saves, and where that ends.
    savings_.resize(edges_at_.size());
    is_odd_.resize(edges_at_.size());
    for (const std::size_t node : order_) {
      savings_[node] = {0, node};
      is_odd_[node] = 0;
    }
    double length = 0;
    for (const std::size_t edge : cycles_) {
      length += (counts_[edge] - 1) * edges_[edge].length;
      for (const std::size_t node : edges_[edge].nodes) is_odd_[node] ^= counts_[edge] % 2;
    }
    const std::size_t root = order_.front();
    Doubling best{0, {root, root}};
    for (std::size_t i = order_.size(); i-- > 1;) {
      const std::size_t node = order_[i];
      const std::size_t edge = edge_up_[node];
      const std::size_t parent = across(edge, node);
      counts_[edge] = 2 - is_odd_[node];
      is_odd_[parent] ^= is_odd_[node];
      length += (counts_[edge] - 1) * edges_[edge].length;
      const double saving = savings_[node].first + (2 * counts_[edge] - 3) * edges_[edge].length;
      if (-(saving + savings_[parent].first) < best.length)
        best = {-(saving + savings_[parent].first),
                {savings_[node].second, savings_[parent].second}};
      savings_[parent] = std::max(savings_[parent], {saving, savings_[node].second});
    }
    if (is_start_given_) best = {-savings_[root].first, {root, savings_[root].second}};
    best.length += length;
    return best;
  }

  /// Step 3.
  void choose_cycles() {
    const auto turn_over = [&](std::size_t i) { counts_[cycles_[i]] = 3 - counts_[cycles_[i]]; };
    double least = double_tree_edges().length;
    const auto is_better = [&] {
      const double before = least;
      least = std::min(least, double_tree_edges().length);
      return least < before;
    };
    if (cycles_.size() <= most_cycles_for_all_choices) {
      const auto choose = [&](unsigned bits) {
        for (std::size_t i = 0; i < cycles_.size(); ++i)
          counts_[cycles_[i]] = 1 + static_cast<int>(bits >> i & 1U);
      };
      unsigned best = 0;
      for (unsigned bits = 1; bits < 1U << cycles_.size(); ++bits) {
        choose(bits);
        if (is_better()) best = bits;
      }
      return choose(best);
    }
    const double tries = most_route_work / static_cast<double>(order_.size());
    for (std::size_t i = 0, failures = 0;
         failures < cycles_.size() && static_cast<double>(i) < tries; ++i) {
      turn_over(i % cycles_.size());
      failures = is_better() ? 0 : failures + 1;
      if (failures > 0) turn_over(i % cycles_.size());
    }
  }

  /// Step 4. Where it has the choice, it takes an edge forwards.
  std::vector<RouteStep> walk(std::size_t node) {
    std::vector<RouteStep> open;
    std::vector<RouteStep> steps;
    while (true) {
      const std::vector<std::size_t>& at = edges_at_[node];
      const auto next =
          std::find_if(at.begin(), at.end(), [&](std::size_t edge) { return counts_[edge] > 0; });
      if (next != at.end()) {
        --counts_[*next];
        open.push_back({*next, edges_[*next].nodes[0] != node});
        node = across(*next, node);
      } else if (!open.empty()) {
        node = across(steps.emplace_back(open.back()).edge, node);
        open.pop_back();
      } else {
        return {steps.rbegin(), steps.rend()};
      }
    }
  }

  std::span<const RouteEdge> edges_;
  std::vector<std::vector<std::size_t>> edges_at_;  ///< Those that leave a node come first.
  std::vector<int> counts_;                         ///< How often each edge is to be taken.
  bool is_start_given_ = false;
  std::vector<std::size_t> order_;    ///< The nodes of the tree, each after its parent.
  std::vector<std::size_t> edge_up_;  ///< To a node's parent.
  std::vector<std::size_t> cycles_;   ///< The required edges that are not in the tree.
  std::vector<std::pair<double, std::size_t>> savings_;
  std::vector<int> is_odd_;
};

}  // namespace

std::vector<RouteStep> plan_route(std::span<const RouteEdge> edges,
                                  std::span<const double> entry_costs,
                                  std::optional<std::size_t> start) {
  return RoutePlanner(edges, entry_costs.size()).plan(entry_costs, start);
}

}  // namespace phspline::detail
