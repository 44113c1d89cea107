// Finding the corners of a polyline, at the scale of the tolerance. The method is our own.
//
// A turn is measured between a chord that arrives and one that leaves. At a corner it is the same
// for short chords as for long ones. On a bend it grows with their length, and in noise it dies
// away.
//
//  1. Skip vertices that are too close to the one before to give a direction.
//  2. At each vertex that turns at all, test for a corner at the vertex, and for one that either
//     edge beside it cuts off. The long chords must turn by more than the corner angle, and the
//     short ones by most of that.
//  3. Coarse samples of a bend pass that test too, so they must also turn far more than their
//     neighbours do.
//  4. Of candidates that are close together, keep the sharpest.
//  5. Put the corner at the outermost vertex nearby, or at the apex where its two sides meet.
//
// It is for points whose errors are small beside the tolerance. Larger errors turn the short chords
// as a corner does, so analysis/noisy_corners.cpp finds the corners of such points.

#include "fitting/approximate/corners.hpp"

namespace phspline::detail {

namespace {

// Lengths in units of the tolerance.
constexpr double least_vertex_spacing = 0.75;  ///< A shorter edge may point anywhere.
constexpr double short_chord = 1.5;            ///< A corner makes its turn within this distance.
constexpr double side_chord = 3;               ///< Gives the direction of a corner's side.
constexpr double long_chord = 7;               ///< Noise within the tolerance hardly turns it.
constexpr double shortest_side = 2;            ///< A shorter side is a detail that a fit may skip.
constexpr double assumed_noise = 0.4;          ///< How far a vertex may be off its curve.
constexpr double straight_side_height = 0.2;   ///< A side that leaves its line by less is straight.
constexpr double longest_chamfer = 12;         ///< A longer edge of a design is meant as an edge.
constexpr double deepest_chamfer = 0.7;        ///< So is one whose apex a fit could not reach.
constexpr double least_apex_gain = 0.25;       ///< A vertex that is this near the apex will do.

/// Even among samples, a turn this sharp is no bend.
constexpr double reversal_angle = 0.75 * pi;

/// Keeps a turn of exactly the corner angle from being decided by rounding.
constexpr double corner_angle_margin = 1e-9;

/// At least this part of a corner's turn falls on one vertex. So vertices that turn less are not
/// tested, unless they turn by more than the angle below.
constexpr double least_share_of_one_vertex = 0.1;
constexpr double always_tested_turn = 0.3;

/// The short chords make this part of the long chords' turn, or more. On a circle they make 0.21.
constexpr double least_share_of_short_chords = 0.62;

/// A vertex of a design may be a coarse sample of a bend if it turns by less than so many corner
/// angles, and if an arc through it would be within so many tolerances of its edges.
constexpr double sharpest_bend_vertex = 2.3;
constexpr double highest_bend_arc = 2;

/// How many times a corner among samples must turn more than its neighbours. A cut-off corner sums
/// the turns of two vertices, so it must show more.
constexpr double vertex_corner_contrast = 10;
constexpr double cut_corner_contrast = 16;

/// The two sides from a cutting edge to the apex may together be this many times its length, which
/// allows a corner as sharp as 20°.
constexpr double longest_apex_detour = 6;

/// Among samples, the edge that cuts off a corner is at most this many times as long as the others.
constexpr double widest_cutting_gap = 2.5;

/// A cut-off corner explains the points better than a corner at either end of its edge, so it wins
/// a tie.
constexpr double cut_corner_bonus = 1e-3;

/// These keep the time linear where many vertices huddle in one place.
constexpr std::ptrdiff_t most_vertices_in_chord = 24;
constexpr std::ptrdiff_t most_vertices_in_corner = 12;

class CornerFinder {
  /// Counts the vertices that step 1 keeps. It may run past either end of a closed polyline.
  using Index = std::ptrdiff_t;

