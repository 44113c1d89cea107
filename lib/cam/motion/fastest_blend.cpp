// Choosing how much of the allowance for blending to use.
//
// A wider cubic blend is a gentler one, so under limits on speed and acceleration alone, all of the
// allowance is used. Otherwise wider is not always faster. A run of arcs may be replaced by a fit
// whose curvature waves, and a wide blend may change its curvature where the path was steady. Which
// is faster depends on the limits, so only planning can tell:
//
// 1. Go down the preferred numbers 1, 1.5, 2, 3, 5 and 7 times a power of ten, from the allowance.
// 2. Blend the path within each, plan the motion, and keep the fastest.
// 3. Stop where the corners have made the motion much slower, or if it is at full speed throughout.
//
// A larger allowance tries all that a smaller one does, and so is not slower. That is why an
// allowance between two preferred numbers is not tried itself: it might be lucky.

#include "cam/motion/fastest_blend.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <exception>
#include <optional>
#include <span>
#include <vector>

#include "cam/motion/blend.hpp"
#include "cam/motion/rounding_kinks.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

/// Of the path's size. It is 0.0001 mm on a part of 100 mm, the last digit of a program.
constexpr double least_relative_blend = 1e-6;

/// On 120 random programs, each at 23 allowances, stopping at a blend that is slower by this factor
/// never made a larger allowance slower. Stopping at 1.2 did on two of them, by up to 3%.
constexpr double hopeless_slowdown = 1.3;

/// A motion that takes no more than this times its length at full speed leaves nothing to gain.
constexpr double nearly_full_speed = 1.01;

/// A decade. Those after the one that ends the search are wasted, and never taken.
constexpr std::size_t blends_tried_at_once = 6;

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
std::vector<double> blend_ladder(const Contour& path, const MotionOptions& options) {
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
  std::optional<Contour> path{};
  PlannedMotion motion{};
  std::optional<double> duration{};  ///< None if it was not planned.

  /// The start or the end speed may be too high for one blend, but not for another.
  std::exception_ptr refusal{};

  void plan(const MotionOptions& options) {
    try {
      motion = plan_motion(*path, options);
      duration = 0;
      for (const Phase& phase : motion.phases) *duration += phase.duration;
    } catch (const InvalidArgument&) {
      refusal = std::current_exception();
    }
  }
};

/// `last` is the path of the trial before these.
std::vector<BlendTrial> try_blends(const Contour& path, std::span<const double> blends,
                                   const std::optional<Contour>& last,
                                   const MotionOptions& options) {
  const auto blended = options.blend_degree == 5 ? blend_corners_quintic : blend_corners;
  std::vector<BlendTrial> trials(blends.size());
  for_each_index(
      trials.size(), [&](std::size_t i) { trials[i].path = blended(path, blends[i]); },
      options.threads);
  const auto plan = [&](std::size_t i) {
    // Where short edges limit the blends, the tolerance makes no difference.
    if (trials[i].path != (i > 0 ? trials[i - 1].path : last)) trials[i].plan(options);
  };
  for_each_index(trials.size(), plan, options.threads);
  return trials;
}

BlendedMotion fastest_blend(const Contour& path, const MotionOptions& options) {
  const std::vector<double> ladder = blend_ladder(path, options);
  const bool is_shared = has_threads() && options.threads != Threads::none;
  std::optional<BlendedMotion> fastest;
  double least_time = infinity;
  std::optional<Contour> last;
  std::exception_ptr refusal;
  bool is_settled = false;
  for (std::size_t next = 0; next < ladder.size() && !is_settled;) {
    // The first goes alone, since it often settles the matter.
    const std::size_t count =
        next > 0 && is_shared ? std::min(blends_tried_at_once, ladder.size() - next) : 1;
    for (BlendTrial& trial :
         try_blends(path, std::span(ladder).subspan(next, count), last, options)) {
      const double blend = ladder[next++];
      last = trial.path;
      if (!refusal) refusal = trial.refusal;
      if (!trial.duration || is_settled) continue;
      if (!fastest || *trial.duration < least_time) {
        fastest = {*trial.path, std::move(trial.motion), blend};
        least_time = *trial.duration;
      }
      is_settled = *trial.duration > hopeless_slowdown * least_time || *trial.path == path ||
                   least_time * options.speed <= nearly_full_speed * trial.path->length();
    }
  }
  if (!fastest) std::rethrow_exception(refusal);
  return std::move(*fastest);
}

}  // namespace

BlendedMotion blend_and_plan(const Contour& given, const MotionOptions& options) {
  // Quintic blends take out the kinks of rounding too, where arcs would add jumps in curvature.
  if (options.blend > 0 && options.blend_degree == 5) return fastest_blend(given, options);
  Contour path = given;
  if (options.resolution > 0) {
    path = without_rounding_kinks(given, options.resolution,
                                  options.kink_tolerance.value_or(options.resolution));
  }
  if (options.blend > 0 && (options.jerk || options.axis_jerk)) return fastest_blend(path, options);
  if (options.blend > 0) path = blend_corners(path, options.blend);
  return {path, plan_motion(path, options), options.blend};
}

}  // namespace phspline::detail
