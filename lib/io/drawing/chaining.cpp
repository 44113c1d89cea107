// Chaining loose entities into paths. A CAD file holds an outline as lines and arcs in any order
// and direction, often with some of them twice.
//
// 1. Gather the ends that coincide into nodes, and drop the entities that repeat another.
// 2. Join across the nodes where just two ends meet. What is left are chains between junctions.
// 3. Cut a chain where another that runs along it ends, as at a T-junction of parts. Drop
//    duplicates again, since a copy may be cut into other entities than its original. Take out the
//    parts that share an edge (shared_edges.cpp). At each junction, pair the ends that most likely
//    belong together, so that an outline is not led off along a line that touches it.
// 4. Drop duplicates among the whole paths.
// 5. If the caller allows a wider gap, join what is still open across it. This comes last so that
//    the gap cannot swallow short entities.
//
// The method is our own. A junction's pairing is a guess where the file gives no hint; it never
// changes the region that closed paths enclose by the even-odd rule.

#include "io/drawing/chaining.hpp"

#include <map>

#include <fmt/format.h>

#include "io/colour.hpp"
#include "io/drawing/conflation.hpp"
#include "io/drawing/duplicates.hpp"
#include "io/drawing/strand_graph.hpp"
#include "io/drawing/welding.hpp"

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

/// In millimetres. Even with no gap, ends that are computed from a centre and an angle must meet.
constexpr double least_gap = 1e-9;

/// A strand under so many gaps long has its ends together without being a ring.
constexpr double gaps_in_ring = 3;

/// Ends are paired among so many at a time, which keeps the time linear where thousands meet.
constexpr std::ptrdiff_t most_paired_at_once = 12;

// The costs of pairing two ends at a junction. Each outweighs all those after it. The last of all
// is the cosine of the angle between the two, from -1 for going straight on to 1.
constexpr double cost_of_spur = 1000;
constexpr double cost_of_other_label = 300;
constexpr double cost_per_gap_apart = 100;
constexpr double cost_of_closing = -6;
constexpr double cost_of_file_order = -3;

/// One round of chaining, with one gap.
class Chainer {
 public:
  Chainer(std::vector<StrandEdge>& edges, double gap, bool keeps_labels_apart)
      : edges_(edges),
        gap_(gap),
        keeps_labels_apart_(keeps_labels_apart),
        nodes_(2 * edges.size(), no_end),
        is_used_(edges.size()) {
    const BoxTree tree = tree_of_ends(edges);
    for (std::size_t end = 0; end < nodes_.size(); ++end) {
      if (nodes_[end] != no_end || edges[end / 2].closed) continue;
      const Point point = point_of_end(edges, end);
      tree.for_each_meeting(grown({point, point}, gap), [&](std::size_t other) {
        if (nodes_[other] == no_end && (point_of_end(edges, other) - point).norm() <= gap &&
            !(keeps_labels_apart && labels_differ(end, other)))
          nodes_[other] = end;
      });
    }
  }

