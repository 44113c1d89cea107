// Conflation. Two copies of an edge need not agree in direction, in their knots or in their kind of
// curve, so they are matched by the places that both pass.
//
// 1. Gather the knots of all paths into nodes, each within the width of a first knot.
// 2. Cut every path where it passes a node. Two copies of an edge are now cut alike
//    (node_visits.cpp).
// 3. Two edges between the same nodes are twins if each stays within the width of the other.
// 4. Twins that do not coincide, and that follow each other, make a sliver. Leave those that are
//    only the tip of a wedge, or the place where two curves touch.
// 5. Move the edges at a sliver's nodes to one point each, and replace each twin by the other.
//
// Corners stay where they are rather than smooth places, and lines and arcs rather than splines. So
// a T-junction keeps its point, and the edge that passes it gives way. Paths that bound no sliver
// and have no corner on one keep every bit. Steps 1 and 2 are the snapping of map overlays; the
// rest, which carries it over to curves, is our own.

#include "io/drawing/conflation.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <tuple>

#include "curve/disjoint_sets.hpp"
#include "curve/rounding.hpp"
#include "io/drawing/edge_pieces.hpp"
#include "io/drawing/node_visits.hpp"
#include "io/drawing/welding.hpp"
#include "query/segment_index.hpp"

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

constexpr std::size_t no_place = std::numeric_limits<std::size_t>::max();

/// A sliver is at least so many times as long as it is wide. A wedge of over 6° is not.
constexpr double least_sliver_aspect = 10;

/// Edges coincide if they are within so many roundings and a part of the size. For lines and arcs
/// that is about what booleans take for one edge (`region_tolerance`). Two fits must agree far
/// better, since a later boolean may be of a small part of the drawing.
constexpr double coincident_roundings = 4;
constexpr double coincident_per_size = 1e-13;
constexpr double coincident_lines_per_size = 1e-11;

/// Where a piece is compared with its twin. These Chebyshev nodes reach nearly to the ends, where
/// lines are furthest apart, and find the height of an arch or a wave to a few percent.
constexpr std::array twin_probes{0.0125, 0.109, 0.283, 0.5, 0.717, 0.891, 0.9875};

/// More different edges than this between two nodes are rare, and the bound keeps the time linear.
constexpr std::size_t most_twin_candidates = 16;

bool is_spline_segment(const Segment& segment) {
  return segment.kind() != SegmentKind::line && segment.kind() != SegmentKind::arc;
}

struct EdgeTwin {
  std::size_t edge;
  std::size_t model;  ///< The edge that stays.
  Sliver sliver;      ///< Without width, if they coincide.
};

std::vector<Segment> all_segments_of(std::span<const Strand> paths) {
  std::vector<Segment> segments;
  for (const Strand& path : paths)
    segments.insert(segments.end(), path.segments.begin(), path.segments.end());
  return segments;
}

class Conflator {
 public:
  Conflator(std::span<const Strand> paths, double width) : paths_(paths), width_(width) {
    const SegmentIndex index(all_segments_of(paths));
    const Box& box = index.tree().bounds();
    coincident_ = coincident_per_size * box.size().maxCoeff() +
                  coincident_roundings * coordinate_rounding(box.max.cwiseMax(-box.min).maxCoeff());
    coincident_lines_ = coincident_ + coincident_lines_per_size * box.size().maxCoeff();
    NodeVisits found = find_node_visits(paths, index, std::max(width, coincident_));
    visits_ = std::move(found.visits);
    models_.assign(visits_.size(), no_place);
    anchors_.assign(found.node_count, no_place);
    for (std::size_t first = 0, i = 0; i < visits_.size(); ++i) {
      const bool is_last = i + 1 == visits_.size() || visits_[i + 1].path != visits_[i].path;
      const bool returns = paths[visits_[i].path].closed && first != i;
      next_.push_back(!is_last ? i + 1 : returns ? first : no_place);
      if (is_last) first = i + 1;
    }
  }

  Conflation run(const NearEdgesTest& is_wanted) && {
    find_twins(is_wanted);
    keep_slivers();
    if (result_.slivers.empty()) return std::move(result_);
    choose_anchors();
    for (std::size_t first = 0, end = 1; first < visits_.size(); first = end++) {
      while (end < visits_.size() && visits_[end].path == visits_[first].path) ++end;
      rebuild(first, end);
    }
    return std::move(result_);
  }

