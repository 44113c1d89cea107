#pragma once

// How an element is painted.

#include <optional>
#include <string_view>

#include "io/svg/css_colour.hpp"
#include "io/svg/document.hpp"
#include "io/svg/syntax.hpp"
#include "phspline/region/region.hpp"

namespace phspline::io::detail {

/// A length as it is written, with the size of an em where it is.
struct WrittenLength {
  std::string_view text{};
  double font_size = medium_font_size;
};

/// From the value of `fill-rule` or `clip-rule`.
[[nodiscard]] inline FillRule fill_rule_of(std::string_view value) {
  return value == "evenodd" ? FillRule::even_odd : FillRule::nonzero;
}

/// The properties that an element inherits, as they are written.
struct Presentation {
  std::string_view visibility = "visible";
  std::string_view color = "black";
  std::string_view fill = "black";
  std::string_view fill_opacity{};
  std::string_view fill_rule{};
  std::string_view stroke = "none";
  std::string_view stroke_opacity{};
  WrittenLength stroke_width{};
  std::string_view stroke_linecap{};
  std::string_view stroke_linejoin{};
  std::string_view stroke_miterlimit{};
  WrittenLength stroke_dasharray{};
  WrittenLength stroke_dashoffset{};
  std::string_view paint_order{};
  std::string_view clip_rule{};

  double font_size = medium_font_size;
  double opacity = 1;  ///< The product of the element's own and those of the groups round it.

  /// Takes over what the element sets.
  void apply(const ElementStyle& style, double pixels_per_inch);

  /// Nothing, where nothing is painted.
  [[nodiscard]] std::optional<Paint> fill_paint(const SvgDocument& document) const;
  [[nodiscard]] std::optional<Paint> stroke_paint(const SvgDocument& document) const;
};

}  // namespace phspline::io::detail
