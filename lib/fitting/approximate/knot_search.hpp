#pragma once

// Choosing the knots of a fit, by going as far as possible with each step. The method is our own.
//
//  1. Guess the length of the step from the last one, and put a knot that far ahead on the smoothed
//     polyline (smoothed_knots.cpp).
//  2. Join the two knots, and estimate the error (span_samples.hpp). Cubics and arcs are joined in
//     closed form, by one span or a biarc. A quintic has two more freedoms, or four in space, and
//     is shaped to the polyline (knot_optimiser.hpp). In a G2 fit the two curvatures would use up
//     those freedoms, and often have no solution. So a step there is a chain of three quintics,
//     whose inner knots move freely.
//  3. Correct the length and repeat, until the longest step that fits is known closely. The error
//     grows with a known power of the length, so a few trials do.
//  4. Prove that step. If the proof fails, the samples have missed something: repeat step 3 with a
//     proof of each trial.
//  5. If no step can be shaped, look for the longest in closed form. If even one as short as the
//     tolerance fails, bisect that (bisection.hpp).

#include <array>
#include <numeric>
#include <vector>

#include "curve/rounding.hpp"
#include "fitting/approximate/bisection.hpp"
#include "fitting/approximate/knot_optimiser.hpp"

namespace phspline::detail {

/// One trial differs from the last by at most these factors, as the power law holds only nearby.
inline constexpr double most_lengthening = 2;
inline constexpr double most_shortening = 0.6;

/// A step that would cover more of what is left of the section goes to its end, or stops here. So
/// no sliver is left over, whose curvature would be mostly noise.
inline constexpr double largest_share_of_rest = 0.85;

template <typename Span>
class KnotSearch {
  static constexpr int dimension = Span::dimension;
  using Knot = typename Span::Knot;

 public:
  KnotSearch(const BasicFitTarget<dimension>& target, const Knot& from, const Knot& to)
      : target_(target),
        here_(from),
        end_(to),
        smoother_(target, from.s, to.s),
        optimiser_(target) {}

  /// Few proven spans from one end of the section to the other. It always succeeds.
  std::vector<Span> run() && {
    // Many sections of a drawing are one step long, and a step that is far too long fails quickly.
    double length = rest();
    do {
      length = take_step(length);
      here_ = spans_.back().to;
    } while (here_.s < end_.s);
    return std::move(spans_);
  }

 private:
  /// The steps that a search tries.
  struct Steps {
    bool are_shaped;
    std::size_t most_spans;
    double shortest;
    double too_long = infinity;
    bool are_proven = false;

    /// The longest step is sought to within this factor. Each 2% more costs under 1% more spans,
    /// and in closed form the trials are a large part of the time.
    [[nodiscard]] double precision() const { return are_shaped ? 1.03 : 1.05; }
  };

  [[nodiscard]] double rest() const { return end_.s - here_.s; }

  /// Appends the spans of one step, and returns a guess for the length of the next.
  double take_step(double guess) {
    const double shortest = std::min(target_.tolerance, rest());
    // Three quintics are the fewest that can meet two curvatures where the curve is almost
    // straight.
    const std::size_t count = target_.is_g2() ? 3 : 1;
    double length = 0;
    if (is_quintic(target_.family)) length = longest_proven(guess, {true, count, shortest});
    if (length == 0) length = longest_proven(guess, {false, 2 * count, shortest});
    if (length > 0) {
      spans_.insert(spans_.end(), longest_.begin(), longest_.end());
      deviation_ = spans_.back().deviation;
      return length;
    }
    const Knot next = shortest > largest_share_of_rest * rest() ? end_ : knot_ahead(shortest);
    join_by_bisection(target_, here_, next, spans_);
    // Far enough to get clear of the detail.
    return 8 * target_.tolerance;
  }

  /// Step 4. Returns the length, or 0.
  double longest_proven(double guess, Steps steps) {
    // A cubic cannot inflect, so beside an inflection the longest step is a biarc. One cubic is
    // better if it is this part as long. That saves 4% of the cubics, and 8% on race tracks.
    constexpr double least_share_of_biarc = 0.3;
    for (;; steps.are_proven = true) {
      const double length = longest_fit(guess, steps);
      double chosen = length;
      if (target_.family == SegmentFamily::cubics && length > 0 && length < rest() &&
          longest_.size() > 1) {
        const Steps single{false, 1, least_share_of_biarc * length, length, steps.are_proven};
        const double shorter = longest_fit(0.5 * (single.shortest + length), single);
        if (shorter > 0) chosen = shorter;
      }
      if (length == 0 || steps.are_proven || prove_spans(target_, longest_, deviation_))
        return length;
      steps.too_long = chosen;
      guess = chosen / steps.precision();
    }
  }

