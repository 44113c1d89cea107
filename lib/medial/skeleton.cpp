// The medial axis as a graph of discs.
//
// 1. Offset the region inwards by a hair. That keeps its medial axis, but parts outlines that
//    touch, and rounds each reflex corner, so every point of the boundary has just one disc.
// 2. Decompose that by discs (decomposition.cpp).
// 3. Merge discs that all but coincide, as where more than three branches meet.
// 4. Prune the spurs. The slightest kink or wiggle of the outline has a branch, which may be long,
//    but whose discs hardly stand out of the one at its root. That is the measure by which they go.

#include "medial/skeleton.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "curve/disjoint_sets.hpp"
#include "curve/number_text.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

/// The inset, as a share of the size: well above the 1e-9 to which an offset is right. A fine
/// tolerance may lower it as far as the second. The roundings count for parts far from the origin.
constexpr double usual_inset = 1e-7;
constexpr double least_inset = 2e-8;
constexpr double inset_in_roundings = 4000;

/// Of the edges' tolerance, the most for the inset, and the share for merging discs.
constexpr double inset_share = 0.5;
constexpr double merging_share = 0.2;

/// Step 3. Returns which discs are left.
std::vector<bool> merge_discs(DiscGraph& graph, double tolerance) {
  MergingSets sets(graph.discs.size());
  std::vector<double> spreads(graph.discs.size());
  for (const auto& [from, to] : graph.edges) {
    const std::size_t kept = std::min(sets.set_of(from), sets.set_of(to));
    const std::size_t lost = std::max(sets.set_of(from), sets.set_of(to));
    const double spread = spreads[lost] + std::max(overhang(graph.discs[kept], graph.discs[lost]),
                                                   overhang(graph.discs[lost], graph.discs[kept]));
    if (spread > tolerance) continue;
    spreads[kept] = std::max(spreads[kept], spread);
    sets.merge(kept, lost);
  }
  for (auto& edge : graph.edges) edge = {sets.set_of(edge[0]), sets.set_of(edge[1])};
  std::erase_if(graph.edges, [](const auto& edge) { return edge[0] == edge[1]; });
  std::vector<bool> is_left(graph.discs.size());
  for (std::size_t i = 0; i < is_left.size(); ++i) is_left[i] = sets.set_of(i) == i;
  return is_left;
}

/// Step 4. The smallest discs go first, so a shape that is all but round keeps its largest.
Skeleton pruned(const DiscGraph& graph, std::vector<bool> is_left, double tolerance) {
  const std::size_t count = graph.discs.size();
  std::vector<std::size_t> degrees(count);
  std::vector<std::size_t> neighbour_sums(count);  // For a leaf, that is its neighbour.
  for (const auto& edge : graph.edges) {
    for (std::size_t end = 0; end < 2; ++end) {
      ++degrees[edge[end]];
      neighbour_sums[edge[end]] += edge[1 - end];
    }
  }
  using Leaf = std::pair<double, std::size_t>;
  std::priority_queue<Leaf, std::vector<Leaf>, std::greater<>> leaves;
  for (std::size_t i = 0; i < count; ++i) {
    if (degrees[i] == 1) leaves.emplace(graph.discs[i].radius, i);
  }
  std::vector<double> overhangs(count);
  std::vector<std::size_t> heirs(count, count);  // The pruned neighbour that reached furthest.
  while (!leaves.empty()) {
    const std::size_t leaf = leaves.top().second;
    leaves.pop();
    if (degrees[leaf] == 0) continue;
    const std::size_t root = neighbour_sums[leaf];
    const double reach = overhangs[leaf] + overhang(graph.discs[leaf], graph.discs[root]);
    if (reach > tolerance) continue;
    is_left[leaf] = false;
    if (reach >= overhangs[root]) heirs[root] = leaf;
    overhangs[root] = std::max(overhangs[root], reach);
    neighbour_sums[root] -= leaf;
    if (--degrees[root] == 1) leaves.emplace(graph.discs[root].radius, root);
  }
  // A branch that stays gets its corner back, unless that is a far slighter one than it was making
  // for, such as a kink in the round end of a slot.
  const auto steepness = [&](std::size_t outer, std::size_t inner) {
    return overhang(graph.discs[outer], graph.discs[inner]) /
           magnitude(graph.discs[outer].centre - graph.discs[inner].centre);
  };
  const std::vector<bool> is_kept = is_left;
  for (std::size_t leaf = 0; leaf < count; ++leaf) {
    if (!is_kept[leaf] || degrees[leaf] != 1 || heirs[leaf] == count) continue;
    std::size_t tip = leaf;
    while (heirs[tip] != count) tip = heirs[tip];
    if (graph.discs[tip].radius > 0 ||
        steepness(tip, leaf) < 0.5 * steepness(leaf, neighbour_sums[leaf]))
      continue;
    for (std::size_t disc = leaf; disc != count; disc = heirs[disc]) is_left[disc] = true;
  }

  Skeleton skeleton;
  std::vector<std::size_t> new_indices(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (!is_left[i]) continue;
    new_indices[i] = skeleton.discs.size();
    skeleton.discs.push_back(graph.discs[i]);
    skeleton.overhangs.push_back(overhangs[i]);
  }
  for (const auto& [from, to] : graph.edges) {
    if (is_left[from] && is_left[to])
      skeleton.edges.push_back({new_indices[from], new_indices[to]});
  }
  return skeleton;
}

}  // namespace