  std::vector<std::pair<std::size_t, std::vector<Segment>>> cut_at_ends() && {
    find_twins([](const NearEdges& /*edges*/) { return true; });
    keep_slivers();
    std::vector<bool> has_end(anchors_.size());
    for (const auto& [edge, model, sliver] : twins_) {
      for (const std::size_t end : {edge, next_[edge], model, next_[model]}) {
        visits_[end].has_twin = true;
        if (visits_[end].kind == PlaceKind::end) has_end[visits_[end].node] = true;
      }
    }
    std::vector<std::pair<std::size_t, std::vector<Segment>>> parts;
    std::size_t first = 0;
    bool is_cut = false;
    for (std::size_t i = 0; i < visits_.size(); ++i) {
      const NodeVisit& visit = visits_[i];
      const bool cuts = visit.kind != PlaceKind::end && visit.has_twin && has_end[visit.node];
      if (!cuts && next_[i] != no_place) continue;
      if (cuts || is_cut) parts.emplace_back(visit.path, segments_between(first, i));
      first = cuts ? i : i + 1;
      is_cut = cuts;
    }
    return parts;
  }

 private:
  [[nodiscard]] const Segment& segment_at(std::size_t visit) const {
    return paths_[visits_[visit].path].segments[visits_[visit].segment];
  }

  [[nodiscard]] Point point_at(std::size_t visit) const {
    const double t = visits_[visit].parameter;
    const Segment& segment = segment_at(visit);
    return t == 0 ? segment.start() : t == 1 ? segment.end() : segment.point(t);
  }

  [[nodiscard]] std::array<std::size_t, 2> ends_of(std::size_t edge) const {
    return {edge, next_[edge]};
  }

  [[nodiscard]] EdgePieces pieces_of(std::size_t edge) const {
    const NodeVisit& first = visits_[edge];
    const NodeVisit& last = visits_[next_[edge]];
    const std::vector<Segment>& segments = paths_[first.path].segments;
    const std::size_t end = last.segment + (next_[edge] < edge ? segments.size() : 0);
    EdgePieces pieces;
    for (std::size_t i = first.segment; i <= end; ++i) {
      const Segment& whole = segments[i % segments.size()];
      const double from = i == first.segment ? first.parameter : 0;
      const double to = i == end ? last.parameter : 1;
      if (from == 0 && to == 1) {
        pieces.push_back({whole, &whole});
      } else if ((to - from) * whole.length() > coincident_) {
        pieces.push_back({whole.part(from, to), &whole, from, to});
      }
    }
    return pieces;
  }

  /// Widens the sliver to hold the pieces, and returns whether they stay near the others.
  bool measure(const EdgePieces& pieces, const EdgePieces& others, Sliver& sliver) const {
    double length = 0;
    for (const EdgePiece& piece : pieces) length += piece.shape.length();
    sliver.length = std::max(sliver.length, length);
    if (others.empty()) return length <= 2 * width_;
    for (const EdgePiece& piece : pieces) {
      for (const double t : twin_probes) {
        const Point probe = piece.shape.point(t);
        ClosestPoint nearest;
        const EdgePiece* owner = &others.front();
        for (const EdgePiece& other : others) {
          const ClosestPoint point = closest_point(other.shape, probe);
          if (point.squared_distance < nearest.squared_distance)
            std::tie(nearest, owner) = std::pair(point, &other);
        }
        const double distance = std::sqrt(nearest.squared_distance);
        // Two visits of one node may lie behind each other, which is no width.
        const bool is_beyond = (nearest.parameter == 0 && owner == &others.front()) ||
                               (nearest.parameter == 1 && owner == &others.back());
        if (distance > (is_beyond ? 2 : 1) * width_ + coincident_) return false;
        if (is_beyond || distance <= std::max(sliver.width, coincident_)) continue;
        sliver.width = distance;
        sliver.position = 0.5 * (probe + owner->shape.point(nearest.parameter));
      }
    }
    return true;
  }

