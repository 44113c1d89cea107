// Choosing how much of the allowance for blending to use.
//
// A wider cubic blend is a gentler one, so under limits on speed and acceleration alone, all of the
// allowance is used. Otherwise wider is not always faster. A run of arcs may be replaced by a fit
// whose curvature waves, and a wide blend may change its curvature where the path was steady. Which
// is faster depends on the limits:
//
// 1. Go down the preferred numbers 1, 1.5, 2, 3, 5 and 7 times a power of ten, from the allowance.
// 2. Blend the path within each, and estimate its time (time_estimate.cpp).
// 3. Stop where the corners have made the motion much slower, or if it is at full speed throughout.
// 4. Plan the blend with the best estimate. That shows by what factor the estimates are off. Plan
//    each other one only if, with the benefit of the doubt, it may then be faster.
//
// A larger allowance has the choice of all that a smaller one has, and so is not slower. That is
// why an allowance between two preferred numbers is not tried itself: it might be lucky.

#include "cam/motion/fastest_blend.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <exception>
#include <list>
#include <optional>
#include <vector>

#include "cam/motion/blend.hpp"
#include "cam/motion/quintic_blend.hpp"
#include "cam/motion/rounding_kinks.hpp"
#include "cam/motion/time_estimate.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

/// Of the path's size. It is 0.0001 mm on a part of 100 mm, the last digit of a program.
constexpr double least_relative_blend = 1e-6;

/// On 120 random programs, each at 23 allowances, stopping at a blend that is slower by this part
/// never made a larger allowance slower. Stopping at 0.2 did on two of them, by up to 3%.
constexpr double hopeless_slowdown = 0.3;

/// The benefit of the doubt: a blend's true delay may be this part less than its estimate suggests.
constexpr double delay_doubt = 0.2;

/// Those two are for a path of up to so many segments. On a longer one, the luck of each corner and
/// run evens out. It falls with the square root of the count, down to the second number, and the
/// doubt with it. The slowdown falls with its square, since each step down also costs the more.
constexpr double short_path_segments = 30;
constexpr double least_luck = 0.05;

/// A gain of under this part of the duration is not sought.
constexpr double negligible_gain = 0.01;

/// More are in doubt only where they all take about the same time.
constexpr std::size_t most_planned_blends = 6;

/// The largest of the preferred numbers that is at most `most`.
double preferred_number(double most) {
  constexpr std::array tenths{100.0, 70.0, 50.0, 30.0, 20.0, 15.0, 10.0, 7.0};
  const double exponent = std::floor(std::log10(most)) - 1;
  // Powers of ten above 1 are exact, so this gives the very number that a user types.
  const double power = std::pow(10.0, std::abs(exponent));
  for (const double digits : tenths) {
    const double number = exponent < 0 ? digits / power : digits * power;
    if (number <= most * (1 + 4 * epsilon)) return std::min(number, most);
  }
  return most;
}

/// The tolerances to try, falling.
std::vector<double> blend_ladder(const auto& path, const space::MotionOptions& options) {
  // A finer blend would follow the rounding of the path's numbers.
  const double least =
      std::max({least_relative_blend * path.bounding_box().size().norm(), 0.5 * options.resolution,
                2 * least_blend_tolerance_in_roundings * path.rounding()});
  std::vector<double> ladder;
  // Neighbours differ by a factor of 1.4 or more, so 0.9 of one gives the next.
  for (double blend = preferred_number(options.blend); blend >= least;
       blend = preferred_number(0.9 * blend))
    ladder.push_back(blend);
  if (ladder.empty()) ladder.push_back(options.blend);
  return ladder;
}

struct BlendTrial {
  double blend;
  Route route;
  TimeEstimate estimate;
};

