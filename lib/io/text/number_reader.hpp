#pragma once

#include <optional>
#include <string_view>

#include "phspline/io/point_list.hpp"

namespace phspline::io::detail {

/// A whole field as a number, in the spellings that people and Fortran use: a plus sign, a
/// typographic minus, `D` for the exponent, and digits grouped in threes. `mark` is not `detect`.
/// "nan", "inf" and overflow give values that are not finite, for the caller to refuse.
std::optional<double> parse_number(std::string_view field, DecimalMark mark = DecimalMark::point);

/// Whether the field is a number with either decimal mark.
bool is_number(std::string_view field);

/// A whole number of up to 2^53. With 32 bits, one that does not fit becomes the largest that does,
/// which is as much too large for any use.
std::size_t saturated_count(double whole);

}  // namespace phspline::io::detail
