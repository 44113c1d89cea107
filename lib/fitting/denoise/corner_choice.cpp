// Choosing the corners of noisy samples by their evidence. The method is our own.
//
// A cut parts the samples into sides, each with a spline of its own. The cost of a set of cuts is
// the sum of its sides' costs, plus a price for each cut.
//
// 1. Cut at every peak of the curvature of one smooth curve through all the samples.
// 2. Fit each side without its last few samples, and move each cut to where its two sides meet.
// 3. Drop cuts that turn by less than the corner angle, and those without which the cost is lower.
//    Repeat until nothing changes.
// 4. Compare what is left with no cuts at all.
//
// Each change affects two sides, whose fits are kept. All changes that do not touch each
// other are made at once, so that the time stays close to linear however many cuts there are.

#include "fitting/denoise/corner_choice.hpp"

#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "curve/plane.hpp"

namespace phspline::detail {

namespace {

/// In -2 log of the probability: one place in about 2,000 is a corner.
constexpr double corner_cost = 15;

/// A side needs two samples for its direction, and two more to show whether it bends.
constexpr std::ptrdiff_t fewest_samples_on_side = 4;

/// Parts of a peak's curvature. It must fall to the first before it rises higher, and the bend
/// round it ends at the second, which leaves out about as much of the bend's turn.
constexpr double peak_prominence = 0.5;
constexpr double peak_foot = 0.3;

/// The turn of the bend at a knot and the place of its middle, if the curvature peaks there.
template <int D>
std::optional<std::pair<double, double>> bend_at(const std::vector<Vec<D>>& turns,
                                                 std::ptrdiff_t knot, bool closed) {
  const std::ptrdiff_t count = std::ssize(turns);
  const double peak = turns[static_cast<std::size_t>(knot)].norm();
  for (const std::ptrdiff_t beside : {knot - 1, knot + 1}) {
    const Vec<D>& turn = turns[wrapped_index(beside, turns.size())];
    const bool exists = closed || (beside >= 0 && beside < count);
    if (exists && turn.norm() > peak && turn.dot(turns[static_cast<std::size_t>(knot)]) > 0)
      return std::nullopt;
  }
  double sum = peak;
  double squares = peak * peak;
  double moment = 0;
  for (const std::ptrdiff_t way : {-1, 1}) {
    Vec<D> last = turns[static_cast<std::size_t>(knot)];
    bool has_fallen = false;
    for (std::ptrdiff_t step = way; closed || (knot + step >= 0 && knot + step < count);
         step += way) {
      const Vec<D>& turn = turns[wrapped_index(knot + step, turns.size())];
      // Past an inflection, the curve turns the other way.
      const double size = turn.dot(last) > 0 ? turn.norm() : 0;
      if (4 * std::abs(step) > count + 16 || (size > peak && !has_fallen)) return std::nullopt;
      if (size <= peak_foot * peak || size > peak) break;
      has_fallen = has_fallen || size < peak_prominence * peak;
      sum += size;
      squares += size * size;
      moment += size * size * static_cast<double>(step);
      last = turn;
    }
  }
  return std::pair(sum, static_cast<double>(knot) + moment / squares);
}

template <int D>
class CornerChooser {
  /// Of a sample. On a closed curve it may be a lap out of range.
  using Index = std::ptrdiff_t;

 public:
  CornerChooser(const Samples<D>& samples, const Smoothing& smoothing, const CornerRules& rules,
                const Cuts& cuts)
      : samples_(samples),
        smoothing_(smoothing),
        rules_(rules),
        count_(std::ssize(samples.points)),
        cuts_(cuts.begin(), cuts.end()),
        blur_(static_cast<Index>(std::max(1.5 * smoothing.spacing, smoothing.base_width) /
                                     samples.length() * static_cast<double>(count_) +
                                 0.7)) {}

  Cuts choose() {
    settle();
    settle();
    while (drop_blunt_cuts() || drop_needless_cuts()) continue;
    settle();
    if (rules_.given.empty() && !cuts_.empty()) {
      double cost = corner_cost * static_cast<double>(cuts_.size());
      for (Index k = samples_.is_closed() ? 0 : -1; k < std::ssize(cuts_); ++k)
        cost += side(cut(k), cut(k + 1)).cost;
      if (whole().cost < cost) cuts_.clear();
    }
    return {cuts_.begin(), cuts_.end()};
  }

  std::vector<SmoothFit<D>> sides() {
    std::vector<SmoothFit<D>> found;
    for (Index k = samples_.is_closed() ? 0 : -1; k < std::ssize(cuts_); ++k)
      found.push_back(adapted(fitted(part(cut(k), cut(k + 1)))));
    return found;
  }

 private:
  /// Before the first cut and after the last come the ends of an open curve, or another lap.
  [[nodiscard]] Index cut(Index k) const {
    const Index size = std::ssize(cuts_);
    if (!samples_.is_closed() && (k < 0 || k >= size)) return k < 0 ? 0 : count_;
    const std::size_t index = wrapped_index(k, cuts_.size());
    return cuts_[index] + (k - static_cast<Index>(index)) / size * count_;
  }

