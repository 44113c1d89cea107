// Recovering the lines and tangent arcs of a machined part from noisy points.
//
// A chain of arcs costs its weighted squares (arc_chain.cpp) plus a price for each parameter, as in
// G. Schwarz, "Estimating the dimension of a model", Annals of Statistics 6 (1978). The search
// starts from more arcs than are needed.
//
// 1. For each arc, try to let its neighbours take its place, and fit it and those near it again.
// 2. Make each change that lowers the cost by more than any other near it does, and fit the whole
//    chain. Repeat until none does.
// 3. Do the same with making an arc a line, and go back to step 1 if that has changed anything.

#include "fitting/denoise/lines_and_arcs.hpp"

#include <algorithm>

#include "curve/rounding.hpp"
#include "fitting/denoise/arc_chain.hpp"

namespace phspline::detail {

namespace {

/// So many arcs to each side of a change are fitted again to judge it.
constexpr std::ptrdiff_t arcs_beside_change = 2;

/// A chain whose length differs from the fair curve's by more than this part makes a detour.
constexpr double most_length_change = 0.02;

class ArcChainSearch {
  enum class Change { remove, straighten };

 public:
  ArcChainSearch(std::span<const Point> points, const FairCurve<2>& curve, const Contour& guess)
      : closed_(guess.is_closed()),
        origin_(guess.point_at(0)),
        end_(to_complex(guess.point_at(guess.length()) - origin_)),
        length_(guess.length()),
        rounding_(guess.rounding()) {
    std::vector<double> places;
    for (std::size_t k = 0; k < points.size(); ++k) {
      const std::size_t i = (curve.first_point + k) % points.size();
      if (curve.weights[i] == 0) continue;
      points_.push_back({to_complex(points[i] - origin_), curve.weights[i]});
      places.push_back(curve.places[i] * guess.length() / curve.lengths.back());
    }
    std::sort(places.begin(), places.end());
    // Twice Schwarz's price, since a joint goes wherever it fits the noise best.
    price_ = 2 * std::log(static_cast<double>(points_.size()));
    for (const Segment& segment : guess.segments()) {
      const double end = guess.knot_arc_lengths()[arcs_.size() + 1];
      arcs_.push_back(
          {.start = to_complex(segment.start() - origin_),
           .heading = std::arg(to_complex(segment.tangent(0))),
           .curvature = segment.curvature(0),
           .length = segment.length(),
           .first = arcs_.empty() ? 0 : arcs_.back().end,
           .end = std::lower_bound(places.begin(), places.end(), end) - places.begin()});
    }
    arcs_.back().end = std::ssize(points_);
    for (const std::size_t corner : guess.corners()) arcs_[corner].begins_at_corner = true;
    if (!closed_) arcs_.front().begins_at_corner = true;
  }

  std::optional<Contour> search() && {
    const std::vector<ChainArc> guess = arcs_;
    cost_ = joined_cost(arcs_, false);
    do {
      while (improve(Change::remove)) continue;
    } while (improve(Change::straighten));
    cost_ = joined_cost(arcs_, true);
    if (closed_) {
      try_circle(guess);
    } else {
      ChainArc& last = arcs_.back();
      arcs_.front().advance(-dot(arcs_.front().start, std::polar(1.0, arcs_.front().heading)));
      last.length += dot(end_ - last.point_at(last.length),
                         std::polar(1.0, last.heading + last.curvature * last.length));
    }
    return cost_ < infinity ? as_contour() : std::nullopt;
  }

 private:
  /// The arcs from `first` to `last`, which may be out of range on a closed chain.
  static std::vector<ChainArc> part_of(const std::vector<ChainArc>& arcs, std::ptrdiff_t first,
                                       std::ptrdiff_t last) {
    std::vector<ChainArc> found;
    for (std::ptrdiff_t k = first; k <= last; ++k) {
      ChainArc arc = arcs[wrapped_index(k, arcs.size())];
      const std::ptrdiff_t shift = found.empty() ? 0 : found.back().end - arc.first;
      arc.first += shift;
      arc.end += shift;
      found.push_back(arc);
    }
    return found;
  }

