#pragma once

// Which values the properties that are read can have.

#include <optional>
#include <string_view>

namespace phspline::io::detail {

struct CssValue {
  /// A keyword is in lower case, `initial` is spelt out, and what is to be inherited is empty.
  std::string_view text;

  /// If false, a browser knows it and this reader cannot work it out, as with `oklch()`.
  bool is_understood = true;
};

/// Nothing, if the value is invalid for the property, whose name is in lower case.
[[nodiscard]] std::optional<CssValue> checked_css_value(std::string_view property,
                                                        std::string_view value);

struct CssCall {
  std::string_view first;  ///< The arguments before the first comma that is not in brackets,
  std::string_view rest;   ///< and those after it.
};

/// The arguments, if the whole value is a call of this function.
[[nodiscard]] std::optional<CssCall> css_call_of(std::string_view function, std::string_view value);

/// What follows the link in a paint such as "url(#a) red". Nothing, if it begins with no link.
[[nodiscard]] std::optional<std::string_view> fallback_of_link(std::string_view paint);

/// The size in a value of the shorthand `font`, if it has one.
[[nodiscard]] std::optional<std::string_view> size_in_font(std::string_view font);

/// In pixels, from a valid `font-size`.
[[nodiscard]] double font_size_of(std::string_view value, double inherited, double pixels_per_inch);

}  // namespace phspline::io::detail
