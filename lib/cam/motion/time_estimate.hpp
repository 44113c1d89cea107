#pragma once

#include "cam/motion/route.hpp"

namespace phspline::detail {

struct TimeEstimate {
  double least;  ///< At the speed limits throughout, with the dwells. No motion is faster.
  double delay;  ///< About what the other limits add.

  [[nodiscard]] double duration() const { return least + delay; }
};

// These take a small part of the time that planning does.
TimeEstimate estimate_time(const PathSection& section, const MotionLimits& limits);
TimeEstimate estimate_time(const RoutePieces& route, const MotionLimits& limits);

}  // namespace phspline::detail
