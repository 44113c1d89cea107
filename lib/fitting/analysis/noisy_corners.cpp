// Finding corners among points whose errors hide the direction of any one chord.
//
// A corner is a model of the points round it: a wedge, which is two lines or circles that meet at
// an apex. It is accepted only where it explains them, and no smooth curve does. The tests are the
// usual ones of least squares; their combination is our own.
//
// The model and its tests are in wedge.hpp, which also defines the terms. This file searches.
//
// 1. For windows of 4, 6, 9, ... groups a side, find the places where the chords turn sharply, and
//    more than they do nearby. A clear corner is found in a small window, and a faint one in a
//    large window. No window reaches past a corner that is already known, and none is tried where
//    a smaller one would have shown any corner plainly.
// 2. Fit each side, leaving out the groups nearest the turn. Where the sides meet tells which
//    groups belong to which, and they are fitted again with all of theirs.
// 3. Require that the wedge fits within the errors, that it turns enough, and that there are points
//    near its apex.
// 4. Require that a smooth curve with as many parameters fits significantly worse.
// 5. Lengthen the sides as far as they fit, and require that the points at the apex do not fall
//    significantly short of it. If they do, the turn is a fillet.
// 6. When all corners are known, join those that were found twice, and place each apex from the
//    longest sides that fit.
//
// A fillet that is shallower than the errors is taken for a corner, and a corner is missed if a
// side has under three groups. The data cannot show either.

#include "fitting/analysis/noisy_corners.hpp"

#include <map>
#include <optional>

#include "fitting/analysis/wedge.hpp"

namespace phspline::detail {

namespace {

/// Three points are the fewest that can contradict a line.
constexpr GroupIndex least_side = 3;

/// Four groups are the fewest that a side may be fitted to as a circle.
constexpr GroupIndex first_window = 4;

/// The flanks of a tight bend in a wavy curve rarely fit a line or circle for so many groups.
constexpr GroupIndex long_side = 11;

/// The turns one stride before and after a place add up to twice its own on a circle, and to none
/// at a corner. Below this multiple, the place is tested.
constexpr double most_turn_beside_corner = 1.2;

/// A side leaves the other's line by its length times the turn. Where that is this many standard
/// deviations for half a side, a corner is plain, and a larger window would find no more.
constexpr double plain_corner_departure = 200;

/// Sides that run back along each other, to within 8°, have no bisector to sort points by.
constexpr double reversal_cosine = -0.99;

GroupIndex next_window(GroupIndex window) {
  return window + window / 2;
}

class WedgeFinder {
 public:
  WedgeFinder(std::span<const PointGroup> groups, bool closed, const Precision& precision,
              double least_turn)
      : fitter_(groups, closed, precision),
        count_(std::ssize(groups)),
        closed_(closed),
        least_turn_(least_turn) {
    for (const PointGroup& group : groups) variance_ = std::max(variance_, group.variance);
  }

  /// Steps 1 to 6. The corners are keyed by their tips, which are in range.
  std::map<GroupIndex, Wedge> find() && {
    for (GroupIndex window = first_window; window <= std::max(count_ / 2, first_window);
         window = next_window(window)) {
      for (const GroupIndex place : sharp_places(window / 2)) {
        if (const std::optional<Wedge> wedge = corner_near(place, window))
          corners_.emplace(wrapped(wedge->tip), *wedge);
      }
    }
    std::vector<GroupIndex> tips;
    for (const auto& corner : corners_) tips.push_back(corner.first);
    for (const GroupIndex tip : tips) {
      if (!corners_.contains(tip)) continue;
      Wedge wedge = corners_.extract(tip).mapped();
      wedge = refined(joined_with_next(wedge).value_or(wedge));
      corners_.emplace(wrapped(wedge.tip), wedge);
    }
    return std::move(corners_);
  }

