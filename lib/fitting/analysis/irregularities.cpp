// Finding bursts, overruns and pauses from the steps between points. The methods are our own.

#include "fitting/analysis/irregularities.hpp"

#include <algorithm>
#include <numeric>

#include "curve/plane.hpp"
#include "fitting/analysis/sampling.hpp"

namespace phspline::detail {

namespace {

/// A burst has at most so many points, and at most one in so many of all. More are shape.
constexpr std::ptrdiff_t longest_burst = 30;
constexpr std::ptrdiff_t points_for_each_in_burst = 20;

/// A jump is this many times the usual change from one step to the next. That is 13 standard
/// deviations of independent noise.
constexpr double least_jump = 4;

/// The part of its first or last jump, whichever is smaller, that a burst may leave uncancelled.
constexpr double most_jump_left = 0.4;

/// One sharp turn is a corner. With two, the points have stepped back and gone on again.
constexpr std::size_t least_turns_in_pause = 2;

/// Two in three turns of wandering points are sharp, so this many gentle ones end a pause.
constexpr std::size_t gentle_turns_after_pause = 5;

template <int D>
class BurstFinder {
 public:
  BurstFinder(std::span<const Vec<D>> points, bool closed, double resolution)
      : points_(points),
        closed_(closed),
        resolution_(resolution),
        count_(std::ssize(points) - (closed ? 0 : 1)) {}

  /// A burst lies between the first and the last of some jumps that cancel.
  [[nodiscard]] std::vector<bool> find() const {
    std::vector<bool> in_burst(points_.size());
    const std::ptrdiff_t longest = std::min(longest_burst, count_ / points_for_each_in_burst);
    if (longest == 0) return in_burst;
    const std::vector<Jump> jumps = find_jumps();
    for (std::size_t a = 0; a < jumps.size(); ++a) {
      // The jump that ends one burst begins no other.
      if (in_burst[static_cast<std::size_t>(jumps[a].step)]) continue;
      Vec<D> sum = jumps[a].size;
      for (std::size_t next = a + 1; next < (closed_ ? a + jumps.size() : jumps.size()); ++next) {
        const Jump& back = jumps[next % jumps.size()];
        const std::ptrdiff_t last = back.step + (next < jumps.size() ? 0 : count_);
        if (last - jumps[a].step > longest) break;
        sum += back.size;
        if (!(sum.norm() < most_jump_left * std::min(jumps[a].size.norm(), back.size.norm())))
          continue;
        for (std::ptrdiff_t i = jumps[a].step + 1; i <= last && !are_sides_of_slot(jumps[a], back);
             ++i)
          in_burst[wrapped_index(i, points_.size())] = true;
        break;
      }
    }
    return in_burst;
  }

 private:
  struct Jump {
    std::ptrdiff_t step;
    Vec<D> size;  ///< What the step differs by from a typical one nearby.
  };

  /// From point i to the next. Beyond an open end, the steps are mirrored.
  [[nodiscard]] Vec<D> step(std::ptrdiff_t i) const {
    if (!closed_)
      i = std::clamp<std::ptrdiff_t>(std::min(std::abs(i), 2 * (count_ - 1) - i), 0, count_ - 1);
    return points_[wrapped_index(i + 1, points_.size())] -
           points_[wrapped_index(i, points_.size())];
  }

  /// Of the eleven steps round step i, the one that is nearest to all the others.
  [[nodiscard]] Vec<D> typical_step(std::ptrdiff_t i) const {
    std::pair<double, std::ptrdiff_t> best{infinity, i};
    for (std::ptrdiff_t a = i - 5; a <= i + 5; ++a) {
      double sum = 0;
      for (std::ptrdiff_t b = i - 5; b <= i + 5; ++b) sum += (step(a) - step(b)).norm();
      best = std::min(best, {sum, a});
    }
    return step(best.second);
  }

