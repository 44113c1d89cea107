#include "curve/unit_speed_segment.hpp"

#include "curve/segment_evaluator.hpp"

namespace phspline::detail {

namespace {

/// The two terms of an offset's speed may together be this many times as large as the speed.
constexpr double most_speed_cancellation = 4;

/// With 0, these are the Chebyshev points (1 - cos(j π / 6)) / 2, which keep the error even.
constexpr std::array guess_nodes{0.066987, 0.25, 0.5, 0.75, 0.933013, 1.0};

}  // namespace

std::optional<UnitSpeedSegment> UnitSpeedSegment::of(const Segment& segment) {
  UnitSpeedSegment result;
  result.is_quintic_ = segment.is_quintic();
  const CubicEvaluator cubic = cubic_evaluator_of(segment);
  const QuinticEvaluator quintic = quintic_evaluator_of(segment);
  // w(t) = a + b t + c t².
  const Complex a = cubic.w0;
  const Complex b = result.is_quintic_ ? quintic.linear : cubic.change;
  const Complex c = result.is_quintic_ ? quintic.quadratic : 0.0;
  result.turning_ = {cross(a, b), 2 * cross(a, c), cross(b, c)};
  if (!is_polynomial(segment)) {
    result.base_ = cubic.base;
    result.distance_ =
        result.is_quintic_ ? quintic.distance : -0.5 * cubic.offset_coefficient / cross(a, b);
  }
  if (!result.is_even(root_of(segment))) return std::nullopt;

  result.carried_point_ = {to_point(times(a, a)), to_point(times(a, b)),
                           to_point(third * (times(b, b) + 2.0 * times(a, c))),
                           to_point(0.5 * times(b, c)), to_point(0.2 * times(c, c))};
  result.carried_length_ = {dot(a, a), dot(a, b), third * (dot(b, b) + 2 * dot(a, c)),
                            0.5 * dot(b, c), 0.2 * dot(c, c)};
  result.quadratic_along_start_ = dot(a, c);
  result.start_ = segment.start();
  result.miss_ =
      (segment.end() - segment.start()) - to_point(SegmentEvaluator(segment).displacement(1));
  result.interpolate_parameter();
  if (!std::isnormal(result.inverse_length_)) return std::nullopt;
  return result;
}

/// Whether |w'| is at most |w| throughout, and the speed is not a small difference of large terms.
/// Each polynomial lies between its Bernstein coefficients.
bool UnitSpeedSegment::is_even(const QuinticRoot& w) const {
  const std::array<double, 5> sigma = w.speed_polynomial();
  const double least_sigma = *std::min_element(sigma.begin(), sigma.end());
  const double most_sigma = *std::max_element(sigma.begin(), sigma.end());
  const double longer_leg = std::max(std::norm(w.w1 - w.w0), std::norm(w.w2 - w.w1));
  if (!(4 * longer_leg <= least_sigma && std::isnormal(least_sigma))) return false;
  if (distance_ == 0) return true;

  const auto [k0, k1, k2] = turning_;
  double least_term = infinity;
  double largest_term = 0;
  for (const double k : {k0, k0 + 0.5 * k1, k0 + k1 + k2}) {
    for (const double speed : {least_sigma, most_sigma}) {
      const double term = -2 * distance_ * (k / speed);
      least_term = std::min(least_term, term);
      largest_term = std::max(largest_term, std::abs(term));
    }
  }
  const double least_speed = base_ * (base_ > 0 ? least_sigma : most_sigma) + least_term;
  return std::isfinite(distance_) &&
         std::abs(base_) * most_sigma + largest_term < most_speed_cancellation * least_speed;
}

/// Interpolates t / u in Newton's form, and then multiplies that out.
void UnitSpeedSegment::interpolate_parameter() {
  const auto length_to = [&](double t) {
    return distance_ != 0 ? length_about<true, true>(t)[0] : carried_length_about<true>(t)[0];
  };
  length_ = length_to(1);
  inverse_length_ = 1 / length_;
  const bool is_uniform = carried_length_[2] == 0 && carried_length_[4] == 0;
  if (is_uniform) return;

  constexpr std::size_t count = guess_nodes.size();
  std::array<double, count> u{};
  for (std::size_t i = 0; i < count; ++i) {
    u[i] = i + 1 < count ? length_to(guess_nodes[i]) * inverse_length_ : 1;
    guess_[i] = guess_nodes[i] / u[i];
  }
  for (std::size_t order = 1; order < count; ++order) {
    for (std::size_t i = count - 1; i >= order; --i)
      guess_[i] = (guess_[i] - guess_[i - 1]) / (u[i] - u[i - order]);
  }
  for (std::size_t node = count - 1; node-- > 0;) {
    for (std::size_t i = node; i + 1 < count; ++i) guess_[i] -= u[node] * guess_[i + 1];
  }
}

Frame UnitSpeedSegment::offset_frame_at(double arc_length) const {
  return is_quintic_ ? frame_of_kind<true, true>(arc_length)
                     : frame_of_kind<false, true>(arc_length);
}

}  // namespace phspline::detail
