#pragma once

// Decimal numbers from text, whatever the locale.

#include <charconv>

namespace phspline::detail {

enum class Exponent { allowed, none };

/// `std::from_chars` for a double, by way of `strtod`, for the standard libraries that lack it.
std::from_chars_result read_double_by_strtod(const char* first, const char* last, double& value,
                                             Exponent exponent);

/// `std::from_chars` for a double, which libc++ has only from version 20.
inline std::from_chars_result read_double(const char* first, const char* last, double& value,
                                          Exponent exponent = Exponent::allowed) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(
      first, last, value,
      exponent == Exponent::allowed ? std::chars_format::general : std::chars_format::fixed);
#else
  return read_double_by_strtod(first, last, value, exponent);
#endif
}

}  // namespace phspline::detail
