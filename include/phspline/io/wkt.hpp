#pragma once

#include <iosfwd>

#include "phspline/io/curves.hpp"
#include "phspline/io/point_list.hpp"

namespace phspline::io {

/// Reads one or more geometries of well-known text: a path for each line and each ring.
/// @throws FileError for bad syntax, a curved type, or a file without lines.
[[nodiscard]] PointPaths read_wkt(const File& file);

/// Writes one geometry, flattened within `tolerance`. Closed paths become polygons with holes,
/// unless some of them meet; then, like open paths, they become lines.
void write_wkt(std::ostream& out, const Curves& curves, double tolerance);

}  // namespace phspline::io
