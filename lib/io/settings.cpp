#include "phspline/io/settings.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <string_view>

#include <fmt/format.h>

#include "curve/read_double.hpp"
#include "io/text/number_reader.hpp"
#include "io/text/text.hpp"

namespace phspline::io {

namespace values {

namespace {

double parse_any(std::string_view text) {
  const std::string_view digits = text.starts_with('+') ? text.substr(1) : text;
  double value = 0;
  const char* const last = digits.data() + digits.size();
  const auto [end, error] = phspline::detail::read_double(digits.data(), last, value);
  if (error != std::errc() || end != last)
    throw InvalidArgument(fmt::format("\"{}\" is not a number", text));
  return value;
}

double parse_finite(std::string_view text) {
  const double value = parse_any(text);
  if (!std::isfinite(value)) throw InvalidArgument(fmt::format("{} is not finite", text));
  return value;
}

double parse_length(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 5> units{
      {{"mm", 1}, {"cm", 10}, {"um", 1e-3}, {"m", 1000}, {"in", 25.4}}};
  for (const auto& [suffix, millimetres] : units) {
    if (detail::lower_case(text).ends_with(suffix))
      return millimetres * parse_finite(text.substr(0, text.size() - suffix.size()));
  }
  return parse_finite(text);
}

ValueType<double> positive(const ValueType<double>& type) {
  return {type.name, [type](const std::string& text) {
            const double value = type.parse(text);
            if (value <= 0) throw InvalidArgument(text + " is not positive");
            return value;
          }};
}

}  // namespace

bool is_same_word(std::string_view first, std::string_view second) {
  return detail::lower_case(first) == detail::lower_case(second);
}

ValueType<std::string> text(std::string name) {
  return {std::move(name), [](const std::string& value) { return value; }};
}

ValueType<double> number() {
  return {"NUMBER", parse_finite};
}
ValueType<double> coordinate() {
  return {"NUMBER", parse_any};
}
ValueType<double> positive_number() {
  return positive(number());
}
ValueType<double> length() {
  return {"LENGTH", parse_length};
}
ValueType<double> positive_length() {
  return positive(length());
}

ValueType<double> not_negative(const ValueType<double>& type) {
  return {type.name, [type](const std::string& text) {
            const double value = type.parse(text);
            if (value < 0) throw InvalidArgument(text + " is negative");
            return value;
          }};
}

ValueType<std::size_t> whole_number(std::size_t least) {
  return {
      "N", [least](const std::string& text) {
        const double value = parse_finite(text);
        if (value != std::floor(value) || value < static_cast<double>(least) || value > 0x1p53) {
          throw InvalidArgument(fmt::format("{} is not a whole number of {} or more", text, least));
        }
        return detail::saturated_count(value);
      }};
}

ValueType<Vector> direction() {
  return {"DX,DY", [](const std::string& text) {
            const std::vector<double> parts = list_of(number()).parse(text);
            if (parts.size() != 2 || (parts[0] == 0 && parts[1] == 0))
              throw InvalidArgument(text + " is not a direction, such as 1,0");
            return Vector(parts[0], parts[1]);
          }};
}

ValueType<double> degrees(double least, double most) {
  return {
      "DEG", [least, most](const std::string& text) {
        const bool is_radians = text.ends_with("rad");
        const double value = parse_finite(text.substr(0, text.size() - (is_radians ? 3 : 0)));
        const auto radians = [](double angle) { return angle / 180 * std::numbers::pi; };
        const double angle = is_radians ? value : radians(value);
        if (angle < radians(least) || angle > radians(most))
          throw InvalidArgument(fmt::format("{} is not from {} to {} degrees", text, least, most));
        return angle;
      }};
}

std::vector<std::string> split_at_commas(const std::string& text) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == ',' || c == '\n') {
      parts.emplace_back();
    } else if (c != ' ' || !parts.back().empty()) {
      parts.back() += c;
    }
  }
  return parts;
}

}  // namespace values

void Settings::add(Setting setting) {
  if (setting.group.empty()) setting.group = group_;
  list_.push_back(std::move(setting));
}

void Settings::flag(const std::string& name, bool& target, const std::string& help) {
  optional(name, target, values::one_of<bool>({{"true", true}, {"false", false}}), help);
  list_.back().type.clear();
}

}  // namespace phspline::io
