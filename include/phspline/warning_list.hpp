#pragma once

// Putting many warnings before a person, as the program and the Python package do.

#include <vector>

#include "phspline/warning.hpp"

namespace phspline {

/// All the warnings, with the kinds that can do the most harm first. Those of one kind keep their
/// order.
[[nodiscard]] std::vector<Warning> worst_first(std::vector<Warning> warnings);

/// The same, but where many differ only in their numbers, the first few stand for all, with a
/// count. Warnings of what is left uncut, of what comes loose, and of the machine are all kept.
[[nodiscard]] std::vector<Warning> in_brief(std::vector<Warning> warnings);

}  // namespace phspline
