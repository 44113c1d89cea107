#include "command_line.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include "phspline/runtime.hpp"
#include "reference.hpp"

namespace phspline::cli {

namespace {

/// Gives CLI11 one setting. A value that it refuses becomes a `UsageError` with the option's name.
void add_to(CLI::App& app, const io::Setting& setting) {
  const auto store_or_explain = [setting](const std::string& text) {
    const std::string long_name = setting.name.substr(setting.name.find(',') + 1);
    try {
      setting.store(text);
    } catch (const InvalidArgument& error) {
      throw UsageError(long_name + ": " + error.what());
    } catch (const UsageError& error) {
      throw UsageError(long_name + ": " + error.what());
    }
  };
  if (setting.type.empty()) {
    app.add_flag_callback(
           setting.name, [store_or_explain] { store_or_explain("true"); }, setting.help)
        ->group(setting.group);
    return;
  }
  app.add_option_function<std::string>(setting.name, store_or_explain, setting.help)
      ->type_name(setting.type)
      ->required(setting.is_required)
      ->group(setting.group)
      ->multi_option_policy(setting.may_repeat ? CLI::MultiOptionPolicy::Join
                                               : CLI::MultiOptionPolicy::Throw);
}

}  // namespace

Command* parse_command_line(std::vector<std::string> words, std::vector<Subcommand>& subcommands) {
  CLI::App app("Pythagorean-hodograph splines, with exact lengths and offsets.", "phspline");
  app.set_version_flag("--version",
                       fmt::format("phspline {} ({} kernels)", version(), vector_target()));
  app.require_subcommand(0, 1);
  app.ignore_case();
  app.option_defaults()->ignore_case();
  app.get_formatter()->column_width(40);
  const CLI::Option* const manual =
      app.add_flag("--manual")->description("Print the manual page, for man -l -");
  const CLI::Option* const completion =
      app.add_flag("--completion")->description("Print the script that completes commands in bash");
  for (Subcommand& subcommand : subcommands) {
    CLI::App& parser = *app.add_subcommand(subcommand.name, subcommand.summary);
    Arguments arguments;
    subcommand.command->declare(arguments);
    for (const io::Setting& setting : arguments.list()) {
      add_to(parser, setting);
      subcommand.options.push_back({setting.name, setting.type, setting.help, setting.group});
    }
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
