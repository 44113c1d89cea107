// The one test for corners, at a given scale and among points with given errors. The method is our
// own.
//
// A turn is measured between a chord that arrives and one that leaves. At a corner it is the same
// for short chords as for long ones. On a bend it grows with their length, and in noise it dies
// away.
//
//  1. Skip vertices that are too close to the one before to give a direction.
//  2. At each vertex that turns at all, test for a corner at the vertex, and for one that either
//     edge beside it cuts off. The long chords must turn by more than the corner angle, and the
//     short ones by most of that, in both cases beyond what the errors explain.
//  3. Coarse samples of a bend pass that test too, so they must also turn far more than their
//     neighbours do.
//  4. Of candidates that are close together, keep the sharpest.
//  5. Put the corner at the outermost vertex nearby, or at the apex where its two sides meet.
//
// At a scale of zero the chords are the edges, and only step 2 is left. The denoiser goes further
// into the noise than this test can, since it has fitted both sides (denoise/corner_choice.cpp).

#include "fitting/analysis/corners.hpp"

#include "curve/rounding.hpp"
#include "fitting/analysis/sampling.hpp"

namespace phspline::detail {

namespace {

// Lengths in units of the scale.
constexpr double least_vertex_spacing = 0.75;  ///< A shorter edge may point anywhere.
constexpr double short_chord = 1.5;            ///< A corner makes its turn within this distance.
constexpr double side_chord = 3;               ///< Gives the direction of a corner's side.
constexpr double long_chord = 7;               ///< Noise within the scale hardly turns it.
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
/// angles, and if an arc through it would be within so many scales of its edges.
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

template <int D>
class CornerFinder {
  /// Counts the vertices that step 1 keeps. It may run past either end of a closed polyline.
  using Index = std::ptrdiff_t;

 public:
  CornerFinder(std::span<const Vec<D>> vertices, bool closed, const CornerTest& test)
      : vertices_(vertices),
        closed_(closed),
        test_(test),
        scale_(test.visible_scale()),
        angle_(test.angle + corner_angle_margin),
        count_(std::ssize(vertices)) {}

  std::vector<Corner<D>> find() && {
    skip_close_vertices();
    const double least_slope =
        std::tan(std::min(least_share_of_one_vertex * angle_, always_tested_turn));
    Vec<D> here = at(0);
    Vec<D> before = here - at(-1);
    for (Index i = 0; i < count_; ++i) {
      const Vec<D> next = vertices_[kept_[static_cast<std::size_t>(i + 1 < count_ ? i + 1 : 0)]];
      const Vec<D> after = next - here;
      const double least_area = least_slope * before.dot(after);
      if (!(least_area > 0 && squared_area(before, after) < least_area * least_area)) [[unlikely]]
        try_vertex(i);
      here = next;
      before = after;
    }
    return located();
  }

  std::vector<Corner<D>> find_among(std::span<const std::size_t> candidates) && {
    const double cosine = candidates.empty() ? 1 : std::cos(test_.angle);
    for (const std::size_t vertex : candidates) {
      const auto i = static_cast<Index>(vertex);
      const Vec<D> before = at(i) - at(i - 1);
      const Vec<D> after = at(i + 1) - at(i);
      if (before.dot(after) <= cosine * std::sqrt(before.squaredNorm() * after.squaredNorm()))
        try_vertex(i);
    }
    return located();
  }

 private:
  /// A turn that is made at one vertex, or between the two ends of one edge.
  struct Candidate {
    Index first;
    Index last;
    double turn;
    double score;
    Vec<D> outwards;  ///< Where the corner points.
    std::optional<Vec<D>> apex{};
  };