  /// Returns the number of parameters that this saves, which is 0 if it cannot be made.
  static int make(Change change, std::vector<ChainArc>& arcs, std::size_t k) {
    const ChainArc arc = arcs[k];
    if (change == Change::straighten) {
      if (arc.is_line || std::abs(arc.curvature) * arc.length > 1) return 0;
      arcs[k].heading += 0.5 * arc.curvature * arc.length;
      arcs[k].curvature = 0;
      arcs[k].is_line = true;
      return 1;
    }
    const bool has_before = k > 0 && !arc.begins_at_corner;
    const bool has_after = k + 1 < arcs.size() && !arcs[k + 1].begins_at_corner;
    if (!has_before && !has_after) return 0;
    // The two neighbours share its length so that they turn as much as it did.
    double share = has_before ? 1 : 0;
    if (has_before && has_after) {
      share =
          (arc.curvature - arcs[k + 1].curvature) / (arcs[k - 1].curvature - arcs[k + 1].curvature);
      share = share > 0 ? std::min(share, 1.0) : 0;
    }
    const std::ptrdiff_t middle =
        arc.first + std::lround(share * static_cast<double>(arc.end - arc.first));
    if (has_before) {
      arcs[k - 1].length += share * arc.length;
      arcs[k - 1].end = middle;
    }
    if (has_after) {
      arcs[k + 1].advance((share - 1) * arc.length);
      arcs[k + 1].first = middle;
      arcs[k + 1].begins_at_corner = arc.begins_at_corner;
    }
    arcs.erase(arcs.begin() + static_cast<std::ptrdiff_t>(k));
    return arc.is_line ? 1 : 2;
  }

  struct Trial {
    std::ptrdiff_t first = 0;  ///< The arcs that it replaces.
    std::ptrdiff_t last = 0;
    std::vector<ChainArc> arcs{};
    double gain = 0;
  };

  /// Step 1.
  [[nodiscard]] Trial try_change(Change change, std::ptrdiff_t k) const {
    const std::ptrdiff_t count = std::ssize(arcs_);
    Trial trial{k - arcs_beside_change, k + arcs_beside_change};
    const bool is_whole_lap = closed_ && count <= 2 * arcs_beside_change + 1;
    if (is_whole_lap) trial = {k - count / 2, k - count / 2 + count - 1};
    if (!closed_)
      trial = {std::max<std::ptrdiff_t>(trial.first, 0), std::min(trial.last, count - 1)};
    std::vector<ChainArc> before = part_of(arcs_, trial.first, trial.last);
    trial.arcs = before;
    if (const int saved = make(change, trial.arcs, static_cast<std::size_t>(k - trial.first))) {
      const double after = fit_arc_chain(trial.arcs, is_whole_lap, points_, false);
      if (after < infinity)
        trial.gain = price_ * saved + fit_arc_chain(before, is_whole_lap, points_, false) - after;
    }
    return trial;
  }

  /// Fits the whole chain.
  double joined_cost(std::vector<ChainArc>& arcs, bool joins_exactly) const {
    double cost = fit_arc_chain(arcs, closed_, points_, joins_exactly);
    double length = 0;
    for (const ChainArc& arc : arcs) {
      cost += price_ * (arc.is_line ? 1 : 2);
      length += arc.length;
      // An arc with few points can curl up between them at no cost.
      if (!(std::abs(arc.curvature) * arc.length < 2.01 * pi)) return infinity;
    }
    return std::abs(length / length_ - 1) < most_length_change ? cost : infinity;
  }

  /// The chain with each of the trials that does not overlap an earlier one.
  [[nodiscard]] std::vector<ChainArc> with_trials(std::span<const Trial> trials) const {
    std::vector<std::vector<ChainArc>> replacements;
    replacements.reserve(arcs_.size());
    for (const ChainArc& arc : arcs_) replacements.push_back({arc});
    std::vector<bool> is_taken(arcs_.size());
    for (const Trial& trial : trials) {
      bool is_free = true;
      for (std::ptrdiff_t k = trial.first; k <= trial.last; ++k)
        is_free = is_free && !is_taken[wrapped_index(k, arcs_.size())];
      for (std::ptrdiff_t k = trial.first; is_free && k <= trial.last; ++k) {
        is_taken[wrapped_index(k, arcs_.size())] = true;
        replacements[wrapped_index(k, arcs_.size())].clear();
      }
      if (is_free) replacements[wrapped_index(trial.first, arcs_.size())] = trial.arcs;
    }
    std::vector<ChainArc> changed;
    for (const std::vector<ChainArc>& arcs : replacements)
      changed.insert(changed.end(), arcs.begin(), arcs.end());
    return part_of(changed, 0, std::ssize(changed) - 1);
  }

