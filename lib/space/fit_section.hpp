#pragma once

// Fitting sections of a polyline in space.

#include <span>
#include <vector>

#include "fitting/approximate/fit_section.hpp"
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

}  // namespace phspline::detail
