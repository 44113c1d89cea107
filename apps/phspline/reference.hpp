#pragma once

// Texts that are made from the declared options, so that they cannot fall behind them.

#include "command_line.hpp"

namespace phspline::cli {

std::string manual_page(const std::vector<Subcommand>& subcommands);
std::string completion_script(const std::vector<Subcommand>& subcommands);

}  // namespace phspline::cli
