#pragma once

// Wording that the commands share, and what goes to standard error.

#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "phspline/warning.hpp"

namespace phspline::cli {

/// "1 span", "2 spans".
inline std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// JSON has no infinity.
inline std::string json_number(double value) {
  return std::isfinite(value) ? fmt::format("{}", value) : "null";
}

/// What was assumed, or done along the way.
void print_note(std::string_view note);

/// What came of it all. The warnings that are held go first.
void print_summary(std::string_view summary);

/// Warnings are held until an output or a summary is written, or the command ends, so that the
/// worst of all its steps comes first.
void print_warnings(const std::vector<Warning>& warnings);
void print_warning(std::string_view message);
void release_warnings();

}  // namespace phspline::cli
