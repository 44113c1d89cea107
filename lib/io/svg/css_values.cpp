// The grammar of each property that is read, from SVG 2 and the modules of CSS that it names. A
// browser drops a declaration whose value does not fit, so that an earlier one, the attribute or
// the inherited value applies. So every value is checked before one is chosen.

#include "io/svg/css_values.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "io/svg/css_colour.hpp"
#include "io/svg/selector.hpp"
#include "io/svg/syntax.hpp"
#include "io/text/text.hpp"
#include "phspline/error.hpp"

namespace phspline::io::detail {

namespace {

/// What a property takes besides its keywords.
enum class CssType : std::uint8_t {
  nothing,
  colour,
  paint,
  share,
  length,
  size,
  sizes,
  mitre_limit,
  paint_order,
  effect,
  transform,
};

struct CssProperty {
  std::string_view name;
  CssType type;
  std::string_view initial;
  std::string_view keywords{};  ///< Any others.
};

constexpr auto css_properties = std::to_array<CssProperty>({
    {"clip-path", CssType::effect, "none"},
    {"clip-rule", CssType::nothing, "nonzero", "evenodd"},
    {"color", CssType::colour, "black"},
    {"display", CssType::nothing, "inline",
     "none block inline-block flex inline-flex grid inline-grid flow-root contents list-item table "
     "inline-table table-row-group table-header-group table-footer-group table-row table-cell "
     "table-column-group table-column table-caption"},
    {"fill", CssType::paint, "black", "none currentcolor"},
    {"fill-opacity", CssType::share, "1"},
    {"fill-rule", CssType::nothing, "nonzero", "evenodd"},
    {"filter", CssType::effect, "none"},
    {"font-size", CssType::size, "medium",
     "xx-small x-small small large x-large xx-large xxx-large smaller larger"},
    {"height", CssType::size, "auto"},
    {"marker", CssType::effect, "none"},
    {"marker-end", CssType::effect, "none"},
    {"marker-mid", CssType::effect, "none"},
    {"marker-start", CssType::effect, "none"},
    {"mask", CssType::effect, "none"},
    {"opacity", CssType::share, "1"},
    {"overflow", CssType::nothing, "visible", "hidden clip scroll auto"},
    {"paint-order", CssType::paint_order, "normal"},
    {"stop-color", CssType::colour, "black", "currentcolor"},
    {"stop-opacity", CssType::share, "1"},
    {"stroke", CssType::paint, "none", "currentcolor"},
    {"stroke-dasharray", CssType::sizes, "none"},
    {"stroke-dashoffset", CssType::length, "0"},
    {"stroke-linecap", CssType::nothing, "butt", "round square"},
    {"stroke-linejoin", CssType::nothing, "miter", "round bevel"},
    {"stroke-miterlimit", CssType::mitre_limit, "4"},
    {"stroke-opacity", CssType::share, "1"},
    {"stroke-width", CssType::size, "1"},
    {"transform", CssType::transform, "none"},
    {"vector-effect", CssType::nothing, "none", "non-scaling-stroke"},
    {"visibility", CssType::nothing, "visible", "hidden collapse"},
    {"width", CssType::size, "auto"},
});

constexpr std::string_view other_colour_functions = "hwb lab lch oklab oklch color color-mix";
constexpr std::string_view other_paints =
    "context-fill context-stroke canvas canvastext window windowtext buttonface buttontext "
    "graytext "
    "highlight highlighttext";
constexpr std::string_view effect_functions =
    "url inset circle ellipse polygon path rect xywh shape linear-gradient radial-gradient blur "
    "brightness contrast drop-shadow grayscale hue-rotate invert opacity saturate sepia";
constexpr std::string_view transform_functions =
    "matrix matrix3d translate translatex translatey translatez translate3d scale scalex scaley "
    "scalez scale3d rotate rotatex rotatey rotatez rotate3d skew skewx skewy perspective";

/// The word as it stands in the list, whose words have one blank between them.
std::optional<std::string_view> word_among(std::string_view list, std::string_view word) {
  for (std::size_t at = 0; at < list.size();) {
    const std::size_t end = std::min(list.find(' ', at), list.size());
    if (list.substr(at, end - at) == word) return list.substr(at, end - at);
    at = end + 1;
  }
  return std::nullopt;
}

bool calls_any_of(std::string_view functions, std::string_view value) {
  return value.ends_with(')') && word_among(functions, value.substr(0, value.find('(')));
}

bool is_css_length(std::string_view text, bool may_be_negative) {
  try {
    const std::optional<double> length = parse_svg_length(text, 1, 1);
    return length && (may_be_negative || *length >= 0);
  } catch (const InvalidArgument&) {
    return false;
  }
}

bool is_paint_order(std::string_view value) {
  std::set<std::string_view> seen;
  for (const std::string_view word : pieces_between(value, " \t\r\n")) {
    if (!word_among("fill stroke markers", word) || !seen.insert(word).second) return false;
  }
  return true;
}

/// The functions and units that only a browser follows are valid, and are refused when applied.
bool is_css_transform(std::string_view value) {
  if (value.find("calc(") != std::string_view::npos || value.find("var(") != std::string_view::npos)
    return true;
  if (!value.ends_with(')')) return false;
  for (const std::string_view call : pieces_between(value, ")")) {
    const std::size_t open = call.find('(');
    if (open == std::string_view::npos) return false;
    const std::vector<std::string_view> name = pieces_between(call.substr(0, open), ", \t\r\n");
    const std::vector<std::string_view> numbers = pieces_between(call.substr(open + 1), ", \t\r\n");
    if (name.size() != 1 || !word_among(transform_functions, name[0]) || numbers.empty() ||
        (name[0] == "matrix" && numbers.size() != 6) ||
        !std::all_of(numbers.begin(), numbers.end(),
                     [](std::string_view number) { return SvgScanner(number).has_number(); }))
      return false;
  }
  return true;
}

/// `value` is in lower case.
bool is_of_type(CssType type, std::string_view value) {
  switch (type) {
    case CssType::nothing: return false;
    case CssType::colour: return parse_css_colour(value).has_value();
    case CssType::paint: {
      const std::optional<std::string_view> fallback = fallback_of_link(value);
      return parse_css_colour(fallback.value_or(value)) ||
             (fallback && (fallback->empty() || word_among("none currentcolor", *fallback)));
    }
    case CssType::share: return parse_css_share(value).has_value();
    case CssType::length: return is_css_length(value, true);
    case CssType::size: return is_css_length(value, false);
    case CssType::sizes: {
      const std::vector<std::string_view> sizes = pieces_between(value, ", \t\r\n");
      return !sizes.empty() && std::all_of(sizes.begin(), sizes.end(), [](std::string_view size) {
        return is_css_length(size, false);
      });
    }
    case CssType::mitre_limit: return !value.ends_with('%') && parse_css_share(value) >= 0;
    case CssType::paint_order: return is_paint_order(value);
    case CssType::effect:
      return word_among(effect_functions, value.substr(0, value.find('('))) &&
             value.find(')') != std::string_view::npos;
    case CssType::transform: break;
  }
  return is_css_transform(value);
}

bool is_only_for_browsers(CssType type, std::string_view value) {
  if (type == CssType::colour || type == CssType::paint)
    return calls_any_of(other_colour_functions, value) || word_among(other_paints, value);
  return type != CssType::nothing && calls_any_of("calc min max clamp", value);
}

}  // namespace

std::optional<CssCall> css_call_of(std::string_view function, std::string_view value) {
  const std::size_t open = function.size();
  if (!value.ends_with(')') || value.size() < open + 2 || value[open] != '(' ||
      lower_case(value.substr(0, open)) != function)
    return std::nullopt;
  const std::string_view all = value.substr(open + 1, value.size() - open - 2);
  int depth = 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    depth += all[i] == '(' ? 1 : all[i] == ')' ? -1 : 0;
    if (depth < 0) return std::nullopt;
    if (depth == 0 && all[i] == ',')
      return CssCall{trim(all.substr(0, i)), trim(all.substr(i + 1))};
  }
  return CssCall{trim(all), {}};
}

