#pragma once

#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include <pugixml.hpp>

namespace phspline::io::detail {

/// The element's name without a prefix that stands for SVG.
std::string_view svg_name(const pugi::xml_node& element);

/// As much of CSS as decides what is drawn where: rules whose selector is a name, an id and
/// classes, or some of those.
class StyleSheet {
 public:
  void add(std::string_view css);

  /// From the `style` attribute, or else the rules, or else the attribute. Empty if none sets it.
  [[nodiscard]] std::string_view property(const pugi::xml_node& element, const char* name) const;

  /// Whether a rule that hides or moves things has a selector beyond those.
  [[nodiscard]] bool is_incomplete() const { return is_incomplete_; }

 private:
  struct Rule {
    std::string name;
    std::string id;
    std::vector<std::string> classes;
    std::string value;
    std::tuple<bool, bool, std::size_t, bool, std::size_t> rank;
  };

  void add_rule(std::string_view selector, std::string_view property, std::string_view value,
                bool is_important);

  /// By the property, a blank, and the most telling part of the selector.
  std::multimap<std::string, Rule, std::less<>> rules_;
  std::size_t rule_count_ = 0;
  bool is_incomplete_ = false;
};

}  // namespace phspline::io::detail