 private:
  /// Step 6. Two corners close together are one, if the wedge of their outer sides explains the
  /// groups between. The second is then removed.
  std::optional<Wedge> joined_with_next(const Wedge& wedge) {
    const GroupIndex tip = wrapped(wedge.tip);
    const GroupIndex apart = room_beside(tip, 1) + 1;
    if (apart > 2 * least_side || !corners_.contains(wrapped(tip + apart))) return std::nullopt;
    const std::optional<Wedge> joined = fitter_.meet(
        wedge.before, corners_[wrapped(tip + apart)].after, tip + apart / 2, apart / 2);
    if (!joined) return std::nullopt;
    double chi_square = 0;
    for (GroupIndex i = tip; i <= tip + apart; ++i)
      chi_square += fitter_.chi_square_of_group(*joined, i);
    if (!is_within_errors(chi_square, static_cast<double>(apart + 1))) return std::nullopt;
    corners_.erase(wrapped(tip + apart));
    return joined;
  }

  /// Step 6. A corner that was found in a small window may be a few groups off, with a side bent
  /// round the true apex. So the tip is first found again from sides that leave those groups out.
  [[nodiscard]] Wedge refined(Wedge wedge) const {
    for (const GroupIndex wanted_skip : {3, 1, 0}) {
      const GroupIndex tip = wrapped(wedge.tip);
      const GroupIndex shorter = std::min(room_beside(tip, -1), room_beside(tip, 1));
      const GroupIndex skip = std::min(wanted_skip, (shorter - least_side) / 4);
      if (shorter < least_side) break;
      const auto fit_side = [&](GroupIndex way) {
        return longest_side(tip, way, skip, std::min(skip + first_window, room_beside(tip, way)));
      };
      const std::optional<Wedge> moved = fitter_.meet(fit_side(-1), fit_side(1), tip, skip + 1);
      if (moved && std::abs(moved->turn()) > 0.5 * least_turn_) wedge = *moved;
    }
    return wedge;
  }

  [[nodiscard]] GroupIndex wrapped(GroupIndex i) const { return (i + count_) % count_; }

  /// How many groups lie between this one and the next corner, or the end. Here and below, `way` is
  /// 1 to look forwards and -1 to look backwards.
  [[nodiscard]] GroupIndex room_beside(GroupIndex place, GroupIndex way) const {
    const GroupIndex i = wrapped(place);
    const GroupIndex most = closed_ ? (count_ - 1) / 2 : way < 0 ? i : count_ - 1 - i;
    if (corners_.empty()) return most;
    auto next = way < 0 ? corners_.lower_bound(i) : corners_.upper_bound(i);
    if (way < 0) next = std::prev(next == corners_.begin() ? corners_.end() : next);
    if (next == corners_.end()) next = corners_.begin();
    return std::min(most, wrapped(way * (next->first - i) - 1));
  }

  /// Between the chords over `stride` groups each way. It is 0 too near an open end.
  [[nodiscard]] double chord_turn(GroupIndex i, GroupIndex stride) const {
    if (!closed_ && (i < stride || i + stride >= count_)) return 0;
    return angle_between(fitter_.at(i) - fitter_.at(i - stride),
                         fitter_.at(i + stride) - fitter_.at(i));
  }

  /// Whether the least corner at this place would have been plain with chords over `stride` groups.
  [[nodiscard]] bool was_seen_plainly(GroupIndex i, GroupIndex stride) const {
    const double shorter_squared = std::min(std::norm(fitter_.at(i) - fitter_.at(i - stride)),
                                            std::norm(fitter_.at(i + stride) - fitter_.at(i)));
    return shorter_squared * least_turn_ * least_turn_ >
           plain_corner_departure * plain_corner_departure * variance_;
  }

