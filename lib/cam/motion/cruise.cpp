// Most of a real program runs at its feed, where there is nothing to optimise. So under a limit on
// the jerk, a section is planned in windows, and the motion cruises between them:
//
// 1. Find the bottlenecks: the two ends, each change of the speed limit, each jump in curvature,
//    and each part on which the speed limit cannot be proven to keep all other limits.
// 2. Widen each by the distance that it takes to regain the speed. Those that then overlap are one
//    window. So each window begins and ends at the speed limit, with no acceleration.
// 3. Plan the windows, each by itself.
// 4. That distance is an estimate. A window that cannot have its end speeds is joined with its
//    neighbours, and planned again.

#include <algorithm>

#include "cam/motion/jerk_grid.hpp"

namespace phspline::detail {

namespace {

/// A cruise may use this part of a limit. The rest is for getting up to its speed.
constexpr double most_cruise_use = 0.8;

/// From rest, the speed v takes about v² / 2A + √(v³ / J). With `most_cruise_use` of A going
/// sideways, that is up to 1.16 times as far, and the jerk takes its toll likewise.
constexpr double regaining_factor = 1.5;

/// A part in which the cruise fails somewhere is halved down to this part of the regaining
/// distance. One in which only the proof fails is halved down to this part of its segment.
constexpr double least_bottleneck_fraction = 0.3;
constexpr double least_cruise_step = 1.0 / 64;

struct Window {
  double from;
  double to;
  JerkLimitedMotion motion{};
};

/// Steps 1 and 2.
class WindowFinder {
 public:
  WindowFinder(const PathSection& section, const MotionLimits& limits)
      : section_(section), limits_(limits) {}

  std::vector<Window> find() && {
    PathDerivatives last{};
    for (const PathPiece& piece : section_.pieces) {
      const bool is_new_speed = piece_ == nullptr || piece_->squared_speed != piece.squared_speed;
      if (piece_ != nullptr && is_new_speed) add(piece.start, piece.start);
      piece_ = &piece;
      if (is_new_speed) margin_ = regaining_distance();
      const PathDerivatives first = piece.derivatives(0);
      if (is_new_speed || curvature_jump_load(last, first, limits_) != 0)
        add(piece.start, piece.start);
      last = piece.derivatives(1);
      if (!piece.is_straight) scan(node_of(0, first), node_of(1, last));
    }
    add(section_.to, section_.to);
    return std::move(windows_);
  }

 private:
  struct Node {
    double t;
    double s;
    PathDerivatives path;
    bool fails;
  };

  /// It includes a period's travel, within which a jump or a tight bend lowers the limits.
  [[nodiscard]] double regaining_distance() const {
    const double u = piece_->squared_speed;
    const LineLimits line = limits_.least();
    return regaining_factor *
           (0.5 * u / line.acceleration + std::sqrt(u * std::sqrt(u) / line.jerk) +
            limits_.period * std::sqrt(limits_.squared_speed));
  }

  [[nodiscard]] bool allows_cruise(double curvature, const Vec<3>& second,
                                   const Vec<3>& third) const {
    const double u = piece_->squared_speed;
    return u * curvature <= most_cruise_use * limits_.centripetal &&
           u * limits_.acceleration_use(second) <= most_cruise_use &&
           u * std::sqrt(u) * limits_.jerk_use(third) <= most_cruise_use;
  }

  [[nodiscard]] Node node_of(double t, const PathDerivatives& path) const {
    return {t, piece_->start + piece_->arc_length(t), path,
            !allows_cruise(path.curvature, path.second, path.third)};
  }

  /// A function stays within length² / 8 times its largest second derivative of its chord.
  [[nodiscard]] bool is_proven_cruise(const Node& from, const Node& to) const {
    const DerivativeBounds bounds = piece_->bounds(from.t, to.t);
    const double sag = (to.s - from.s) * (to.s - from.s) / 8;
    const auto most = [&](const Vec<3>& first, const Vec<3>& last, const Vec<3>& bulge) -> Vec<3> {
      return first.cwiseAbs().cwiseMax(last.cwiseAbs()) + sag * bulge;
    };
    const double curvature =
        std::min(bounds.curvature,
                 std::max(from.path.curvature, to.path.curvature) + sag * bounds.curvature_bulge);
    return std::isfinite(bounds.curvature) &&
           allows_cruise(
               curvature,
               limits_.axes
                   ? most(from.path.second, to.path.second, bounds.fourth).cwiseMin(curvature)
                   : Vec<3>(curvature, 0, 0),
               most(from.path.third, to.path.third, bounds.fifth).cwiseMin(bounds.third));
  }

