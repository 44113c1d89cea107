#include "region/boundary.hpp"

#include "curve/joints.hpp"

namespace phspline::detail {

namespace {

/// Moving a segment's end moves the rest of it by up to its length over its chord times as much.
/// Beyond this ratio it is cut in two first.
constexpr double most_length_per_chord = 4;

/// Makes segments of a loop of half-edges.
class LoopBuilder {
 public:
  LoopBuilder(const Arrangement& arrangement, std::span<const Index> labels, double rounding,
              FaceBoundary& boundary)
      : arrangement_(arrangement),
        pieces_(arrangement.pieces()),
        labels_(labels),
        rounding_(rounding),
        boundary_(boundary) {}

  void add(std::span<const HalfEdge> loop) {
    halves_.assign(loop.begin(), loop.end());
    if (arrangement_.has_collapsed_faces()) {
      for (HalfEdge& half : halves_) half = least_coincident(half);
    }
    // Begin where a segment does, so that the parts of each can be joined again.
    auto first = halves_.begin();
    for (HalfEdge before = halves_.back(); continues_segment(before, *first);) before = *first++;
    std::rotate(halves_.begin(), first, halves_.end());

    LabelledChain& chain = boundary_.loops.emplace_back();
    chain.segments.reserve(halves_.size());
    chain.labels.reserve(halves_.size());
    Point start = joint_between(halves_.back(), halves_.front());
    for (std::size_t from = 0, to = 1; from < halves_.size(); from = to++) {
      if (to < halves_.size() && is_whole_segment(halves_[from], halves_[to], start)) {
        const Index segment = segment_of(halves_[from]);
        chain.add(pieces_.segments()[segment], labels_[segment]);
        start = pieces_.segments()[segment].end();
        continue;
      }
      while (to < halves_.size() && continues_segment(halves_[to - 1], halves_[to])) ++to;
      const Point end = joint_between(halves_[to - 1], halves_[to < halves_.size() ? to : 0]);
      add_segment(std::span(halves_).subspan(from, to - from), start, end, chain);
      start = end;
    }
  }

 private:
  [[nodiscard]] Index segment_of(HalfEdge half) const {
    return pieces_.segment_of(arrangement_.edge(half).piece);
  }

  /// The parameter on the input segment at which the half-edge begins.
  [[nodiscard]] double start_parameter(HalfEdge half) const {
    const Edge& edge = arrangement_.edge(half);
    return pieces_.segment_parameter(edge.piece, is_forward(half) ? edge.from : edge.to);
  }

  [[nodiscard]] HalfEdge least_coincident(HalfEdge half) const {
    HalfEdge least = half;
    while (arrangement_.is_collapsed(arrangement_.left_face(twin(half)))) {
      half = arrangement_.next(twin(half));
      if (std::pair(labels_[segment_of(half)], half) < std::pair(labels_[segment_of(least)], least))
        least = half;
    }
    return least;
  }

  [[nodiscard]] bool continues_segment(HalfEdge first, HalfEdge second) const {
    // The last test is for a segment that is a closed path by itself.
    return segment_of(first) == segment_of(second) && arrangement_.follows_input(first, second) &&
           (start_parameter(first) < start_parameter(second)) == is_forward(first);
  }

  /// The usual case, in which a segment of the input is kept as it is: the half-edge is all of it,
  /// the loop has arrived at its very `start`, and the next begins at its very end.
  [[nodiscard]] bool is_whole_segment(HalfEdge half, HalfEdge next, const Point& start) const {
    if (!is_forward(half) || next != half + 2) return false;
    const Index piece = arrangement_.edge(half).piece;
    const Index segment = pieces_.segment_of(piece);
    if (pieces_.next(piece) != arrangement_.edge(next).piece || segment_of(next) == segment ||
        start_parameter(half) != 0 || arrangement_.edge(half).to != 1 || start_parameter(next) != 0)
      return false;
    const Segment& whole = pieces_.segments()[segment];
    return whole.start() == start && whole.end() == pieces_.segments()[segment_of(next)].start();
  }

  /// Where the loop follows the input it keeps the input's own joint, whatever else came near.
  [[nodiscard]] Point joint_between(HalfEdge first, HalfEdge second) const {
    if (!arrangement_.follows_input(first, second))
      return arrangement_.position(arrangement_.origin(second));
    const HalfEdge later = is_forward(first) ? second : twin(first);
    const Segment& segment = pieces_.segments()[segment_of(later)];
    const double t = start_parameter(later);
    return t == 0 ? segment.start() : segment.point(t);
  }

  void add_segment(std::span<const HalfEdge> run, const Point& start, const Point& end,
                   LabelledChain& chain) {
    const Segment& whole = pieces_.segments()[segment_of(run.front())];
    const double from = start_parameter(run.front());
    const double to = start_parameter(twin(run.back()));
    const Index label = labels_[segment_of(run.front())];
    if (from == 0 && to == 1 && whole.start() == start && whole.end() == end)
      return chain.add(whole, label);
    Segment part = from == 0 && to == 1   ? whole
                   : from == 1 && to == 0 ? whole.reversed()
                                          : whole.part(from, to);
    const bool is_untouched =
        std::abs(to - from) == 1 && part.start() == start && part.end() == end;
    if (!is_untouched) {
      const Segment moved = pinned(part, start, end);
      const bool is_exact = end_error(moved) <= std::max(rounding_, rounding_of(moved));
      if (run.size() > 1 && (start == end || !is_exact) &&
          part.length() > most_length_per_chord * (end - start).norm()) {
        const std::size_t middle = run.size() / 2;
        const Point joint = joint_between(run[middle - 1], run[middle]);
        add_segment(run.first(middle), start, joint, chain);
        return add_segment(run.subspan(middle), joint, end, chain);
      }
      boundary_.largest_snap = std::max(
          {boundary_.largest_snap, (part.start() - start).norm(), (part.end() - end).norm()});
      part = is_exact ? moved : part.with_ends(start, end);
    }
    chain.add(part, label);
  }

