#pragma once

// Checks of a motion that share nothing with the planner.

#include "support/checks.hpp"

namespace phspline::test {

/// The least time by a forward and a backward pass over a dense grid, from curvature alone.
inline double dense_optimum(const Contour& path, const MotionOptions& options) {
  constexpr std::size_t count = 60'000;
  const double step = path.length() / count;
  std::vector<Frame> frames(count + 1);
  sample_evenly(path, frames);
  // The most acceleration along `way`, or NaN if this speed cannot be had here.
  const auto spare = [&](const Frame& frame, double square, double way) {
    if (!options.axis_acceleration)
      return std::sqrt(std::pow(options.acceleration, 2) - std::pow(square * frame.curvature, 2));
    double low = -1e300;
    double high = 1e300;
    for (const Eigen::Index axis : {0, 1}) {
      const double bend = square * frame.curvature * frame.normal()[axis];
      const double limit = (*options.axis_acceleration)[axis];
      const auto [least, most] = std::minmax({(-limit - bend) / (way * frame.tangent[axis]),
                                              (limit - bend) / (way * frame.tangent[axis])});
      low = std::max(low, least);
      high = std::min(high, most);
    }
    return low <= high ? high : std::nan("");
  };
  std::vector<double> squares(count + 1);
  for (std::size_t i = 1; i < count; ++i) {
    for (double change = options.speed * options.speed; change > 1e-4; change /= 2) {
      if (squares[i] + change <= options.speed * options.speed &&
          !std::isnan(spare(frames[i], squares[i] + change, 1)))
        squares[i] += change;
    }
  }
  for (const std::size_t corner : path.corners())
    squares[static_cast<std::size_t>(std::lround(path.knot_arc_lengths()[corner] / step))] = 0;
  for (std::size_t i = 0; i < count; ++i)
    squares[i + 1] =
        std::min(squares[i + 1], squares[i] + 2 * step * spare(frames[i], squares[i], 1));
  for (std::size_t i = count; i > 0; --i)
    squares[i - 1] =
        std::min(squares[i - 1], squares[i] + 2 * step * spare(frames[i], squares[i], -1));
  double time = 0;
  for (std::size_t i = 0; i < count; ++i)
    time += 2 * step / (std::sqrt(squares[i]) + std::sqrt(squares[i + 1]));
  return time;
}

/// Cubics (`kind` 0 and 2), a polyline (1), or an offset that is trimmed (3) or keeps its cusps
/// (4).
inline Contour random_path(Random& random, int kind) {
  const Points points = mapped(random.walk(random.integer(3, 14), kind == 0 ? 0.7 : 2.6),
                               Similarity::scaling(random.uniform(0.3, 8)));
  if (kind == 1) return Contour::polyline(points);
  const Spline spline = interpolate(points).spline;
  return kind < 3 ? spline
                  : offset(spline, 1, {.ends = Ends::round, .trim = kind == 3}).contours.at(0);
}

/// Lines and arcs in turn, each of which meets the last at up to `most_kink`.
inline Contour random_lines_and_arcs(Random& random, double most_kink) {
  std::vector<Segment> segments;
  Point here = random.point(50);
  double angle = random.uniform(-pi, pi);
  for (int i = 0; i < 7; ++i) {
    const double turn = i % 3 == 0 ? 0 : random.uniform(-2, 2);
    const Point next = here + std::exp(random.uniform(-3, 3)) * heading(angle + turn / 2);
    segments.push_back(Segment::arc(std::exchange(here, next), next, turn));
    angle += turn + most_kink * random.uniform(-1, 1);
  }
  return Contour(segments);
}

/// The number of random cases, which PHSPLINE_MOTIONS can raise.
inline int motion_rounds(int usual) {
  const char* asked = std::getenv("PHSPLINE_MOTIONS");
  return asked != nullptr ? std::atoi(asked) : usual;
}

/// The largest part of any limit that is used, by finite differences of the setpoints.
template <typename Steps = Interpolator>
double largest_use(const auto& plan) {
  using Value = decltype(plan.at(0).position);
  const auto& options = plan.options();
  std::vector<decltype(plan.at(0))> states;
  for (Steps interpolator(plan); !interpolator.is_done();) states.push_back(interpolator.next());
  const double period = options.period;
  double use = 0;
  for (std::size_t i = 3; i + (options.end_speed > 0 ? 1 : 0) < states.size(); ++i) {
    const Value step = states[i].position - states[i - 1].position;
    const Value bend = (step - (states[i - 1].position - states[i - 2].position)) / period / period;
    for (const Value& acceleration : {bend, states[i].acceleration}) {
      use = std::max(
          use, options.axis_acceleration
                   ? acceleration.cwiseAbs().cwiseQuotient(*options.axis_acceleration).maxCoeff()
                   : acceleration.norm() / options.acceleration);
    }
    const double jerk = states[i].arc_length -
                        3 * (states[i - 1].arc_length - states[i - 2].arc_length) -
                        states[i - 3].arc_length;
    use = std::max({use, step.norm() / period / options.speed,
                    std::abs(jerk) / std::pow(period, 3) / options.jerk.value_or(1e300)});
    if (options.axis_jerk) {
      const Value third = states[i].position - states[i - 3].position -
                          3 * (states[i - 1].position - states[i - 2].position);
      use = std::max(
          use, third.cwiseAbs().cwiseQuotient(*options.axis_jerk).maxCoeff() / std::pow(period, 3));
    }
    if (!options.chord_error) continue;
    const Value way =
        plan.path().point_at(0.5 * (states[i].arc_length + states[i - 1].arc_length)) -
        states[i - 1].position;
    const double part = std::clamp(way.dot(step) / (step.squaredNorm() + 1e-300), 0.0, 1.0);
    use = std::max(use, (way - part * step).norm() / *options.chord_error);
  }
  return states.back().position == plan.path().point_at(plan.path().length()) ? use : 1e9;
}

}  // namespace phspline::test
