#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "phspline/curve/contour.hpp"
#include "phspline/io/label.hpp"
#include "phspline/units.hpp"

namespace phspline::io {

/// The content of a file of curves.
struct Curves {
  std::vector<Contour> paths{};
  Units units = Units::none;

  /// A layer, an id or a feature's name for each path. Paths beyond the list have none.
  std::vector<std::string> names{};

  /// Where polygons are written, a path is a hole only of one with the same number here. Paths
  /// beyond the list have 0. `load` numbers the polygons of WKT and GeoJSON from 1. It is not
  /// saved.
  std::vector<std::size_t> regions{};

  /// The layer and the colour of each path. Paths beyond the list have neither.
  std::vector<Label> labels{};

  /// The page of the SVG that the curves came from. An SVG that is written has it too.
  std::optional<Box> page{};

  /// The POINT entities of a DXF, if `with_points` asked for them. They are not saved.
  std::vector<Point> points{};

  [[nodiscard]] std::string_view name(std::size_t path) const {
    return path < names.size() ? names[path] : std::string_view();
  }

  [[nodiscard]] const Label& label(std::size_t path) const;

  /// Appends a path, and keeps the lists of labels and names in step.
  void add(const Contour& path, Label path_label = {}, std::string path_name = {});
};

/// Paths that were made from `source`, such as its offsets, with its units and its page. Each takes
/// the label of the source's paths that are nearest to most of it.
[[nodiscard]] Curves curves_like(const Curves& source, std::vector<Contour> paths);

/// The paths, the points and the page, multiplied by a positive factor.
[[nodiscard]] Curves scaled(Curves curves, double factor);

}  // namespace phspline::io