  /// Step 3, for the edges between two nodes. Lines and arcs are tried as models first.
  void match(std::span<const std::size_t> edges, const NearEdgesTest& is_wanted) {
    struct Shape {
      std::size_t edge;
      EdgePieces pieces;
      bool has_spline;
    };
    std::vector<Shape> shapes;
    for (const std::size_t edge : edges) {
      Shape& shape = shapes.emplace_back(Shape{edge, pieces_of(edge), false});
      for (const EdgePiece& piece : shape.pieces)
        shape.has_spline = shape.has_spline || is_spline_segment(piece.shape);
    }
    std::stable_partition(shapes.begin(), shapes.end(),
                          [](const Shape& shape) { return !shape.has_spline; });
    std::vector<const Shape*> models;
    for (const Shape& shape : shapes) {
      Sliver sliver;
      const auto model = std::find_if(models.begin(), models.end(), [&](const Shape* other) {
        sliver = {};
        if (!measure(shape.pieces, other->pieces, sliver) ||
            !measure(other->pieces, shape.pieces, sliver))
          return false;
        if (!shape.has_spline && sliver.width <= coincident_lines_) sliver.width = 0;
        return sliver.width == 0 || is_wanted({visits_[other->edge].path, visits_[shape.edge].path,
                                               shape.has_spline, sliver.position});
      });
      if (model != models.end()) {
        twins_.push_back({shape.edge, (*model)->edge, sliver});
      } else if (models.size() < most_twin_candidates) {
        models.push_back(&shape);
      }
    }
  }