  [[nodiscard]] std::size_t wrapped(Index i) const { return wrapped_index(i, samples_.size()); }

  [[nodiscard]] bool is_end(Index i) const {
    return !samples_.is_closed() && (i == 0 || i == count_);
  }
  [[nodiscard]] bool is_given(Index i) const {
    return !is_end(i) && rules_.given.contains(wrapped(i));
  }

  [[nodiscard]] Samples<D> part(Index first, Index end) const {
    Samples<D> found;
    for (Index i = first; i < end + (is_given(end) ? 1 : 0); ++i) {
      const std::size_t index = wrapped(i);
      const Index laps = (i - static_cast<Index>(index)) / count_;
      found.points.push_back(samples_.points[index]);
      found.places.push_back(samples_.places[index] + static_cast<double>(laps) * samples_.lap);
      found.weights.push_back(samples_.weights[index]);
    }
    return found;
  }

  [[nodiscard]] SmoothFit<D> fitted(Samples<D> samples) const {
    SmoothFit<D> fit{std::move(samples), smoothing_};
    fit.fit(true);
    fit.refine(false, false);
    return fit;
  }

  [[nodiscard]] static SmoothFit<D> adapted(SmoothFit<D> fit) {
    if (fit.is_line) return fit;
    fit.refine(true, true);
    fit.refine(true, false);
    return fit;
  }

  const SmoothFit<D>& side(Index first, Index end, bool adapts = false) {
    const std::tuple key(wrapped(first), end - first, adapts);
    if (!sides_.contains(key))
      sides_.emplace(key, adapts ? adapted(side(first, end)) : fitted(part(first, end)));
    return sides_.at(key);
  }

  const SmoothFit<D>& whole() {
    if (!samples_.is_closed()) return side(0, count_);
    if (!whole_) whole_ = fitted(samples_);
    return *whole_;
  }

  /// Step 2, for the cut at `here` between two others.
  Index settled(Index before, Index here, Index after) {
    if (is_given(here)) return here;
    const auto inner_side = [&](Index first, Index end) -> const SmoothFit<D>& {
      const Index margin = std::min(blur_, (end - first) / 6);
      return side(first + (is_end(first) ? 0 : margin), end - (is_end(end) ? 0 : margin));
    };
    const Apex<D> apex(inner_side(before, here), inner_side(here, after));
    const Index reach = std::min({(here - before - 3) / 2, (after - here - 3) / 2, 3 * blur_ + 1});
    // At a cusp, no plane parts the two sides.
    if (apex.turn < rules_.least_turn / 2 || apex.turn > 0.9 * pi || reach <= 0) return here;
    Index moved = here - reach;
    for (Index i = here - reach; i < here + reach; ++i) {
      if ((samples_.points[wrapped(i)] - apex.point).dot(apex.arriving + apex.leaving) < 0) ++moved;
    }
    return moved;
  }

  void settle() {
    std::vector<Index> moved;
    for (Index k = 0; k < std::ssize(cuts_); ++k)
      moved.push_back(settled(cut(k - 1), cut(k), cut(k + 1)));
    set_cuts(std::move(moved));
  }

  /// Returns whether there are fewer than before.
  bool set_cuts(std::vector<Index> cuts) {
    for (Index& index : cuts) index = static_cast<Index>(wrapped(index));
    std::sort(cuts.begin(), cuts.end());
    return std::exchange(cuts_, std::move(cuts)).size() > cuts_.size();
  }

  bool is_sharp(Index k) {
    const auto turns = [&](bool adapts) {
      return Apex<D>(side(cut(k - 1), cut(k), adapts), side(cut(k), cut(k + 1), adapts)).turn >=
             rules_.least_turn;
    };
    return is_given(cut(k)) || (turns(false) && (!rules_.is_strict || turns(true)));
  }

  /// Whether change k gains, and more than those beside it.
  [[nodiscard]] bool gains_most(const std::vector<double>& gains, Index k) const {
    const auto own = static_cast<std::size_t>(k);
    for (Index other = k - 1; other <= k + 1; ++other) {
      if (!samples_.is_closed() && (other < 0 || other >= std::ssize(gains))) continue;
      const std::size_t index = wrapped_index(other, gains.size());
      if (std::pair(gains[index], index) > std::pair(gains[own], own)) return false;
    }
    return gains[own] > 0;
  }

  bool drop_blunt_cuts() {
    std::vector<Index> kept;
    for (Index k = 0; k < std::ssize(cuts_); ++k) {
      if (is_sharp(k)) kept.push_back(cut(k));
    }
    return set_cuts(std::move(kept));
  }

