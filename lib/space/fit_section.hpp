#pragma once

// Fitting sections of a polyline in space. For the knot at a seam or a pin, use `smoothed_knot_at`.

#include <span>
#include <vector>

#include "fitting/approximate/fit_section.hpp"
#include "fitting/approximate/smoothed_knots.hpp"
#include "phspline/space/quintic.hpp"

namespace phspline::detail {

using SpaceSectionFit = BasicSectionFit<space::Quintic>;

/// As in the plane, for a family of quintics. The sections follow each other and cover the
/// polyline, and their knots lie within 3/4 of the tolerance of it. In a G2 fit the curvatures of
/// the knots are not read, but settled so that neighbours agree. Of the options, only `effort` and
/// `threads` are read.
std::vector<SpaceSectionFit> fit_sections(const BasicFitTarget<3>& target,
                                          std::span<const BasicFitSection<3>> sections,
                                          const FitOptions& options);

/// One section, with the curvatures of its knots, up to `most_curvature`. The tangents need not be
/// of unit length, nor the curvatures perpendicular to them.
SpaceSectionFit fit_section(const BasicArcLengthPolyline<3>& polyline, const SpaceKnot& from,
                            const SpaceKnot& to, double tolerance, double rounding,
                            Continuity continuity, Effort effort);

/// The line between the knots, if it has their tangents and is within the tolerance. Otherwise the
/// result has no segments. It may turn the tangents that are free.
SpaceSectionFit fit_line(const BasicFitTarget<3>& target, SpaceKnot& from, SpaceKnot& to);

}  // namespace phspline::detail
