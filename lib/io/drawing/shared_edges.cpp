// Telling an edge that two parts share from an edge that is drawn twice by mistake.
//
// 1. Sort the ends round each node by direction. Always taking the next edge clockwise then walks
//    round a face of the drawing: counter-clockwise if the face is bounded.
// 2. An edge is shared if it has bounded faces on both sides, and is drawn more often than some
//    other edge of its connected component. In a drawing that is doubled throughout, none is.
// 3. The faces beside shared edges are parts, provided that this explains the whole component: no
//    edge is needed more often than it is drawn, and the edges that are left still form rings.
//
// The method is our own. Edges that cross away from their ends make step 1 find closed walks that
// are no faces; step 3 then still leaves nothing open that was closed.

#include <algorithm>

#include "curve/disjoint_sets.hpp"
#include "io/drawing/strand_graph.hpp"

namespace phspline::io::detail {

namespace {

struct DrawnFace {
  std::vector<std::size_t> ends{};
  double area = 0;
  bool is_part = false;
};

/// Sorts the ends of one node counter-clockwise. Tangents cannot tell a fillet from the line that
/// it touches, so each direction is that of a chord, of the same arc length on every edge.
void sort_round_node(const std::vector<StrandEdge>& edges, std::span<std::size_t> ends) {
  const auto outwards = [&](std::size_t end) {
    const std::vector<Segment>& segments = edges[end / 2].segments;
    return end % 2 == 0 ? segments.front() : segments.back().reversed();
  };
  double reach = std::numeric_limits<double>::infinity();
  for (const std::size_t end : ends) reach = std::min(reach, 0.5 * outwards(end).length());
  std::vector<std::pair<double, std::size_t>> angles;
  for (const std::size_t end : ends) {
    const Segment segment = outwards(end);
    const Vector chord = segment.point(segment.parameter_at(reach)) - segment.start();
    angles.emplace_back(std::atan2(chord.y(), chord.x()), end);
  }
  std::sort(angles.begin(), angles.end());
  for (std::size_t i = 0; i < ends.size(); ++i) ends[i] = angles[i].second;
}

/// For each end, the next one clockwise round its node.
std::vector<std::size_t> next_clockwise(const std::vector<StrandEdge>& edges,
                                        std::vector<std::size_t> ends,
                                        const std::vector<std::size_t>& nodes) {
  std::vector<std::size_t> next(nodes.size(), no_end);
  for (auto first = ends.begin(); first != ends.end();) {
    const auto last = std::find_if(first, ends.end(),
                                   [&](std::size_t end) { return nodes[end] != nodes[*first]; });
    sort_round_node(edges, {first, last});
    for (auto end = first; end != last; ++end) next[*end] = *((end == first ? last : end) - 1);
    first = last;
  }
  return next;
}

/// `face_of` gets, for each end, the face to the left of whoever enters the edge by it.
std::vector<DrawnFace> trace_faces(const std::vector<StrandEdge>& edges,
                                   const std::vector<std::size_t>& ends,
                                   const std::vector<std::size_t>& next,
                                   std::vector<std::size_t>& face_of) {
  std::vector<DrawnFace> faces;
  for (const std::size_t first : ends) {
    if (face_of[first] != no_end) continue;
    DrawnFace& face = faces.emplace_back();
    const Point origin = point_of_end(edges, first);
    for (std::size_t end = first; face_of[end] == no_end; end = next[end ^ 1U]) {
      face_of[end] = faces.size() - 1;
      face.ends.push_back(end);
      for (const Segment& segment : edges[end / 2].segments)
        face.area += (end % 2 == 0 ? 1 : -1) * segment.area_term(origin);
    }
  }
  return faces;
}

}  // namespace

std::vector<std::vector<std::size_t>> parts_that_share_edges(
    const std::vector<StrandEdge>& edges, const std::vector<std::size_t>& ends,
    const std::vector<std::size_t>& nodes) {
  const auto is_repeated = [&](std::size_t end) { return edges[end / 2].copies > 1; };
  if (std::none_of(ends.begin(), ends.end(), is_repeated)) return {};
  std::vector<std::size_t> face_of(nodes.size(), no_end);
  std::vector<DrawnFace> faces =
      trace_faces(edges, ends, next_clockwise(edges, ends, nodes), face_of);

  phspline::detail::MergingSets components(nodes.size());
  for (const std::size_t end : ends) components.merge(nodes[end], nodes[end ^ 1U]);
  const auto component_of = [&](std::size_t end) { return components.set_of(nodes[end]); };
  std::vector<std::size_t> fewest_copies(nodes.size(), no_end);
  for (const std::size_t end : ends) {
    std::size_t& fewest = fewest_copies[component_of(end)];
    fewest = std::min(fewest, edges[end / 2].copies);
  }
  for (const std::size_t end : ends) {
    DrawnFace& left = faces[face_of[end]];
    const DrawnFace& right = faces[face_of[end ^ 1U]];
    if (&left != &right && left.area > 0 && right.area > 0 &&
        edges[end / 2].copies > fewest_copies[component_of(end)])
      left.is_part = true;
  }

  std::vector<bool> is_unexplained(nodes.size());
  std::vector<std::size_t> ends_left(nodes.size());
  for (const std::size_t end : ends) {
    const std::size_t uses =
        (faces[face_of[end]].is_part ? 1U : 0U) + (faces[face_of[end ^ 1U]].is_part ? 1U : 0U);
    if (uses > edges[end / 2].copies) is_unexplained[component_of(end)] = true;
    if (uses == 0) ++ends_left[nodes[end]];
  }
  for (const std::size_t end : ends) {
    if (ends_left[nodes[end]] % 2 == 1) is_unexplained[component_of(end)] = true;
  }
  std::vector<std::vector<std::size_t>> parts;
  for (DrawnFace& face : faces) {
    if (face.is_part && !is_unexplained[component_of(face.ends.front())])
      parts.push_back(std::move(face.ends));
  }
  return parts;
}

}  // namespace phspline::io::detail
