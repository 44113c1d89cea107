#pragma once

// The checks that `Spline` and `Contour` both make on the segments that they are given.

#include <string>

#include "curve/invalid_segment.hpp"
#include "curve/number_text.hpp"
#include "curve/rounding.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

/// A joint's two sides went through several roundings each, perhaps in another program.
inline constexpr double joint_roundings = 32;

/// Roots whose slope against each other is under this meet without a kink, whatever the rounding.
inline constexpr double surely_smooth_slope = 0.125 * smooth_joint_angle;

double rounding_of(const auto& segment) {
  return coordinate_rounding(
      std::max(largest_part(to_complex(segment.start())), largest_part(to_complex(segment.end()))));
}

[[noreturn]] inline void refuse_segment(std::size_t index, const std::string& cause) {
  throw InvalidSegment("segment " + std::to_string(index) + " " + cause);
}

inline void check_rounding(double rounding) {
  if (!(rounding >= 0) || !std::isfinite(rounding))
    throw InvalidArgument("the rounding must be finite and not negative");
}

/// `reach` is where the segment's formula leads from its start.
void check_reaches_its_end(const auto& segment, Complex reach, double length, std::size_t index,
                           double noise) {
  const Complex chord = to_complex(segment.end() - segment.start());
  if (!is_finite(chord) || !std::isfinite(length)) refuse_segment(index, "is not finite");
  if (length == 0) refuse_segment(index, "has no length");
  const double miss = magnitude(reach - chord);
  if (!(miss <= smooth_joint_angle * length + noise))
    refuse_segment(index, "misses its own end by " + to_text(miss, 3));
}

void check_meets(const auto& before, const auto& after, std::size_t index, double noise) {
  const double gap = magnitude(to_complex(after.start() - before.end()));
  if (!(gap <= noise + joint_roundings * epsilon * before.length())) {
    refuse_segment(index, "begins " + to_text(gap, 3) + " away from the end of the one before");
  }
}

inline void check_measurable(double length, double rounding) {
  // The margin lets formulas add up a few lengths and coordinates.
  if (!std::isfinite(8 * (length + rounding / (4 * epsilon)))) {
    throw InvalidArgument("the curve is too large to be measured in double precision");
  }
  if (length < std::numeric_limits<double>::min() / epsilon) {
    throw InvalidArgument("the curve is too small to be measured in double precision");
  }
}

}  // namespace phspline::detail