  /// Step 2. Returns whether anything has changed.
  bool improve(Change change) {
    std::vector<Trial> trials;
    for (std::ptrdiff_t k = 0; k < std::ssize(arcs_); ++k) {
      if (Trial trial = try_change(change, k); trial.gain > 0) trials.push_back(std::move(trial));
    }
    std::stable_sort(trials.begin(), trials.end(),
                     [](const Trial& a, const Trial& b) { return a.gain > b.gain; });
    return !trials.empty() && adopt(trials);
  }

  /// A change may gain near itself and still lose in the whole chain, so this halves the list a few
  /// times, until some part of it gains.
  bool adopt(std::span<const Trial> trials, int halvings = 3) {
    std::vector<ChainArc> changed = with_trials(trials);
    if (const double cost = joined_cost(changed, false); cost < cost_) {
      cost_ = cost;
      arcs_ = std::move(changed);
      return true;
    }
    const std::size_t half = trials.size() / 2;
    return half > 0 && halvings > 0 &&
           (adopt(trials.first(half), halvings - 1) || adopt(trials.subspan(half), halvings - 1));
  }

  /// Fewer than four arcs close smoothly only as one circle, so no single step leads there.
  void try_circle(const std::vector<ChainArc>& guess) {
    std::vector<ChainArc> circle{
        {.start = guess[0].start, .heading = guess[0].heading, .end = std::ssize(points_)}};
    double turn = 0;
    for (const ChainArc& arc : guess) {
      if (arc.begins_at_corner) return;
      circle[0].length += arc.length;
      turn += arc.curvature * arc.length;
    }
    circle[0].curvature = std::copysign(2 * pi, turn) / circle[0].length;
    if (const double cost = joined_cost(circle, true); cost < cost_) {
      cost_ = cost;
      arcs_ = circle;
    }
  }

  [[nodiscard]] std::optional<Contour> as_contour() {
    const auto is_corner = [](const ChainArc& arc) { return arc.begins_at_corner; };
    std::rotate(arcs_.begin(), std::find_if(arcs_.begin(), arcs_.end(), is_corner), arcs_.end());
    std::vector<Segment> segments;
    for (std::size_t k = 0; k < arcs_.size(); ++k) {
      const ChainArc& arc = arcs_[k];
      const ChainArc& next = arcs_[(k + 1) % arcs_.size()];
      const bool is_joined = closed_ || k + 1 < arcs_.size();
      const double turn = arc.curvature * arc.length;
      const double kink = std::remainder(arc.heading + turn - next.heading, 2 * pi);
      if (!(arc.length > 1e3 * rounding_) ||
          (is_joined &&
           (magnitude(arc.point_at(arc.length) - next.start) > smooth_joint_angle * arc.length ||
            (!next.begins_at_corner && std::abs(kink) > smooth_joint_angle))))
        return std::nullopt;
      const double pieces = std::floor(std::abs(turn) / Segment::max_arc_turn) + 1;
      for (double piece = 1; piece <= pieces; ++piece) {
        const Complex end =
            piece == pieces && is_joined ? next.start : arc.point_at(arc.length * piece / pieces);
        segments.push_back(
            Segment::arc(segments.empty() ? origin_ + to_point(arc.start) : segments.back().end(),
                         origin_ + to_point(end), turn / pieces));
      }
    }
    return Contour(segments, {closed_, rounding_});
  }

  bool closed_;
  Point origin_;  ///< Everything is relative to it, which saves digits.
  Complex end_;
  double length_;
  double rounding_;
  double price_ = 0;  ///< Of one parameter.
  std::vector<WeightedPoint> points_;
  std::vector<ChainArc> arcs_;
  double cost_ = 0;
};

}  // namespace

std::optional<Contour> fit_lines_and_arcs(std::span<const Point> points, const FairCurve<2>& curve,
                                          const Contour& guess) {
  return ArcChainSearch(points, curve, guess).search();
}

}  // namespace phspline::detail
