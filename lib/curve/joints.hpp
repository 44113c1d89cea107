#pragma once

// The checks that every kind of curve makes on the segments that it is given.

#include <span>
#include <string>
#include <vector>

#include "curve/checks.hpp"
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

/// `miss` is how far from its end the segment's formula leads.
inline void check_miss(double miss, double length, std::size_t index, double noise) {
  if (length == 0) refuse_segment(index, "has no length");
  if (!(miss <= smooth_joint_angle * length + noise))
    refuse_segment(index, "misses its own end by " + to_text(miss, 3));
}

/// `reach` is where the segment's formula leads from its start.
void check_reaches_its_end(const auto& segment, Complex reach, double length, std::size_t index,
                           double noise) {
  const Complex chord = to_complex(segment.end() - segment.start());
  if (!is_finite(chord) || !std::isfinite(length)) refuse_segment(index, "is not finite");
  check_miss(magnitude(reach - chord), length, index, noise);
}

inline void check_gap(double gap, double length_before, std::size_t index, double noise) {
  if (!(gap <= noise + joint_roundings * epsilon * length_before)) {
    refuse_segment(index, "begins " + to_text(gap, 3) + " away from the end of the one before");
  }
}

void check_meets(const auto& before, const auto& after, std::size_t index, double noise) {
  check_gap(magnitude(to_complex(after.start() - before.end())), before.length(), index, noise);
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

/// The lines between the points that do not repeat the one before. A last point equal to the first
/// sets `closed`. `largest` is the size of their largest coordinate.
template <typename Line, typename Place, typename Distance>
std::vector<Line> edges_through(std::span<const Place> points, double largest, bool& closed,
                                Distance distance) {
  const auto coincide = [&](const Place& a, const Place& b) {
    return distance(a, b) <= coordinate_rounding(largest);
  };
  std::vector<Place> vertices;
  for (const Place& point : points) {
    if (vertices.empty() || !coincide(point, vertices.back())) vertices.push_back(point);
  }
  for (; vertices.size() > 1 && coincide(vertices.back(), vertices.front()); closed = true)
    vertices.pop_back();
  if (vertices.size() < 2) refuse_too_few_points(points.size());
  check_measurable(largest, coordinate_rounding(largest));
  if (closed) vertices.push_back(vertices.front());

  std::vector<Line> edges;
  edges.reserve(vertices.size() - 1);
  for (std::size_t i = 1; i < vertices.size(); ++i)
    edges.push_back(Line::line(vertices[i - 1], vertices[i]));
  return edges;
}

}  // namespace phspline::detail
