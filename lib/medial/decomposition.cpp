// The medial axis, by domain decomposition.
//
// The chord between two points at which a largest disc touches the boundary cuts the region into
// two faces, and the medial axis of each depends on its own part of the boundary alone (H. I. Choi,
// S. W. Choi and H. P. Moon, "Mathematical theory of medial axis transform", Pacific Journal of
// Mathematics 181, 1997). A face is a ring of sides, which are stretches of the boundary, with a
// disc between each two. So how the branches join follows from the order of the contacts along the
// boundary, and never from comparing nearby points.
//
// 1. Join each hole to another loop by a disc, which leaves faces without holes.
// 2. A face of one side is the end of a branch. Cut it where the side is furthest from its disc, if
//    that is a corner, or beyond the tolerance.
// 3. A face of two sides is an edge. It is done if both follow the convex hull of its two discs.
//    Otherwise halve a side that does not. This test is exact, so no sample can miss a detail.
// 4. A face of more sides has branching points. Look for a disc that touches three sides in a row,
//    by Newton's method, and cut two edges off with it. If there is none, halve the middle side.

#include "medial/decomposition.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <optional>

#include "curve/number_text.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

/// Sides are halved, and holes joined, off any symmetry that a drawing may have. So a disc touches
/// just twice, unless it fills an arc.
constexpr double uneven_half = 0.4812118251;
constexpr double uneven_angle = 1;

/// A joint whose normals differ by less than this is smooth. It needs no disc of its own, since it
/// stands out of one by under 2e-7 of the radius, and shrinking then finds a small enough one.
constexpr double least_corner_turn = 1e-3;

/// Each step of Newton's method measures all of three sides, so they are first cut to this many
/// segments. It converges quadratically, or else there is no solution nearby.
constexpr double longest_junction_side = 4;
constexpr int most_junction_steps = 8;

/// The cosine between a normal and the way to a disc's centre is 1 where the disc touches. On a
/// tight bend the distance alone cannot tell that. This allows for an angle of 1.4e-4.
constexpr double least_facing = 1 - 1e-8;

class Decomposition {
 public:
  Decomposition(std::span<const Contour> loops, double inset, double tolerance)
      : boundary_(loops), inset_(inset), tolerance_(tolerance) {}

  DiscGraph run() && {
    join_loops();
    for (; !queue_.empty(); queue_.pop_front()) {
      const std::size_t side = queue_.front();
      sides_[side].is_queued = false;
      if (sides_[side].is_done) continue;
      const std::size_t next = sides_[side].next;
      if (next == side) {
        refine_end(side);
      } else if (sides_[next].next == side) {
        refine_edge(side, next);
      } else {
        refine_junction(side);
      }
    }
    for (const Side& side : sides_) {
      if (!side.is_done) fail_at(graph_.discs[side.disc].centre);
    }
    for (Disc& disc : graph_.discs) disc.radius += inset_;
    for (const auto& [disc, corner] : corners_) graph_.discs[disc] = {corner, 0};
    return std::move(graph_);
  }

 private:
  struct Side : LoopStretch {
    std::size_t disc = 0;  ///< The one at its end, whose chord leads to the next side.
    std::size_t previous = 0;
    std::size_t next = 0;
    bool is_queued = false;
    bool is_done = false;
  };

  struct Contact {
    std::size_t side;
    double u;
  };

  /// Step 1. The disc at the top of a hole touches a loop that reaches higher, so these chords form
  /// trees. An outline without holes is cut anywhere.
  void join_loops() {
    const std::span<const Contour> loops = boundary_.loops();
    std::vector<std::vector<std::size_t>> sides_of(loops.size());
    const auto open = [&](const LoopPlace& place, std::size_t disc) {
      std::vector<std::size_t>& sides = sides_of[place.loop];
      for (const std::size_t side : sides) {
        const std::optional<Contact> contact = contact_on(side, place);
        if (!contact) continue;
        sides.push_back(cut(*contact, disc));
        return contact->side;
      }
      const std::size_t side = sides.emplace_back(sides_.size());
      sides_.push_back(
          {{place.loop, place.u, place.u + boundary_.lap(place.loop)}, disc, side, side});
      enqueue(side);
      return side;
    };
    for (std::size_t loop = 0; loop < loops.size(); ++loop) {
      if (loops[loop].signed_area() > 0) continue;
      const LoopPlace top{loop,
                          furthest_along(loops[loop], to_point(std::polar(1.0, uneven_angle)))};
      const auto [disc, mate] = boundary_.largest_disc(top, top);
      if (mate.loop == loop) fail_at(disc.centre);
      const std::size_t index = add(disc);
      const std::size_t first = open(top, index);
      swap_next(first, open(mate, index));
    }
    for (std::size_t loop = 0; loop < loops.size(); ++loop) {
      if (!sides_of[loop].empty()) continue;
      const LoopPlace place{loop, uneven_half};
      const auto [disc, mate] = boundary_.largest_disc(place, place);
      if (mate.loop != loop) fail_at(disc.centre);
      const std::size_t side = open(place, add(disc));
      open(mate, sides_[side].disc);
      swap_next(side, sides_[side].next);
    }
  }

