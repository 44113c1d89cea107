#pragma once

// The checks that many operations make on their arguments.

#include <cstddef>
#include <string_view>

#include "curve/plane.hpp"

namespace phspline::detail {

/// The caller's point with this index. Throws `InvalidPoint` unless it is finite.
Complex checked_point(const Point& point, std::size_t index);

/// The tangent at that point, of unit length. Throws `InvalidPoint` if it has no direction.
Complex checked_tangent(const Vector& tangent, std::size_t index);

/// Throws `InvalidArgument`: the caller's points do not hold two distinct ones.
[[noreturn]] void refuse_too_few_points(std::size_t point_count);

/// Throws `InvalidArgument` unless `index < count`. `what` is the thing counted, such as "segment".
void check_index(std::size_t index, std::size_t count, std::string_view what);

/// Throws `InvalidArgument` unless the caller's buffer has one place for each result.
void check_buffer(std::size_t size, std::size_t results);

/// Throws `InvalidArgument` if powers of a length of this size could leave the range of a double.
void check_moderate_size(double size);

/// Throws `InvalidArgument` unless `tolerance` is finite and above the `rounding` of coordinates.
void check_tolerance(double tolerance, double rounding);

}  // namespace phspline::detail
