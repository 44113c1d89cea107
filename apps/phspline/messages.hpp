#pragma once

// Wording that the commands share, and what goes to standard error.

#include <cmath>
#include <cstddef>
#include <iostream>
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

inline void print_summary(std::string_view summary) {
  std::cerr << summary << '\n';
}

inline void print_warning(std::string_view message) {
  std::cerr << "warning: " << message << '\n';
}

inline void print_warnings(const std::vector<Warning>& warnings) {
  constexpr std::size_t most = 20;
  for (std::size_t i = 0; i < std::min(warnings.size(), most); ++i)
    print_warning(warnings[i].message);
  if (warnings.size() > most) print_warning(fmt::format("and {} more", warnings.size() - most));
}

}  // namespace phspline::cli
