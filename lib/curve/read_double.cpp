// `strtod` rounds correctly, but it wants the locale's decimal mark and a zero byte at the end, and
// it takes more forms than `from_chars`. So the number is scanned here, and handed over as whole
// digits and an exponent, which every locale reads alike.

#include "curve/read_double.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace phspline::detail {

namespace {

/// Takes a prefix that is given in lower case, and may stand in any.
bool take_in_any_case(std::string_view& text, std::string_view prefix) {
  const auto matches = [](char wanted, char c) {
    return wanted == (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
  };
  if (text.size() < prefix.size() ||
      !std::equal(prefix.begin(), prefix.end(), text.begin(), matches))
    return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_decimal_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<double> take_infinity_or_nan(std::string_view& text) {
  if (take_in_any_case(text, "infinity") || take_in_any_case(text, "inf"))
    return std::numeric_limits<double>::infinity();
  if (!take_in_any_case(text, "nan")) return std::nullopt;
  const std::size_t end =
      text.find_first_not_of("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_", 1);
  if (text.starts_with('(') && end < text.size() && text[end] == ')') text.remove_prefix(end + 1);
  return std::numeric_limits<double>::quiet_NaN();
}

/// 0 if there is none. An "e" without digits is no part of the number.
std::int64_t take_exponent(std::string_view& text) {
  std::string_view rest = text;
  if (!take_in_any_case(rest, "e")) return 0;
  const bool is_negative = take_in_any_case(rest, "-");
  if (!is_negative) take_in_any_case(rest, "+");
  const std::string_view digits = take_decimal_digits(rest);
  if (digits.empty()) return 0;
  text = rest;
  // No text has enough digits to bring a larger power back into range.
  constexpr std::int64_t largest_power = 1'000'000'000'000;
  std::int64_t power = 0;
  for (const char digit : digits) power = std::min(10 * power + (digit - '0'), largest_power);
  return is_negative ? -power : power;
}

}  // namespace

std::from_chars_result read_double_by_strtod(const char* first, const char* last, double& value,
                                             Exponent exponent) {
  std::string_view rest(first, static_cast<std::size_t>(last - first));
  const double sign = take_in_any_case(rest, "-") ? -1 : 1;
  if (const std::optional<double> named = take_infinity_or_nan(rest)) {
    value = std::copysign(*named, sign);
    return {rest.data(), std::errc()};
  }
  std::string digits(take_decimal_digits(rest));
  const std::string_view decimals = take_in_any_case(rest, ".") ? take_decimal_digits(rest) : "";
  digits += decimals;
  if (digits.empty()) return {first, std::errc::invalid_argument};
  const std::int64_t power = (exponent == Exponent::allowed ? take_exponent(rest) : 0) -
                             static_cast<std::int64_t>(decimals.size());
  const double size = std::strtod((digits + 'e' + std::to_string(power)).c_str(), nullptr);
  if (std::isinf(size) || (size == 0 && digits.find_first_not_of('0') != std::string::npos))
    return {rest.data(), std::errc::result_out_of_range};
  value = sign * size;
  return {rest.data(), std::errc()};
}

}  // namespace phspline::detail