  /// Step 1. Among errors, the choice of vertices can decide a doubtful corner. It then goes both
  /// ways from the outermost vertex, so as not to depend on the direction or the start.
  void skip_close_vertices() {
    const double least = std::pow(std::max(least_vertex_spacing * scale_, test_.rounding), 2);
    const bool goes_both_ways = test_.error > 0;
    const auto anchor = static_cast<Index>(goes_both_ways ? spread_of(vertices_).outermost : 0);
    const Index behind = closed_ && goes_both_ways ? (count_ - 1) / 2 : anchor;
    kept_.resize(vertices_.size());
    auto end = kept_.begin();
    const auto walk = [&](Index way, Index steps) {
      Vec<D> last = vertices_[static_cast<std::size_t>(anchor)];
      for (Index step = 1; step <= steps; ++step) {
        const std::size_t i = wrapped_index(anchor + way * step, vertices_.size());
        if ((vertices_[i] - last).squaredNorm() <= least) continue;
        last = vertices_[*end++ = i];
      }
    };
    walk(-1, behind);
    std::reverse(kept_.begin(), end);
    *end++ = static_cast<std::size_t>(anchor);
    walk(1, count_ - 1 - behind);
    if (closed_ && end - kept_.begin() > 1 &&
        (vertices_[end[-1]] - vertices_[kept_[0]]).squaredNorm() <= least)
      --end;
    kept_.erase(end, kept_.end());
    count_ = std::ssize(kept_);
  }

  void try_vertex(Index i) {
    if (count_ < 2 || (!closed_ && (i == 0 || i == count_ - 1))) return;
    add(sharp_turn(i, i));
    if (test_.role == VertexRole::knots) return;
    add(cut_off_by_edge(i - 1));
    add(cut_off_by_edge(i));
  }

  /// The index among all the vertices.
  [[nodiscard]] std::size_t original(Index i) const {
    const std::size_t index = wrapped_index(closed_ ? i : std::clamp<Index>(i, 0, count_ - 1),
                                            static_cast<std::size_t>(count_));
    return kept_.empty() ? index : kept_[index];
  }

  [[nodiscard]] Vec<D> at(Index i) const { return vertices_[original(i)]; }

  /// The first vertex that is `distance` scales from vertex `from`, or else the end. `way` is 1
  /// to look forwards and -1 to look backwards.
  [[nodiscard]] Index first_beyond(Index from, Index way, double distance) const {
    const Vec<D> origin = at(from);
    const double square = distance * distance * scale_ * scale_;
    Index i = from;
    for (Index steps = 0; steps < std::min(most_vertices_in_chord, count_ - 1) &&
                          (closed_ || (i + way >= 0 && i + way < count_));
         ++steps) {
      i += way;
      if ((at(i) - origin).squaredNorm() >= square) break;
    }
    return i;
  }

  /// The chord from vertex `from` to the place on the polyline that is about `distance` scales
  /// away, or the first edge if that is longer. It points forwards along the polyline.
  [[nodiscard]] Vec<D> chord(Index from, Index way, double distance) const {
    const Index to = first_beyond(from, way, distance);
    const Vec<D> inner = at(to - way) - at(from);
    const Vec<D> outer = at(to) - at(from);
    const double part =
        to - way == from ? 1 : (distance * scale_ - inner.norm()) / (outer - inner).norm();
    if (!(part > 0 && part < 1)) return static_cast<double>(way) * outer;
    return static_cast<double>(way) * (inner + part * (outer - inner));
  }

  /// How much errors can turn two chords: each end may be off to one side, and the middle to the
  /// other.
  [[nodiscard]] double uncertainty(const Vec<D>& arriving, const Vec<D>& leaving) const {
    const auto of_chord = [&](double length) {
      return 2 * test_.error / length + direction_rounding(length, 2 * test_.rounding);
    };
    return of_chord(arriving.norm()) + of_chord(leaving.norm());
  }

