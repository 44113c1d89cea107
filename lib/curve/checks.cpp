#include "curve/checks.hpp"

#include <string>

#include "curve/number_text.hpp"
#include "phspline/curve/fixed_vector.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

Complex checked_point(const Point& point, std::size_t index) {
  if (!is_finite(to_complex(point))) throw InvalidPoint(index, to_text(point) + " is not finite");
  return to_complex(point);
}

Complex checked_tangent(const Vector& tangent, std::size_t index) {
  const Complex direction = to_complex(tangent);
  if (!is_finite(direction) || direction == 0.0) {
    throw InvalidPoint(index, "the tangent " + to_text(tangent) + " has no direction");
  }
  // Scaled first, since the length of a finite vector can overflow, or lose its digits.
  return unit(direction / largest_part(direction));
}

void refuse_too_few_points(std::size_t point_count) {
  const std::string found =
      point_count == 0   ? "there are none"
      : point_count == 1 ? "there is only point 0"
                         : "points 0 to " + std::to_string(point_count - 1) + " are all the same";
  throw InvalidArgument("two distinct points are needed, but " + found);
}

void refuse_overflow(std::size_t capacity) {
  throw InternalError("a FixedVector of " + std::to_string(capacity) +
                      " items cannot take another");
}

void check_index(std::size_t index, std::size_t count, std::string_view what) {
  if (index < count) return;
  throw InvalidArgument("there is no " + std::string(what) + " " + std::to_string(index) +
                        " among " + std::to_string(count) + ", counted from 0");
}

void check_buffer(std::size_t size, std::size_t results) {
  if (size == results) return;
  throw InvalidArgument("a buffer of " + std::to_string(size) + " cannot take " +
                        std::to_string(results) + " results");
}

void check_moderate_size(double size) {
  // Searches form up to the fourth power of a length, and of small parts of it.
  constexpr double least_size = 1e-60;
  constexpr double most_size = 1e60;
  if (size > least_size && size < most_size) return;
  throw InvalidArgument("this needs geometry of a size between 1e-60 and 1e60, not " +
                        to_text(size, 3));
}

void check_tolerance(double tolerance, double rounding) {
  if (!(tolerance > 0) || !std::isfinite(tolerance)) {
    throw InvalidArgument("the tolerance must be positive and finite, not " + to_text(tolerance));
  }
  if (tolerance <= rounding) {
    throw InvalidArgument("the tolerance " + to_text(tolerance) + " must be above " +
                          to_text(rounding, 3) + ", given the rounding of these coordinates");
  }
}

}  // namespace phspline::detail
