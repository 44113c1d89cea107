#include "io/drawing/chaining.hpp"

#include <numeric>

#include <fmt/format.h>

#include "curve/number_text.hpp"
#include "query/segment_index.hpp"

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

/// Ends this near are the same end. A wider gap only joins what is still loose afterwards, so that
/// it cannot swallow short entities.
constexpr double tight_gap = 0.001;
constexpr double least_near_miss = 0.5;
constexpr std::size_t unpaired = std::numeric_limits<std::size_t>::max();

double chord_length(const Segment& segment) {
  return (segment.end() - segment.start()).norm();
}

/// Returns the line that is needed between the two, if neither can be moved.
std::optional<Segment> weld(Segment& before, Segment& after) {
  const double gap = (after.start() - before.end()).norm();
  if (gap == 0) return std::nullopt;
  const auto fitness = [&](const Segment& segment) {
    return chord_length(segment) < 4 * gap
               ? 0
               : chord_length(segment) * (segment.is_straight() ? 1e6 : 1);
  };
  if (&before == &after || fitness(before) + fitness(after) == 0)
    return Segment::line(before.end(), after.start());
  if (fitness(before) > fitness(after)) {
    before = before.with_ends(before.start(), after.start());
  } else {
    after = after.with_ends(before.end(), after.end());
  }
  return std::nullopt;
}

double length_of_strand(const Strand& strand) {
  double length = 0;
  for (const Segment& segment : strand.segments) length += segment.length();
  return length;
}

/// End 2 i is the start of strand i, and end 2 i + 1 its end.
Point point_of_end(const std::vector<Strand>& strands, std::size_t end) {
  const std::vector<Segment>& segments = strands[end / 2].segments;
  return end % 2 == 0 ? segments.front().start() : segments.back().end();
}

/// Closed strands get empty boxes, which nothing finds.
BoxTree tree_of_ends(const std::vector<Strand>& strands) {
  std::vector<Box> boxes(2 * strands.size());
  for (std::size_t end = 0; end < boxes.size(); ++end) {
    if (!strands[end / 2].closed)
      boxes[end] = {point_of_end(strands, end), point_of_end(strands, end)};
  }
  return BoxTree(boxes);
}

bool follows(const Strand& strand, const Strand& other, double gap) {
  const auto near = [&](const Point& a, const Point& b) { return (a - b).norm() <= 2 * gap; };
  if (strand.segments.size() == 1 && other.segments.size() == 1)
    return near(strand.segments[0].point(0.5), other.segments[0].point(0.5));
  const SegmentIndex index(other.segments);
  return std::all_of(strand.segments.begin(), strand.segments.end(), [&](const Segment& segment) {
    return index.is_nearer_than(segment.start(), 2 * gap) &&
           index.is_nearer_than(segment.point(0.5), 2 * gap);
  });
}

class Chainer {
 public:
  Chainer(std::vector<Strand>& strands, double gap)
      : strands_(strands),
        gap_(gap),
        nodes_(2 * strands.size(), unpaired),
        is_dropped_(strands.size()) {
    const BoxTree tree = tree_of_ends(strands);
    for (std::size_t end = 0; end < nodes_.size(); ++end) {
      if (nodes_[end] != unpaired || strands[end / 2].closed) continue;
      const Point point = point_of_end(strands, end);
      tree.for_each_meeting(grown({point, point}, gap), [&](std::size_t other) {
        if (nodes_[other] == unpaired && (point_of_end(strands, other) - point).norm() <= gap)
          nodes_[other] = end;
      });
    }
  }