std::optional<std::string_view> fallback_of_link(std::string_view paint) {
  const std::size_t close = paint.find(')');
  if (close == std::string_view::npos || lower_case(paint.substr(0, 4)) != "url(")
    return std::nullopt;
  return trim(paint.substr(close + 1));
}

std::optional<CssValue> checked_css_value(std::string_view property, std::string_view value) {
  if (value.empty()) return std::nullopt;
  const std::string lower = lower_case(value);
  if (word_among("inherit unset revert", lower)) return CssValue{};
  const auto entry = std::find_if(css_properties.begin(), css_properties.end(),
                                  [&](const CssProperty& known) { return known.name == property; });
  if (entry == css_properties.end()) return CssValue{value};
  if (lower == "initial" || lower == entry->initial) return CssValue{entry->initial};
  if (property == "color" && lower == "currentcolor") return CssValue{};
  if (const std::optional<std::string_view> keyword = word_among(entry->keywords, lower))
    return CssValue{*keyword};
  if (is_of_type(entry->type, lower)) return CssValue{value};
  if (is_only_for_browsers(entry->type, lower)) return CssValue{value, false};
  return std::nullopt;
}

std::optional<std::string_view> size_in_font(std::string_view font) {
  for (const std::string_view word : pieces_between(font, " \t\r\n/")) {
    // A bare number is a weight.
    if (!is_digit(word.back()) && checked_css_value("font-size", word)) return word;
  }
  return std::nullopt;
}

double font_size_of(std::string_view value, double inherited, double pixels_per_inch) {
  constexpr double step = 1.2;
  constexpr auto of_medium = std::to_array<std::pair<std::string_view, double>>({{"xx-small", 0.6},
                                                                                 {"x-small", 0.75},
                                                                                 {"small", 8.0 / 9},
                                                                                 {"medium", 1},
                                                                                 {"large", 1.2},
                                                                                 {"x-large", 1.5},
                                                                                 {"xx-large", 2},
                                                                                 {"xxx-large", 3}});
  for (const auto& [name, factor] : of_medium) {
    if (name == value) return factor * medium_font_size;
  }
  if (value == "larger") return inherited * step;
  if (value == "smaller") return inherited / step;
  if (!is_css_length(value, false)) return inherited;
  return parse_svg_length(value, inherited, pixels_per_inch, inherited).value_or(inherited);
}

}  // namespace phspline::io::detail
