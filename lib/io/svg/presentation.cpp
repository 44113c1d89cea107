#include "io/svg/presentation.hpp"

#include <algorithm>

#include "io/svg/css_values.hpp"

namespace phspline::io::detail {

namespace {

/// Editors link a gradient to another that holds the stops, and that one seldom to a third.
constexpr int most_gradient_links = 4;

double opacity_of(std::string_view text) {
  return std::clamp(parse_css_share(text).value_or(1), 0.0, 1.0);
}

/// A valid value that cannot be worked out still paints, in no known colour.
Paint paint_of_colour(std::string_view text, std::string_view current_colour) {
  const std::string word = lower_case(text);
  if (word == "none") return {std::nullopt, 0};
  return parse_css_colour(word == "currentcolor" ? current_colour : text).value_or(Paint());
}

/// Inkscape keeps a swatch as a gradient with one stop, and that is a plain colour. A gradient
/// without stops paints nothing.
Paint paint_of_gradient(const SvgDocument& document, pugi::xml_node gradient,
                        std::string_view current_colour) {
  for (int links = 0; gradient; ++links, gradient = document.target_of(gradient)) {
    std::vector<pugi::xml_node> stops;
    for (const pugi::xml_node& child : gradient.children()) {
      if (svg_name(child) == "stop") stops.push_back(child);
    }
    if (stops.size() > 1 || links > most_gradient_links) return {};
    if (stops.empty()) continue;
    const ElementStyle style = document.styles().of(stops.front());
    const std::string_view colour = style["stop-color"];
    Paint paint = paint_of_colour(colour.empty() ? "black" : colour, current_colour);
    paint.opacity *= opacity_of(style["stop-opacity"]);
    return paint;
  }
  return {std::nullopt, 0};
}

Paint paint_of_value(const SvgDocument& document, std::string_view text,
                     std::string_view current_colour) {
  const std::optional<std::string_view> fallback = fallback_of_link(text);
  if (!fallback) return paint_of_colour(text, current_colour);
  const pugi::xml_node server = document.element_at(text);
  const std::string_view kind = svg_name(server);
  if (kind == "linearGradient" || kind == "radialGradient")
    return paint_of_gradient(document, server, current_colour);
  if (kind == "pattern" || kind == "meshgradient" || kind == "hatch") return {};
  return paint_of_colour(fallback->empty() ? "none" : *fallback, current_colour);
}

std::optional<Paint> paint_of(const SvgDocument& document, std::string_view text,
                              std::string_view current_colour, double opacity) {
  Paint paint = paint_of_value(document, text, current_colour);
  paint.opacity *= opacity;
  if (paint.opacity == 0) return std::nullopt;
  return paint;
}

}  // namespace

void Presentation::apply(const ElementStyle& style, double pixels_per_inch) {
  if (const std::string_view size = style["font-size"]; !size.empty())
    font_size = font_size_of(size, font_size, pixels_per_inch);
  const auto take_length = [&](WrittenLength& value, const char* property) {
    if (const std::string_view own = style[property]; !own.empty()) value = {own, font_size};
  };
  const auto take = [&](std::string_view& value, const char* property) {
    if (const std::string_view own = style[property]; !own.empty()) value = own;
  };
  take(visibility, "visibility");
  take(color, "color");
  take(fill, "fill");
  take(fill_opacity, "fill-opacity");
  take(fill_rule, "fill-rule");
  take(stroke, "stroke");
  take(stroke_opacity, "stroke-opacity");
  take_length(stroke_width, "stroke-width");
  take(stroke_linecap, "stroke-linecap");
  take(stroke_linejoin, "stroke-linejoin");
  take(stroke_miterlimit, "stroke-miterlimit");
  take_length(stroke_dasharray, "stroke-dasharray");
  take_length(stroke_dashoffset, "stroke-dashoffset");
  take(paint_order, "paint-order");
  take(clip_rule, "clip-rule");
  opacity *= opacity_of(style["opacity"]);
}

std::optional<Paint> Presentation::fill_paint(const SvgDocument& document) const {
  return paint_of(document, fill, color, opacity * opacity_of(fill_opacity));
}

std::optional<Paint> Presentation::stroke_paint(const SvgDocument& document) const {
  return paint_of(document, stroke, color, opacity * opacity_of(stroke_opacity));
}

}  // namespace phspline::io::detail
