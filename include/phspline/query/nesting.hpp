#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "phspline/curve/contour.hpp"

namespace phspline {

struct Nesting {
  std::size_t depth = 0;                ///< How many other paths enclose it: odd for a hole.
  std::optional<std::size_t> parent{};  ///< The innermost of those.
};

/// How the paths lie within the closed ones among them. It presumes that they do not cross.
[[nodiscard]] std::vector<Nesting> nesting(std::span<const Contour> paths);

}  // namespace phspline
