#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/svg/css_values.hpp"
#include "io/svg/selector.hpp"

namespace phspline::io::detail {

struct CssDeclaration {
  std::string property;  ///< In lower case, unless it is a custom one.
  std::string_view value;
  bool is_important;
};

class StyleSheet;

/// What the style attribute, the rules and the attributes say about one element.
class ElementStyle {
 public:
  ElementStyle(const StyleSheet& sheet, const pugi::xml_node& element,
               std::vector<CssDeclaration> declarations)
      : sheet_(sheet), element_(element), declarations_(std::move(declarations)) {}

  /// The valid value of a property that has the highest priority, as `CssValue::text`. It is empty
  /// if there is none, or if it is to be inherited.
  [[nodiscard]] std::string_view operator[](const char* property) const;

 private:
  [[nodiscard]] std::optional<CssValue> value_of(std::string_view property,
                                                 std::string_view text) const;
  [[nodiscard]] std::optional<std::string_view> declared(std::string_view custom_property) const;
  [[nodiscard]] std::optional<std::string_view> variable(std::string_view name) const;

  const StyleSheet& sheet_;
  pugi::xml_node element_;
  std::vector<CssDeclaration> declarations_;  ///< The highest priority first.
};

/// The rules of a document's style elements, as far as `CssSelector` can follow them.
class StyleSheet {
 public:
  void add(std::string_view css);

  [[nodiscard]] ElementStyle of(const pugi::xml_node& element) const;

  /// Whether a rule was not understood that hides or moves elements, or one that paints them.
  [[nodiscard]] bool misses_layout() const { return misses_layout_; }
  [[nodiscard]] bool misses_paint() const { return misses_paint_; }

 private:
  struct Rule {
    CssSelector selector;
    std::size_t block;  ///< The place of its declarations, which is also its order in the file.
  };

  void add_rule(std::string_view selectors, std::string_view body);
  void note_missed(std::string_view body);

  std::deque<std::string> texts_;  ///< What the declarations refer to.
  std::vector<std::vector<CssDeclaration>> blocks_;
  std::multimap<std::string, Rule, std::less<>> rules_;  ///< By the selector's key.
  bool misses_layout_ = false;
  bool misses_paint_ = false;
};

}  // namespace phspline::io::detail
