#pragma once

#include <iosfwd>

#include "phspline/io/curves.hpp"
#include "phspline/io/file.hpp"

namespace phspline::io {

/// The newest version of the JSON format for planar curves. It is written only if there is a PH
/// quintic or the offset of one. All other planar files are of version 1, which every release
/// reads. Version 3 holds curves in space: see `save_in_space`.
inline constexpr int saved_curve_version = 2;

/// Writes JSON from which `read_saved_curves` gives the same curves, bit for bit.
void write_saved_curves(std::ostream& out, const Curves& curves);

/// Also reads files from other programs, which need give only each segment's control points.
/// @throws FileError for curves in space, a newer version, or for a path that is not what the file
/// says it is.
[[nodiscard]] Curves read_saved_curves(const File& file);

}  // namespace phspline::io
