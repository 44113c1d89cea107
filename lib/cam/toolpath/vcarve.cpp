// The moves of a V-carving.
//
// Each shape is a network of ways (carving_network.cpp), and is cut on one walk (route.cpp). If it
// is deeper than one pass, that walk comes last, so that it leaves all of the finished wall. Before
// it, one walk at each level takes just the ways that are deeper still, no deeper than the level.
// Each begins where the last has ended, and gets about on the shallower ways.

#include "cam/toolpath/vcarve.hpp"

#include <algorithm>
#include <cmath>

#include "cam/toolpath/options.hpp"
#include "cam/toolpath/order.hpp"
#include "cam/toolpath/route.hpp"

namespace phspline::detail {

namespace {

/// A plunge is about so many times slower than a rapid, at usual feeds.
constexpr double plunge_cost = 15;

class ShapeCarver {
 public:
  ShapeCarver(CarvingNetwork& network, const ToolpathOptions& options, MoveBuilder& builder)
      : nodes_(network.nodes),
        ways_(network.ways),
        options_(options),
        builder_(builder),
        negligible_(negligible_length(options.tolerance)) {}

  void carve() && {
    double deepest = 0;
    for (const CarvingNetwork::Node& node : nodes_) deepest = std::max(deepest, node.depth);
    require(!options_.pass_depth || deepest < most_passes * *options_.pass_depth,
            "the depth of a pass is too small for a shape of this size");
    const std::vector<double> levels = levels_down_to(deepest, options_);
    if (ways_.empty()) return builder_.drill(nodes_.front().point, levels);
    for (const double z : levels) cut_level(-z, z == levels.back());
  }

 private:
  /// The part of a way that begins at one of its stops.
  struct Leg {
    std::size_t way;
    std::size_t stop;
  };

  void cut_level(double level, bool is_last) {
    std::vector<RouteEdge> edges;
    std::vector<Leg> legs;
    for (std::size_t way = 0; way < ways_.size(); ++way) {
      auto& stops = ways_[way].stops;
      for (std::size_t i = 0; i + 1 < stops.size(); ++i) {
        if (!is_last) add_stop_at(level, ways_[way], i);
        const std::array ends{stops[i].second, stops[i + 1].second};
        const bool is_deeper = nodes_[ends[0]].depth + nodes_[ends[1]].depth > 2 * level;
        edges.push_back({ends, stops[i + 1].first - stops[i].first, is_last || is_deeper});
        legs.push_back({way, i});
      }
    }
    std::vector<double> costs;
    for (const CarvingNetwork::Node& node : nodes_)
      costs.push_back((node.point - builder_.position()).norm() + plunge_cost * node.depth);
    const std::vector<RouteStep> steps = plan_route(edges, costs, node_);

    const auto z_at = [&](std::size_t node) { return -std::min(nodes_[node].depth, level); };
    for (std::size_t first = 0, last = 0; first < steps.size(); first = ++last) {
      // Steps that go on along one way, on one side of the level, make one move.
      const RouteStep& step = steps[first];
      const auto goes_on = [&](const RouteStep& before, const RouteStep& next) {
        return next.is_reversed == step.is_reversed && legs[next.edge].way == legs[step.edge].way &&
               next.edge == (step.is_reversed ? before.edge - 1 : before.edge + 1) &&
               edges[next.edge].is_required == edges[step.edge].is_required;
      };
      while (last + 1 < steps.size() && goes_on(steps[last], steps[last + 1])) ++last;
      const CarvingNetwork::Way& way = ways_[legs[step.edge].way];
      const auto [from, start] = way.stops[legs[step.edge].stop + (step.is_reversed ? 1 : 0)];
      const auto [to, end] = way.stops[legs[steps[last].edge].stop + (step.is_reversed ? 0 : 1)];
      if (!node_) builder_.go_over(nodes_[start].point);
      if (first == 0) builder_.plunge(z_at(start));
      node_ = end;
      if (std::abs(to - from) <= negligible_) continue;
      const Contour part = std::abs(to - from) == way.path->length()
                               ? *way.path
                               : way.path->part(std::min(from, to), std::max(from, to));
      builder_.feed_along(MoveKind::cut, step.is_reversed ? part.reversed() : part, z_at(end));
    }
  }

  /// Adds a stop after stop i, if the way passes the level before the next.
  void add_stop_at(double level, CarvingNetwork::Way& way, std::size_t i) {
    const auto [from, start] = way.stops[i];
    const auto [to, end] = way.stops[i + 1];
    const double share = (level - nodes_[start].depth) / (nodes_[end].depth - nodes_[start].depth);
    const double s = from + share * (to - from);
    if (!(s > from + negligible_ && s < to - negligible_)) return;
    way.stops.insert(way.stops.begin() + static_cast<std::ptrdiff_t>(i) + 1, {s, nodes_.size()});
    nodes_.push_back({way.path->point_at(s), level});
  }

  std::vector<CarvingNetwork::Node>& nodes_;
  std::vector<CarvingNetwork::Way>& ways_;
  const ToolpathOptions& options_;
  MoveBuilder& builder_;
  double negligible_;
  std::optional<std::size_t> node_;  ///< Where the tool is, once it is in the shape.
};

}  // namespace

void carve_shapes(std::vector<CarvingNetwork> shapes, const ToolpathOptions& options,
                  MoveBuilder& builder) {
  std::vector<Pass> places;
  for (const CarvingNetwork& shape : shapes) {
    Box box;
    for (const CarvingNetwork::Node& node : shape.nodes) box.extend(node.point);
    places.push_back({.point = box.centre()});
  }
  visit_nearest_first(places, {}, builder.position(),
                      [&](std::size_t i) { ShapeCarver(shapes[i], options, builder).carve(); });
}

}  // namespace phspline::detail
