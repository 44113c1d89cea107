#include "command_line.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <string_view>

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include "phspline/runtime.hpp"
#include "reference.hpp"

namespace phspline::cli {

namespace {

double parse_any(std::string_view text) {
  const std::string_view digits = text.starts_with('+') ? text.substr(1) : text;
  double value = 0;
  const char* const last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, value);
  if (error != std::errc() || end != last)
    throw UsageError(fmt::format("\"{}\" is not a number", text));
  return value;
}

double parse_finite(std::string_view text) {
  const double value = parse_any(text);
  if (!std::isfinite(value)) throw UsageError(fmt::format("{} is not finite", text));
  return value;
}

double parse_length(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 5> units{
      {{"mm", 1}, {"cm", 10}, {"um", 1e-3}, {"m", 1000}, {"in", 25.4}}};
  for (const auto& [suffix, millimetres] : units) {
    if (text.ends_with(suffix))
      return millimetres * parse_finite(text.substr(0, text.size() - suffix.size()));
  }
  return parse_finite(text);
}

Type<double> positive(const Type<double>& type) {
  return {type.name, [type](const std::string& text) {
            const double value = type.parse(text);
            if (value <= 0) throw UsageError(text + " is not positive");
            return value;
          }};
}

}  // namespace

Type<std::string> text(std::string name) {
  return {std::move(name), [](const std::string& value) { return value; }};
}

Type<double> number() {
  return {"NUMBER", parse_finite};
}
Type<double> coordinate() {
  return {"NUMBER", parse_any};
}
Type<double> positive_number() {
  return positive(number());
}
Type<double> length() {
  return {"LENGTH", parse_length};
}
Type<double> positive_length() {
  return positive(length());
}

Type<double> not_negative(const Type<double>& type) {
  return {type.name, [type](const std::string& text) {
            const double value = type.parse(text);
            if (value < 0) throw UsageError(text + " is negative");
            return value;
          }};
}

Type<std::size_t> whole_number(std::size_t least) {
  return {
      "N", [least](const std::string& text) {
        const double value = parse_finite(text);
        if (value != std::floor(value) || value < static_cast<double>(least) || value > 0x1p53) {
          throw UsageError(fmt::format("{} is not a whole number of {} or more", text, least));
        }
        return static_cast<std::size_t>(value);
      }};
}

Type<Vector> direction() {
  return {"DX,DY", [](const std::string& text) {
            const std::vector<double> parts = list_of(number()).parse(text);
            if (parts.size() != 2 || (parts[0] == 0 && parts[1] == 0))
              throw UsageError(text + " is not a direction, such as 1,0");
            return Vector(parts[0], parts[1]);
          }};
}

Type<double> degrees(double least, double most) {
  return {"DEG", [least, most](const std::string& text) {
            const double value = parse_finite(text);
            if (value < least || value > most)
              throw UsageError(fmt::format("{} is not from {} to {} degrees", text, least, most));
            return value / 180 * std::numbers::pi;
          }};
}

std::vector<std::string> split_at_commas(const std::string& text) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    // CLI11 joins the values of a repeated option with line ends.
    if (c == ',' || c == '\n') {
      parts.emplace_back();
    } else if (c != ' ' || !parts.back().empty()) {
      parts.back() += c;
    }
  }
  return parts;
}

void Arguments::flag(const std::string& name, bool& target, const std::string& help) {
  texts_.push_back({name, "", help, group_});
  app_.add_flag(name, target, help)->group(group_);
}

void Arguments::add(const std::string& name, const std::string& type_name, const std::string& help,
                    bool is_required, const std::function<void(const std::string&)>& store,
                    bool may_repeat) {
  texts_.push_back({name, type_name, help, group_});
  const auto store_or_explain = [name, store](const std::string& text) {
    try {
      store(text);
    } catch (const UsageError& error) {
      throw UsageError(name.substr(name.find(',') + 1) + ": " + error.what());
    }
  };
  app_.add_option_function<std::string>(name, store_or_explain, help)
      ->type_name(type_name)
      ->required(is_required)
      ->group(group_)
      ->multi_option_policy(may_repeat ? CLI::MultiOptionPolicy::Join
                                       : CLI::MultiOptionPolicy::Throw);
}

Command* parse_command_line(std::vector<std::string> words, std::vector<Subcommand>& subcommands) {
  CLI::App app("Splines of Pythagorean-hodograph cubics, with exact lengths and offsets.",
               "phspline");
  app.set_version_flag("--version",
                       fmt::format("phspline {} ({} kernels)", version(), vector_target()));
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(40);
  const CLI::Option* const manual =
      app.add_flag("--manual")->description("Print the manual page, for man -l -");
  const CLI::Option* const completion =
      app.add_flag("--completion")->description("Print the script that completes commands in bash");
  for (Subcommand& subcommand : subcommands) {
    Arguments arguments(*app.add_subcommand(subcommand.name, subcommand.summary));
    subcommand.command->declare(arguments);
    subcommand.options = arguments.texts();
  }

  // CLI11 would take -.5 for an option.
  for (std::string& word : words) {
    if (word.starts_with("-.")) word.insert(1, "0");
  }
  std::reverse(words.begin(), words.end());
  try {
    app.parse(words);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return nullptr;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  for (const Subcommand& subcommand : subcommands) {
    if (app.got_subcommand(subcommand.name)) return subcommand.command.get();
  }
  if (!*manual && !*completion) throw UsageError("a subcommand is needed");
  fmt::print("{}", *manual ? manual_page(subcommands) : completion_script(subcommands));
  return nullptr;
}

}  // namespace phspline::cli