  std::size_t drop_duplicates() {
    // Equal strands have equal nodes and nearly equal sums of their measures, whichever way they
    // run.
    struct Key {
      std::pair<std::size_t, std::size_t> nodes;
      double measure;
      double length;
      std::size_t strand;
    };
    std::vector<Key> keys;
    for (std::size_t i = 0; i < strands_.size(); ++i) {
      Box box;
      for (const Segment& segment : strands_[i].segments) box.extend(segment.bounding_box());
      const double measure =
          0.31 * box.min.x() + 0.23 * box.min.y() + 0.1414 * box.max.x() + 0.3183 * box.max.y();
      keys.push_back({std::minmax(nodes_[2 * i], nodes_[2 * i + 1]), measure,
                      length_of_strand(strands_[i]), i});
    }
    std::sort(keys.begin(), keys.end(), [](const Key& a, const Key& b) {
      return std::tie(a.nodes, a.measure, a.strand) < std::tie(b.nodes, b.measure, b.strand);
    });
    std::size_t dropped = 0;
    std::vector<Key> kept;
    for (const Key& key : keys) {
      for (auto other = kept.rbegin();
           other != kept.rend() && other - kept.rbegin() < 64 && !is_dropped_[key.strand];
           ++other) {
        if (other->nodes != key.nodes || key.measure - other->measure > 2 * gap_) break;
        is_dropped_[key.strand] = std::abs(key.length - other->length) <= 8 * gap_ &&
                                  key.length > 8 * gap_ &&
                                  follows(strands_[key.strand], strands_[other->strand], gap_) &&
                                  follows(strands_[other->strand], strands_[key.strand], gap_);
      }
      if (is_dropped_[key.strand]) {
        ++dropped;
      } else {
        kept.push_back(key);
      }
    }
    return dropped;
  }

  /// Where more ends meet than `most_ends`, all stay loose. Returns whether that happened.
  bool join(std::size_t most_ends = unpaired) {
    const bool has_junctions = pair_ends(most_ends);
    std::vector<Strand> chains;
    for (std::size_t i = 0; i < strands_.size(); ++i) {
      if (is_dropped_[i]) continue;
      std::size_t first = 2 * i;
      while (partners_[first] != unpaired && partners_[first] / 2 != i)
        first = partners_[first] ^ 1U;
      const bool is_ring = partners_[first] != unpaired;
      Strand& chain = chains.emplace_back(Strand{{}, strands_[i].closed, strands_[i].name});
      for (std::size_t end = is_ring ? 2 * i : first; end != unpaired && !is_dropped_[end / 2];
           end = partners_[end ^ 1U]) {
        std::vector<Segment> segments = std::move(strands_[end / 2].segments);
        if (end % 2 == 1) {
          std::reverse(segments.begin(), segments.end());
          for (Segment& segment : segments) segment = segment.reversed();
        }
        append_welded(chain.segments, segments);
        is_dropped_[end / 2] = true;
      }
      if (is_ring) close_if_long(chain, 3 * gap_);
    }
    strands_ = std::move(chains);
    return has_junctions;
  }

 private:
  /// The strands that are on no ring, found by peeling off dead ends.
  [[nodiscard]] std::vector<bool> find_spurs() const {
    std::vector<std::size_t> degrees(nodes_.size());
    std::vector<std::size_t> sums(nodes_.size());
    for (const std::size_t end : ends_) {
      ++degrees[nodes_[end]];
      sums[nodes_[end]] += end;
    }
    std::vector<bool> is_spur(strands_.size());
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
    for (std::size_t end = 0; end < nodes_.size(); ++end) {
      if (nodes_[end] != unpaired && !is_dropped_[end / 2]) ends_.push_back(end);
    }
    std::stable_sort(ends_.begin(), ends_.end(),
                     [&](std::size_t a, std::size_t b) { return nodes_[a] < nodes_[b]; });
    const std::vector<bool> is_spur = find_spurs();
    partners_.assign(nodes_.size(), unpaired);
    constexpr std::ptrdiff_t most_at_once = 12;
    bool has_junctions = false;
    for (auto first = ends_.begin(); first != ends_.end();) {
      const auto last =
          std::find_if(first, first + std::min(ends_.end() - first, most_at_once),
                       [&](std::size_t end) { return nodes_[end] != nodes_[*first]; });
      const bool is_junction = static_cast<std::size_t>(last - first) > most_ends;
      if (!is_junction) pair_at_node({first, last}, is_spur);
      has_junctions = has_junctions || is_junction;
      first = last;
    }
    return has_junctions;
  }

