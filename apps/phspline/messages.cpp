#include "messages.hpp"

#include <iostream>
#include <set>
#include <utility>

#include "phspline/warning_list.hpp"

namespace phspline::cli {

namespace {

std::vector<Warning>& held_warnings() {
  static std::vector<Warning> held;
  return held;
}

}  // namespace

void print_note(std::string_view note) {
  std::cerr << note << '\n';
}

void print_summary(std::string_view summary) {
  release_warnings();
  print_note(summary);
}

void print_warnings(const std::vector<Warning>& warnings) {
  held_warnings().insert(held_warnings().end(), warnings.begin(), warnings.end());
}

void print_warning(std::string_view message) {
  held_warnings().push_back({WarningKind::suspect_input, {}, std::string(message)});
}

void release_warnings() {
  // Each file of a job that is split by tool would tell the same of the machine.
  std::vector<Warning> warnings;
  std::set<std::string> told;
  for (Warning& warning : std::exchange(held_warnings(), {})) {
    if (told.insert(warning.message).second) warnings.push_back(std::move(warning));
  }
  for (const Warning& warning : in_brief(std::move(warnings)))
    std::cerr << "warning: " << warning.message << '\n';
}

}  // namespace phspline::cli
