#include "io/svg/style.hpp"

#include <algorithm>

#include "io/text/text.hpp"

namespace phspline::io::detail {

namespace {

/// Variables may name each other in a ring, and one that is meant needs only a few steps.
constexpr int most_css_substitutions = 8;

/// Without white space or comments at either end.
std::string_view without_outer_comments(std::string_view text) {
  for (text = trim(text); text.starts_with("/*");)
    text = trim(text.substr(std::min(text.find("*/", 2), text.size() - 2) + 2));
  while (text.ends_with("*/") && text.rfind("/*") != std::string_view::npos)
    text = trim(text.substr(0, text.rfind("/*")));
  return text;
}

/// The place of the first `mark` outside brackets, quotes and comments, or else the text's size.
std::size_t find_css_mark(std::string_view text, char mark) {
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == mark && depth == 0) return i;
    if (text[i] == '"' || text[i] == '\'') {
      i = std::min(text.find(text[i], i + 1), text.size());
    } else if (text.substr(i).starts_with("/*")) {
      i = std::min(text.find("*/", i + 2), text.size()) + 1;
    } else {
      depth = std::max(depth + (text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0), 0);
    }
  }
  return text.size();
}

std::vector<CssDeclaration> parse_declarations(std::string_view text) {
  std::vector<CssDeclaration> declarations;
  while (!text.empty()) {
    const std::string_view piece = text.substr(0, find_css_mark(text, ';'));
    text.remove_prefix(std::min(piece.size() + 1, text.size()));
    const std::size_t colon = find_css_mark(piece, ':');
    if (colon == piece.size()) continue;
    const std::string_view name = without_outer_comments(piece.substr(0, colon));
    const std::string_view rest = piece.substr(colon + 1);
    const std::size_t bang = find_css_mark(rest, '!');
    const bool is_important = bang < rest.size();
    if (is_important && lower_case(without_outer_comments(rest.substr(bang + 1))) != "important")
      continue;
    CssDeclaration entry{name.starts_with("--") ? std::string(name) : lower_case(name),
                         without_outer_comments(rest.substr(0, bang)), is_important};
    if (entry.property == "font")
      entry = {"font-size", size_in_font(entry.value).value_or(""), is_important};
    declarations.push_back(std::move(entry));
  }
  return declarations;
}

bool mentions_any(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
    return text.find(word) != std::string_view::npos;
  });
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

std::optional<std::string_view> ElementStyle::declared(std::string_view custom_property) const {
  for (const CssDeclaration& entry : declarations_) {
    if (entry.property == custom_property) return entry.value;
  }
  return std::nullopt;
}

std::optional<std::string_view> ElementStyle::variable(std::string_view name) const {
  std::optional<std::string_view> value = declared(name);
  for (pugi::xml_node outer = element_.parent(); !value && outer.type() == pugi::node_element;
       outer = outer.parent())
    value = sheet_.of(outer).declared(name);
  return value;
}

/// The page is taken to be light. What a variable makes invalid is inherited, and not ignored.
std::optional<CssValue> ElementStyle::value_of(std::string_view property,
                                               std::string_view text) const {
  bool has_variable = false;
  for (int step = 0; step < most_css_substitutions; ++step) {
    if (const std::optional<CssCall> call = css_call_of("var", text)) {
      text = variable(call->first).value_or(call->rest);
      has_variable = true;
    } else if (const std::optional<CssCall> pair = css_call_of("light-dark", text)) {
      text = pair->rest.empty() ? pair->rest : pair->first;
    } else {
      break;
    }
  }
  const std::optional<CssValue> value = checked_css_value(property, text);
  return has_variable ? value.value_or(CssValue()) : value;
}

std::string_view ElementStyle::operator[](const char* property) const {
  // A value that only a browser can work out gives way to one that was written for other readers.
  std::string_view last_resort;
  const auto understood = [&](std::string_view text) {
    std::optional<CssValue> value = value_of(property, text);
    if (!value || value->is_understood) return value;
    if (last_resort.empty()) last_resort = value->text;
    return std::optional<CssValue>();
  };
  for (const CssDeclaration& entry : declarations_) {
    if (entry.property != property) continue;
    if (const std::optional<CssValue> value = understood(entry.value)) return value->text;
  }
  const std::string_view attribute = trim(element_.attribute(property).value());
  if (attribute.empty()) return last_resort;
  if (const std::optional<CssValue> value = understood(attribute)) return value->text;
  // This attribute is geometry, and a fault in it means that the file is damaged.
  return std::string_view(property) == "transform" ? attribute : last_resort;
}

void StyleSheet::add(std::string_view css) {
  for (std::string_view rest = texts_.emplace_back(without_comments(css)); !rest.empty();) {
    const std::string_view rule = trim(rest.substr(0, first_rule_length(rest)));
    rest.remove_prefix(first_rule_length(rest));
    const std::size_t brace = rule.find('{');
    if (brace == std::string_view::npos) continue;
    const std::string_view body =
        rule.substr(brace + 1, rule.size() - brace - (rule.ends_with('}') ? 2 : 1));
    if (!rule.starts_with('@')) {
      add_rule(rule.substr(0, brace), body);
    } else if (!rule.starts_with("@media print") && !rule.starts_with("@font-face")) {
      note_missed(body);
    }
  }
}

void StyleSheet::add_rule(std::string_view selectors, std::string_view body) {
  blocks_.push_back(parse_declarations(body));
  for (const std::string_view text : pieces_between(selectors, ",")) {
    if (const std::optional<CssSelector> selector = CssSelector::parse(text)) {
      rules_.emplace(selector->key(), Rule{*selector, blocks_.size() - 1});
    } else if (!mentions_any(text, {":hover", ":active", ":focus"})) {
      note_missed(body);
    }
  }
}

void StyleSheet::note_missed(std::string_view body) {
  misses_layout_ = misses_layout_ || mentions_any(body, {"display", "visibility", "opacity",
                                                         "transform", "clip-path", "mask"});
  misses_paint_ = misses_paint_ || mentions_any(body, {"fill", "stroke"});
}

ElementStyle StyleSheet::of(const pugi::xml_node& element) const {
  std::vector<std::pair<CssSelector::Specificity, std::size_t>> matching;
  const auto consider = [&](std::string_view mark, std::string_view key) {
    for (auto [entry, last] = rules_.equal_range(std::string(mark).append(key)); entry != last;
         ++entry) {
      const Rule& rule = entry->second;
      if (rule.selector.matches(element))
        matching.emplace_back(rule.selector.specificity(), rule.block);
    }
  };
  if (!rules_.empty()) {
    consider("", "");
    consider("", svg_name(element));
    consider("#", element.attribute("id").value());
    for (const std::string_view name : pieces_between(element.attribute("class").value(), " \t"))
      consider(".", name);
  }
  std::sort(matching.begin(), matching.end());

  std::vector<CssDeclaration> declarations;
  for (const auto& [specificity, block] : matching)
    declarations.insert(declarations.end(), blocks_[block].begin(), blocks_[block].end());
  for (const CssDeclaration& own : parse_declarations(element.attribute("style").value()))
    declarations.push_back(own);
  std::stable_partition(declarations.begin(), declarations.end(),
                        [](const CssDeclaration& entry) { return !entry.is_important; });
  std::reverse(declarations.begin(), declarations.end());
  return {*this, element, std::move(declarations)};
}

}  // namespace phspline::io::detail
