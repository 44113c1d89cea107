#pragma once

#include <cmath>
#include <string>

#include <doctest/doctest.h>

#include "support/reference.hpp"

namespace phspline::test {

inline double gap(const Point& a, const Point& b) {
  return (a - b).stableNorm();
}
inline double relative_error(double value, double expected) {
  return std::abs(value / expected - 1);
}

/// What is wrong with the spline, judged from its control points, or "" if nothing is: each segment
/// must be a PH cubic, and each joint smooth unless it is a corner.
std::string fault_of(const Spline& spline, bool allow_loops = false);

/// Also checks that each point is a knot, where the report says it is.
std::string fault_of(const InterpolateResult& result, const Points& points,
                     bool allow_loops = false);

/// The largest distance between corresponding control points; infinite if the counts differ.
double control_gap(const Spline& first, const Spline& second);

std::vector<std::size_t> corners_of(const Spline& spline);

/// The message of the `Exception` that `action` throws, or "".
template <typename Exception = Error, typename Action>
std::string message_of(Action action) {
  try {
    static_cast<void>(action());
  } catch (const Exception& error) {
    return error.what();
  }
  return "";
}

}  // namespace phspline::test
