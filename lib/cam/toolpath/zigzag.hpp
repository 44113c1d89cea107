#pragma once

#include <span>
#include <vector>

#include "cam/toolpath/pass.hpp"

namespace phspline::detail {

/// Joins the lines of a hatch, whose ends are on the outlines, into few zigzags. The lines are
/// given row by row.
std::vector<Zigzag> join_into_zigzags(std::span<const Contour> lines, const CurveIndex& outlines,
                                      double tolerance);

}  // namespace phspline::detail