  void scan(const Node& from, const Node& to) {
    const bool fails = from.fails || to.fails;
    if (!fails && is_proven_cruise(from, to)) return;
    if (to.t - from.t <= least_cruise_step ||
        (fails && to.s - from.s <= least_bottleneck_fraction * margin_))
      return add(from.s, to.s);
    const double t = 0.5 * (from.t + to.t);
    const Node middle = node_of(t, piece_->derivatives(t));
    if (from.fails && middle.fails && to.fails) return add(from.s, to.s);
    scan(from, middle);
    scan(middle, to);
  }

  void add(double from, double to) {
    Window window{std::max(from - margin_, section_.from), std::min(to + margin_, section_.to)};
    for (; !windows_.empty() && windows_.back().to >= window.from; windows_.pop_back()) {
      window.from = std::min(window.from, windows_.back().from);
      window.to = std::max(window.to, windows_.back().to);
    }
    windows_.push_back(window);
  }

  const PathSection& section_;
  const MotionLimits& limits_;
  const PathPiece* piece_ = nullptr;
  double margin_ = 0;  ///< The regaining distance on that piece.
  std::vector<Window> windows_;
};

PathSection section_in(const Window& window, const PathSection& whole) {
  const auto count_before = [&](const auto& is_before) {
    return static_cast<std::size_t>(
        std::partition_point(whole.pieces.begin(), whole.pieces.end(), is_before) -
        whole.pieces.begin());
  };
  const std::size_t first =
      count_before([&](const PathPiece& one) { return one.end <= window.from; });
  const std::size_t last =
      count_before([&](const PathPiece& one) { return one.start < window.to; });
  const std::span<const PathPiece> pieces = whole.pieces.subspan(first, last - first);
  return {pieces,
          window.from,
          window.to,
          {window.from == whole.from ? whole.ends.start : std::sqrt(pieces.front().squared_speed),
           window.to == whole.to ? whole.ends.end : std::sqrt(pieces.back().squared_speed)}};
}

/// Step 4. The reach doubles with each failure in a row, so that the work stays linear.
void join_refused_windows(std::vector<Window>& windows, const auto& plan) {
  for (std::size_t i = 0; i < windows.size(); ++i) {
    for (std::size_t reach = 1; windows[i].motion.refusal != nullptr && windows.size() > 1;
         reach *= 2) {
      const std::size_t last = std::min(i + reach, windows.size() - 1);
      i -= std::min(i, reach);
      windows[i].to = windows[last].to;
      windows.erase(windows.begin() + static_cast<std::ptrdiff_t>(i + 1),
                    windows.begin() + static_cast<std::ptrdiff_t>(last + 1));
      plan(i);
    }
  }
}

}  // namespace

JerkLimitedMotion jerk_limited_motion(const PathSection& section, const MotionLimits& limits,
                                      double cell_size) {
  if (is_one_line(section)) return s_curve_motion(section, limits);
  std::vector<Window> windows = WindowFinder(section, limits).find();
  const auto plan = [&](std::size_t i) {
    const PathSection part = section_in(windows[i], section);
    windows[i].motion = is_one_line(part) ? s_curve_motion(part, limits)
                                          : optimised_motion(part, limits, cell_size);
  };
  for_each_index(windows.size(), plan, limits.threads);
  join_refused_windows(windows, plan);

  JerkLimitedMotion whole = std::move(windows.front().motion);
  for (std::size_t i = 1; i < windows.size(); ++i) {
    const double from = windows[i - 1].to;
    const double u = section_in(windows[i], section).pieces.front().squared_speed;
    whole.phases.push_back({(windows[i].from - from) / std::sqrt(u), from, std::sqrt(u), 0, 0,
                            limits.binding_of_speed(u)});
    const JerkLimitedMotion& next = windows[i].motion;
    whole.phases.insert(whole.phases.end(), next.phases.begin(), next.phases.end());
    whole.slowed_jump_count += next.slowed_jump_count;
    whole.has_jump_near_an_end |= next.has_jump_near_an_end;
  }
  return whole;
}

}  // namespace phspline::detail