 public:
  CornerFinder(std::span<const Complex> vertices, bool closed, double tolerance,
               const FitOptions& options)
      : vertices_(vertices),
        closed_(closed),
        tolerance_(tolerance),
        angle_(options.corner_angle + corner_angle_margin),
        are_samples_(options.as == FitAs::points) {
    const double spacing = least_vertex_spacing * tolerance;
    kept_.resize(vertices.size());
    std::size_t count = 1;
    Complex last = vertices.front();
    for (std::size_t i = 1; i < vertices.size(); ++i) {
      if (std::norm(vertices[i] - last) < spacing * spacing) continue;
      kept_[count++] = i;
      last = vertices[i];
    }
    kept_.resize(count);
    if (closed && kept_.size() > 1 && magnitude(vertices[kept_.back()] - vertices[0]) < spacing)
      kept_.pop_back();
    count_ = std::ssize(kept_);
  }

  std::vector<DetectedCorner> find() {
    std::vector<Candidate> found;
    const double least_slope =
        std::tan(std::min(least_share_of_one_vertex * angle_, always_tested_turn));
    const Index end = count_ < 2 ? 0 : closed_ ? count_ : count_ - 1;
    for (Index i = next_turn(closed_ ? 0 : 1, end, least_slope); i < end;
         i = next_turn(i + 1, end, least_slope)) {
      for (const std::optional<Candidate>& candidate :
           {sharp_turn(i, i), cut_off_by_edge(i - 1), cut_off_by_edge(i)}) {
        if (candidate) add(*candidate, found);
      }
    }
    if (closed_ && found.size() > 1 && are_one_corner(found.back(), found.front(), count_)) {
      found.back().score > found.front().score ? found.erase(found.begin())
                                               : found.erase(found.end() - 1);
    }
    std::vector<DetectedCorner> corners;
    corners.reserve(found.size());
    for (const Candidate& candidate : found) corners.push_back(locate(candidate));
    std::sort(corners.begin(), corners.end(),
              [](const DetectedCorner& a, const DetectedCorner& b) { return a.vertex < b.vertex; });
    return corners;
  }

 private:
  /// A turn that is made at one vertex, or between the two ends of one edge.
  struct Candidate {
    Index first;
    Index last;
    double score;
    Complex outwards;  ///< Where the corner points.
    std::optional<Complex> apex{};
  };

  /// The index among all the vertices.
  [[nodiscard]] std::size_t original(Index i) const {
    if (i < 0 || i >= count_)
      i = closed_ ? (i % count_ + count_) % count_ : std::clamp<Index>(i, 0, count_ - 1);
    return kept_[static_cast<std::size_t>(i)];
  }

  [[nodiscard]] Complex at(Index i) const { return vertices_[original(i)]; }

  /// The first vertex from `i` on whose turn has this tangent or more, or else `end`.
  [[nodiscard]] Index next_turn(Index i, Index end, double least_slope) const {
    Complex here = at(i);
    Complex before = here - at(i - 1);
    for (; i < end; ++i) {
      const Complex next = vertices_[kept_[static_cast<std::size_t>(i + 1 < count_ ? i + 1 : 0)]];
      const Complex after = next - here;
      if (!(std::abs(cross(before, after)) < least_slope * dot(before, after))) break;
      here = next;
      before = after;
    }
    return i;
  }

  /// The first vertex that is `distance` tolerances from vertex `from`, or else the end. `way` is 1
  /// to look forwards and -1 to look backwards.
  [[nodiscard]] Index first_beyond(Index from, Index way, double distance) const {
    const Complex origin = at(from);
    const double square = distance * distance * tolerance_ * tolerance_;
    Index i = from;
    for (Index steps = 0; steps < std::min(most_vertices_in_chord, count_ - 1) &&
                          (closed_ || (i + way >= 0 && i + way < count_));
         ++steps) {
      i += way;
      if (std::norm(at(i) - origin) >= square) break;
    }
    return i;
  }