Skeleton skeleton_of(const Offsetter& region, std::span<const Contour> paths,
                     const SkeletonTolerances& tolerances) {
  if (paths.empty()) return {};
  Box box;
  double rounding = 0;
  for (const Contour& path : paths) {
    box.extend(path.bounding_box());
    rounding = std::max(rounding, path.rounding());
  }
  const auto inset_at = [&](double share) {
    return share * box.size().maxCoeff() + inset_in_roundings * rounding;
  };
  const double tolerance = tolerances.edges * tolerances.whole;
  const double inset = std::min(inset_at(usual_inset), inset_share * tolerance);
  if (!(inset >= inset_at(least_inset))) {
    throw InvalidArgument("the medial axis of a region of this size needs a tolerance of over " +
                          to_text(inset_at(least_inset) / (inset_share * tolerances.edges), 2));
  }
  const std::vector<Contour> loops = region.offset(-inset).contours;
  if (loops.empty()) return {};
  DiscGraph graph = decompose_by_discs(loops, inset, (1 - merging_share) * tolerance);
  std::vector<bool> is_left = merge_discs(graph, merging_share * tolerance);
  return pruned(graph, std::move(is_left), tolerances.spurs * tolerances.whole);
}

std::vector<std::vector<std::size_t>> branches_of(const DiscGraph& graph,
                                                  std::vector<bool> is_end) {
  const std::size_t count = graph.discs.size();
  std::vector<std::size_t> degrees(count);
  std::vector<std::size_t> edge_sums(count);  // Less the edge that arrives, it is the one to leave.
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    for (const std::size_t disc : graph.edges[edge]) {
      ++degrees[disc];
      edge_sums[disc] += edge;
    }
  }
  is_end.resize(count);
  for (std::size_t i = 0; i < count; ++i) is_end[i] = is_end[i] || degrees[i] != 2;

  std::vector<std::vector<std::size_t>> branches;
  std::vector<bool> is_taken(graph.edges.size());
  const auto follow = [&](std::size_t edge, std::size_t disc) {
    if (is_taken[edge] || !is_end[disc]) return;
    std::vector<std::size_t>& branch = branches.emplace_back(1, disc);
    do {
      is_taken[edge] = true;
      disc = graph.edges[edge][0] + graph.edges[edge][1] - disc;
      branch.push_back(disc);
      edge = edge_sums[disc] - edge;
    } while (!is_end[disc]);
  };
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    for (const std::size_t disc : graph.edges[edge]) follow(edge, disc);
  }
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    if (is_taken[edge]) continue;
    is_end[graph.edges[edge][0]] = true;
    follow(edge, graph.edges[edge][0]);
  }
  return branches;
}

}  // namespace phspline::detail
