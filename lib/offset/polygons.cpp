// Valid polygons from closed paths.
//
// A boolean's outlines may cross by a rounding where they touch, since each keeps its own points.
// The OGC allows no such thing: rings that touch must have the very same vertex there. So the
// flattened paths are put into an arrangement, and the rings are made of its vertices alone. That
// moves edges a little, so it is repeated until they stay, as in iterated snap rounding.

#include "phspline/offset/polygons.hpp"

#include "offset/flat_region.hpp"
#include "phspline/query/flatten.hpp"
#include "region/overlay.hpp"

namespace phspline {

using namespace detail;

namespace {

/// Each round only merges vertices. The second changes next to nothing, and this bounds the rest.
constexpr int most_snapping_rounds = 5;

std::vector<LabelledChain> flattened_rings(std::span<const Contour> paths, double tolerance,
                                           PathScale& scale) {
  std::vector<LabelledChain> rings;
  for (const Contour& path : paths) {
    if (!path.is_closed()) throw InvalidArgument("an open path encloses no region");
    // A ring of so few segments could flatten to no area at all, so it gets a finer tolerance.
    constexpr std::size_t few_segments = 4;
    constexpr double fine_share_of_length = 0.005;
    const double fine = std::max(fine_share_of_length * path.length(), 2 * path.rounding());
    const Contour ring = Contour::polyline(
        flatten(path, path.segment_count() < few_segments ? std::min(tolerance, fine) : tolerance),
        true);
    scale.include({&ring, 1});
    rings.push_back({ring.segments(),
                     std::vector<Index>(ring.segment_count(), static_cast<Index>(rings.size()))});
  }
  return rings;
}

/// Replaces the rings by the boundary of what they enclose. Returns whether any edge has moved.
bool snap_rings(std::vector<LabelledChain>& rings, double tolerance) {
  SegmentChains chains;
  std::vector<Index> labels;
  for (const LabelledChain& ring : rings) {
    chains.append(ring.segments, true);
    labels.insert(labels.end(), ring.labels.begin(), ring.labels.end());
  }
  const PieceList pieces(std::move(chains), tolerance);
  const Arrangement arrangement(pieces);
  const std::vector<bool> is_inside = classify_by_winding(
      arrangement, std::vector<Index>(labels.size()),
      [](Index /*region*/, int winding) { return winding % 2 != 0; },
      [](std::span<const Index> covering) { return !covering.empty(); });
  rings.clear();
  bool has_moved = false;
  for_each_boundary_loop(arrangement, is_inside, [&](std::span<const HalfEdge> loop) {
    LabelledChain& ring = rings.emplace_back();
    // A ring that is turned round keeps its first point.
    const std::size_t first = is_forward(loop.front()) ? 0 : 1;
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const HalfEdge half = loop[(first + i) % loop.size()];
      const Point& start = arrangement.position(arrangement.origin(half));
      const Point& end = arrangement.position(arrangement.destination(half));
      const Index piece = arrangement.edge(half).piece;
      has_moved = has_moved || pieces[piece].start() != (is_forward(half) ? start : end) ||
                  pieces[piece].end() != (is_forward(half) ? end : start);
      if (start != end) ring.add(Segment::line(start, end), labels[pieces.segment_of(piece)]);
    }
    if (ring.segments.size() < 3) rings.pop_back();
  });
  return has_moved;
}

}  // namespace

std::vector<SourcedPolygon> detail::flatten_with_sources(std::span<const Contour> paths,
                                                         double tolerance) {
  PathScale scale;
  std::vector<LabelledChain> rings = flattened_rings(paths, tolerance, scale);
  for (int round = 0; round < most_snapping_rounds && !rings.empty(); ++round) {
    if (!snap_rings(rings, region_tolerance(scale))) break;
  }
  const NestedLoops nested = nest_loops(rings, scale);
  std::vector<SourcedPolygon> polygons(rings.size());
  for (std::size_t i = 0; i < rings.size(); ++i) {
    if (nested.is_dropped[i]) continue;
    std::vector<Point> points{rings[i].segments.front().start()};
    for (const Segment& edge : rings[i].segments) points.push_back(edge.end());
    if (nested.nests[i].depth % 2 == 1) {
      polygons[*nested.nests[i].parent].polygon.holes.push_back(std::move(points));
    } else {
      polygons[i].polygon.outer = std::move(points);
      polygons[i].path = rings[i].labels.front();
    }
  }
  std::erase_if(polygons, [](const SourcedPolygon& one) { return one.polygon.outer.empty(); });
  return polygons;
}

std::vector<Polygon> flatten_region(std::span<const Contour> paths, double tolerance) {
  std::vector<Polygon> polygons;
  for (SourcedPolygon& one : flatten_with_sources(paths, tolerance))
    polygons.push_back(std::move(one.polygon));
  return polygons;
}

}  // namespace phspline
