// Where a V-bit goes.
//
// With its tip at the depth r / tan α, a cone of the half angle α cuts a disc of radius r out of
// the surface. So it carves a region if its tip follows the medial axis.
//
// 1. Find that axis (medial/skeleton.cpp).
// 2. A limit on the depth is one on the radius. Where the region is wider it gets a flat floor,
//    and the tip goes round that, on the exact offset. Cut the axis where it enters a floor, and
//    tie each end to the offset, which has a corner there.
// 3. With a stepover, clear the floor by further offsets, each tied to the last. The axis is kept
//    there too, since it takes what the offsets leave at their corners and in the middle.
// 4. Fit lines and helices to the branches (helix_fit.cpp), and sort all ways by shape.
//
// Each tie lies within a floor, so the tool may take it at the full depth.

#include "cam/toolpath/carving_network.hpp"

#include <algorithm>
#include <cmath>

#include "cam/toolpath/helix_fit.hpp"
#include "cam/toolpath/options.hpp"
#include "cam/toolpath/pass.hpp"
#include "curve/disjoint_sets.hpp"
#include "curve/number_text.hpp"
#include "phspline/query/nesting.hpp"

namespace phspline::detail {

namespace {

// Shares of the tolerance. The first counts twice towards `carving_share`: once for the edges of
// the axis, and once for the ends that are moved onto a floor's outline. The second is for spurs
// and helices together.
constexpr double axis_share = 0.075;
constexpr double helix_share = carving_share - 2 * axis_share;

class NetworkMaker {
 public:
  NetworkMaker(const Offsetter& region, std::span<const Contour> outlines,
               const ToolpathOptions& options)
      : region_(region),
        options_(options),
        slope_(std::tan(0.5 * options.tool_angle)),
        widest_(depth_limit(options) * slope_),
        slack_(axis_share * options.tolerance),
        axis_(skeleton_of(region, outlines, {options.tolerance, axis_share, helix_share})) {}

  std::vector<CarvingNetwork> make(UncutList& uncut) && {
    std::vector<std::size_t> deep;
    for (std::size_t i = 0; i < axis_.discs.size(); ++i) {
      if (is_deep(i)) deep.push_back(i);
    }
    if (!deep.empty()) add_floors(deep, uncut);
    std::vector<bool> is_tied(axis_.discs.size());
    for (const CarvingNetwork::Way& way : ways_) {
      for (const auto& stop : way.stops) is_tied[stop.second] = true;
    }
    for (Disc& disc : axis_.discs) disc.radius = std::min(disc.radius, widest_);
    for (const std::vector<std::size_t>& branch : branches_of(axis_, is_tied)) {
      for (const auto& piece : fit_helices(axis_, branch, helix_share * options_.tolerance))
        add_way(piece.path, piece.from, piece.to);
    }
    return sorted_by_shape(deep);
  }

 private:
  /// A level offset, whose loops are the ways from `first_way` on.
  struct Ring {
    CurveIndex loops;
    std::size_t first_way;
  };

  /// Such a disc is surely over a floor. A slot that is just as wide as the tool has none.
  [[nodiscard]] bool is_deep(std::size_t disc) const {
    return axis_.discs[disc].radius > widest_ + slack_;
  }

  [[nodiscard]] Point centre(std::size_t disc) const { return to_point(axis_.discs[disc].centre); }

  /// Steps 2 and 3.
  void add_floors(const std::vector<std::size_t>& deep, UncutList& uncut) {
    const std::vector<Contour> offset = region_.offset(-widest_).contours;
    const std::vector<Nesting> nests = nesting(offset);
    const auto floor_of = [&](std::size_t loop) {
      return nests[loop].depth % 2 == 0 ? loop : *nests[loop].parent;
    };
    std::vector<std::optional<std::size_t>> deepest(offset.size());
    const CurveIndex index(offset);
    for (const std::size_t disc : deep) {
      std::optional<std::size_t>& known = deepest[floor_of(index.nearest(centre(disc)).path)];
      if (!known || axis_.discs[disc].radius > axis_.discs[*known].radius) known = disc;
    }
    // A floor without a deep disc is a sliver, which the axis cuts as it passes.
    std::vector<Contour> loops;
    for (std::size_t i = 0; i < offset.size(); ++i) {
      if (deepest[floor_of(i)]) loops.push_back(offset[i]);
      if (deepest[i] && !options_.stepover) warn_of_floor(offset[i], *deepest[i], uncut);
    }
    add_ring(loops);
    for (const std::size_t end : cut_axis()) add_tie(end, rings_.front());
    for (const Contour& loop : loops) {
      if (loop.signed_area() < 0) tie_island(loop);
    }
    if (!options_.stepover) return;
    add_inner_rings();
    for (const std::optional<std::size_t>& disc : deepest) {
      if (!disc) continue;
      const double steps = (axis_.discs[*disc].radius - widest_ - slack_) / *options_.stepover;
      add_tie(*disc, rings_[std::min(static_cast<std::size_t>(steps), rings_.size() - 1)]);
    }
  }

