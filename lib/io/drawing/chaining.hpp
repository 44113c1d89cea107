#pragma once

#include <span>

#include "io/drawing/pen.hpp"

namespace phspline::io::detail {

/// Appends `more`, closing the gap by moving the end of a segment, or with a line if both are
/// short.
void append_welded(std::vector<Segment>& segments, std::span<const Segment> more);

/// Joins the strand's two ends in the same way, unless the whole of it is under `least` long.
void close_if_long(Strand& strand, double least);

/// Drops duplicates and joins open strands whose ends are within `gap`. The count of the one and
/// the near misses of the other go into `drawing`.
void chain_strands(std::vector<Strand>& strands, double gap, Drawing& drawing);

}  // namespace phspline::io::detail