  /// Steps 2 and 3, for the turn between arriving at `first` and leaving `last`.
  [[nodiscard]] std::optional<Candidate> sharp_turn(Index first, Index last) const {
    const Vec<D> arriving = chord(first, -1, long_chord);
    const Vec<D> leaving = chord(last, 1, long_chord);
    if (std::min(arriving.norm(), leaving.norm()) < shortest_side * scale_) return std::nullopt;
    const double turn = turn_between(arriving, leaving);
    const double sure_turn = turn - uncertainty(arriving, leaving);
    if (!(sure_turn > angle_)) return std::nullopt;
    const Vec<D> near_arriving = chord(first, -1, short_chord);
    const Vec<D> near_leaving = chord(last, 1, short_chord);
    const Vec<D> outwards = arriving.normalized() - leaving.normalized();
    const double near_turn = turn_between(near_arriving, near_leaving);
    const bool reverses = near_turn > reversal_angle;
    // This tells a corner from a bend, so the errors are given the benefit of part of the doubt.
    const double doubt = 0.25 * uncertainty(near_arriving, near_leaving);
    if (!reverses && (near_turn - doubt < least_share_of_short_chords * turn ||
                      outwards.dot(near_arriving.normalized() - near_leaving.normalized()) <= 0))
      return std::nullopt;
    const double spacing =
        std::min((at(first) - at(first - 1)).norm(), (at(last + 1) - at(last)).norm());
    const bool may_be_bend =
        test_.role == VertexRole::samples ||
        (test_.role == VertexRole::design && turn < sharpest_bend_vertex * angle_ &&
         spacing * turn < 8 * highest_bend_arc * scale_);
    if (may_be_bend && !(reverses && first == last) && !stands_out(first, last, turn))
      return std::nullopt;
    return Candidate{first, last, sure_turn, turn + near_turn, outwards};
  }

  /// Sets `next` to the neighbour of `from`, one side chord away, and gives the turn there less
  /// what noise explains. NaN past an end.
  [[nodiscard]] double turn_beside(Index from, Index way, Index& next) const {
    next = first_beyond(from, way, side_chord);
    const Index beyond = first_beyond(next, way, side_chord);
    if (beyond == next) return std::nan("");
    const Vec<D> inner = at(next) - at(from);
    const Vec<D> outer = at(beyond) - at(next);
    return turn_between(inner, outer) -
           assumed_noise * scale_ * (1 / inner.norm() + 1 / outer.norm());
  }

  /// Step 3.
  [[nodiscard]] bool stands_out(Index first, Index last, double turn) const {
    // Samples that are dense beside the scale have been judged by the short chords.
    const double spacing =
        std::max((at(first) - at(first - 1)).norm(), (at(last + 1) - at(last)).norm());
    if (spacing < side_chord * scale_) return true;
    const double most = turn / (first == last ? vertex_corner_contrast : cut_corner_contrast);
    bool has_evidence = false;
    for (const auto& [from, way] : {std::pair<Index, Index>(first, -1), {last, 1}}) {
      Index next = 0;
      const double beside = turn_beside(from, way, next);
      if (beside > most) return false;
      // One neighbour may lie at an inflection, so on a bent side the next counts too.
      const Vec<D> inner = at(next) - at(from);
      const Vec<D> outer = at(first_beyond(next, way, side_chord)) - at(next);
      const bool is_straight =
          std::sqrt(squared_area(inner, outer)) < straight_side_height * scale_ * inner.norm();
      if (!is_straight && turn_beside(next, way, next) > most) return false;
      has_evidence = has_evidence || !std::isnan(beside);
    }
    return has_evidence;
  }