  void find_twins(const NearEdgesTest& is_wanted) {
    std::vector<std::array<std::size_t, 3>> keys;
    for (std::size_t edge = 0; edge < visits_.size(); ++edge) {
      if (next_[edge] == no_place) continue;
      const auto [low, high] = std::minmax(visits_[edge].node, visits_[next_[edge]].node);
      if (low != high) keys.push_back({low, high, edge});
    }
    std::sort(keys.begin(), keys.end());
    std::vector<std::size_t> edges;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      edges.push_back(keys[i][2]);
      if (i + 1 < keys.size() && keys[i + 1][0] == keys[i][0] && keys[i + 1][1] == keys[i][1])
        continue;
      if (edges.size() > 1) match(edges, is_wanted);
      edges.clear();
    }
  }

  /// Where two curves only touch, a knot of each may happen to lie near the other. Twins that
  /// stand alone therefore need more: a whole segment, or a corner at each end.
  [[nodiscard]] bool is_more_than_a_touch(const EdgeTwin& twin) const {
    std::vector<std::size_t> corner_nodes;
    for (const std::size_t edge : {twin.edge, twin.model}) {
      if (std::max(visits_[edge].kind, visits_[next_[edge]].kind) <= PlaceKind::knot) return true;
      for (const std::size_t end : ends_of(edge)) {
        if (visits_[end].kind <= PlaceKind::corner) corner_nodes.push_back(visits_[end].node);
      }
    }
    return corner_nodes.size() == 2 && corner_nodes[0] != corner_nodes[1];
  }

  /// Step 4.
  void keep_slivers() {
    MergingSets sets(anchors_.size());
    for (const EdgeTwin& twin : twins_) {
      if (twin.sliver.width > 0) {
        sets.merge(visits_[twin.edge].node, visits_[next_[twin.edge]].node);
      } else if (visits_[twin.edge].path != visits_[twin.model].path) {
        result_.shares_edges = true;
      }
    }
    std::map<std::size_t, std::pair<Sliver, bool>> slivers;
    for (const EdgeTwin& twin : twins_) {
      if (twin.sliver.width == 0) continue;
      auto& [sliver, counts] = slivers[sets.set_of(visits_[twin.edge].node)];
      counts = sliver.length > 0 || is_more_than_a_touch(twin);
      const double length = sliver.length + twin.sliver.length;
      if (twin.sliver.width > sliver.width) sliver = twin.sliver;
      sliver.length = length;
    }
    std::erase_if(slivers, [](const auto& entry) {
      const auto& [sliver, counts] = entry.second;
      return !counts || sliver.length < least_sliver_aspect * sliver.width;
    });
    std::erase_if(twins_, [&](const EdgeTwin& twin) {
      return twin.sliver.width > 0 && !slivers.contains(sets.set_of(visits_[twin.edge].node));
    });
    for (const auto& [set, entry] : slivers) result_.slivers.push_back(entry.first);
    std::stable_sort(result_.slivers.begin(), result_.slivers.end(),
                     [](const Sliver& a, const Sliver& b) { return a.width > b.width; });
  }

  /// A path that only crosses a sliver is left alone.
  [[nodiscard]] bool may_move(std::size_t visit) const {
    return visits_[visit].has_twin || visits_[visit].kind <= PlaceKind::corner;
  }

  /// Twins that coincide are made one too if they lead to a sliver, or they would come apart.
  void choose_anchors() {
    MergingSets sets(anchors_.size());
    for (const EdgeTwin& twin : twins_)
      sets.merge(visits_[twin.edge].node, visits_[next_[twin.edge]].node);
    std::vector<bool> has_sliver(anchors_.size());
    for (const EdgeTwin& twin : twins_) {
      if (twin.sliver.width > 0) has_sliver[sets.set_of(visits_[twin.edge].node)] = true;
    }
    for (const auto& [edge, model, sliver] : twins_) {
      if (!has_sliver[sets.set_of(visits_[edge].node)]) continue;
      models_[edge] = model;
      for (const std::size_t end : {edge, next_[edge], model, next_[model]})
        visits_[end].has_twin = true;
    }
    const auto rank = [&](std::size_t visit) {
      return std::pair(visits_[visit].kind > PlaceKind::corner,
                       is_spline_segment(segment_at(visit)));
    };
    for (std::size_t visit = 0; visit < visits_.size(); ++visit) {
      std::size_t& anchor = anchors_[visits_[visit].node];
      if (has_sliver[sets.set_of(visits_[visit].node)] && may_move(visit) &&
          (anchor == no_place || rank(visit) < rank(anchor)))
        anchor = visit;
    }
  }

  [[nodiscard]] Point target_of(std::size_t visit) const {
    const std::size_t anchor = anchors_[visits_[visit].node];
    return point_at(anchor != no_place && may_move(visit) ? anchor : visit);
  }

  [[nodiscard]] bool moves(std::size_t visit) const {
    return (target_of(visit) - point_at(visit)).norm() > coincident_;
  }

  [[nodiscard]] EdgePieces final_pieces_of(std::size_t edge) const {
    const std::size_t model = models_[edge] == no_place ? edge : models_[edge];
    EdgePieces pieces = pieces_of(model);
    if (moves(model) || moves(next_[model])) {
      const auto place = [&](std::size_t visit, bool at_end) {
        if (moves(visit) || pieces.empty()) return target_of(visit);
        return at_end ? pieces.back().shape.end() : pieces.front().shape.start();
      };
      move_edge_ends(pieces, place(model, false), place(next_[model], true));
    }
    if (visits_[model].node == visits_[edge].node) return pieces;
    std::reverse(pieces.begin(), pieces.end());
    for (EdgePiece& piece : pieces)
      piece = {piece.shape.reversed(), piece.whole, piece.to, piece.from};
    return pieces;
  }

  [[nodiscard]] std::vector<Segment> segments_between(std::size_t first, std::size_t end) const {
    EdgePieces pieces;
    for (std::size_t edge = first; edge < end && next_[edge] != no_place; ++edge) {
      for (const EdgePiece& piece : final_pieces_of(edge)) append_rejoined(pieces, piece);
    }
    std::vector<Segment> segments;
    for (const EdgePiece& piece : pieces) append_welded(segments, {&piece.shape, 1});
    return segments;
  }

  /// Step 5, for the path that has these visits.
  void rebuild(std::size_t first, std::size_t end) {
    bool changes = false;
    for (std::size_t visit = first; visit < end; ++visit) {
      changes = changes || models_[visit] != no_place || moves(visit);
      result_.largest_move =
          std::max(result_.largest_move, (target_of(visit) - point_at(visit)).norm());
    }
    if (!changes || next_[first] == no_place) return;
    Strand path{segments_between(first, end)};
    if (paths_[visits_[first].path].closed && !path.segments.empty()) close_if_long(path, 0);
    if (path.segments == paths_[visits_[first].path].segments) return;
    result_.changes.emplace_back(visits_[first].path, std::move(path.segments));
  }

  std::span<const Strand> paths_;
  double width_;
  double coincident_ = 0;
  double coincident_lines_ = 0;
  std::vector<NodeVisit> visits_;
  std::vector<std::size_t> next_;     ///< For each visit, the next on its path.
  std::vector<std::size_t> anchors_;  ///< For each node, the visit that the others move to.
  std::vector<std::size_t> models_;   ///< For each edge, the one that replaces it.
  std::vector<EdgeTwin> twins_;
  Conflation result_;
};

}  // namespace

Conflation conflate(std::span<const Strand> paths, double width, const NearEdgesTest& is_wanted) {
  return paths.empty() ? Conflation() : Conflator(paths, width).run(is_wanted);
}

Conflation conflate(std::span<const Contour> paths, double width, const NearEdgesTest& is_wanted) {
  std::vector<Strand> strands;
  strands.reserve(paths.size());
  for (const Contour& path : paths) strands.push_back({path.segments(), path.is_closed()});
  return conflate(strands, width, is_wanted);
}

std::vector<std::pair<std::size_t, std::vector<Segment>>> cut_at_ends_of_twins(
    std::span<const Strand> open_paths, double width) {
  if (open_paths.empty()) return {};
  return Conflator(open_paths, width).cut_at_ends();
}

}  // namespace phspline::io::detail
