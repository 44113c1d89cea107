#pragma once

#include <cstddef>
#include <vector>

#include "curve/segment_table.hpp"

namespace phspline::detail {

/// Turns the tangents inside each run of segments that bend the same way until the curvature is
/// continuous there. Those at the starts of the `fixed_joints` stay, and unless 0 is among them,
/// the curve is closed. The table must not have summed its lengths yet, which are about `size` in
/// all.
///
/// Returns the joints that stay G1 because the only G2 curve has a spike, or none was found, in
/// rising order.
std::vector<std::size_t> match_curvatures(SegmentTable& segments,
                                          std::vector<std::size_t> fixed_joints, double size);

}  // namespace phspline::detail
