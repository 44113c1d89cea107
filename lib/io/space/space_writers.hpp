#pragma once

// What the exact formats share for curves in space.

#include <algorithm>
#include <iosfwd>

#include "phspline/io/space.hpp"

namespace phspline::io::detail {

/// The version of the JSON format that holds curves in space, and no others.
inline constexpr int space_curve_version = 3;

void write_saved_space_curves(std::ostream& out, const SpaceCurves& curves);
void write_space_dxf(std::ostream& out, const SpaceCurves& curves);

/// Whether it is a line at constant speed, which its two ends describe.
inline bool is_plain_line(const space::Quintic& segment) {
  return segment.w0() == segment.w1() && segment.w1() == segment.w2();
}

/// The same curve as that of 2 to 6 control points.
inline space::BezierPoints raised_to_quintic(std::span<const space::Point> given) {
  space::BezierPoints control;
  for (std::size_t i = 0; i < control.size(); ++i)
    control[i] = given[std::min(i, given.size() - 1)];
  for (std::size_t degree = given.size(); degree <= 5; ++degree) {
    for (std::size_t i = degree - 1; i > 0; --i)
      control[i] +=
          static_cast<double>(i) / static_cast<double>(degree) * (control[i - 1] - control[i]);
  }
  return control;
}

}  // namespace phspline::io::detail