  /// The chord from vertex `from` to the place on the polyline that is about `distance` tolerances
  /// away, or the first edge if that is longer. It points forwards along the polyline.
  [[nodiscard]] Complex chord(Index from, Index way, double distance) const {
    const Index to = first_beyond(from, way, distance);
    const Complex inner = at(to - way) - at(from);
    const Complex outer = at(to) - at(from);
    const double part = to - way == from
                            ? 1
                            : (distance * tolerance_ - magnitude(inner)) / magnitude(outer - inner);
    return static_cast<double>(way) *
           (part > 0 && part < 1 ? inner + part * (outer - inner) : outer);
  }

  /// Steps 2 and 3, for the turn between arriving at `first` and leaving `last`.
  [[nodiscard]] std::optional<Candidate> sharp_turn(Index first, Index last) const {
    const Complex arriving = chord(first, -1, long_chord);
    const Complex leaving = chord(last, 1, long_chord);
    if (std::min(magnitude(arriving), magnitude(leaving)) < shortest_side * tolerance_)
      return std::nullopt;
    const double turn = angle_between(arriving, leaving);
    if (std::abs(turn) <= angle_) return std::nullopt;
    const double near_turn =
        angle_between(chord(first, -1, short_chord), chord(last, 1, short_chord));
    const bool reverses = std::abs(near_turn) > reversal_angle;
    if (!reverses && near_turn / turn < least_share_of_short_chords) return std::nullopt;
    const double spacing =
        std::min(magnitude(at(first) - at(first - 1)), magnitude(at(last + 1) - at(last)));
    const bool may_be_bend =
        are_samples_ || (std::abs(turn) < sharpest_bend_vertex * angle_ &&
                         spacing * std::abs(turn) < 8 * highest_bend_arc * tolerance_);
    if (may_be_bend && !(reverses && first == last) && !stands_out(first, last, std::abs(turn)))
      return std::nullopt;
    return Candidate{first, last, std::abs(turn) + std::abs(near_turn),
                     unit(arriving) - unit(leaving)};
  }

  /// Sets `next` to the neighbour of `from`, one side chord away, and gives the turn there less
  /// what noise explains. NaN past an end.
  [[nodiscard]] double turn_beside(Index from, Index way, Index& next) const {
    next = first_beyond(from, way, side_chord);
    const Index beyond = first_beyond(next, way, side_chord);
    if (beyond == next) return std::nan("");
    const Complex inner = at(next) - at(from);
    const Complex outer = at(beyond) - at(next);
    return std::abs(angle_between(inner, outer)) -
           assumed_noise * tolerance_ * (1 / magnitude(inner) + 1 / magnitude(outer));
  }

  /// Step 3.
  [[nodiscard]] bool stands_out(Index first, Index last, double turn) const {
    // Samples that are dense on the scale of the tolerance have been judged by the short chords.
    const double spacing =
        std::max(magnitude(at(first) - at(first - 1)), magnitude(at(last + 1) - at(last)));
    if (spacing < side_chord * tolerance_) return true;
    const double most = turn / (first == last ? vertex_corner_contrast : cut_corner_contrast);
    bool has_evidence = false;
    for (const auto& [from, way] : {std::pair<Index, Index>(first, -1), {last, 1}}) {
      Index next = 0;
      const double beside = turn_beside(from, way, next);
      if (beside > most) return false;
      // One neighbour may lie at an inflection, so on a bent side the next counts too.
      const Complex inner = at(next) - at(from);
      const Complex outer = at(first_beyond(next, way, side_chord)) - at(next);
      const bool is_straight =
          std::abs(cross(inner, outer)) < straight_side_height * tolerance_ * magnitude(inner);
      if (!is_straight && turn_beside(next, way, next) > most) return false;
      has_evidence = has_evidence || !std::isnan(beside);
    }
    return has_evidence;
  }

