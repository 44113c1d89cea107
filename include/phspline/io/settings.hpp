#pragma once

// Options by name, with their values as text. The program's flags and the keys of a job file are
// both made from these declarations, so they have the same names and take the same values.

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "phspline/curve/point.hpp"
#include "phspline/error.hpp"

namespace phspline::io {

/// How text becomes a value. `parse` throws `InvalidArgument`.
template <typename Value>
struct ValueType {
  std::string name;  ///< For a help text, such as "LENGTH".
  std::function<Value(const std::string&)> parse;
};

namespace values {

ValueType<std::string> text(std::string name);
ValueType<double> number();

/// Input data, not a setting: NaN and infinity pass, for the algorithm to refuse.
ValueType<double> coordinate();

ValueType<double> positive_number();
ValueType<std::size_t> whole_number(std::size_t least);
ValueType<Vector> direction();

/// Radians, from degrees between `least` and `most`, or from a text that ends in "rad".
ValueType<double> degrees(double least, double most);

/// Millimetres, unless the text ends in another unit.
ValueType<double> length();
ValueType<double> positive_length();
ValueType<double> not_negative(const ValueType<double>& type);

/// Whether the two are the same but for the case of their letters.
bool is_same_word(std::string_view first, std::string_view second);

/// A line end counts as a comma, since it is what joins the values of a repeated setting.
std::vector<std::string> split_at_commas(const std::string& text);

template <typename Value>
ValueType<std::vector<Value>> list_of(ValueType<Value> element) {
  return {element.name + ",...", [element](const std::string& text) {
            std::vector<Value> values;
            for (const std::string& part : split_at_commas(text))
              values.push_back(element.parse(part));
            return values;
          }};
}

template <typename Value>
ValueType<Value> one_of(std::vector<std::pair<std::string, Value>> choices) {
  std::string names;
  for (const auto& choice : choices) names += (names.empty() ? "" : "|") + choice.first;
  return {names, [choices, names](const std::string& text) {
            for (const auto& [name, value] : choices) {
              if (is_same_word(name, text)) return value;
            }
            throw InvalidArgument("\"" + text + "\" is not one of " + names);
          }};
}

}  // namespace values

struct Setting {
  std::string name{};  ///< As a flag, such as "--tool-diameter". A job's key has no leading dashes.
  std::string type{};  ///< Empty for a switch, whose values are "true" and "false".
  std::string help{};
  std::string group{};
  bool is_required = false;
  bool may_repeat = false;

  /// Parses the text into the variable that the setting was declared for.
  /// @throws InvalidArgument
  std::function<void(const std::string&)> store{};
};

/// A list of settings. Each refers to a variable, which must outlive the list.
class Settings {
 public:
  [[nodiscard]] const std::vector<Setting>& list() const { return list_; }

  /// Heads the settings that follow, in a help text.
  void group(std::string heading) { group_ = std::move(heading); }

  void add(Setting setting);
  void flag(const std::string& name, bool& target, const std::string& help);

  template <typename Target, typename Value>
  void optional(const std::string& name, Target& target, const ValueType<Value>& type,
                const std::string& help) {
    add({.name = name,
         .type = type.name,
         .help = help,
         .store = [&target, type](const std::string& text) { target = type.parse(text); }});
  }

  template <typename Target, typename Value>
  void required(const std::string& name, Target& target, const ValueType<Value>& type,
                const std::string& help) {
    optional(name, target, type, help);
    list_.back().is_required = true;
  }

  /// A list that may also be given in several parts.
  template <typename Value>
  void repeated(const std::string& name, std::vector<Value>& target,
                const ValueType<std::vector<Value>>& type, const std::string& help,
                bool is_required = false) {
    add({.name = name,
         .type = type.name,
         .help = help,
         .is_required = is_required,
         .may_repeat = true,
         .store = [&target, type](const std::string& text) {
           for (const Value& value : type.parse(text)) target.push_back(value);
         }});
  }

 private:
  std::vector<Setting> list_;
  std::string group_ = "Options";
};

}  // namespace phspline::io