  bool drop_needless_cuts() {
    const bool adapts = rules_.is_strict;
    std::vector<double> gains(cuts_.size());
    for (Index k = 0; k < std::ssize(cuts_); ++k) {
      if (is_given(cut(k))) continue;
      double& gain = gains[static_cast<std::size_t>(k)] =
          corner_cost + side(cut(k), cut(k + 1), adapts).cost;
      if (samples_.is_closed() && cuts_.size() == 1) {
        gain -= adapts ? adapted(whole()).cost : whole().cost;
      } else {
        gain += side(cut(k - 1), cut(k), adapts).cost - side(cut(k - 1), cut(k + 1), adapts).cost;
      }
    }
    std::vector<Index> kept;
    for (Index k = 0; k < std::ssize(cuts_); ++k) {
      if (!gains_most(gains, k)) kept.push_back(cut(k));
    }
    return set_cuts(std::move(kept));
  }

  const Samples<D>& samples_;
  const Smoothing& smoothing_;
  const CornerRules& rules_;
  Index count_;
  std::vector<Index> cuts_;
  Index blur_;  ///< Over how many samples a smooth curve rounds a corner off, to each side.
  std::map<std::tuple<std::size_t, Index, bool>, SmoothFit<D>> sides_;
  std::optional<SmoothFit<D>> whole_;
};

}  // namespace

template <int D>
Apex<D>::Apex(const SmoothFit<D>& before, const SmoothFit<D>& after) {
  const double last = before.spline.start + before.spline.length();
  const Vec<D> end = before.spline.point(last);
  const Vec<D> start = after.spline.point(after.spline.start);
  arriving = before.spline.derivative(last).normalized();
  leaving = after.spline.derivative(after.spline.start).normalized();
  turn = turn_between(arriving, leaving);
  point = meeting_point(end, arriving, start, leaving);
  // Sides that are nearly parallel meet far away, or at a cusp behind their ends.
  const Vec<D> outwards = arriving - leaving;
  const Vec<D> outer = (end - start).dot(outwards) > 0 ? end : start;
  const double reach = 2 * ((start - end).norm() + before.smoothing.spacing);
  if (std::sin(turn) < 0.1 || !((point - 0.5 * (end + start)).norm() < reach) ||
      (turn > 0.83 * pi && (point - outer).dot(outwards) < 0))
    point = outer;
}

template <int D>
Cuts candidate_cuts(const SmoothFit<D>& curve, const CornerRules& rules) {
  const Samples<D>& samples = curve.samples;
  const std::vector<Vec<D>> turns = curve.spline.turns();
  std::vector<double> sorted = samples.places;
  std::sort(sorted.begin(), sorted.end());
  std::vector<std::pair<double, std::ptrdiff_t>> peaks;
  for (std::ptrdiff_t knot = 0; knot < std::ssize(turns) && rules.least_turn < pi; ++knot) {
    const auto bend = bend_at(turns, knot, samples.is_closed());
    if (!bend || !(bend->first > (1 - peak_foot) * std::min(rules.least_turn, 2.0))) continue;
    const auto [interval, part] =
        curve.spline.locate(curve.spline.start + bend->second * curve.spline.spacing);
    const double place =
        curve.spline.start + (static_cast<double>(interval) + part) * curve.spline.spacing;
    peaks.emplace_back(turns[static_cast<std::size_t>(knot)].norm(),
                       std::lower_bound(sorted.begin(), sorted.end(), place) - sorted.begin());
  }
  std::sort(peaks.rbegin(), peaks.rend());
  std::set<std::size_t> cuts = rules.given;
  for (const auto& [size, index] : peaks) {
    bool has_room = samples.is_closed() || (index >= fewest_samples_on_side &&
                                            index + fewest_samples_on_side <= std::ssize(sorted));
    for (std::ptrdiff_t step = 1 - fewest_samples_on_side; step < fewest_samples_on_side; ++step)
      has_room = has_room && !cuts.contains(wrapped_index(index + step, samples.size()));
    if (has_room) cuts.insert(wrapped_index(index, samples.size()));
  }
  return {cuts.begin(), cuts.end()};
}

template <int D>
Cuts choose_corners(const Samples<D>& samples, const Smoothing& smoothing, const CornerRules& rules,
                    Cuts candidates) {
  return CornerChooser<D>(samples, smoothing, rules, candidates).choose();
}

template <int D>
std::vector<SmoothFit<D>> fit_sides(const Samples<D>& samples, const Smoothing& smoothing,
                                    const CornerRules& rules, const Cuts& cuts) {
  return CornerChooser<D>(samples, smoothing, rules, cuts).sides();
}

template struct Apex<2>;
template struct Apex<3>;
template Cuts candidate_cuts(const SmoothFit<2>&, const CornerRules&);
template Cuts candidate_cuts(const SmoothFit<3>&, const CornerRules&);
template Cuts choose_corners(const Samples<2>&, const Smoothing&, const CornerRules&, Cuts);
template Cuts choose_corners(const Samples<3>&, const Smoothing&, const CornerRules&, Cuts);
template std::vector<SmoothFit<2>> fit_sides(const Samples<2>&, const Smoothing&,
                                             const CornerRules&, const Cuts&);
template std::vector<SmoothFit<3>> fit_sides(const Samples<3>&, const Smoothing&,
                                             const CornerRules&, const Cuts&);

}  // namespace phspline::detail