  /// The corner that edge `i` cuts off, with its apex where the two sides meet.
  [[nodiscard]] std::optional<Candidate> cut_off_by_edge(Index i) const {
    if (!closed_ && (i < 1 || i + 2 >= count_)) return std::nullopt;
    const Complex edge = at(i + 1) - at(i);
    if (!are_samples_ && magnitude(edge) > longest_chamfer * tolerance_) return std::nullopt;
    std::optional<Candidate> candidate = sharp_turn(i, i + 1);
    if (!candidate) return candidate;

    // The apex is `ahead` of the edge's start along one side, and `behind` its end along the other.
    const Complex arriving = unit(chord(i, -1, side_chord));
    const Complex leaving = unit(chord(i + 1, 1, side_chord));
    const double ahead = cross(edge, leaving) / cross(arriving, leaving);
    const double behind = cross(arriving, edge) / cross(arriving, leaving);
    const double depth = std::abs(ahead * cross(arriving, unit(edge)));
    if (!(ahead > 0 && behind > 0 && ahead + behind < longest_apex_detour * magnitude(edge)))
      return std::nullopt;
    const Complex apex = at(i) + ahead * arriving;
    const double nearest_part = std::clamp(dot(apex - at(i), edge) / std::norm(edge), 0.0, 1.0);
    const double apex_distance = std::max(magnitude(apex - at(i) - nearest_part * edge), depth);
    if (are_samples_) {
      // The gap must be like the others.
      const double spacing = std::max({magnitude(at(i) - at(i - 1)),
                                       magnitude(at(i + 2) - at(i + 1)), side_chord * tolerance_});
      if (magnitude(edge) > widest_cutting_gap * spacing) return std::nullopt;
      // The lesser of its two turns must be well over what either side turns anyway. Otherwise the
      // corner is at the other end of the edge, and an apex would be a spike past the last point.
      Index next = 0;
      const double bend = std::fmax(turn_beside(i, -1, next), turn_beside(i + 1, 1, next));
      if (bend > 0 && depth < 2 * bend * std::max(ahead, behind)) return std::nullopt;
    } else if (apex_distance > deepest_chamfer * tolerance_ &&
               original(i + 1) == (original(i) + 1) % vertices_.size()) {
      return std::nullopt;
    }
    candidate->apex = apex;
    candidate->score += cut_corner_bonus;
    return candidate;
  }

  [[nodiscard]] bool are_one_corner(const Candidate& earlier, const Candidate& later,
                                    Index lap = 0) const {
    const Index first = later.first + lap;
    return first <= earlier.last ||
           (first - earlier.last < most_vertices_in_corner &&
            magnitude(at(first) - at(earlier.last)) < side_chord * tolerance_);
  }

  /// Step 4.
  void add(const Candidate& candidate, std::vector<Candidate>& found) const {
    if (found.empty() || !are_one_corner(found.back(), candidate))
      return found.push_back(candidate);
    if (candidate.score > found.back().score) found.back() = candidate;
  }

  /// Step 5, among all the vertices again.
  [[nodiscard]] DetectedCorner locate(const Candidate& candidate) const {
    const std::size_t size = vertices_.size();
    const std::size_t end = original(candidate.last + 1);
    std::size_t best = original(candidate.first);
    for (std::size_t i = (original(candidate.first - 1) + 1) % size; i != end; i = (i + 1) % size) {
      if (dot(vertices_[i] - vertices_[best], candidate.outwards) > 0) best = i;
    }
    const std::size_t first = original(candidate.first);
    const bool is_one_edge = original(candidate.last) == (first + 1) % size;
    if (candidate.apex && is_one_edge &&
        magnitude(*candidate.apex - vertices_[best]) > least_apex_gain * tolerance_)
      return {first, candidate.apex};
    return {best};
  }

  std::span<const Complex> vertices_;
  bool closed_;
  double tolerance_;
  double angle_;
  bool are_samples_;
  std::vector<std::size_t> kept_;  ///< The vertices that are far enough apart to have directions.
  Index count_ = 0;
};

}  // namespace

std::vector<DetectedCorner> detect_corners(std::span<const Complex> vertices, bool closed,
                                           double tolerance, const FitOptions& options) {
  if (options.corner_angle >= pi) return {};
  return CornerFinder(vertices, closed, tolerance, options).find();
}

}  // namespace phspline::detail
