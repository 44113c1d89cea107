// Flattening a curve that is known only through its points and derivatives.
//
//  1. Sample each interval between breakpoints at a few uneven steps. At each breakpoint, compare
//     the derivatives just before and just after, and cut the curve if they show a kink.
//  2. Halve each step until it is flat: until the Hermite cubic of its two samples is near the
//     chord, and the curve's own middle is near that cubic's.
//  3. Halve it also while the derivative turns much across it. A smooth curve soon stops turning,
//     but a kink or a cusp never does, so cut the curve where the halving runs out.
//
// This is an estimate, not a proof: no finite set of samples can rule out detail between them.

#include "fitting/approximate/parametric_flattening.hpp"

#include <array>

#include "curve/hodograph.hpp"
#include "curve/number_text.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

/// Enough for any Bézier curve or NURBS span of the usual degrees to show all of its bends.
constexpr int first_samples_per_interval = 16;

/// The two sides of a breakpoint are sampled this part of an interval away from it, plus the
/// rounding of the parameter, but never more than the second part.
constexpr double breakpoint_step = 1e-12;
constexpr double largest_breakpoint_step = 0.01;

/// In radians, 17°. By default, a slighter kink between breakpoints is not looked for.
constexpr double usual_step_turn = 0.2915;

/// After 40 halvings a step is 1e-12 of what it was, which locates a cusp well enough.
constexpr int most_step_halvings = 40;

/// A sample without a derivative cannot show a turn, so the steps beside it are halved this often.
constexpr int halvings_beside_standstill = 8;

/// Keeps a curve with endless detail from using up all memory.
constexpr std::size_t most_flattened_edges = 50'000'000;

/// A derivative counts as zero if it would cover less than this part of the curve's size.
constexpr double vanishing_speed = 1e-8;

/// The distance of `point` from the line segment between the origin and `chord`.
double distance_from_chord(Complex point, Complex chord) {
  const double part = chord == 0.0 ? 0 : std::clamp(dot(point, chord) / std::norm(chord), 0.0, 1.0);
  return magnitude(point - part * chord);
}

bool turns_further(Complex before, Complex after, double angle) {
  return before != 0.0 && after != 0.0 &&
         std::abs(angle_between(unit(before), unit(after))) > angle;
}

}  // namespace

ParametricFlattener::ParametricFlattener(const ParametricCurve& curve, double corner_angle)
    : curve_(curve), least_kink_(least_kink_at_breakpoint), step_turn_(usual_step_turn) {
  if (corner_angle != FitOptions().corner_angle)
    step_turn_ = least_kink_ = std::max(least_kink_, corner_angle);
  const std::vector<double>& breaks = curve.breakpoints;
  const bool rises = std::adjacent_find(breaks.begin(), breaks.end(), [](double a, double b) {
                       return !(a < b && std::isfinite(b - a));
                     }) == breaks.end();
  if (breaks.size() < 2 || !rises)
    throw InvalidArgument("a parametric curve needs two or more breakpoints, finite and rising");
  if (!curve.point || !curve.derivative)
    throw InvalidArgument("a parametric curve needs both of its functions");
  for (std::size_t i = 0; i + 1 < breaks.size(); ++i) {
    const double width = breaks[i + 1] - breaks[i];
    add_breakpoint(breaks[i], i > 0 ? std::min(width, breaks[i] - breaks[i - 1]) : 0);
    // At even steps, a periodic curve might look the same at every sample.
    for (int step = 1; step < first_samples_per_interval; ++step) {
      const double jitter = 0.5 * (std::fmod(step * step * std::numbers::phi, 1.0) - 0.5);
      first_samples_.push_back(
          sample(breaks[i] + width * (step + jitter) / first_samples_per_interval));
    }
  }
  first_samples_.push_back(sample(breaks.back()));
  for (const Sample& first : first_samples_) box_.extend(to_point(first.point));
}