  /// Returns how many were dropped.
  std::size_t drop_duplicates() {
    std::vector<PossibleDuplicate> paths;
    paths.reserve(edges_.size());
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      const auto [low, high] = std::minmax(nodes_[2 * i], nodes_[2 * i + 1]);
      paths.push_back({edges_[i].segments, {low, high, keeps_labels_apart_ ? edges_[i].label : 0}});
    }
    const std::vector<std::size_t> originals = find_originals(paths, gap_);
    std::size_t dropped = 0;
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      if (originals[i] == i) continue;
      edges_[originals[i]].copies += edges_[i].copies;
      is_used_[i] = true;
      ++dropped;
    }
    return dropped;
  }

  /// Returns how many entities that were dropped as duplicates this has brought back.
  std::size_t close_parts_that_share_edges() {
    std::vector<std::size_t> ends = unused_ends();
    const std::vector<bool> is_spur = find_spurs(ends);
    std::erase_if(ends, [&](std::size_t end) { return is_spur[end / 2]; });
    std::size_t restored = 0;
    for (const std::vector<std::size_t>& part : parts_that_share_edges(edges_, ends, nodes_)) {
      // A shared edge may have come from the neighbour, so the part is known by an edge of its own.
      const std::size_t own =
          *std::min_element(part.begin(), part.end(), [&](std::size_t a, std::size_t b) {
            return std::pair(edges_[a / 2].copies, a) < std::pair(edges_[b / 2].copies, b);
          });
      StrandEdge ring = empty_chain_like(own / 2);
      for (const std::size_t end : part) {
        if (is_used_[end / 2]) restored += edges_[end / 2].entities;
        append_edge(ring, end);
      }
      close_if_long(ring, gaps_in_ring * gap_);
      chains_.push_back(std::move(ring));
    }
    return restored;
  }

  /// Replaces the edges by their chains. Where more ends meet than `most_ends`, all stay loose.
  /// Returns whether that happened.
  bool join(std::size_t most_ends = no_end) {
    const bool has_junctions = pair_ends(most_ends);
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      if (is_used_[i]) continue;
      std::size_t first = 2 * i;
      while (partners_[first] != no_end && partners_[first] / 2 != i) first = partners_[first] ^ 1U;
      const bool is_ring = partners_[first] != no_end;
      StrandEdge chain = empty_chain_like(i);
      for (std::size_t end = is_ring ? 2 * i : first; end != no_end && !is_used_[end / 2];
           end = partners_[end ^ 1U]) {
        append_edge(chain, end);
        edges_[end / 2].segments = std::vector<Segment>();
      }
      if (is_ring) close_if_long(chain, gaps_in_ring * gap_);
      chains_.push_back(std::move(chain));
    }
    edges_ = std::move(chains_);
    return has_junctions;
  }

 private:
  [[nodiscard]] bool labels_differ(std::size_t end, std::size_t other) const {
    return edges_[end / 2].label != edges_[other / 2].label;
  }

  [[nodiscard]] StrandEdge empty_chain_like(std::size_t edge) const {
    const StrandEdge& model = edges_[edge];
    return {{{}, model.closed, model.element}, model.label, model.copies, 0};
  }

  void append_edge(StrandEdge& chain, std::size_t entering_end) {
    const StrandEdge& edge = edges_[entering_end / 2];
    if (entering_end % 2 == 0) {
      append_welded(chain.segments, edge.segments);
    } else {
      std::vector<Segment> backwards(edge.segments.rbegin(), edge.segments.rend());
      for (Segment& segment : backwards) segment = segment.reversed();
      append_welded(chain.segments, backwards);
    }
    chain.copies = std::min(chain.copies, edge.copies);
    chain.entities += edge.entities;
    is_used_[entering_end / 2] = true;
  }

  /// Sorted by their nodes.
  [[nodiscard]] std::vector<std::size_t> unused_ends() const {
    std::vector<std::size_t> ends;
    for (std::size_t end = 0; end < nodes_.size(); ++end) {
      if (nodes_[end] != no_end && !is_used_[end / 2]) ends.push_back(end);
    }
    std::stable_sort(ends.begin(), ends.end(),
                     [&](std::size_t a, std::size_t b) { return nodes_[a] < nodes_[b]; });
    return ends;
  }

  /// Spurs are the edges that lead only to dead ends. They are peeled off from there.
  [[nodiscard]] std::vector<bool> find_spurs(const std::vector<std::size_t>& ends) const {
    std::vector<std::size_t> degrees(nodes_.size());
    // Once a node has a single end left, the sum of its ends is that end.
    std::vector<std::size_t> sums(nodes_.size());
    for (const std::size_t end : ends) {
      ++degrees[nodes_[end]];
      sums[nodes_[end]] += end;
    }
    std::vector<bool> is_spur(edges_.size());
    for (std::size_t start = 0; start < nodes_.size(); ++start) {
      for (std::size_t node = start; degrees[node] == 1;) {
        const std::size_t far_end = sums[node] ^ 1U;
        is_spur[far_end / 2] = true;
        degrees[node] = 0;
        node = nodes_[far_end];
        --degrees[node];
        sums[node] -= far_end;
      }
    }
    return is_spur;
  }

  bool pair_ends(std::size_t most_ends) {
    const std::vector<std::size_t> ends = unused_ends();
    const std::vector<bool> is_spur = find_spurs(ends);
    partners_.assign(nodes_.size(), no_end);
    bool has_junctions = false;
    for (auto first = ends.begin(); first != ends.end();) {
      const auto last =
          std::find_if(first, first + std::min(ends.end() - first, most_paired_at_once),
                       [&](std::size_t end) { return nodes_[end] != nodes_[*first]; });
      const bool is_junction = static_cast<std::size_t>(last - first) > most_ends;
      if (!is_junction) pair_at_node({first, last}, is_spur);
      has_junctions = has_junctions || is_junction;
      first = last;
    }
    return has_junctions;
  }

  /// Nothing, if the two may not be paired. `end` is the lower.
  [[nodiscard]] std::optional<double> cost_of_pair(std::size_t end, std::size_t other,
                                                   bool has_spur) const {
    const bool closes = end / 2 == other / 2;
    if (closes && total_length(edges_[end / 2].segments) < gaps_in_ring * gap_) return std::nullopt;
    // Only to close an outline are layers or colours mixed.
    if (has_spur && labels_differ(end, other)) return std::nullopt;
    const auto outwards = [&](std::size_t which) {
      const std::vector<Segment>& segments = edges_[which / 2].segments;
      return which % 2 == 0 ? segments.front().tangent(0) : Vector(-segments.back().tangent(1));
    };
    const double gaps_apart =
        (point_of_end(edges_, end) - point_of_end(edges_, other)).norm() / gap_;
    return (has_spur ? cost_of_spur : 0) + (labels_differ(end, other) ? cost_of_other_label : 0) +
           cost_per_gap_apart * gaps_apart + (closes ? cost_of_closing : 0) +
           (end % 2 == 1 && other == end + 1 ? cost_of_file_order : 0) +
           outwards(end).dot(outwards(other));
  }

  void pair_at_node(std::span<const std::size_t> ends, const std::vector<bool>& is_spur) {
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      for (const std::size_t other : ends.subspan(i + 1)) {
        if (const std::optional<double> cost =
                cost_of_pair(ends[i], other, is_spur[ends[i] / 2] || is_spur[other / 2]))
          pairs.emplace_back(*cost, ends[i], other);
      }
    }
    std::sort(pairs.begin(), pairs.end());
    for (const auto& [cost, end, other] : pairs) {
      if (partners_[end] != no_end || partners_[other] != no_end) continue;
      partners_[end] = other;
      partners_[other] = end;
    }
  }

  std::vector<StrandEdge>& edges_;
  double gap_;
  bool keeps_labels_apart_;
  std::vector<std::size_t> nodes_;  ///< For each end, the first end that is near it.
  std::vector<bool> is_used_;       ///< The edge is in a chain, or has been dropped.
  std::vector<std::size_t> partners_;
  std::vector<StrandEdge> chains_;
};