  const Arrangement& arrangement_;
  const PieceList& pieces_;
  std::span<const Index> labels_;
  double rounding_;
  FaceBoundary& boundary_;
  std::vector<HalfEdge> halves_;
};

bool are_one_line(const Segment& before, const Segment& after) {
  if (!is_line(before) || !is_line(after)) return false;
  const Complex first = to_complex(before.end() - before.start());
  const Complex second = to_complex(after.end() - after.start());
  // The bound is on the angle too, so that a long run of lines cannot drift.
  return dot(first, second) > 0 &&
         std::abs(cross(first, second)) <= smooth_joint_angle * dot(first, second) &&
         std::abs(cross(first, second)) <= 2 * rounding_of(after) * magnitude(first + second);
}

}  // namespace

void for_each_boundary_loop(const Arrangement& arrangement, const std::vector<bool>& is_chosen,
                            const std::function<void(std::span<const HalfEdge>)>& visit) {
  const auto has_chosen_on_right = [&](HalfEdge half) -> bool {
    return is_chosen[arrangement.left_face(arrangement.opposite(half))];
  };
  // Turning through chosen faces only keeps apart two areas that touch at a vertex.
  const auto next_on_boundary = [&](HalfEdge half) {
    half = arrangement.next(half);
    while (has_chosen_on_right(half)) half = arrangement.next(arrangement.opposite(half));
    return half;
  };
  std::vector<std::uint8_t> is_traced(2 * arrangement.edges().size());
  std::vector<HalfEdge> walk;
  walk.reserve(arrangement.edges().size());
  std::vector<Index> places(arrangement.vertex_count(), no_index);  // Of each vertex on the walk.
  for (HalfEdge first = 0; first < is_traced.size(); ++first) {
    const Index face = arrangement.left_face(first);
    if (is_traced[first] != 0 || !is_chosen[face] || arrangement.is_collapsed(face) ||
        has_chosen_on_right(first))
      continue;
    for (HalfEdge half = first; is_traced[half] == 0; half = next_on_boundary(half)) {
      is_traced[half] = 1;
      places[arrangement.origin(half)] = static_cast<Index>(walk.size());
      walk.push_back(half);
      // Coming back to a vertex closes a loop, such as a hole that touches its outline.
      const Index place = places[arrangement.destination(half)];
      if (place == no_index) continue;
      const std::span<const HalfEdge> loop = std::span(walk).subspan(place);
      visit(loop);
      for (const HalfEdge done : loop) places[arrangement.origin(done)] = no_index;
      walk.resize(place);
    }
  }
}

FaceBoundary trace_boundary(const Arrangement& arrangement, const std::vector<bool>& is_chosen,
                            std::span<const Index> labels, double rounding) {
  FaceBoundary boundary;
  LoopBuilder builder(arrangement, labels, rounding, boundary);
  for_each_boundary_loop(arrangement, is_chosen,
                         [&](std::span<const HalfEdge> loop) { builder.add(loop); });
  return boundary;
}

void merge_collinear_lines(LabelledChain& chain, bool closed) {
  std::vector<Segment>& segments = chain.segments;
  const auto merge = [&](std::size_t before, std::size_t after, std::size_t into) {
    chain.labels[into] =
        chain.labels[segments[before].length() < segments[after].length() ? after : before];
    segments[into] = Segment::line(segments[before].start(), segments[after].end());
  };
  std::size_t kept = 0;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    if (kept > 0 && are_one_line(segments[kept - 1], segments[i])) {
      merge(kept - 1, i, kept - 1);
    } else if (kept++ != i) {
      segments[kept - 1] = segments[i];
      chain.labels[kept - 1] = chain.labels[i];
    }
  }
  if (closed && kept > 2 && are_one_line(segments[kept - 1], segments.front())) merge(--kept, 0, 0);
  segments.resize(kept);
  chain.labels.resize(kept);
}

int plain_orientation(std::span<const Segment> loop, double width) {
  // A segment that turns by no more than a right angle is under twice as long as its chord, and
  // adds less area than the square of that. A wider one adds less than the square of its length.
  double most_perimeter = 0;
  double polygon = 0;
  double most_bulge = 0;
  for (const Segment& segment : loop) {
    const Complex chord = to_complex(segment.end() - segment.start());
    polygon += 0.5 * cross(to_complex(segment.start() - loop.front().start()), chord);
    const double size = turns_more_than(segment, 1)
                            ? segment.length()
                            : std::abs(chord.real()) + std::abs(chord.imag());
    most_perimeter += 2 * size;
    most_bulge += is_line(segment) ? 0 : size * size;
  }
  if (!(std::abs(polygon) > most_bulge + 0.5 * width * most_perimeter)) return 0;
  return polygon > 0 ? 1 : -1;
}

bool is_sliver(std::span<const Segment> loop, double width) {
  if (plain_orientation(loop, width) != 0) return false;
  double perimeter = 0;
  double area = 0;
  for (const Segment& segment : loop) {
    perimeter += turns_more_than(segment, 1)
                     ? segment.length()
                     : magnitude(to_complex(segment.end() - segment.start()));
    area += segment.area_term(loop.front().start());
  }
  return std::abs(area) <= 0.5 * width * perimeter;
}

}  // namespace phspline::detail