  /// Step 2.
  void refine_end(std::size_t side) {
    const Disc disc = graph_.discs[sides_[side].disc];
    const BoundaryPoint tip = boundary_.furthest(sides_[side], disc.centre);
    const LoopPlace place{sides_[side].loop, tip.u};
    if (tip.u == std::floor(tip.u) && tip.u > sides_[side].from && tip.u < sides_[side].to) {
      const Complex before = boundary_.normal_before(place);
      const Complex after = boundary_.at(place).normal;
      if (magnitude(after - before) > least_corner_turn) {
        // The region's own corner is that of the loop, mitred. At a cusp that would be far off.
        const Complex mitre = 2 * inset_ / std::norm(before + after) * (before + after);
        if (magnitude(mitre) <= tolerance_)
          corners_.emplace_back(graph_.discs.size(), tip.point - mitre);
        return add_chord({side, tip.u}, {side, tip.u}, {tip.point, 0});
      }
    }
    sides_[side].is_done = magnitude(tip.point - disc.centre) <= disc.radius + tolerance_;
    if (!sides_[side].is_done) split({side, tip.u});
  }

  /// Step 3.
  void refine_edge(std::size_t first, std::size_t second) {
    for (const std::size_t side : {first, second}) {
      if (follows_its_discs(side, tolerance_)) continue;
      // A point is on both discs, which the other side can bring together.
      return halve(is_point(side) ? sides_[side].next : side);
    }
    graph_.edges.push_back({sides_[first].disc, sides_[second].disc});
    sides_[first].is_done = sides_[second].is_done = true;
  }

  /// Whether the side is too short to be halved.
  [[nodiscard]] bool is_point(std::size_t index) const {
    const Side& side = sides_[index];
    return side.to - side.from <= 8 * epsilon * side.to;
  }

  [[nodiscard]] bool follows_its_discs(std::size_t index, double tolerance) const {
    const Side& side = sides_[index];
    return boundary_.follows_hull(side, graph_.discs[sides_[side.previous].disc],
                                  graph_.discs[side.disc], tolerance);
  }

  /// Step 4.
  void refine_junction(std::size_t side) {
    const std::array three{sides_[side].previous, side, sides_[side].next};
    std::array<double, 3> feet{sides_[three[0]].to, sides_[side].from, sides_[three[2]].from};
    const Disc first = graph_.discs[sides_[three[0]].disc];
    const Disc last = graph_.discs[sides_[side].disc];
    const bool is_growing = first.radius < last.radius;
    std::optional<Disc> disc = is_growing ? last : first;
    // If one disc holds the other, it is the one, and Newton's method may well be singular. But a
    // side that leaves it may go round a hole, to the far side of the chord that joined it.
    const double same = std::max(4 * boundary_.disc_error(), is_point(side) ? tolerance_ / 4 : 0);
    if (overhang(is_growing ? first : last, *disc) > same || !follows_its_discs(side, same)) {
      for (const std::size_t other : three) {
        if (sides_[other].to - sides_[other].from <= longest_junction_side) continue;
        enqueue(side);
        return halve(other);
      }
      disc = disc_touching(three, feet);
    }
    if (!disc) {
      if (!is_point(side)) halve(side);
      return;
    }
    const std::size_t index = add(*disc);
    for (std::size_t i = 0; i < 3; ++i) cut({three[i], feet[i]}, index);
    swap_next(three[0], three[1]);
    swap_next(three[0], three[2]);
  }

  /// Each step finds the disc that touches the tangents at the feet, and then moves the feet.
  std::optional<Disc> disc_touching(const std::array<std::size_t, 3>& three,
                                    std::array<double, 3>& places) const {
    std::array<BoundaryPoint, 3> feet;
    for (std::size_t i = 0; i < 3; ++i) feet[i] = boundary_.at(sides_[three[i]].at(uneven_half));
    for (int step = 0; step < most_junction_steps; ++step) {
      const Complex first = feet[0].normal - feet[1].normal;
      const Complex last = feet[2].normal - feet[1].normal;
      const Complex shift = left_of(dot(feet[2].point - feet[1].point, feet[2].normal) * first -
                                    dot(feet[0].point - feet[1].point, feet[0].normal) * last) /
                            cross(first, last);
      const Disc disc{feet[1].point + shift, dot(shift, feet[1].normal)};
      if (!(std::norm(shift) < infinity)) break;
      bool touches = true;
      for (std::size_t i = 0; i < 3; ++i) {
        feet[i] = boundary_.nearest(sides_[three[i]], disc.centre);
        places[i] = feet[i].u;
        const Complex away = disc.centre - feet[i].point;
        const double distance = magnitude(away);
        const double height = dot(away, feet[i].normal);
        touches = touches && height >= (is_point(three[i]) ? 0 : least_facing) * distance &&
                  std::abs(distance - disc.radius) <= boundary_.noise();
        // Beyond the end of a side, the distance is that from a point.
        if (height > 0) feet[i].normal = away / distance;
      }
      if (!touches) continue;
      // Feet that coincide are on the two sides of one chord.
      const auto are_apart = [&](std::size_t i, std::size_t j) {
        return magnitude(feet[i].point - feet[j].point) > boundary_.noise();
      };
      if (!(are_apart(0, 1) && are_apart(1, 2) && are_apart(2, 0) && boundary_.is_clear(disc)))
        break;
      return disc;
    }
    return std::nullopt;
  }