/// Steps 1 to 3. The best estimate comes first.
std::list<BlendTrial> estimate_blends(const Route& route, const space::MotionOptions& options,
                                      int degree, double luck, const MotionLimits& limits) {
  std::list<BlendTrial> trials;
  TimeEstimate best{infinity, 0};
  for (const double blend :
       std::visit([&](const auto& path) { return blend_ladder(path, options); }, route.path)) {
    Route blended = degree == 5 ? blended_by_quintics(route, {blend, {}, limits.threads})
                                : Route{blend_corners(std::get<Contour>(route.path), blend)};
    // Where short edges limit the blends, the tolerance makes no difference.
    if (!trials.empty() && blended.path == trials.back().route.path) continue;
    const TimeEstimate estimate = estimate_time(RoutePieces(blended, limits), limits);
    trials.push_back({blend, std::move(blended), estimate});
    if (estimate.duration() < best.duration()) best = estimate;
    if (estimate.duration() > (1 + luck * luck * hopeless_slowdown) * best.duration() ||
        best.delay <= negligible_gain * best.least || trials.back().route.path == route.path)
      break;
  }
  trials.sort([](const BlendTrial& a, const BlendTrial& b) {
    return a.estimate.duration() < b.estimate.duration();
  });
  return trials;
}

/// Step 4.
BlendedMotion fastest_blend(std::list<BlendTrial> trials, double luck, const MotionLimits& limits) {
  std::optional<BlendedMotion> fastest;
  double least_time = infinity;
  double delay_factor = 0;  // The least ratio so far of a true delay to its estimate.
  std::size_t planned = 0;
  std::exception_ptr refusal;
  for (BlendTrial& trial : trials) {
    const auto [least, delay] = trial.estimate;
    const double hope = least + (1 - luck * delay_doubt) * delay_factor * delay;
    if (planned == most_planned_blends || hope > (1 - negligible_gain) * least_time) continue;
    try {
      PlannedMotion motion = plan_motion(RoutePieces(trial.route, limits), limits);
      ++planned;
      double time = 0;
      for (const Phase& phase : motion.phases) time += phase.duration;
      if (delay > 0)
        delay_factor = std::min(fastest ? delay_factor : infinity, (time - least) / delay);
      if (fastest && !(time < least_time)) continue;
      fastest.emplace(BlendedMotion{std::move(trial.route), std::move(motion), trial.blend});
      least_time = time;
    } catch (const InvalidArgument&) {
      // The start or the end speed may be too high for one blend, but not for another.
      if (!refusal) refusal = std::current_exception();
    }
  }
  if (!fastest) std::rethrow_exception(refusal);
  return std::move(*fastest);
}

/// In the plane, by arcs. Space has only quintics.
Route without_kinks(const Route& route, double resolution, double tolerance) {
  if (const Contour* const planar = std::get_if<Contour>(&route.path))
    return {without_rounding_kinks(*planar, resolution, tolerance)};
  if (tolerance <=
      least_blend_tolerance_in_roundings * std::get<space::Curve>(route.path).rounding())
    return route;
  return blended_by_quintics(route, {tolerance, resolution});
}

}  // namespace

BlendedMotion blend_and_plan(Route route, const space::MotionOptions& options, int degree,
                             const MotionLimits& limits) {
  // Quintic blends take out the kinks of rounding too, where arcs would add jumps in curvature.
  if (options.resolution > 0 && !(options.blend > 0 && degree == 5))
    route = without_kinks(route, options.resolution,
                          options.kink_tolerance.value_or(options.resolution));
  if (options.blend > 0 && (degree == 5 || limits.limits_jerk())) {
    const auto count = static_cast<double>(
        std::visit([](const auto& path) { return path.segment_count(); }, route.path));
    const double luck = std::clamp(std::sqrt(short_path_segments / count), least_luck, 1.0);
    return fastest_blend(estimate_blends(route, options, degree, luck, limits), luck, limits);
  }
  if (options.blend > 0) route.path = blend_corners(std::get<Contour>(route.path), options.blend);
  PlannedMotion motion = plan_motion(RoutePieces(route, limits), limits);
  return {std::move(route), std::move(motion), options.blend};
}

}  // namespace phspline::detail
