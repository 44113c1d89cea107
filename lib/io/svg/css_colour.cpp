// The colours of CSS Color Module Level 4 that are given in sRGB.

#include "io/svg/css_colour.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>

#include "curve/read_double.hpp"
#include "io/colour.hpp"
#include "io/svg/selector.hpp"
#include "io/text/text.hpp"

namespace phspline::io::detail {

namespace {

/// A unit, and how many of it make the whole.
using CssUnit = std::pair<std::string_view, double>;

constexpr auto share_units = std::to_array<CssUnit>({{"", 1}, {"%", 100}});
constexpr auto channel_units = std::to_array<CssUnit>({{"", 255}, {"%", 100}});
constexpr auto percent_units = std::to_array<CssUnit>({{"", 100}, {"%", 100}});
constexpr auto hue_units = std::to_array<CssUnit>(
    {{"", 360}, {"deg", 360}, {"grad", 400}, {"rad", 2 * std::numbers::pi}, {"turn", 1}});

std::optional<double> part_of(std::string_view text, std::span<const CssUnit> units) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] =
      phspline::detail::read_double(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || !std::isfinite(value)) return std::nullopt;
  for (const auto& [name, whole] : units) {
    if (name == text.substr(static_cast<std::size_t>(end - text.data()))) return value / whole;
  }
  return std::nullopt;
}

Colour colour_of_parts(const std::array<double, 3>& parts) {
  const auto channel = [&](std::size_t i) {
    return static_cast<std::uint8_t>(std::lround(255 * std::clamp(parts.at(i), 0.0, 1.0)));
  };
  return {channel(0), channel(1), channel(2)};
}

/// The hue is in turns.
Colour colour_of_hsl(double hue, double saturation, double lightness) {
  lightness = std::clamp(lightness, 0.0, 1.0);
  const double swing = std::clamp(saturation, 0.0, 1.0) * std::min(lightness, 1 - lightness);
  const auto channel = [&](double own_hue) {
    // A channel is highest within a sixth of a turn of its own hue, and lowest beyond a third.
    const double sixths_away = 6 * std::abs(std::remainder(hue - own_hue, 1));
    return lightness + swing * std::clamp(3 - 2 * sixths_away, -1.0, 1.0);
  };
  return colour_of_parts({channel(0), channel(1.0 / 3), channel(2.0 / 3)});
}

std::optional<Paint> paint_of_function(std::string_view name, std::string_view arguments) {
  const bool is_hsl = name == "hsl" || name == "hsla";
  const std::vector<std::string_view> words = pieces_between(arguments, ", /\t\r\n");
  if ((!is_hsl && name != "rgb" && name != "rgba") || words.size() < 3 || words.size() > 4)
    return std::nullopt;
  std::array<double, 3> parts{};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::optional<double> part = !is_hsl  ? part_of(words[i], channel_units)
                                       : i == 0 ? part_of(words[i], hue_units)
                                                : part_of(words[i], percent_units);
    if (!part) return std::nullopt;
    parts.at(i) = *part;
  }
  const std::optional<double> opacity = words.size() == 4 ? parse_css_share(words[3]) : 1;
  if (!opacity) return std::nullopt;
  return Paint{is_hsl ? colour_of_hsl(parts[0], parts[1], parts[2]) : colour_of_parts(parts),
               std::clamp(*opacity, 0.0, 1.0)};
}

std::optional<Paint> paint_of_digits(const std::string& digits) {
  // Of four or eight, the last quarter is the opacity, which is read as a grey.
  const std::string alpha = digits.size() % 4 == 0 ? digits.substr(digits.size() / 4 * 3) : "";
  const std::optional<Colour> grey = colour_of_hex(alpha.empty() ? "fff" : alpha + alpha + alpha);
  const std::optional<Colour> colour =
      colour_of_hex(digits.substr(0, digits.size() - alpha.size()));
  if (!colour || !grey) return std::nullopt;
  return Paint{colour, grey->red / 255.0};
}

}  // namespace

std::optional<double> parse_css_share(std::string_view text) {
  return part_of(text, share_units);
}

std::optional<Paint> parse_css_colour(std::string_view text) {
  const std::string lower = lower_case(text);
  // A colour profile's own value may follow.
  const std::string_view word = trim(std::string_view(lower).substr(0, lower.find("icc-color(")));
  if (word == "transparent") return Paint{std::nullopt, 0};
  if (word.starts_with('#')) return paint_of_digits(std::string(word.substr(1)));
  if (const std::size_t open = word.find('('); open < word.size() && word.ends_with(')'))
    return paint_of_function(word.substr(0, open), word.substr(open + 1, word.size() - open - 2));
  const std::optional<Colour> named = colour_of_name(word);
  if (!named) return std::nullopt;
  return Paint{named};
}

}  // namespace phspline::io::detail
