#pragma once

#include <iosfwd>

#include "phspline/io/curves.hpp"
#include "phspline/io/point_list.hpp"

namespace phspline::io {

/// Reads a path for each line and each ring. Coordinates are taken as planar, and not projected.
/// @throws FileError for bad syntax, an unknown type, or a file without lines.
[[nodiscard]] PointPaths read_geojson(const File& file);

/// Writes a feature for each of the polygons and lines that `write_wkt` would.
void write_geojson(std::ostream& out, const Curves& curves, double tolerance);

}  // namespace phspline::io