  /// Step 1, with chords over `stride` groups.
  [[nodiscard]] std::vector<GroupIndex> sharp_places(GroupIndex stride) const {
    // Chords cut a corner that lies between two places, and so turn less than it does.
    const double least = 0.5 * least_turn_;
    const double gentle_slope = std::tan(std::min(least, 1.0));
    const GroupIndex step = (stride + 2) / 3;
    std::vector<GroupIndex> places;
    for (GroupIndex i = closed_ ? 0 : stride; i < (closed_ ? count_ : count_ - stride); i += step) {
      const Complex before = fitter_.at(i) - fitter_.at(i - stride);
      const Complex after = fitter_.at(i + stride) - fitter_.at(i);
      if (std::abs(cross(before, after)) < gentle_slope * dot(before, after)) continue;
      if (stride > first_window && was_seen_plainly(i, stride * 2 / 3)) continue;
      const double turn = angle_between(before, after);
      const auto share = [&](GroupIndex other) { return chord_turn(other, stride) / turn; };
      // On a bend, the chords a stride away turn as much. Beside a corner they do not turn at all.
      if (share(i - step) < 1 && share(i + step) <= 1 &&
          share(i - stride) + share(i + stride) < most_turn_beside_corner)
        places.push_back(i);
    }
    return places;
  }

  /// The fit of the groups from `skip + 1` to `size` places away from `tip`.
  [[nodiscard]] WedgeSide side(GroupIndex tip, GroupIndex way, GroupIndex skip,
                               GroupIndex size) const {
    const std::span<const PointGroup> groups =
        fitter_.slice(way < 0 ? tip - size : tip + skip + 1, size - skip);
    WedgeSide fit{fit_line_or_circle(groups), size - skip,
                  size >= long_side || size == room_beside(tip, way)};
    // Points that step back fit a line too, but are no side of a corner.
    for (std::size_t i = 2; i < groups.size(); ++i) {
      if (dot(groups[i].point - groups[i - 1].point, groups[i - 1].point - groups[i - 2].point) < 0)
        fit.chi_square = infinity;
    }
    return fit;
  }

  /// The side that reaches `least` groups from the tip, and further for as long as it fits.
  [[nodiscard]] WedgeSide longest_side(GroupIndex tip, GroupIndex way, GroupIndex skip,
                                       GroupIndex least) const {
    const GroupIndex room = room_beside(tip, way);
    GroupIndex size = least;
    WedgeSide longest = side(tip, way, skip, size);
    while (size < room) {
      size = std::min(next_window(size), room);
      const WedgeSide longer = side(tip, way, skip, size);
      // The groups that were added must fit by themselves, or a long side would hide their misfit.
      if (!is_within_errors(longer.chi_square - longest.chi_square,
                            static_cast<double>(longer.size - longest.size))) {
        // A side that ends in a misfit has begun to misfit well before.
        return side(tip, way, skip, std::max(2 * (skip + longest.size) / 3, least));
      }
      longest = longer;
    }
    return longest;
  }

  /// Steps 2 to 5, with sides of at most `window` groups.
  [[nodiscard]] std::optional<Wedge> corner_near(GroupIndex place, GroupIndex window) const {
    const auto wedge_at = [&](GroupIndex tip, GroupIndex skip) -> std::optional<Wedge> {
      const GroupIndex before = std::min(window, room_beside(tip, -1));
      const GroupIndex after = std::min(window, room_beside(tip, 1));
      if (std::min(before, after) < skip + least_side || corners_.contains(wrapped(tip)))
        return std::nullopt;
      const WedgeSide first = side(tip, -1, skip, before);
      if (!first.fits() && window > first_window) return std::nullopt;
      return fitter_.meet(first, side(tip, 1, skip, after), tip, skip + 1);
    };
    const GroupIndex skip = (window - 2) / 4;
    std::optional<Wedge> wedge = wedge_at(place, skip);
    if (wedge && (skip > 0 || wedge->tip != place)) wedge = wedge_at(place = wedge->tip, 0);
    if (!wedge || std::abs(wedge->turn()) <= least_turn_) return std::nullopt;
    wedge->tip = place;
    return fitter_.is_sharp(*wedge) && !is_filleted(*wedge) ? wedge : std::nullopt;
  }

