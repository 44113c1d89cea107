#pragma once

// What WKT and GeoJSON have in common: lines and polygons of straight edges.

#include <string_view>
#include <vector>

#include "io/text/text.hpp"
#include "phspline/io/curves.hpp"
#include "phspline/io/point_list.hpp"

namespace phspline::io::detail {

/// Collects the lines and rings of a file.
class FeatureCollector {
 public:
  FeatureCollector(const Text& text, bool keeps_z) : text_(text), keeps_z_(keeps_z) {}

  /// It gets the heights that were noted since the last path or point.
  void add(PointPath path);

  /// The number for a polygon that begins now.
  std::size_t next_polygon() { return ++polygons_; }
  void skip_point();
  void note_z(double z);

  /// @throws FileError if there are none.
  [[nodiscard]] PointPaths finish() &&;

 private:
  const Text& text_;
  bool keeps_z_;
  std::vector<double> heights_;
  PointPaths found_;
  std::size_t points_ = 0;
  std::size_t polygons_ = 0;
  std::optional<double> z_;
  bool z_varies_ = false;
};

// As `read_wkt` and `read_geojson`, but perhaps with `PointPath::heights`.
PointPaths wkt_paths(const File& file, bool keeps_z);
PointPaths geojson_paths(const File& file, bool keeps_z);

/// A line, or a counter-clockwise ring followed by its clockwise holes.
struct Feature {
  std::string_view name;
  bool is_polygon;
  std::vector<std::vector<Point>> parts;
  std::size_t path;    ///< That it came from.
  std::size_t region;  ///< Of that path.
};

std::vector<Feature> flatten_to_features(const Curves& curves, double tolerance);

/// Whether the polygons among the features are valid as the parts of one multi-polygon.
bool are_one_multi_polygon(const std::vector<Feature>& features);

}  // namespace phspline::io::detail
