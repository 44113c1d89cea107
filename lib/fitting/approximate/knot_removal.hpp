#pragma once

// Removing knots from a finished fit. The search keeps its knots on the smoothed polyline, so a
// span's error tends to lie on one side. Knots that are moved off the polyline let it use both
// sides of the tolerance, and be longer.
//
//  1. Take a window of n consecutive spans, and spread n - 1 spans over the same part of the curve,
//     with lengths in the same proportions. A span's error grows so fast with its length that the
//     window must share the loss evenly.
//  2. Move the inner knots and shape the spans to lower the largest distance (knot_optimiser.hpp).
//     Give up once the weighted mean distance is above the tolerance, since the largest cannot then
//     get below it nearby.
//  3. Keep the new spans if they are proven.
//  4. Slide the window along the fit. Small windows go first, because they are cheap. Large ones
//     gather slack that is spread thinly.
//
// Making a fine fit and then removing knots follows T. Lyche and K. Mørken, "Knot removal for
// parametric B-spline curves and surfaces", Computer Aided Geometric Design 4 (1987), 217-230. They
// rank the knots and solve a linear problem. PH curves are not linear in their knots, so the steps
// are our own, and they find only a local optimum.

#include <span>
#include <vector>

#include "fitting/approximate/knot_optimiser.hpp"

namespace phspline::detail {

/// In spans. It finds knots to remove as long as the spans could be 1/16 longer.
inline constexpr std::size_t widest_removal_window = 16;

/// The optimiser's steps before the first reweighting and after each, and the most reweightings.
inline constexpr int first_removal_steps = 40;
inline constexpr int later_removal_steps = 4;
inline constexpr int most_reweightings = 24;

template <typename Span>
class KnotRemoval {
  using Knot = typename Span::Knot;

 public:
  explicit KnotRemoval(const BasicFitTarget<Span::dimension>& target)
      : target_(target), optimiser_(target) {}

  /// Removes every knot that it can. The first and last knots stay, and all spans stay proven.
  void run(std::vector<Span>& spans) {
    for (std::size_t window = 2; window <= widest_removal_window; window *= 2) slide(spans, window);
  }

 private:
  /// Step 4, for one size of window.
  void slide(std::vector<Span>& spans, std::size_t window) {
    for (std::size_t first = 0; spans.size() > window / 2;) {
      // The last window ends with the fit, and a short fit is one window.
      const std::size_t count = std::min(window, spans.size());
      first = std::min(first, spans.size() - count);
      if (find_fewer(std::span(spans).subspan(first, count))) {
        const auto begin = spans.begin() + static_cast<std::ptrdiff_t>(first);
        spans.erase(std::copy(fewer_.begin(), fewer_.end(), begin));
      } else if (first + count == spans.size()) {
        return;
      } else {
        // Every G-code program is made of arcs. Finer moves would save under 1% of those, in a
        // third more time.
        first += std::max<std::size_t>(window / (target_.family == SegmentFamily::arcs ? 4 : 8), 1);
      }
    }
  }

  [[nodiscard]] Knot knot_within(const Span& span, double t) const {
    const auto& curve = curve_of(span);
    PointOf<Span::dimension> bend = zero_vector<Span::dimension>();
    if constexpr (requires { curve.bend(t); }) bend = curve.bend(t);
    const Knot knot{0, span.from.point + curve.displacement(t)};
    return placed_between(target_.polyline, turned(knot, unit(curve.velocity(t)), bend), span.from,
                          span.to);
  }

  /// Steps 1 to 3. Leaves the new spans in `fewer_`.
  bool find_fewer(std::span<const Span> spans) {
    const std::size_t count = spans.size() - 1;
    knots_.assign(1, spans.front().from);
    for (std::size_t i = 1; i < count; ++i)
      knots_.push_back(knot_within(spans[i], static_cast<double>(i) / static_cast<double>(count)));
    knots_.push_back(spans.back().to);
    if (!optimiser_.start(knots_)) return false;

    double goal = allowed_estimate;
    for (int round = 0; round <= most_reweightings; ++round) {
      optimiser_.minimise(round == 0 ? first_removal_steps : later_removal_steps);
      if (optimiser_.mean_distance() > goal) return false;
      if (optimiser_.peak_distance() <= goal) {
        if (!optimiser_.match()) return false;
        optimiser_.copy_spans(fewer_);
        if (prove_spans(target_, fewer_)) return true;
        // The samples have missed something, so the next proof must wait for a clear gain.
        goal *= 0.95;
      }
      optimiser_.reweight();
    }
    return false;
  }

  const BasicFitTarget<Span::dimension>& target_;
  KnotOptimiser<Span> optimiser_;
  std::vector<Knot> knots_;
  std::vector<Span> fewer_;
};

}  // namespace phspline::detail
