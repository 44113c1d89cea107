#pragma once

// Fitting a prepared polyline, in any dimension.
//
//  1. Cut it into sections (sections.cpp) wherever a knot is forced: at the ends, at corners, at
//     pinned points, and at the ends of edges that must stay straight. Both sides of a smooth cut
//     get the same tangent.
//  2. Fit each section on its own (fit_section.cpp). Every segment that is kept comes with a proven
//     bound on its Fréchet distance from the polyline (deviation_bound.cpp).
//
// Step 1 decides only how good the curve looks and how few segments it has. The guarantee comes
// from step 2, plus the small distance by which the preparation moved the polyline, which is taken
// off the tolerance beforehand.

#include "fitting/approximate/fit_section.hpp"
#include "fitting/approximate/sections.hpp"
#include "fitting/approximate/smoothed_knots.hpp"

namespace phspline::detail {

template <typename Fit>
struct PolylineFit {
  Fit fit{};
  std::vector<std::size_t> corners{};  ///< The segments that begin at a corner.
};

/// This takes the vertices out of `prepared`.
template <int D>
auto fit_polyline(PreparedPolyline<D>& prepared, SegmentFamily family, const FitOptions& options) {
  SectionedPolyline<D> sectioned = cut_into_sections(prepared, family);
  std::vector<SectionCut<D>>& cuts = sectioned.cuts;
  const BasicFitTarget<D> target{sectioned.polyline,
                                 rest_of_tolerance(prepared.tolerance, prepared.error),
                                 prepared.rounding, family};
  for (SectionCut<D>& cut : std::span(cuts).first(cuts.size() - 1)) {
    if (cut.constraint.is_corner || cut.constraint.leaving) continue;
    const BasicFitKnot<D> smoothed = smoothed_knot_at(target, cut.s, cut.low, cut.high);
    cut.constraint.arriving = cut.constraint.leaving = to_vec(tangent_of(smoothed));
    if (cut.may_move) cut.point = to_vec(smoothed.point);
  }
  if (prepared.closed) cuts.back() = {cuts.back().s, cuts[0].point, cuts[0].constraint};
  const auto knot = [](const SectionCut<D>& cut, const std::optional<Vec<D>>& tangent) {
    const BasicFitKnot<D> bare{
        .s = cut.s, .point = from_vec(cut.point), .has_free_tangent = !tangent};
    return tangent ? turned(bare, from_vec(*tangent)) : bare;
  };
  std::vector<BasicFitSection<D>> sections;
  for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
    sections.push_back({knot(cuts[i], cuts[i].constraint.leaving),
                        knot(cuts[i + 1], cuts[i + 1].constraint.arriving),
                        cuts[i].constraint.is_corner});
  }

  const auto fits = fit_sections(target, std::span<const BasicFitSection<D>>(sections), options);
  PolylineFit<typename decltype(fits)::value_type> whole;
  for (std::size_t i = 0; i < sections.size(); ++i) {
    if (sections[i].begins_at_corner && (i > 0 || prepared.closed))
      whole.corners.push_back(whole.fit.segments.size());
    whole.fit.append(fits[i]);
  }
  whole.fit.deviation += prepared.error;
  return whole;
}

}  // namespace phspline::detail