  [[nodiscard]] std::vector<Jump> find_jumps() const {
    std::vector<double> changes(static_cast<std::size_t>(count_));
    for (std::ptrdiff_t i = 0; i < count_; ++i) {
      changes[static_cast<std::size_t>(i)] =
          0.5 * ((step(i) - step(i - 1)).norm() + (step(i + 1) - step(i)).norm());
    }
    const auto usual_among = [](std::vector<double> values) { return quantile_of(values, 0.6); };
    // On a grid most steps may be alike, and still any may change by a cell.
    const double overall = std::max(usual_among(changes), resolution_ / 2);
    std::vector<Jump> jumps;
    for (std::ptrdiff_t i = 0; i < count_; ++i) {
      // One of a jump's two changes may be small, beside another jump.
      if (changes[static_cast<std::size_t>(i)] < 0.25 * least_jump * overall) continue;
      const Vec<D> size = step(i) - typical_step(i);
      if (size.norm() <= least_jump * overall) continue;
      const double nearby = usual_among({changes.begin() + std::max<std::ptrdiff_t>(i - 20, 0),
                                         changes.begin() + std::min(i + 21, count_)});
      if (size.norm() > least_jump * nearby) jumps.push_back({i, size});
    }
    return jumps;
  }

  /// Two long straights cancel too, but each goes on as the points beside it do.
  [[nodiscard]] bool are_sides_of_slot(const Jump& away, const Jump& back) const {
    const auto goes_on = [&](const Jump& jump, std::ptrdiff_t way) {
      const Vec<D> beside = step(jump.step + way) + step(jump.step + 2 * way);
      return turn_between<D>(beside, jump.size) < pi / 4;
    };
    return goes_on(away, 1) && goes_on(back, -1) && goes_on(away, -1) && goes_on(back, 1);
  }

