#pragma once

#include <optional>
#include <string_view>

#include "phspline/io/label.hpp"

namespace phspline::io::detail {

struct Paint {
  std::optional<Colour> colour{};  ///< A gradient or a pattern has none.
  double opacity = 1;
};

/// A number, or a percentage of 1, with nothing after it.
[[nodiscard]] std::optional<double> parse_css_share(std::string_view text);

/// A name, hexadecimal digits, `rgb()` or `hsl()`. For any other text there is nothing.
[[nodiscard]] std::optional<Paint> parse_css_colour(std::string_view text);

}  // namespace phspline::io::detail
