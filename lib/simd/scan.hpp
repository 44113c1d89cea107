#pragma once

#include <cstddef>
#include <vector>

namespace phspline::simd {

struct ScanLimits {
  double distance;  ///< From the line through both neighbours.
  double cosine;    ///< Of the turn.
};

/// Lists the index of every point that may be a repeat, a corner or part of a straight run: those
/// that turn by the limit or more, those that are within the distance beside another that is, and a
/// few others. Most curves have hardly any.
/// Returns the size of the largest coordinate, or infinity if one is not finite.
double scan_points(const double* xy, std::size_t count, const ScanLimits& limits,
                   std::vector<std::size_t>& indices);

}  // namespace phspline::simd