  /// The corner that edge `i` cuts off, with its apex where the two sides meet.
  [[nodiscard]] std::optional<Candidate> cut_off_by_edge(Index i) const {
    if (!closed_ && (i < 1 || i + 2 >= count_)) return std::nullopt;
    const Vec<D> edge = at(i + 1) - at(i);
    const bool are_samples = test_.role == VertexRole::samples;
    if (!are_samples && edge.norm() > longest_chamfer * scale_) return std::nullopt;
    // Where the errors set the scale, they hide a cut that is this short.
    if (scale_ > test_.scale && edge.norm() < short_chord * scale_) return std::nullopt;
    std::optional<Candidate> candidate = sharp_turn(i, i + 1);
    if (!candidate) return candidate;

    // The apex is `ahead` of the edge's start along one side, and `behind` its end along the other.
    const Vec<D> arriving = chord(i, -1, side_chord).normalized();
    const Vec<D> leaving = chord(i + 1, 1, side_chord).normalized();
    const Vec<D> apex = meeting_point(at(i), arriving, at(i + 1), leaving);
    const double ahead = (apex - at(i)).dot(arriving);
    const double behind = (at(i + 1) - apex).dot(leaving);
    if (!(ahead > 0 && behind > 0 && ahead + behind < longest_apex_detour * edge.norm()))
      return std::nullopt;
    const double depth = part_across<D>(apex - at(i), edge.normalized()).norm();
    const double nearest_part = std::clamp((apex - at(i)).dot(edge) / edge.squaredNorm(), 0.0, 1.0);
    const double apex_distance = std::max((apex - at(i) - nearest_part * edge).norm(), depth);
    if (are_samples) {
      // The gap must be like the others.
      const double spacing = std::max(
          {(at(i) - at(i - 1)).norm(), (at(i + 2) - at(i + 1)).norm(), side_chord * scale_});
      if (edge.norm() > widest_cutting_gap * spacing) return std::nullopt;
      // The lesser of its two turns must be well over what either side turns anyway. Otherwise the
      // corner is at the other end of the edge, and an apex would be a spike past the last point.
      Index next = 0;
      const double bend = std::fmax(turn_beside(i, -1, next), turn_beside(i + 1, 1, next));
      if (bend > 0 && depth < 2 * bend * std::max(ahead, behind)) return std::nullopt;
    } else if (apex_distance > deepest_chamfer * scale_ &&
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
    return first <= earlier.last || (first - earlier.last < most_vertices_in_corner &&
                                     (at(first) - at(earlier.last)).norm() < side_chord * scale_);
  }

  /// Step 4.
  void add(const std::optional<Candidate>& candidate) {
    if (!candidate) return;
    if (found_.empty() || !are_one_corner(found_.back(), *candidate)) {
      found_.push_back(*candidate);
    } else if (candidate->score > found_.back().score) {
      found_.back() = *candidate;
    }
  }

  std::vector<Corner<D>> located() {
    if (closed_ && found_.size() > 1 && are_one_corner(found_.back(), found_.front(), count_))
      found_.erase(found_.back().score > found_.front().score ? found_.begin() : found_.end() - 1);
    std::vector<Corner<D>> corners;
    corners.reserve(found_.size());
    for (const Candidate& candidate : found_) corners.push_back(locate(candidate));
    std::sort(corners.begin(), corners.end(),
              [](const Corner<D>& a, const Corner<D>& b) { return a.vertex < b.vertex; });
    return corners;
  }

  /// Step 5, among all the vertices again.
  [[nodiscard]] Corner<D> locate(const Candidate& candidate) const {
    const std::size_t size = vertices_.size();
    const std::size_t end = original(candidate.last + 1);
    std::size_t best = original(candidate.first);
    for (std::size_t i = (original(candidate.first - 1) + 1) % size; i != end; i = (i + 1) % size) {
      if ((vertices_[i] - vertices_[best]).dot(candidate.outwards) > 0) best = i;
    }
    const std::size_t first = original(candidate.first);
    const bool is_one_edge = original(candidate.last) == (first + 1) % size;
    if (candidate.apex && is_one_edge &&
        (*candidate.apex - vertices_[best]).norm() > least_apex_gain * scale_)
      return {first, candidate.turn, candidate.apex};
    return {best, candidate.turn};
  }

  std::span<const Vec<D>> vertices_;
  bool closed_;
  const CornerTest& test_;
  double scale_;
  double angle_;
  std::vector<std::size_t> kept_;  ///< What step 1 keeps. If that is skipped, it is empty.
  Index count_;
  std::vector<Candidate> found_;
};

}  // namespace

template <int D>
std::vector<Corner<D>> find_corners(std::span<const Vec<D>> vertices, bool closed,
                                    const CornerTest& test) {
  if (test.angle >= pi) return {};
  return CornerFinder<D>(vertices, closed, test).find();
}

template <int D>
std::vector<Corner<D>> find_corners_among(std::span<const std::size_t> candidates,
                                          std::span<const Vec<D>> vertices, bool closed,
                                          const CornerTest& test) {
  return CornerFinder<D>(vertices, closed, test).find_among(candidates);
}

template std::vector<Corner<2>> find_corners(std::span<const Vec<2>>, bool, const CornerTest&);
template std::vector<Corner<3>> find_corners(std::span<const Vec<3>>, bool, const CornerTest&);
template std::vector<Corner<2>> find_corners_among(std::span<const std::size_t>,
                                                   std::span<const Vec<2>>, bool,
                                                   const CornerTest&);
template std::vector<Corner<3>> find_corners_among(std::span<const std::size_t>,
                                                   std::span<const Vec<3>>, bool,
                                                   const CornerTest&);

}  // namespace phspline::detail