  /// Among several segments, it keeps well away from their joints.
  void halve(std::size_t side) {
    const Side& whole = sides_[side];
    const double middle = whole.at(uneven_half).u;
    split({side, whole.to - whole.from > 3 ? std::floor(middle) + uneven_half : middle});
  }

  void split(const Contact& contact) {
    const Side& side = sides_[contact.side];
    const LoopPlace place{side.loop, contact.u};
    if (!(contact.u > side.from && contact.u < side.to)) fail_at(boundary_.at(place).point);
    const LoopPlace opposite = sides_[side.next].at((side.to - contact.u) / (side.to - side.from));
    const auto [disc, mate] = boundary_.largest_disc(place, opposite);
    add_chord(contact, contact_in_face(contact.side, mate, disc), disc);
  }

  /// It looks both ways, so its cost is that of the smaller of the two faces that the chord makes.
  Contact contact_in_face(std::size_t start, const LoopPlace& mate, const Disc& disc) const {
    std::size_t ahead = start;
    std::size_t behind = start;
    do {
      for (const std::size_t side : {ahead, behind}) {
        if (const std::optional<Contact> contact = contact_on(side, mate)) return *contact;
      }
      ahead = sides_[ahead].next;
      behind = sides_[behind].previous;
    } while (ahead != start);
    // A disc that touches beyond a chord also touches at an end of it.
    Contact best{};
    double least = infinity;
    do {
      const Side& side = sides_[ahead];
      for (const double u : {side.from, side.to}) {
        const double distance = magnitude(boundary_.at({side.loop, u}).point - disc.centre);
        if (distance < least) best = {ahead, u};
        least = std::min(least, distance);
      }
      ahead = side.next;
    } while (ahead != start);
    if (!(least <= disc.radius + tolerance_)) fail_at(disc.centre);
    return best;
  }

  [[nodiscard]] std::optional<Contact> contact_on(std::size_t index, const LoopPlace& place) const {
    const Side& side = sides_[index];
    const double u = place.u < side.from ? place.u + boundary_.lap(place.loop) : place.u;
    if (place.loop != side.loop || u < side.from || u > side.to) return std::nullopt;
    return Contact{index, u};
  }

  void add_chord(Contact first, Contact second, const Disc& disc) {
    const std::size_t index = add(disc);
    if (first.u > second.u) std::swap(first, second);
    cut(second, index);
    const std::size_t rest = cut(first, index);
    swap_next(first.side, first.side == second.side ? rest : second.side);
  }

  /// Ends the side at the contact, and returns the rest of it, which follows it in the face.
  std::size_t cut(const Contact& contact, std::size_t disc) {
    const std::size_t index = sides_.size();
    const Side whole = sides_[contact.side];
    sides_.push_back({{whole.loop, contact.u, whole.to}, whole.disc, contact.side, whole.next});
    sides_[whole.next].previous = index;
    Side& side = sides_[contact.side];
    side.to = contact.u;
    side.disc = disc;
    side.next = index;
    enqueue(contact.side);
    enqueue(index);
    return index;
  }

  /// Puts a chord between the ends of two sides. That cuts one face in two, or joins two into one.
  void swap_next(std::size_t first, std::size_t second) {
    std::swap(sides_[first].next, sides_[second].next);
    for (const std::size_t side : {first, second}) sides_[sides_[side].next].previous = side;
  }

  std::size_t add(const Disc& disc) {
    graph_.discs.push_back(disc);
    return graph_.discs.size() - 1;
  }

  void enqueue(std::size_t side) {
    if (!std::exchange(sides_[side].is_queued, true)) queue_.push_back(side);
  }

  [[noreturn]] static void fail_at(Complex point) {
    throw InternalError("the medial axis could not be traced near " + to_text(to_point(point)));
  }

  Boundary boundary_;
  double inset_;
  double tolerance_;
  std::vector<Side> sides_;
  std::deque<std::size_t> queue_;
  DiscGraph graph_;
  std::vector<std::pair<std::size_t, Complex>> corners_;  ///< Discs, and where they belong.
};

}  // namespace

DiscGraph decompose_by_discs(std::span<const Contour> loops, double inset, double tolerance) {
  return Decomposition(loops, inset, tolerance).run();
}

}  // namespace phspline::detail