  std::span<const Vec<D>> points_;
  bool closed_;
  double resolution_;
  std::ptrdiff_t count_;  ///< Of the steps.
};

/// The number of points in the pause that begins at `first`, or 1 if none does.
template <int D>
std::size_t pause_size(std::span<const Vec<D>> points, std::size_t first, double radius) {
  const auto turns_back = [&](std::size_t i) {
    return i + 1 < points.size() && (points[i] - points[i - 1]).dot(points[i + 1] - points[i]) < 0;
  };
  if (!turns_back(first)) return 1;
  Vec<D> mean = points[first];
  std::size_t turns = 1;
  std::size_t last_turn = first;
  for (std::size_t i = first + 1; i < points.size() && i <= last_turn + gentle_turns_after_pause;
       ++i) {
    mean += (points[i] - mean) / static_cast<double>(i + 1 - first);
    if ((points[i] - mean).norm() > radius || (points[first] - mean).norm() > radius) break;
    if (!turns_back(i)) continue;
    last_turn = i;
    ++turns;
  }
  // The mean has moved since the earlier points were tried against it, so all are tried again.
  std::size_t size = turns >= least_turns_in_pause ? last_turn - first + 1 : 1;
  while (size > 1 && spread_of(points.subspan(first, size)).radius > radius) size /= 2;
  return size;
}

/// The mean turn between the chords over this many points, as a distance between unit vectors.
template <int D>
double mean_turn(const std::vector<Vec<D>>& points, std::size_t stride) {
  double sum = 0;
  double count = 0;
  for_each_sampled(points.size() - 2 * stride, 1024, [&](std::size_t i) {
    sum += ((points[i + 2 * stride] - points[i + stride]).normalized() -
            (points[i + stride] - points[i]).normalized())
               .norm();
    ++count;
  });
  return sum / count;
}

/// Weights of 1, 2 and 1 at this stride. An open curve is continued straight through its ends.
template <int D>
std::vector<Vec<D>> blurred(const std::vector<Vec<D>>& points, std::ptrdiff_t stride, bool closed) {
  const std::ptrdiff_t last = std::ssize(points) - 1;
  const auto at = [&](std::ptrdiff_t i) -> Vec<D> {
    const std::ptrdiff_t end = std::clamp<std::ptrdiff_t>(i, 0, last);
    if (closed || i == end) return points[wrapped_index(i, points.size())];
    return 2 * points[static_cast<std::size_t>(end)] -
           points[static_cast<std::size_t>(2 * end - i)];
  };
  std::vector<Vec<D>> result(points.size());
  for (std::ptrdiff_t i = 0; i <= last; ++i)
    result[static_cast<std::size_t>(i)] = 0.5 * at(i) + 0.25 * (at(i - stride) + at(i + stride));
  return result;
}

}  // namespace

template <int D>
std::vector<bool> find_bursts(std::span<const Vec<D>> points, bool closed, double resolution) {
  return BurstFinder<D>(points, closed, resolution).find();
}

template <int D>
IndexRange find_one_lap(std::span<const Vec<D>> points, const IndexRange& needed) {
  const std::size_t size = points.size();
  const std::size_t third = size / 3;
  const auto nearest_to = [&](std::size_t target, std::size_t first) {
    std::pair<double, std::size_t> best{infinity, first};
    for (std::size_t i = first; i < first + third; ++i)
      best = std::min(best, {(points[i] - points[target]).norm(), i});
    return best;
  };
  // The points before the last one's place, and those after the first one's, lie beside each other,
  // much nearer than the two ends are.
  const double gap = (points.back() - points.front()).norm();
  const double near = std::min(gap / 2, std::max(gap / 10, 4 * typical_spacing(points)));
  const auto [distance, reached] = nearest_to(size - 1, 0);
  bool overlaps = third >= 4 && distance <= near;
  constexpr std::size_t probes = 8;
  const std::size_t again = nearest_to(0, size - third).second;
  for (std::size_t k = 0; k < probes && overlaps; ++k) {
    overlaps = nearest_to(k * reached / probes, size - third).first <= near &&
               nearest_to(size - 1 - k * (size - 1 - again) / probes, 0).first <= near;
  }
  for (const std::size_t first : {reached / 2, std::size_t{0}, reached}) {
    const std::size_t end = first == reached ? size : nearest_to(first, size - third).second;
    if (overlaps && first <= needed.first && end >= needed.end) return {first, end};
  }
  return {0, size};
}

template <int D>
std::vector<IndexRange> find_pauses(std::span<const Vec<D>> points, double radius) {
  std::vector<IndexRange> pauses;
  for (std::size_t first = 1; first + 1 < points.size();) {
    const std::size_t size = pause_size(points, first, radius);
    if (size > 1) pauses.push_back({first, first + size});
    first += size;
  }
  return pauses;
}

template <int D>
Progress find_progress(std::span<const Vec<D>> points, bool closed) {
  // More blur helps while the turns are the noise's, and harms once they are the shape's.
  constexpr double steady_turn = 0.1;
  constexpr double noisy_turn = 0.5;
  constexpr std::size_t fewest_dense_points = 200;
  Progress progress;
  std::vector<Vec<D>> best(points.begin(), points.end());
  std::vector<Vec<D>> next = best;
  double least = points.size() > 2 ? mean_turn(best, 1) : 0;
  for (std::size_t stride = 1; least >= steady_turn && 16 * stride <= points.size(); stride *= 2) {
    next = blurred(next, static_cast<std::ptrdiff_t>(stride), closed);
    if (const double turn = mean_turn(next, 2 * stride); turn < least) {
      least = turn;
      best = next;
      progress.blur = 0.8 * static_cast<double>(stride);
    } else if (least < noisy_turn || points.size() < fewest_dense_points) {
      break;
    }
  }

  std::vector<double> steps(best.size());
  for (std::size_t i = 1; i < best.size(); ++i) steps[i] = (best[i] - best[i - 1]).norm();
  for (const IndexRange& pause : find_pauses<D>(best, 4 * typical_spacing(points))) {
    const double net = (best[pause.end] - best[pause.first - 1]).norm();
    std::fill_n(&steps[pause.first], pause.size() + 1, net / static_cast<double>(pause.size() + 1));
  }
  std::partial_sum(steps.begin(), steps.end(), std::back_inserter(progress.places));
  if (closed) progress.lap = progress.places.back() + (best.front() - best.back()).norm();
  return progress;
}

template std::vector<bool> find_bursts(std::span<const Vec<2>>, bool, double);
template std::vector<bool> find_bursts(std::span<const Vec<3>>, bool, double);
template IndexRange find_one_lap(std::span<const Vec<2>>, const IndexRange&);
template IndexRange find_one_lap(std::span<const Vec<3>>, const IndexRange&);
template std::vector<IndexRange> find_pauses(std::span<const Vec<2>>, double);
template std::vector<IndexRange> find_pauses(std::span<const Vec<3>>, double);
template Progress find_progress(std::span<const Vec<2>>, bool);
template Progress find_progress(std::span<const Vec<3>>, bool);

}  // namespace phspline::detail