  void warn_of_floor(const Contour& outline, std::size_t deepest, UncutList& uncut) const {
    const Vector size = outline.bounding_box().size();
    uncut.add_whole({centre(deepest), size.maxCoeff()},
                    "the depth is limited to " + to_text(widest_ / slope_, 4) +
                        " mm, which leaves a flat floor at " + to_text(centre(deepest), 6) +
                        " to be cleared, in " + to_text(size.x(), 3) + " by " +
                        to_text(size.y(), 3) + " mm: give a stepover, or use another tool");
  }

  /// Returns the discs at which the axis enters the floors. What is within them is dropped, unless
  /// they are to be cleared.
  std::vector<std::size_t> cut_axis() {
    std::vector<std::size_t> ends;
    std::vector<std::array<std::size_t, 2>> edges;
    for (auto [low, high] : axis_.edges) {
      if (is_deep(low)) std::swap(low, high);
      if (is_deep(high) && !is_deep(low)) {
        const std::size_t end = ends.emplace_back(entry_between(low, high));
        if (end != low) edges.push_back({low, end});
        low = end;
      }
      if (!is_deep(high) || options_.stepover) edges.push_back({low, high});
    }
    axis_.edges = std::move(edges);
    std::sort(ends.begin(), ends.end());
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    return ends;
  }

  /// The floor begins between the two places where an edge reaches the widest radius and where it
  /// gets deep. The first will do if they are so near that the discs there leave no gap.
  std::size_t entry_between(std::size_t shallow, std::size_t deep) {
    const Disc from = axis_.discs[shallow];
    const Disc to = axis_.discs[deep];
    const double length = magnitude(to.centre - from.centre);
    const double growth = to.radius - from.radius;
    const bool is_sharp = slack_ / growth * length <= std::sqrt(widest_ * slack_);
    const double share = (widest_ + (is_sharp ? 0 : slack_) - from.radius) / growth;
    if (share * length <= negligible_length(options_.tolerance)) return shallow;
    return add_node(to_point(from.centre + share * (to.centre - from.centre)));
  }

  void add_inner_rings() {
    for (int step = 1;; ++step) {
      const std::vector<Contour> loops =
          region_.offset(-widest_ - step * *options_.stepover).contours;
      if (loops.empty()) return;
      add_ring(loops);
      const std::size_t first = rings_.back().first_way;
      for (std::size_t i = first; i < first + loops.size(); ++i)
        add_tie(ways_[i].stops.front().second, rings_[rings_.size() - 2]);
    }
  }

  /// What lies straight above the top of an island is an outline of its floor, or a higher island.
  void tie_island(const Contour& island) {
    const double u = furthest_along(island, Vector::UnitY());
    const Point top = island.segment(static_cast<std::size_t>(u)).point(u - std::floor(u));
    const Ring& ring = rings_.front();
    const PathList& list = PathList::of(ring.loops);
    const std::size_t own = ring.loops.nearest(top).path;
    double height = infinity;
    list.index.cast_ray(top, 1, 0, [&](const SegmentIndex::Crossing& crossing) {
      if (list.path_of(crossing.segment) != own) height = std::min(height, crossing.distance);
    });
    if (height == infinity) return;
    const std::size_t from = add_node(top);
    const std::size_t to = add_node(top + Vector(0, height));
    add_tie(from, ring);
    add_tie(to, ring);
    spare_ties_.push_back({from, to});
  }

  /// Offsets have their region on the left, so the wall is on the right, as for climb milling.
  void add_ring(std::vector<Contour> loops) {
    for (Contour& loop : loops) loop = *with_milling({loop}, options_.milling).path;
    rings_.push_back({CurveIndex(loops), ways_.size()});
    for (const Contour& loop : loops) {
      const std::size_t node = add_node(loop.segment(0).start());
      add_way(loop, node, node);
    }
  }

