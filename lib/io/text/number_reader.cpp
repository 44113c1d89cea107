#include "io/text/number_reader.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <string>

#include "curve/read_double.hpp"
#include "io/text/text.hpp"

namespace phspline::io::detail {

namespace {

std::optional<double> parse_plain(std::string_view field) {
  double value = 0;
  const char* const last = field.data() + field.size();
  const auto [end, error] = phspline::detail::read_double(field.data(), last, value);
  if (end != last || field.empty()) return std::nullopt;
  if (error != std::errc::result_out_of_range) return value;
  const bool underflows = field.find('-', 1) != std::string_view::npos;
  return underflows ? 0 : std::numeric_limits<double>::infinity();
}

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  const auto count =
      static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), is_digit) - text.begin());
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

bool take_group_separator(std::string_view& text, DecimalMark mark) {
  const std::array<std::string_view, 6> separators{
      mark == DecimalMark::comma ? "." : ",", " ", "'", "\u00A0", "\u202F", "\u2019"};
  return std::any_of(separators.begin(), separators.end(),
                     [&](std::string_view separator) { return take(text, separator); });
}

std::optional<double> parse_spelled(std::string_view field, DecimalMark mark) {
  std::string plain;
  if (take(field, "-") || take(field, "\u2212") || take(field, "\u2013")) {
    plain = "-";
  } else {
    take(field, "+");
  }
  const std::string_view leading = take_digits(field);
  plain += leading;
  const bool may_be_grouped = !leading.empty() && leading.size() <= 3 && leading.front() != '0';
  while (may_be_grouped && take_group_separator(field, mark)) {
    const std::string_view group = take_digits(field);
    if (group.size() != 3) return std::nullopt;
    plain += group;
  }
  if (take(field, mark == DecimalMark::comma ? "," : ".")) {
    plain += '.';
    plain += take_digits(field);
  }
  if (take(field, "D") || take(field, "d")) plain += 'e';
  if (field.find_first_of(".,") != std::string_view::npos ||
      (plain.empty() && field.starts_with('-')))
    return std::nullopt;
  return parse_plain(plain += field);
}

}  // namespace

std::optional<double> parse_number(std::string_view field, DecimalMark mark) {
  if (mark == DecimalMark::point) {
    if (const std::optional<double> value = parse_plain(field)) return value;
  }
  return parse_spelled(field, mark);
}

std::size_t saturated_count(double whole) {
  return static_cast<std::size_t>(
      std::min(whole, static_cast<double>(std::numeric_limits<std::size_t>::max())));
}

bool is_number(std::string_view field) {
  return parse_number(field, DecimalMark::point) || parse_number(field, DecimalMark::comma);
}

}  // namespace phspline::io::detail