  /// Rings go before spurs, then the same layer, then nearer ends, then the order of the file, then
  /// the straightest way.
  void pair_at_node(std::span<const std::size_t> ends, const std::vector<bool>& is_spur) {
    const auto outwards = [&](std::size_t end) {
      const std::vector<Segment>& segments = strands_[end / 2].segments;
      return end % 2 == 0 ? segments.front().tangent(0) : Vector(-segments.back().tangent(1));
    };
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      for (const std::size_t other : ends.subspan(i + 1)) {
        const std::size_t end = ends[i];
        const bool is_speck =
            end / 2 == other / 2 && length_of_strand(strands_[end / 2]) < 3 * gap_;
        const double apart =
            (point_of_end(strands_, end) - point_of_end(strands_, other)).norm() / gap_;
        const double cost = (is_spur[end / 2] || is_spur[other / 2] ? 1000 : 0) +
                            (strands_[end / 2].name != strands_[other / 2].name ? 300 : 0) +
                            100 * apart - (end % 2 == 1 && other == end + 1 ? 3 : 0) +
                            outwards(end).dot(outwards(other));
        if (!is_speck) pairs.emplace_back(cost, end, other);
      }
    }
    std::sort(pairs.begin(), pairs.end());
    for (const auto& [cost, end, other] : pairs) {
      if (partners_[end] != unpaired || partners_[other] != unpaired) continue;
      partners_[end] = other;
      partners_[other] = end;
    }
  }

  std::vector<Strand>& strands_;
  double gap_;
  std::vector<std::size_t> nodes_;  ///< For each end, the first end that is near it.
  std::vector<bool> is_dropped_;
  std::vector<std::size_t> ends_;
  std::vector<std::size_t> partners_;
};

void report_near_misses(const std::vector<Strand>& strands, double gap,
                        std::vector<Warning>& warnings) {
  constexpr std::size_t most_listed = 10;
  const BoxTree tree = tree_of_ends(strands);
  const double reach = std::max(10 * gap, least_near_miss);
  std::size_t count = 0;
  for (std::size_t end = 0; end < 2 * strands.size(); ++end) {
    if (strands[end / 2].closed) continue;
    const Point point = point_of_end(strands, end);
    double bound = reach * reach;
    std::size_t nearest = 0;
    tree.for_each_nearer({point, point}, bound, [&](std::size_t other) {
      const double square = (point_of_end(strands, other) - point).squaredNorm();
      const bool is_own_far_end =
          other / 2 == end / 2 &&
          (other == end || 9 * square > std::pow(length_of_strand(strands[end / 2]), 2));
      if (is_own_far_end || square >= bound) return;
      bound = square;
      nearest = other;
    });
    if (nearest <= end || bound <= gap * gap || ++count > most_listed) continue;
    warnings.push_back(
        {WarningKind::near_miss, point,
         fmt::format("two open ends at {} miss each other by {:.3g} mm, which is more than the gap",
                     to_text(point), std::sqrt(bound))});
  }
  if (count > most_listed)
    warnings.push_back({WarningKind::near_miss,
                        {},
                        fmt::format("and there are {} more near misses", count - most_listed)});
}

}  // namespace

void append_welded(std::vector<Segment>& segments, std::span<const Segment> more) {
  Segment first = more.front();
  if (!segments.empty()) {
    if (const std::optional<Segment> bridge = weld(segments.back(), first))
      segments.push_back(*bridge);
  }
  segments.push_back(first);
  segments.insert(segments.end(), more.begin() + 1, more.end());
}

void close_if_long(Strand& strand, double least) {
  if (length_of_strand(strand) < least) return;
  if (const std::optional<Segment> bridge = weld(strand.segments.back(), strand.segments.front()))
    strand.segments.push_back(*bridge);
  strand.closed = true;
}

void chain_strands(std::vector<Strand>& strands, double gap, Drawing& drawing) {
  gap = std::max(gap, 1e-9);
  // A copy may be cut into other entities than its original, so duplicates are sought again among
  // the chains between junctions, and among the whole paths.
  const auto join_tightly = [&](std::size_t most_ends) {
    Chainer chainer(strands, std::min(gap, tight_gap));
    drawing.report.duplicates += chainer.drop_duplicates();
    return chainer.join(most_ends);
  };
  if (join_tightly(2)) join_tightly(unpaired);
  join_tightly(0);
  if (gap > tight_gap) Chainer(strands, gap).join();
  if (const std::size_t count = drawing.report.duplicates; count > 0) {
    drawing.warnings.push_back(
        {WarningKind::skipped_input,
         {},
         fmt::format("dropped {} duplicate {}", count, count == 1 ? "entity" : "entities")});
  }
  report_near_misses(strands, gap, drawing.warnings);
}

}  // namespace phspline::io::detail
