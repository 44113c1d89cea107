#include "io/svg/style.hpp"

#include <algorithm>
#include <optional>

#include "io/text/text.hpp"
#include "phspline/io/drawing.hpp"

namespace phspline::io::detail {

namespace {

/// Calls `visit` for each trimmed piece between separators.
template <typename Visit>
void for_each_piece(std::string_view text, std::string_view separators, Visit visit) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (const std::string_view piece = trim(text.substr(0, end)); !piece.empty()) visit(piece);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

struct Declaration {
  std::string_view value{};
  bool is_important = false;
};

std::string_view after_comments(std::string_view text) {
  while (text.starts_with("/*"))
    text = trim(text.substr(std::min(text.find("*/"), text.size() - 2) + 2));
  return text;
}

Declaration declared(std::string_view declarations, std::string_view name) {
  Declaration found;
  for_each_piece(declarations, ";", [&](std::string_view piece) {
    piece = after_comments(piece);
    const std::size_t colon = piece.find(':');
    if (colon == std::string_view::npos || trim(piece.substr(0, colon)) != name) return;
    const std::string_view value = after_comments(trim(piece.substr(colon + 1)));
    found = {trim(value.substr(0, std::min(value.find('!'), value.find("/*")))),
             value.find('!') != std::string_view::npos};
  });
  return found;
}

/// The length of the text up to the end of its first block, or of a statement before that.
std::size_t first_rule_length(std::string_view css) {
  int depth = 0;
  for (std::size_t i = 0; i < css.size(); ++i) {
    depth += css[i] == '{' ? 1 : css[i] == '}' ? -1 : 0;
    if (depth <= 0 && (css[i] == '}' || css[i] == ';')) return i + 1;
  }
  return css.size();
}

std::string without_comments(std::string_view css) {
  std::string plain;
  for (std::size_t at = 0; at < css.size();) {
    const std::size_t begin = std::min(css.find("/*", at), css.size());
    plain += css.substr(at, begin - at);
    at = std::min(css.find("*/", begin + 2), css.size()) + 2;
  }
  std::replace_if(
      plain.begin(), plain.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  return plain;
}

}  // namespace

std::string_view svg_name(const pugi::xml_node& element) {
  const std::string_view name = element.name();
  const std::size_t colon = name.find(':');
  if (colon == std::string_view::npos) return name;
  const std::string declaration = "xmlns:" + std::string(name.substr(0, colon));
  pugi::xml_node scope = element;
  for (std::size_t up = 0; up < max_drawing_depth && scope && !scope.attribute(declaration.c_str());
       ++up)
    scope = scope.parent();
  const bool is_svg =
      name.starts_with("svg:") ||
      std::string_view(scope.attribute(declaration.c_str()).value()).ends_with("/2000/svg");
  return is_svg ? name.substr(colon + 1) : name;
}

void StyleSheet::add(std::string_view css) {
  const std::string plain = without_comments(css);
  for (std::string_view rest = plain; !rest.empty();) {
    const std::string_view rule = trim(rest.substr(0, first_rule_length(rest)));
    rest.remove_prefix(first_rule_length(rest));
    const std::size_t brace = rule.find('{');
    if (brace == std::string_view::npos) continue;
    const std::string_view body =
        rule.substr(brace + 1, rule.size() - brace - (rule.ends_with('}') ? 2 : 1));
    for (const std::string_view name : {"display", "visibility", "opacity", "transform",
                                        "transform-origin", "clip-path", "mask"}) {
      if (rule.starts_with('@')) {
        is_incomplete_ |=
            body.find(name) != std::string_view::npos && !rule.starts_with("@media print");
        continue;
      }
      const Declaration found = declared(body, name);
      if (found.value.empty() || (name == "opacity" && found.value != "0" && found.value != "1"))
        continue;
      for_each_piece(rule.substr(0, brace), ",", [&](std::string_view selector) {
        add_rule(selector, name, found.value, found.is_important);
      });
    }
  }
}

void StyleSheet::add_rule(std::string_view selector, std::string_view property,
                          std::string_view value, bool is_important) {
  if (selector.find_first_of(" \t>+~[:*") != std::string_view::npos) {
    is_incomplete_ = true;
    return;
  }
  Rule rule{{}, {}, {}, std::string(value), {}};
  while (!selector.empty()) {
    const std::string_view part = selector.substr(0, selector.find_first_of(".#", 1));
    if (part[0] == '.') rule.classes.emplace_back(part.substr(1));
    if (part[0] == '#') rule.id = part.substr(1);
    if (part[0] != '.' && part[0] != '#') rule.name = part;
    selector.remove_prefix(part.size());
  }
  rule.rank = {is_important, !rule.id.empty(), rule.classes.size(), !rule.name.empty(),
               ++rule_count_};
  const std::string key = !rule.id.empty()        ? '#' + rule.id
                          : !rule.classes.empty() ? '.' + rule.classes[0]
                                                  : rule.name;
  rules_.emplace(std::string(property).append(" ").append(key), std::move(rule));
}

std::string_view StyleSheet::property(const pugi::xml_node& element, const char* name) const {
  const Declaration own = declared(element.attribute("style").value(), name);
  const Rule* best = nullptr;
  if (!rules_.empty()) {
    const std::string_view id = element.attribute("id").value();
    std::vector<std::string_view> classes;
    for_each_piece(element.attribute("class").value(), " \t",
                   [&](std::string_view group) { classes.push_back(group); });
    const auto has_class = [&](const std::string& group) {
      return std::find(classes.begin(), classes.end(), group) != classes.end();
    };
    const auto consider = [&](std::string_view mark, std::string_view key) {
      for (auto [entry, last] = rules_.equal_range(std::string(name).append(mark).append(key));
           entry != last; ++entry) {
        const Rule& rule = entry->second;
        if ((rule.name.empty() || rule.name == svg_name(element)) &&
            std::all_of(rule.classes.begin(), rule.classes.end(), has_class) &&
            (best == nullptr || rule.rank > best->rank))
          best = &rule;
      }
    };
    consider(" ", svg_name(element));
    consider(" #", id);
    for (const std::string_view group : classes) consider(" .", group);
  }
  if (best != nullptr && (own.value.empty() || (std::get<0>(best->rank) && !own.is_important)))
    return best->value;
  return own.value.empty() ? trim(element.attribute(name).value()) : own.value;
}

}  // namespace phspline::io::detail
