// The usual two passes, over the speed that could be held at a few places on each piece. The limit
// on the jerk counts as one on the acceleration: an S-curve from rest to the speed v has the mean
// acceleration 1 / (1 / A + √(4 / J v)), or somewhat more.

#include "cam/motion/time_estimate.hpp"

#include <algorithm>
#include <vector>

#include "cam/motion/jerk_grid.hpp"

namespace phspline::detail {

namespace {

/// For a piece that is too tight for its speed limit at an end, or in the middle, where a blend
/// bends most. Any other is one step.
constexpr int estimate_steps = 8;

/// The way from one place to the next. Its speeds are squared.
struct EstimateStep {
  double length;
  double entry;
  double most;
  LineLimits line;
  double acceleration = 0;

  /// It speeds up, cruises and brakes.
  [[nodiscard]] double duration(double exit) const {
    const double top = std::min(most, 0.5 * (entry + exit) + acceleration * length);
    const double ramps = (top - 0.5 * (entry + exit)) / acceleration;
    return (2 * std::sqrt(top) - std::sqrt(entry) - std::sqrt(exit)) / acceleration +
           (length - ramps) / std::sqrt(top);
  }
};

std::vector<EstimateStep> estimate_steps_of(const PathSection& section,
                                            const MotionLimits& limits) {
  std::vector<EstimateStep> steps;
  PathDerivatives last = section.pieces.front().derivatives(0);
  double u = section.ends.start * section.ends.start;
  for (const PathPiece& piece : section.pieces) {
    const PathDerivatives first = piece.derivatives(0);
    double own = steady_squared_speed(first, limits, piece.squared_speed);
    u = std::min({u, own, 1 / curvature_jump_load(last, first, limits)});
    last = piece.is_straight ? first : piece.derivatives(1);
    const auto is_free = [&](const PathDerivatives& path) {
      return steady_squared_speed(path, limits, piece.squared_speed) == piece.squared_speed;
    };
    const int count =
        piece.is_straight || (is_free(first) && is_free(last) && is_free(piece.derivatives(0.5)))
            ? 1
            : estimate_steps;
    double reached = 0;
    for (int i = 1; i <= count; ++i) {
      const double t = static_cast<double>(i) / count;
      const PathDerivatives path = i == count ? last : piece.derivatives(t);
      const double next = steady_squared_speed(path, limits, piece.squared_speed);
      const double s = i == count ? piece.end - piece.start : piece.arc_length(t);
      steps.push_back({s - reached, u, std::max(own, next), limits.along(path.first)});
      u = own = next;
      reached = s;
    }
  }
  return steps;
}

double estimated_duration(const PathSection& section, const MotionLimits& limits) {
  std::vector<EstimateStep> steps = estimate_steps_of(section, limits);
  steps.push_back({0, section.ends.end * section.ends.end, 0, {}});
  for (std::size_t i = steps.size() - 1; i-- > 0;) {
    EstimateStep& step = steps[i];
    step.acceleration =
        1 / (1 / step.line.acceleration + std::sqrt(4 / (step.line.jerk * std::sqrt(step.most))));
    steps[i + 1].entry = std::min(steps[i + 1].entry, step.most);
    step.entry = std::min(step.entry, steps[i + 1].entry + 2 * step.acceleration * step.length);
  }
  double duration = 0;
  for (std::size_t i = 0; i + 1 < steps.size(); ++i) {
    const EstimateStep& step = steps[i];
    double& exit = steps[i + 1].entry;
    exit = std::min(exit, step.entry + 2 * step.acceleration * step.length);
    // A step that is all cusp has no speed, and no length to speak of.
    if (step.most > 0 && step.length > 0) duration += step.duration(exit);
  }
  return duration;
}

}  // namespace

TimeEstimate estimate_time(const PathSection& section, const MotionLimits& limits) {
  double moving = 0;
  for (const PathPiece& piece : section.pieces)
    moving += (piece.end - piece.start) / std::sqrt(piece.squared_speed);
  return {moving + section.dwell.value_or(0),
          std::max(estimated_duration(section, limits) - moving, 0.0)};
}

TimeEstimate estimate_time(const RoutePieces& route, const MotionLimits& limits) {
  TimeEstimate sum{route.final_dwell, 0};
  for (const PathSection& section : route.sections(limits)) {
    const TimeEstimate own = estimate_time(section, limits);
    sum = {sum.least + own.least, sum.delay + own.delay};
  }
  return sum;
}

}  // namespace phspline::detail
