#pragma once

#include <cstddef>
#include <vector>

#include "phspline/curve/contour.hpp"

namespace phspline::detail {

/// Two segments, the earlier first, that cross or touch elsewhere than at a joint between them.
struct SelfContact {
  std::size_t first = 0;
  std::size_t second = 0;
  Point position = Point::Zero();
};

/// Up to `most` of them, in no order, of a curve of lines, PH cubics and PH quintics. It tells no
/// more than that they meet, and so takes a small part of the time of `self_intersections`.
std::vector<SelfContact> self_contacts(const Contour& curve, std::size_t most);

/// Whether a segment of one such curve meets a segment of another, other than end to start.
bool segments_meet(const Segment& first, const Segment& second, double rounding);

}  // namespace phspline::detail
