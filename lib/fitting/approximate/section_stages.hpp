#pragma once

// Fitting the sections of a polyline, in the plane or in space.
//
//  1. Try the simplest curves first: one line, and with cubics or arcs one circle.
//  2. In a G2 fit, settle the curvature wherever two sections meet smoothly, so that they can still
//     be fitted independently. It is 0 beside a line, and otherwise that of the smoothed polyline.
//  3. Cover each other section with spans that are as long as possible (knot_search.hpp).
//  4. With `Effort::best`, remove knots by moving their neighbours (knot_removal.hpp).
//
// Steps 3 and 4 work on estimates, but hand on only spans whose deviation has been proven
// (deviation_bound.cpp).

#include <span>
#include <vector>

#include "fitting/approximate/fit_section.hpp"
#include "fitting/approximate/knot_removal.hpp"
#include "fitting/approximate/knot_search.hpp"
#include "phspline/threads.hpp"

namespace phspline::detail {

template <typename Spans>
auto fit_of(const Spans& spans) {
  BasicSectionFit<decltype(segment_of(spans.front()))> fit;
  fit.segments.reserve(spans.size());
  for (const auto& span : spans) {
    fit.segments.push_back(segment_of(span));
    fit.deviation = std::max(fit.deviation, span.deviation);
  }
  return fit;
}

/// Step 2. `lines` has the results of step 1.
template <int D, typename Fit>
void settle_curvatures(const BasicFitTarget<D>& target, const std::vector<Fit>& lines,
                       std::vector<BasicFitSection<D>>& sections) {
  for (std::size_t i = 0; i < sections.size(); ++i) {
    const std::size_t previous = (i > 0 ? i : sections.size()) - 1;
    BasicFitSection<D>& before = sections[previous];
    BasicFitSection<D>& after = sections[i];
    // A corner whose two tangents happen to agree is no corner in the result.
    const bool agree =
        magnitude(tangent_of(before.to) - tangent_of(after.from)) <= smooth_joint_angle;
    const double s = after.from.s;
    const double low = s - (before.to.s - before.from.s);
    PointOf<D> curvature = zero_vector<D>();
    if ((after.begins_at_corner && !agree) || (i == 0 && !target.polyline.is_closed())) {
      before.to.has_free_curvature = after.from.has_free_curvature = true;
    } else if (!lines[previous].segments.empty() || !lines[i].segments.empty()) {
      // A line between two given tangents may bend by their rounding.
      const BasicFitSection<D>& line = lines[previous].segments.empty() ? after : before;
      curvature = (tangent_of(line.to) - tangent_of(line.from)) /
                  magnitude(line.to.point - line.from.point);
    } else if (after.to.s > low) {
      curvature = curvature_vector_of(smoothed_knot_at(target, s, low, after.to.s));
    }
    set_curvature(before.to, curvature);
    set_curvature(after.from, curvature);
  }
}

/// Steps 3 and 4.
template <typename Span, int D>
std::vector<Span> fewest_spans(const BasicFitTarget<D>& target, const BasicFitKnot<D>& from,
                               const BasicFitKnot<D>& to, Effort effort, Threads threads) {
  std::vector<Span> spans = KnotSearch<Span>(target, from, to).run();
  if (effort != Effort::best) return spans;
  // Threads share the removal in blocks. The knots between those stay, which costs next to nothing.
  constexpr std::size_t spans_per_block = 256;
  std::vector<std::vector<Span>> blocks(std::max<std::size_t>(spans.size() / spans_per_block, 1));
  for (std::size_t i = 0; i < spans.size(); ++i)
    blocks[std::min(i / spans_per_block, blocks.size() - 1)].push_back(spans[i]);
  for_each_index(
      blocks.size(), [&](std::size_t i) { KnotRemoval<Span>(target).run(blocks[i]); }, threads);
  spans.clear();
  for (const std::vector<Span>& block : blocks)
    spans.insert(spans.end(), block.begin(), block.end());
  return spans;
}

/// All the steps. `fit_simply` is step 1 for two knots, and gives no segments if it fails.
template <typename Span, int D, typename FitSimply>
auto fit_in_stages(const BasicFitTarget<D>& target, std::span<const BasicFitSection<D>> sections,
                   Effort effort, Threads threads, const FitSimply& fit_simply) {
  // With fewer edges, a fast fit takes less time than waking other threads does.
  if (target.polyline.edge_count() <= 2048 && effort != Effort::best) threads = Threads::none;
  std::vector<BasicFitSection<D>> settled(sections.begin(), sections.end());
  std::vector<decltype(fit_of(std::vector<Span>()))> fits;
  fits.reserve(settled.size());
  for (BasicFitSection<D>& section : settled) {
    fits.push_back(fit_simply(target, section.from, section.to));
    if (fits.back().segments.empty()) estimate_free_tangents(target, section.from, section.to);
  }
  if (target.is_g2()) settle_curvatures(target, fits, settled);
  const auto fit_curved = [&](std::size_t i) {
    if (fits[i].segments.empty())
      fits[i] = fit_of(fewest_spans<Span>(target, settled[i].from, settled[i].to, effort, threads));
  };
  for_each_index(settled.size(), fit_curved, threads);
  return fits;
}

}  // namespace phspline::detail
