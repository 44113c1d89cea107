// The arrangement of a set of curves is the planar graph that they draw: vertices where they meet,
// edges between vertices, and faces between edges. Fill rules, booleans, clipping and the trimming
// of offsets are each a choice of faces in it.
//
//  1. Cut the segments into pieces that turn one way, by at most a right angle (pieces.cpp).
//  2. Find the sites: where two pieces cross or touch, or one ends near another (sites.cpp).
//  3. Put a disc round each site. Grow and merge the discs until each has an empty ring round it:
//     every piece either enters a disc or stays well clear of it. The discs are the vertices, and a
//     piece is cut at each disc that it enters (vertices.cpp).
//  4. Sort the edges round each vertex, comparing any two only where they are clearly apart. Edges
//     with the same two vertices that are nowhere apart coincide (edge_order.cpp).
//  5. Trace the faces: on arriving at a vertex, leave it by the next edge clockwise.
//  6. The caller says which faces are inside, by winding numbers (winding.cpp) or otherwise.
//  7. Collect the edges that have the inside on one side only, as closed loops (boundary.cpp).
//
// Why it is consistent. No curve is moved between the search in step 2 and the tracing in step 7,
// so no new crossing can arise. Outside the discs the edges are disjoint curves, and shrinking
// disjoint discs to points keeps a drawing planar. Rounding could only mislead us about two things
// that are within the tolerance of each other, and the empty rings see to it that no decision rests
// on such a pair: both are cut at the same vertices, and are ordered either where they have parted
// or once for both of their ends. The boundary of any set of faces enters each vertex as often as
// it leaves, so the loops always close. Euler's formula is checked all the same, since a crossing
// that step 2 missed would break it.
//
// The price is that an edge's end moves to its vertex by up to the disc's radius. That is rounding
// at a plain crossing, and a few tolerances for each further curve that all but passes through it.
// Two curves that are that near at two vertices, and in between, become one there. The loops of
// step 7 may therefore overlap by as much as their ends have moved.
//
// Lengths are in units of the tolerance of `PieceList`, and must rise in this order: 1 is a
// contact, 1.5 is `coincident_gap`, 2 is how far pieces can cross unnoticed, 3 is `clearly_apart`,
// and 4 is `vertex_clearance`.
//
// Keeping vertices apart from each other and from edges is the "data normalization" of V. J.
// Milenkovic, "Verifiable implementations of geometric algorithms using finite precision
// arithmetic", Artificial Intelligence 37 (1988). Routing every edge through each small cell that
// it meets is the snap rounding of J. D. Hobby, "Practical segment intersection with finite
// precision output", Computational Geometry 13 (1999). Both are for straight lines. The growing
// discs, and the ordering of curves, are our own.

#include "region/arrangement.hpp"

#include <numeric>

#include "curve/number_text.hpp"
#include "phspline/region/region.hpp"
#include "region/edge_order.hpp"

