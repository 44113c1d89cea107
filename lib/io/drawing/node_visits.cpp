// Each knot that is in no node yet starts one, corners first, and takes the free knots within the
// width. Every path that comes within the width visits the node: at its best knot among those, or
// else at its nearest point.

#include "io/drawing/node_visits.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

/// In radians: more than a fit leaves at a smooth joint, and less than any corner that is drawn.
constexpr double least_drawn_corner = 1e-6;

class NodeFinder {
 public:
  NodeFinder(std::span<const Strand> paths, const SegmentIndex& index, double width)
      : paths_(paths), index_(index), width_(width), is_taken_(2 * index.size()) {
    for (std::size_t path = 0; path < paths.size(); ++path) {
      for (std::size_t i = 0; i < paths[path].segments.size(); ++i) owners_.emplace_back(path, i);
    }
    for (const PlaceKind most : {PlaceKind::corner, PlaceKind::knot}) {
      for (std::size_t end = 0; end < is_taken_.size(); ++end) {
        if (!is_taken_[end] && kind_of_end(end) <= most) add_node(point_of(end));
      }
    }
    // Of two nodes that are nearest to one corner, that which lies further back comes first.
    const auto ahead = [&](const NodeVisit& visit) {
      return seeds_[visit.node].dot(paths[visit.path].segments[visit.segment].tangent(0));
    };
    std::sort(visits_.begin(), visits_.end(), [&](const NodeVisit& a, const NodeVisit& b) {
      const auto first = std::tie(a.path, a.segment, a.parameter);
      const auto second = std::tie(b.path, b.segment, b.parameter);
      return first != second ? first < second
                             : std::pair(ahead(a), a.node) < std::pair(ahead(b), b.node);
    });
  }

  NodeVisits take() && { return {std::move(visits_), seeds_.size()}; }

 private:
  // End 2 i is the start of segment i of the index, and 2 i + 1 is its end.

  [[nodiscard]] const Point& point_of(std::size_t end) const {
    return end % 2 == 0 ? index_[end / 2].start() : index_[end / 2].end();
  }

  /// A joint counts as the start of its second segment only.
  [[nodiscard]] PlaceKind kind_of_end(std::size_t end) const {
    const auto [path, i] = owners_[end / 2];
    const std::vector<Segment>& segments = paths_[path].segments;
    if (!paths_[path].closed && i == (end % 2 == 0 ? 0 : segments.size() - 1))
      return PlaceKind::end;
    if (end % 2 == 1) return PlaceKind::between_knots;
    const Segment& before = segments[(i + segments.size() - 1) % segments.size()];
    return (before.tangent(1) - segments[i].tangent(0)).norm() > least_drawn_corner
               ? PlaceKind::corner
               : PlaceKind::knot;
  }

  struct Candidate {
    std::size_t pass;
    double distance;
    NodeVisit visit;
  };

  /// The knots of the segment that are near the last node and in no other, and its nearest point.
  void add_candidates(std::size_t segment, std::size_t pass) {
    const Point& seed = seeds_.back();
    const auto [path, i] = owners_[segment];
    NodeVisit visit{path, i, 0, seeds_.size() - 1, PlaceKind::between_knots};
    bool has_knot = false;
    for (const std::size_t end : {2 * segment, 2 * segment + 1}) {
      const double distance = (point_of(end) - seed).norm();
      if (distance > width_ || is_taken_[end]) continue;
      is_taken_[end] = has_knot = true;
      visit.parameter = static_cast<double>(end % 2);
      visit.kind = kind_of_end(end);
      if (visit.kind != PlaceKind::between_knots) candidates_.push_back({pass, distance, visit});
    }
    if (has_knot) return;
    const ClosestPoint nearest = closest_point(index_[segment], seed);
    if (nearest.squared_distance > width_ * width_) return;
    visit.parameter = nearest.parameter;
    const std::size_t count = paths_[path].segments.size();
    if (visit.parameter == 1 && (paths_[path].closed || i + 1 < count)) {
      visit.segment = (i + 1) % count;
      visit.parameter = 0;
    }
    candidates_.push_back({pass, std::sqrt(nearest.squared_distance), visit});
  }

  /// A pass is a run of segments whose joints are all near the node. Each gets one visit, but the
  /// two ends of a short open path get one each.
  void add_node(const Point& seed) {
    seeds_.push_back(seed);
    near_.clear();
    candidates_.clear();
    index_.for_each_near(seed, width_, [&](std::size_t segment) { near_.push_back(segment); });
    std::sort(near_.begin(), near_.end());
    std::size_t pass = index_.size();
    for (const std::size_t segment : near_) {
      if (owners_[segment].second == 0 || (index_[segment].start() - seed).norm() > width_)
        pass = segment;
      add_candidates(segment, pass);
      const Strand& path = paths_[owners_[segment].first];
      if (!path.closed || owners_[segment].second + 1 < path.segments.size() ||
          (index_[segment].end() - seed).norm() > width_)
        continue;
      for (auto last = candidates_.rbegin(); last != candidates_.rend() && last->pass == pass;)
        (last++)->pass = segment + 1 - path.segments.size();
    }
    std::stable_sort(candidates_.begin(), candidates_.end(), [](const auto& a, const auto& b) {
      return std::tie(a.pass, a.visit.kind, a.distance) <
             std::tie(b.pass, b.visit.kind, b.distance);
    });
    pass = index_.size();
    for (const Candidate& candidate : candidates_) {
      if (std::exchange(pass, candidate.pass) != candidate.pass ||
          candidate.visit.kind == PlaceKind::end)
        visits_.push_back(candidate.visit);
    }
  }

  std::span<const Strand> paths_;
  const SegmentIndex& index_;
  double width_;
  std::vector<std::pair<std::size_t, std::size_t>> owners_;  ///< Each segment's path and place.
  std::vector<bool> is_taken_;                               ///< The end belongs to a node.
  std::vector<Point> seeds_;                                 ///< The first knot of each node.
  std::vector<NodeVisit> visits_;
  std::vector<std::size_t> near_;
  std::vector<Candidate> candidates_;
};

}  // namespace

NodeVisits find_node_visits(std::span<const Strand> paths, const SegmentIndex& index,
                            double width) {
  return NodeFinder(paths, index, width).take();
}

}  // namespace phspline::io::detail