  /// Step 3. Returns the longest length that fits, and leaves its spans in `longest_`. If there is
  /// none, it returns 0 and leaves those as they were.
  double longest_fit(double length, const Steps& steps) {
    const double half_precision = std::sqrt(steps.precision());
    double fit = 0;
    double failure = steps.too_long;
    // Noise may hide how the error grows, so steps that keep fitting or failing change ever faster.
    for (double least_change = half_precision;; least_change *= least_change) {
      if (length > largest_share_of_rest * rest())
        length = failure > rest() ? rest() : largest_share_of_rest * rest();
      if (!(length > fit && length < failure && length >= steps.shortest)) return fit;
      const Knot last = length == rest() ? end_ : knot_ahead(length);
      const double error =
          (steps.are_shaped ? shape(last, steps.most_spans) : join(last, steps.most_spans)) /
          allowed_estimate;
      // About how many times too long the step is. The next aims at the middle of what would do.
      const double size = std::sqrt(steps.are_shaped ? std::cbrt(error) : std::sqrt(error));
      const double aim = 1 / (size * half_precision);
      if (error <= 1 && (!steps.are_proven || prove_spans(target_, trial_, deviation_))) {
        std::swap(longest_, trial_);
        fit = length;
        if (fit == rest() || size * steps.precision() > 1) return fit;
        length *= std::min(std::max(least_change, aim), most_lengthening);
      } else {
        failure = length;
        length *= std::max(std::min(1 / least_change, aim), most_shortening);
      }
      if (failure <= steps.precision() * fit) return fit;
      if (!(length > fit && length < failure)) length = 0.5 * (fit + failure);
    }
  }

  /// Step 2 in closed form. Returns the estimated error, and leaves the spans in `trial_`.
  double join(const Knot& last, std::size_t most_spans) {
    trial_.clear();
    if (!append_closed_form(target_, here_, last, trial_) || trial_.size() > most_spans)
      return infinity;
    double error = 0;
    for (const Span& span : trial_) {
      // The error vanishes at both ends, and has at most two lobes between them.
      SpanSamples<dimension, 6> samples;
      if (!samples.take(target_, zero_vector<dimension>(), span)) return infinity;
      error = std::max(error, samples.peak());
    }
    return error;
  }

  /// The same by the optimiser.
  double shape(const Knot& last, std::size_t most_spans) {
    constexpr int steps_per_quintic = 8;           // More would hardly lengthen the spans.
    constexpr double comfortable_estimate = 0.83;  // It is unlikely to fail its proof.
    const bool is_last = last.s == end_.s;
    double error = infinity;
    // The last step may need fewer quintics than the others.
    for (std::size_t count = is_last ? 1 : most_spans; count <= most_spans; ++count) {
      knots_.assign(1, here_);
      if (count > 1) add_inner_knots(last.s - here_.s, count);
      knots_.push_back(last);
      error = infinity;
      if (!optimiser_.start(knots_)) continue;
      // A last step may have tolerance to spare. It stops at the first shape that fits, because
      // going on to hug a vertex of the polyline would make a spike of curvature.
      optimiser_.minimise(steps_per_quintic * static_cast<int>(count),
                          is_last ? comfortable_estimate : 0);
      if (optimiser_.peak_distance() <= allowed_estimate && !optimiser_.match()) continue;
      error = optimiser_.peak_distance();
      if (error > allowed_estimate) continue;
      optimiser_.copy_spans(trial_);
      break;
    }
    return error;
  }

  /// Starts the knots of a chain closer together where the polyline turns more. The optimiser moves
  /// them only a little way, and from even spacing it seldom gets round a sharp tip: thin ellipses
  /// then need half as many quintics again.
  void add_inner_knots(double length, std::size_t count) {
    std::array<double, 24> turns{};
    const double part = length / turns.size();
    const auto at = [&](std::size_t i, double shift) {
      const double along = part * (static_cast<double>(i) + 0.5 + shift);
      return to_vec(target_.polyline.at(here_.s + std::clamp(along, 0.0, length)));
    };
    for (std::size_t i = 0; i < turns.size(); ++i) {
      const Vec<dimension> middle = at(i, 0);
      turns[i] = turn_between<dimension>(middle - at(i, -1), at(i, 1) - middle);
    }
    // Each quintic gets an equal share of the turn to the power 3/4, which did best on ellipses. A
    // straight part counts as if it turned by a fifth of the mean.
    const double least = 0.2 * std::accumulate(turns.begin(), turns.end(), 0.0) / turns.size();
    std::array<double, turns.size() + 1> shares{};
    for (std::size_t i = 0; i < turns.size(); ++i) {
      const double root = std::sqrt(turns[i] + least + smooth_joint_angle);
      shares[i + 1] = shares[i] + root * std::sqrt(root);
    }
    for (std::size_t knot = 1, i = 0; knot < count; ++knot) {
      const double share = shares.back() * static_cast<double>(knot) / static_cast<double>(count);
      while (shares[i + 1] < share) ++i;
      const double within = (share - shares[i]) / (shares[i + 1] - shares[i]);
      knots_.push_back(knot_ahead(part * (static_cast<double>(i) + within)));
    }
  }

  Knot knot_ahead(double length) {
    const double s = std::max(here_.s + length, std::nextafter(here_.s, infinity));
    return s < end_.s ? smoother_.knot_at(s) : end_;
  }

  const BasicFitTarget<dimension>& target_;
  Knot here_;  ///< Where the next step starts.
  Knot end_;
  KnotSmoother<dimension> smoother_;
  KnotOptimiser<Span> optimiser_;
  std::vector<Knot> knots_;
  std::vector<Span> trial_;
  std::vector<Span> longest_;  ///< The longest trial of this step that fits.
  std::vector<Span> spans_;
  double deviation_ = 0;  ///< Only the largest is reported, so no span need prove less.
};

}  // namespace phspline::detail
