#include "curve/number_text.hpp"

#include <array>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <string_view>
#include <utility>

namespace phspline::detail {

namespace {

/// The text of printf's %g, whatever the locale.
std::string printed(double value, int digits) {
  std::array<char, 64> local{};
  if (std::snprintf(local.data(), local.size(), "%.*g", digits, value) < 0) return "?";
  // The locale chooses the decimal point, which may take several bytes, and nothing else.
  std::string text;
  for (const char c : std::string_view(local.data())) {
    if ((c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || c == '+' || c == '-') {
      text += c;
    } else if (!text.ends_with('.')) {
      text += '.';
    }
  }
  return text;
}

/// The same text for a number of ordinary size, from an integer. A small curve's warning is much of
/// its work, and with printf alone the benchmark `build-small` takes 1.5 times as long.
std::optional<std::string> short_decimal(double value, int digits) {
  if (!((std::abs(value) >= 1 || value == 0) && digits <= 10)) return std::nullopt;
  double limit = 1;
  for (int i = 0; i < digits; ++i) limit *= 10;
  if (std::abs(value) >= limit - 1) return std::nullopt;
  const auto fraction_of = [](double x) {
    return x - static_cast<double>(static_cast<std::int64_t>(x));
  };
  double scaled = std::abs(value);
  std::size_t decimals = 0;
  for (; 10 * scaled < limit && fraction_of(scaled) != 0; ++decimals) scaled *= 10;
  // The products have been rounded, so they cannot decide a near tie.
  if (std::abs(fraction_of(scaled) - 0.5) < 0.001) return std::nullopt;
  const auto number = static_cast<std::int64_t>(scaled) + (fraction_of(scaled) > 0.5 ? 1 : 0);
  std::string text = std::to_string(value < 0 ? -number : number);
  for (; decimals > 0 && text.back() == '0'; --decimals) text.pop_back();
  if (decimals > 0) text.insert(text.size() - decimals, 1, '.');
  return text;
}

}  // namespace

std::string to_text(double value, int digits) {
  std::optional<std::string> text = short_decimal(value, digits);
  return text ? std::move(*text) : printed(value + 0.0, digits);
}

std::string to_text(const Point& point, int digits) {
  // Rounding noise beside a larger coordinate would only distract.
  constexpr double relative_noise = 1e-13;
  const auto shown = [&](double value) {
    const bool is_noise =
        std::abs(value) < relative_noise * point.cwiseAbs().sum() && point.allFinite();
    return to_text(is_noise ? 0 : value, digits);
  };
  std::string text = "(";
  text.append(shown(point.x())).append(", ").append(shown(point.y())).push_back(')');
  return text;
}

std::string degrees_text(double angle) {
  return to_text(angle * 180 / pi, 6) + " degrees";
}

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

}  // namespace phspline::detail
