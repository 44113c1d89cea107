#pragma once

// A curve that two shapes have in common is fitted for each, and the two fits differ. These make
// one edge of them again. See shared_curves.cpp for the error that this costs.

#include <functional>
#include <span>
#include <vector>

#include "io/drawing/sketch.hpp"

namespace phspline::io::detail {

/// Conflates the fits among paths that are within `report.deviation` of their file, and adds to
/// that and to `report.largest_snap`.
void share_fitted_curves(std::vector<Strand>& strands, DrawingReport& report);

/// The same for the paths of several lists, each of which keeps its length.
void share_fitted_curves(std::span<std::vector<Contour>* const> lists, DrawingReport& report);

/// The tolerance with which to start again, if sharing has cost too much of this one.
[[nodiscard]] std::optional<double> tolerance_for_sharing(const DrawingReport& report,
                                                          double tolerance);

/// Reads a drawing, and reads it again more finely if its shared curves need that.
[[nodiscard]] Drawing read_with_room_to_share(
    const DrawingOptions& options, const std::function<Drawing(const DrawingOptions&)>& read);

}  // namespace phspline::io::detail