  /// Joins a node to the nearest place on a ring, or to a knot that is as good. A node that is all
  /// but there is moved onto it.
  void add_tie(std::size_t node, const Ring& ring) {
    Nearest foot = ring.loops.nearest(centre(node));
    const Contour& loop = ring.loops.paths()[foot.path];
    const std::size_t index = loop.locate(foot.arc_length).segment;
    const Segment segment = loop.segment(index);
    for (const std::size_t end : {index, index + 1}) {
      const Point knot = end == index ? segment.start() : segment.end();
      if ((knot - foot.point).norm() > 0.5 * slack_) continue;
      foot.point = knot;
      foot.arc_length = loop.knot_arc_lengths()[end];
    }
    const bool is_there = (foot.point - centre(node)).norm() <= slack_;
    const std::size_t stop = is_there ? node : add_node(foot.point);
    axis_.discs[stop].centre = to_complex(foot.point);
    ways_[ring.first_way + foot.path].stops.emplace_back(foot.arc_length, stop);
    if (!is_there) add_line(node, stop);
  }

  std::size_t add_node(const Point& point) {
    axis_.discs.push_back({to_complex(point), widest_});
    axis_.overhangs.push_back(0);
    return axis_.discs.size() - 1;
  }

  void add_line(std::size_t from, std::size_t to) {
    std::optional<Contour> line;
    if (centre(from) != centre(to)) line = Contour({Segment::line(centre(from), centre(to))});
    add_way(line, from, to);
  }

  void add_way(const std::optional<Contour>& path, std::size_t from, std::size_t to) {
    ways_.push_back({path, {{0, from}, {path ? path->length() : 0, to}}});
  }

  /// A disc that is on no way is a shape by itself, unless it is over a floor, or a helix passes
  /// it.
  std::vector<CarvingNetwork> sorted_by_shape(const std::vector<std::size_t>& deep) {
    MergingSets shapes(axis_.discs.size());
    for (const CarvingNetwork::Way& way : ways_) {
      for (const auto& stop : way.stops) shapes.merge(stop.second, way.stops.front().second);
    }
    for (const auto& [from, to] : spare_ties_) {
      if (shapes.set_of(from) != shapes.set_of(to)) add_line(from, to);
      shapes.merge(from, to);
    }
    std::vector<bool> is_node(axis_.discs.size(), true);
    for (const std::size_t disc : deep) is_node[disc] = false;
    for (const auto& [from, to] : axis_.edges) is_node[from] = is_node[to] = false;
    for (const CarvingNetwork::Way& way : ways_) {
      for (const auto& stop : way.stops) is_node[stop.second] = true;
    }

    // A set is known by its lowest member, so that one comes first.
    std::vector<CarvingNetwork> networks;
    std::vector<std::size_t> network_of(axis_.discs.size());
    std::vector<std::size_t> new_indices(axis_.discs.size());
    for (std::size_t i = 0; i < axis_.discs.size(); ++i) {
      if (!is_node[i]) continue;
      network_of[i] = shapes.set_of(i) == i ? networks.size() : network_of[shapes.set_of(i)];
      if (shapes.set_of(i) == i) networks.emplace_back();
      std::vector<CarvingNetwork::Node>& nodes = networks[network_of[i]].nodes;
      new_indices[i] = nodes.size();
      nodes.push_back({centre(i), axis_.discs[i].radius / slope_});
    }
    for (CarvingNetwork::Way& way : ways_) {
      CarvingNetwork& network = networks[network_of[way.stops.front().second]];
      for (auto& stop : way.stops) stop.second = new_indices[stop.second];
      std::sort(way.stops.begin() + 2, way.stops.end());
      std::rotate(way.stops.begin() + 1, way.stops.begin() + 2, way.stops.end());
      network.ways.push_back(std::move(way));
    }
    return networks;
  }

  const Offsetter& region_;
  const ToolpathOptions& options_;
  double slope_;   ///< The radius that the cone gains for each unit of depth.
  double widest_;  ///< The radius at the limit of the depth.
  double slack_;   ///< By which the radii of the axis may be wrong.
  Skeleton axis_;  ///< Its discs are the nodes, those of the floors too.
  std::vector<CarvingNetwork::Way> ways_;  ///< Each has its two ends as its first two stops.
  std::vector<Ring> rings_;
  std::vector<std::array<std::size_t, 2>> spare_ties_;  ///< For what is not joined otherwise.
};

}  // namespace

double depth_limit(const ToolpathOptions& options) {
  const double cone_height = 0.5 * options.tool_diameter / std::tan(0.5 * options.tool_angle);
  return std::min(options.depth > 0 ? options.depth : infinity,
                  cone_height > 0 ? cone_height : infinity);
}

std::vector<CarvingNetwork> carving_networks(const Offsetter& region,
                                             std::span<const Contour> outlines,
                                             const ToolpathOptions& options, UncutList& uncut) {
  for (const Contour& outline : outlines) {
    require(outline.bounding_box().size().minCoeff() / options.stepover.value_or(infinity) <
                most_passes,
            "the stepover is too small for a floor of this size");
  }
  return NetworkMaker(region, outlines, options).make(uncut);
}

}  // namespace phspline::detail
