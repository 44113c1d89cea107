#pragma once

#include <span>
#include <vector>

#include "cam/toolpath/move_builder.hpp"
#include "cam/toolpath/uncut_list.hpp"

namespace phspline::detail {

/// Fills the region within the outlines with lines, at the options' spacing and angle. Returns the
/// paths that the tool has cut along.
std::vector<Contour> hatch_region(std::span<const Contour> outlines, const ToolpathOptions& options,
                                  MoveBuilder& builder, UncutList& uncut);

}  // namespace phspline::detail