  /// Step 5. Sides that were fitted up to the tip have bent towards any fillet, so this leaves out
  /// more and more of the groups there.
  [[nodiscard]] bool is_filleted(Wedge wedge) const {
    const GroupIndex tip = wedge.tip;
    const GroupIndex room = std::min(room_beside(tip, -1), room_beside(tip, 1));
    const GroupIndex most = std::min(std::max(wedge.before.size, wedge.after.size), (room - 2) / 3);
    for (GroupIndex skip = 1; skip <= most; skip *= 2) {
      wedge.before = longest_side(tip, -1, skip, 3 * skip + 2);
      wedge.after = longest_side(tip, 1, skip, 3 * skip + 2);
      if (!wedge.before.fits() || !wedge.after.fits()) continue;
      // Points on a fillet are inside both sides, so the errors of one side cannot feign one.
      if (fitter_.falls_short(wedge, skip)) return true;
    }
    return false;
  }

  WedgeFitter fitter_;
  GroupIndex count_;
  bool closed_;
  double least_turn_;
  double variance_ = 0;  ///< Of the least certain group.
  std::map<GroupIndex, Wedge> corners_;
};

/// The first observation after the apex, which lies in the tip's group or beside it.
std::size_t first_after(const Wedge& wedge, PointGroup tip,
                        std::span<const Observation> observations) {
  // Points that were set aside next to it belong to one side or the other too.
  while (tip.first > 0 && observations[tip.first - 1].weight == 0) --tip.first;
  while (tip.last + 1 < observations.size() && observations[tip.last + 1].weight == 0) ++tip.last;
  if (dot(wedge.arriving, wedge.leaving) < reversal_cosine) return (tip.first + tip.last + 1) / 2;
  // Noise may swap neighbours, so those before the apex are counted, not searched for.
  std::size_t next = tip.first;
  for (std::size_t i = tip.first; i <= tip.last; ++i)
    next += dot(observations[i].point - wedge.apex, wedge.arriving + wedge.leaving) < 0 ? 1U : 0U;
  return next;
}

}  // namespace

std::vector<NoisyCorner> find_noisy_corners(std::span<const Observation> observations,
                                            std::span<const PointGroup> groups, bool closed,
                                            const Precision& precision, double least_turn) {
  std::vector<NoisyCorner> corners;
  if (std::ssize(groups) <= 2 * least_side || least_turn >= pi) return corners;
  for (const auto& [tip, wedge] : WedgeFinder(groups, closed, precision, least_turn).find()) {
    const PointGroup& group = groups[static_cast<std::size_t>(tip)];
    std::size_t nearest = group.first;
    const std::size_t last =
        groups[std::min(static_cast<std::size_t>(tip) + 1, groups.size() - 1)].last;
    for (std::size_t i = groups[static_cast<std::size_t>(std::max<GroupIndex>(tip - 1, 0))].first;
         i <= last; ++i) {
      if (std::norm(observations[i].point - wedge.apex) <
          std::norm(observations[nearest].point - wedge.apex))
        nearest = i;
    }
    corners.push_back({first_after(wedge, group, observations), wedge.apex, nearest,
                       static_cast<std::size_t>(tip), std::abs(wedge.turn()),
                       wedge.before.is_line() && wedge.after.is_line(),
                       wedge.before.is_long && wedge.after.is_long});
  }
  return corners;
}

std::vector<NoisyCorner> find_noisy_corners(std::span<const Complex> points, bool closed,
                                            const Precision& precision, double least_turn) {
  std::vector<Observation> observations;
  observations.reserve(points.size());
  for (const Complex point : points) observations.push_back({point});
  return find_noisy_corners(observations, group_points(observations, precision, 0), closed,
                            precision, least_turn);
}

}  // namespace phspline::detail