namespace phspline {

StitchError::StitchError(const Point& position)
    : InternalError("the pieces of the outline do not fit together near " +
                    detail::to_text(position)),
      position_(position) {}

namespace detail {

Arrangement::Arrangement(const PieceList& pieces, VertexSet vertices)
    : pieces_(pieces), positions_(std::move(vertices.positions)) {
  make_edges(vertices);
  trace_faces(link_half_edges(vertices.largest_radius));
  find_components();
  check_planarity();
}

void Arrangement::make_edges(const VertexSet& vertices) {
  edges_.reserve(pieces_.size() + vertices.cuts.size());
  first_edges_.reserve(pieces_.size() + 1);
  auto cut = vertices.cuts.begin();
  for (Index piece = 0; piece < pieces_.size(); ++piece) {
    first_edges_.push_back(static_cast<Index>(edges_.size()));
    PieceCut last{piece, vertices.starts[piece], 0};
    const auto advance = [&](const PieceCut& to) {
      if (to.vertex == last.vertex) return;
      edges_.push_back({piece, last.vertex, to.vertex, last.parameter, to.parameter});
      last = to;
    };
    for (; cut != vertices.cuts.end() && cut->piece == piece; ++cut) advance(*cut);
    advance({piece, vertices.ends[piece], 1});
  }
  first_edges_.push_back(static_cast<Index>(edges_.size()));
}

/// Returns the half-edges that coincide with their neighbour on the left.
std::vector<HalfEdge> Arrangement::link_half_edges(double largest_radius) {
  const auto count = static_cast<Index>(2 * edges_.size());
  vertex_starts_.assign(positions_.size() + 1, 0);
  for (HalfEdge half = 0; half < count; ++half) ++vertex_starts_[origin(half)];
  std::partial_sum(vertex_starts_.begin(), vertex_starts_.end(), vertex_starts_.begin());
  leaving_.resize(count);
  for (HalfEdge half = 0; half < count; ++half) leaving_[--vertex_starts_[origin(half)]] = half;

  EdgeSorter sorter(*this, largest_radius);
  next_.resize(count);
  for (Index vertex = 0; vertex < vertex_count(); ++vertex) {
    const std::span<HalfEdge> fan = std::span(leaving_).subspan(
        vertex_starts_[vertex], vertex_starts_[vertex + 1] - vertex_starts_[vertex]);
    if (fan.size() > 2 || (fan.size() == 2 && destination(fan[0]) == destination(fan[1])))
      sorter.sort(fan);
    for (std::size_t i = 0; i < fan.size(); ++i)
      next_[twin(fan[i])] = fan[(i == 0 ? fan.size() : i) - 1];
  }
  return std::move(sorter).take_coincident();
}

void Arrangement::trace_faces(std::span<const HalfEdge> beside_collapsed) {
  left_faces_.assign(next_.size(), no_index);
  cycles_.reserve(next_.size());
  face_starts_.push_back(0);
  for (HalfEdge first = 0; first < next_.size(); ++first) {
    if (left_faces_[first] != no_index) continue;
    const Index face = face_count();
    for (HalfEdge half = first; left_faces_[half] == no_index; half = next_[half]) {
      left_faces_[half] = face;
      cycles_.push_back(half);
    }
    face_starts_.push_back(static_cast<Index>(cycles_.size()));
  }
  is_collapsed_.resize(face_count());
  for (const HalfEdge half : beside_collapsed) {
    if (cycle(left_face(half)).size() != 2) continue;
    is_collapsed_[left_face(half)] = 1;
    has_collapsed_faces_ = true;
  }
}

void Arrangement::find_components() {
  components_.assign(face_count(), no_index);
  std::vector<Index> waiting;
  for (Index first = 0; first < face_count(); ++first) {
    if (components_[first] != no_index) continue;
    components_[first] = component_count_;
    waiting.push_back(first);
    while (!waiting.empty()) {
      const Index face = waiting.back();
      waiting.pop_back();
      for (const HalfEdge half : cycle(face)) {
        const Index neighbour = left_face(twin(half));
        if (components_[neighbour] != no_index) continue;
        components_[neighbour] = component_count_;
        waiting.push_back(neighbour);
      }
    }
    ++component_count_;
  }
}

/// A connected graph is drawn in the plane just if vertices - edges + faces = 2. This counts each
/// term twice, since it meets the edges as half-edges.
void Arrangement::check_planarity() const {
  std::vector<std::ptrdiff_t> sums(component_count_);
  for (Index face = 0; face < face_count(); ++face)
    sums[component(face)] += 2 - std::ssize(cycle(face));
  for (Index vertex = 0; vertex < vertex_count(); ++vertex) {
    if (vertex_starts_[vertex] < vertex_starts_[vertex + 1])
      sums[component(left_face(leaving_[vertex_starts_[vertex]]))] += 2;
  }
  for (Index face = 0; face < face_count(); ++face) {
    if (sums[component(face)] != 4) throw StitchError(position(origin(cycle(face).front())));
  }
}

std::vector<Point> Arrangement::junctions() const {
  std::vector<Point> found;
  std::vector<bool> is_listed(vertex_count());
  for (HalfEdge half = 0; half < next_.size(); ++half) {
    const Index vertex = origin(half);
    if (!is_junction(vertex) || is_listed[vertex]) continue;
    is_listed[vertex] = true;
    found.push_back(position(vertex));
  }
  return found;
}

bool Arrangement::follows_input(HalfEdge first, HalfEdge second) const {
  if (is_forward(first) != is_forward(second)) return false;
  const Index earlier = (is_forward(first) ? first : second) / 2;
  const Index later = (is_forward(first) ? second : first) / 2;
  Index piece = edges_[earlier].piece;
  if (earlier + 1 < first_edges_[piece + 1]) return later == earlier + 1;
  do {
    piece = pieces_.next(piece);
  } while (piece != no_index && first_edges_[piece] == first_edges_[piece + 1]);
  return piece != no_index && later == first_edges_[piece];
}

}  // namespace detail

}  // namespace phspline
