#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "phspline/curve/contour.hpp"
#include "phspline/units.hpp"

namespace phspline::io {

/// The content of a file of curves.
struct Curves {
  std::vector<Contour> paths{};
  Units units = Units::none;

  /// A layer, an id or a feature's name for each path. Paths beyond the list have none.
  std::vector<std::string> names{};

  /// Where polygons are written, a path is a hole only of one with the same number here. Paths
  /// beyond the list have 0. It is not saved.
  std::vector<std::size_t> regions{};

  [[nodiscard]] std::string_view name(std::size_t path) const {
    return path < names.size() ? names[path] : std::string_view();
  }
};

}  // namespace phspline::io
