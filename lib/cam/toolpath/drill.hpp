#pragma once

#include <vector>

#include "cam/toolpath/move_builder.hpp"
#include "cam/toolpath/uncut_list.hpp"

namespace phspline::detail {

/// Makes a hole at each circle among the curves and at the options' points, and warns of all else.
/// Returns the most by which the tool's radius exceeds that of a circle that it has drilled.
double drill_holes(std::span<const Contour> curves, const ToolpathOptions& options,
                   MoveBuilder& builder, UncutList& uncut, std::vector<Warning>& warnings);

}  // namespace phspline::detail
