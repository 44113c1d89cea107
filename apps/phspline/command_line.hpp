#pragma once

// A thin layer over CLI11. It gives every subcommand the same rules for numbers and lengths, and
// keeps a header that is slow to compile in one file.

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phspline/curve/point.hpp"

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
}

namespace phspline::cli {

/// The command line is wrong, as opposed to the input: exit status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// How an option's text becomes a value. `parse` throws `UsageError`.
template <typename Value>
struct Type {
  std::string name;
  std::function<Value(const std::string&)> parse;
};

Type<std::string> text(std::string name);
Type<double> number();

/// Input data, not a setting: NaN and infinity pass, for the library to refuse.
Type<double> coordinate();

Type<double> positive_number();
Type<std::size_t> whole_number(std::size_t least);
Type<Vector> direction();

/// Radians, from degrees between `least` and `most`.
Type<double> degrees(double least, double most);

/// Millimetres, unless the text ends in another unit.
Type<double> length();
Type<double> positive_length();
Type<double> not_negative(const Type<double>& type);

std::vector<std::string> split_at_commas(const std::string& text);

template <typename Value>
Type<std::vector<Value>> list_of(Type<Value> element) {
  return {element.name + ",...", [element](const std::string& text) {
            std::vector<Value> values;
            for (const std::string& part : split_at_commas(text))
              values.push_back(element.parse(part));
            return values;
          }};
}

template <typename Value>
Type<Value> one_of(std::vector<std::pair<std::string, Value>> choices) {
  std::string names;
  for (const auto& choice : choices) names += (names.empty() ? "" : "|") + choice.first;
  return {names, [choices, names](const std::string& text) {
            for (const auto& [name, value] : choices) {
              if (name == text) return value;
            }
            throw UsageError("\"" + text + "\" is not one of " + names);
          }};
}

struct OptionText {
  std::string names;  ///< Such as "-o,--output".
  std::string type;   ///< Empty for a flag.
  std::string help;
  std::string group;
};

/// The arguments of one subcommand. A name without dashes is a positional argument.
class Arguments {
 public:
  explicit Arguments(CLI::App& app) : app_(app) {}

  [[nodiscard]] const std::vector<OptionText>& texts() const { return texts_; }

  /// Heads the options that follow, in the help.
  void group(std::string heading) { group_ = std::move(heading); }

  void flag(const std::string& name, bool& target, const std::string& help);

  template <typename Target, typename Value>
  void optional(const std::string& name, Target& target, const Type<Value>& type,
                const std::string& help) {
    add(name, type.name, help, false,
        [&target, type](const std::string& text) { target = type.parse(text); });
  }

  template <typename Target, typename Value>
  void required(const std::string& name, Target& target, const Type<Value>& type,
                const std::string& help) {
    add(name, type.name, help, true,
        [&target, type](const std::string& text) { target = type.parse(text); });
  }

  /// A list that may also be given by using the option several times.
  template <typename Value>
  void repeated(const std::string& name, std::vector<Value>& target,
                const Type<std::vector<Value>>& type, const std::string& help,
                bool is_required = false) {
    add(
        name, type.name, help, is_required,
        [&target, type](const std::string& text) {
          for (const Value& value : type.parse(text)) target.push_back(value);
        },
        true);
  }

 private:
  void add(const std::string& name, const std::string& type_name, const std::string& help,
           bool is_required, const std::function<void(const std::string&)>& store,
           bool may_repeat = false);

  CLI::App& app_;
  std::vector<OptionText> texts_;
  std::string group_ = "Options";
};

class Command {
 public:
  Command() = default;
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  virtual ~Command() = default;

  virtual void declare(Arguments& arguments) = 0;
  virtual void run() = 0;
};

struct Subcommand {
  std::string name;
  std::string summary;
  std::unique_ptr<Command> command;
  std::vector<OptionText> options{};  ///< Filled in by `parse_command_line`.
};

/// The command that the words select, with its arguments stored; or null once help, the version,
/// the manual page or the completion script has been printed.
/// @throws UsageError
Command* parse_command_line(std::vector<std::string> words, std::vector<Subcommand>& subcommands);

}  // namespace phspline::cli
