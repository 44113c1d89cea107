#pragma once

#include <string>

#include "support/shapes.hpp"

namespace phspline::test {

struct OffsetProblem {
  std::vector<Contour> paths;
  double distance = 0;
};

/// Smooth, cornered, or on an integer grid where things coincide, by turns. Outlines may cross.
OffsetProblem random_region(unsigned seed);

/// What is wrong with a round-joined offset of a region, or "". It is judged by brute force on
/// polylines: each point of the result must be at the distance, and each of many probes, spread
/// over the plane and laid beside the source's own offset, must be on its right side of the result.
std::string fault_of_offset(const OffsetProblem& problem, const std::vector<Contour>& result);

}  // namespace phspline::test