std::vector<SmoothPart> ParametricFlattener::flatten(double tolerance) {
  tolerance_ = tolerance;
  parts_ = {{{to_point(first_samples_.front().point)}, first_samples_.front().t}};
  for (std::size_t i = 0; i + 1 < first_samples_.size(); ++i) {
    if (first_samples_[i + 1].follows_kink) {
      begin_part(first_samples_[i].t, first_samples_[i + 1].t);
    } else {
      refine(first_samples_[i], first_samples_[i + 1], 0);
    }
  }
  parts_.back().to = first_samples_.back().t;
  return std::move(parts_);
}

bool ParametricFlattener::is_corner(Complex before, Complex after) const {
  return turns_further(before, after, least_kink_);
}

std::optional<Vector> ParametricFlattener::tangent(double t, double towards) const {
  for (const double step : {0.0, 1e-9, 1e-7, 1e-5, 1e-3}) {
    const Vector derivative = curve_.derivative(t + step * (towards - t));
    if (derivative.stableNorm() * std::abs(towards - t) > vanishing_speed * box_.size().norm())
      return derivative;
  }
  return std::nullopt;
}

ParametricFlattener::Sample ParametricFlattener::sample(double t) const {
  const Sample here{t, to_complex(curve_.point(t)), to_complex(curve_.derivative(t))};
  if (!is_finite(here.point) || !is_finite(here.derivative))
    throw InvalidArgument("the curve is not finite at the parameter " + to_text(t));
  return here;
}

/// `shorter_interval` is 0 at the start of the curve.
void ParametricFlattener::add_breakpoint(double t, double shorter_interval) {
  const Sample here = sample(t);
  const double step = std::min(breakpoint_step * shorter_interval + 4 * epsilon * std::abs(t),
                               largest_breakpoint_step * shorter_interval);
  const Complex before = sample(t - step).derivative;
  const Complex after = sample(t + step).derivative;
  if (is_corner(before, after)) {
    first_samples_.push_back({t - step, here.point, before});
    first_samples_.push_back({t + step, here.point, after, true});
  } else {
    first_samples_.push_back(here);
  }
}

void ParametricFlattener::begin_part(double last_ends, double begins) {
  parts_.back().to = last_ends;
  parts_.push_back({{parts_.back().points.back()}, begins});
}

/// Steps 2 and 3.
void ParametricFlattener::refine(const Sample& left, const Sample& right, int depth) {
  const double width = right.t - left.t;
  const Complex chord = right.point - left.point;
  const Sample middle = sample(left.t + 0.5 * width);
  // A cubic stays within 3/4 of its inner control points' distance from the chord. The curve's
  // distance from the cubic is seen only in the middle, and is doubled to allow for elsewhere.
  const std::array<Complex, 2> legs{third * width * left.derivative,
                                    third * width * right.derivative};
  const double cubic_height =
      0.75 * std::max(distance_from_chord(legs[0], chord), distance_from_chord(legs[1], chord));
  const Complex from_cubic = middle.point - left.point - 0.5 * chord - 0.375 * (legs[0] - legs[1]);
  const bool is_flat = cubic_height + 2 * magnitude(from_cubic) <= tolerance_;
  const bool turns = turns_further(legs[0], legs[1], step_turn_);
  const bool stops = (legs[0] == 0.0) != (legs[1] == 0.0);
  const bool can_halve = depth < most_step_halvings && middle.t > left.t && middle.t < right.t;
  if (can_halve && (!is_flat || turns || (stops && depth < halvings_beside_standstill))) {
    refine(left, middle, depth + 1);
    refine(middle, right, depth + 1);
    return;
  }
  if (!is_flat) throw InvalidArgument("the curve jumps at the parameter " + to_text(left.t));
  if (++edge_count_ > most_flattened_edges)
    throw InvalidArgument("the curve has too much detail for this tolerance");
  // A cusp that falls exactly on a sample shows only in the directions before and after it.
  const bool reverses = left.derivative == 0.0 && turns_further(last_direction_, right.derivative,
                                                                std::max(step_turn_, 0.5 * pi));
  if (left.derivative != 0.0) last_direction_ = left.derivative;
  if (turns || reverses) begin_part(left.t, reverses ? left.t : right.t);
  if (!turns) parts_.back().points.push_back(to_point(right.point));
}

}  // namespace phspline::detail
