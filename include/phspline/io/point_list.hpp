#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "phspline/io/file.hpp"
#include "phspline/warning.hpp"

namespace phspline::io {

/// A sequence of points, with what its file says about them.
struct PointPath {
  std::string name{};
  std::vector<Point> points{};
  std::vector<Vector> tangents{};  ///< One for each point, if they were asked for.
  std::vector<std::size_t> corners{};
  bool closed = false;
  std::vector<double> weights{};  ///< One for each point, if they were asked for.

  /// For a ring of a polygon that the file declares, that polygon's number from 1, and otherwise 0.
  /// The first ring of a polygon is its outline, and the others are its holes.
  std::size_t polygon = 0;

  std::vector<double> heights{};  ///< The z of each point, if that was asked for and is there.
};

struct PointPaths {
  std::vector<PointPath> paths{};
  std::vector<Warning> warnings{};
};

enum class DecimalMark { detect, point, comma };

struct PointListOptions {
  /// The columns of x and y, and then perhaps of the tangent: names from the header, or numbers
  /// from 1. If empty, they are found by their usual names, or else taken in order.
  std::vector<std::string> columns{};

  bool with_tangents = false;
  DecimalMark decimal_mark = DecimalMark::detect;

  /// The name or number of a column of weights, if one is wanted.
  std::string weight_column{};

  /// Read z into `PointPath::heights`. `columns` are then x, y and z, and there are no tangents.
  bool with_z = false;
};

/// Reads points from CSV, TSV or plain text, finding out the encoding, the separator, the decimal
/// mark and the header. A column named `path` divides the rows among several paths.
/// @throws FileError for a row that is not a point, or where the file can be read in two ways.
[[nodiscard]] PointPaths read_point_list(const File& file, const PointListOptions& options = {});

}  // namespace phspline::io