std::vector<StrandEdge> take_edges(Sketch& sketch) {
  std::map<std::pair<std::string_view, std::optional<std::uint32_t>>, std::size_t> numbers;
  std::vector<StrandEdge> edges;
  edges.reserve(sketch.strands.size());
  for (Strand& strand : sketch.strands) {
    const Label& label = sketch.elements[strand.element].label;
    const std::optional<std::uint32_t> colour =
        label.colour ? std::optional(number_of_colour(*label.colour)) : std::nullopt;
    edges.push_back({std::move(strand),
                     numbers.try_emplace({label.layer, colour}, numbers.size()).first->second});
  }
  sketch.strands.clear();
  return edges;
}

void cut_overlapping_chains(std::vector<StrandEdge>& edges, double gap) {
  std::vector<Strand> open;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (edges[i].closed) continue;
    open.push_back(edges[i]);
    places.push_back(i);
  }
  std::size_t last = no_end;
  for (auto& [chain, segments] : cut_at_ends_of_twins(open, gap)) {
    if (segments.empty()) continue;
    StrandEdge& edge = edges[places[chain]];
    edge.entities = 1;
    if (std::exchange(last, chain) != chain) {
      edge.segments = std::move(segments);
    } else {
      edges.push_back({{std::move(segments), false, edge.element}, edge.label, edge.copies});
    }
  }
}

}  // namespace

void chain_strands(Sketch& sketch, double gap, bool keep_layers_apart, Drawing& drawing) {
  gap = std::max(gap, least_gap);
  std::vector<StrandEdge> edges = take_edges(sketch);
  std::size_t& duplicates = drawing.report.duplicates;
  const auto without_duplicates = [&] {
    Chainer chainer(edges, std::min(gap, rounding_gap), keep_layers_apart);
    duplicates += chainer.drop_duplicates();
    return chainer;
  };
  if (without_duplicates().join(2)) {
    cut_overlapping_chains(edges, std::min(gap, rounding_gap));
    Chainer chainer = without_duplicates();
    duplicates -= std::min(duplicates, chainer.close_parts_that_share_edges());
    chainer.join();
  }
  without_duplicates().join(0);
  if (gap > rounding_gap) Chainer(edges, gap, keep_layers_apart).join();

  if (duplicates > 0) {
    drawing.warnings.push_back({WarningKind::skipped_input,
                                {},
                                fmt::format("dropped {} duplicate {}", duplicates,
                                            duplicates == 1 ? "entity" : "entities")});
  }
  report_near_misses(edges, gap, drawing.warnings);
  for (Strand& chain : edges) sketch.strands.push_back(std::move(chain));
}

}  // namespace phspline::io::detail
