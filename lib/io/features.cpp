#include "io/features.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include "offset/flat_region.hpp"
#include "phspline/query/flatten.hpp"
#include "phspline/query/intersections.hpp"
#include "phspline/query/nesting.hpp"
#include "phspline/region/region.hpp"

namespace phspline::io::detail {

void FeatureCollector::add(PointPath path) {
  const std::vector<Point>& points = path.points;
  path.heights = std::exchange(heights_, {});
  if (!path.heights.empty() && path.heights.size() != points.size())
    text_.fail(0, fmt::format("in path {}, some positions have a z and others have none",
                              found_.paths.size()));
  const auto varies = [](const auto& values) {
    return std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) != values.end();
  };
  if (varies(points) || varies(path.heights)) return found_.paths.push_back(std::move(path));
  if (!points.empty()) skip_point();
}

void FeatureCollector::skip_point() {
  ++points_;
  heights_.clear();
}

void FeatureCollector::note_z(double z) {
  if (keeps_z_) return heights_.push_back(z);
  z_varies_ = z_varies_ || z != z_.value_or(z);
  z_ = z;
}

PointPaths FeatureCollector::finish() && {
  if (found_.paths.empty()) text_.fail(0, "it holds no lines or polygons");
  if (points_ > 0)
    found_.warnings.push_back(
        text_.warning(WarningKind::skipped_input, 0,
                      fmt::format("skipped {} single point{}", points_, points_ == 1 ? "" : "s")));
  if (z_varies_)
    found_.warnings.push_back(text_.warning(
        WarningKind::skipped_input, 0,
        "z varies, but the curves are planar and use only x and y" + std::string(see_3d)));
  return std::move(found_);
}

namespace {

/// Whether the rings are outlines and holes, so that polygons show all of them. The outlines of a
/// boolean may cross by a rounding, so it is asked how much area or length that would cost.
bool bound_polygons(std::span<const Contour> rings, double tolerance) {
  const std::vector<Intersection> meetings = self_intersections(CurveIndex(rings));
  if (std::none_of(meetings.begin(), meetings.end(), [](const Intersection& meeting) {
        return meeting.kind == IntersectionKind::crossing ||
               meeting.kind == IntersectionKind::overlap;
      }))
    return true;
  const std::vector<Nesting> nests = nesting(rings);
  double area = 0;
  double length = 0;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    area += (nests[i].depth % 2 == 0 ? 1 : -1) * std::abs(rings[i].signed_area());
    length += rings[i].length();
  }
  for (const Contour& outline : resolve({{rings.begin(), rings.end()}}).contours) {
    area -= outline.signed_area();
    length -= outline.length();
  }
  return std::abs(area) <= tolerance * tolerance && std::abs(length) <= tolerance;
}

/// `members` are the indices of the paths of one region.
void append_features(const Curves& curves, std::size_t region, std::span<const std::size_t> members,
                     double tolerance, std::vector<Feature>& features) {
  std::vector<Contour> rings;
  std::vector<std::size_t> ring_paths;
  for (const std::size_t path : members) {
    if (!curves.paths[path].is_closed()) continue;
    rings.push_back(curves.paths[path]);
    ring_paths.push_back(path);
  }
  const bool are_polygons = !rings.empty() && bound_polygons(rings, tolerance);
  for (const std::size_t path : members) {
    if (are_polygons && curves.paths[path].is_closed()) continue;
    features.push_back(
        {curves.name(path), false, {flatten(curves.paths[path], tolerance)}, path, region});
  }
  if (!are_polygons) return;
  for (auto& [polygon, ring] : phspline::detail::flatten_with_sources(rings, tolerance)) {
    polygon.holes.insert(polygon.holes.begin(), std::move(polygon.outer));
    const std::size_t path = ring_paths[ring];
    features.push_back({curves.name(path), true, std::move(polygon.holes), path, region});
  }
}

}  // namespace

std::vector<Feature> flatten_to_features(const Curves& curves, double tolerance) {
  std::map<std::size_t, std::vector<std::size_t>> regions;
  for (std::size_t i = 0; i < curves.paths.size(); ++i)
    regions[i < curves.regions.size() ? curves.regions[i] : 0].push_back(i);
  std::vector<Feature> features;
  for (const auto& [number, members] : regions)
    append_features(curves, number, members, tolerance, features);
  std::stable_sort(features.begin(), features.end(),
                   [](const Feature& a, const Feature& b) { return a.path < b.path; });
  return features;
}

bool are_one_multi_polygon(const std::vector<Feature>& features) {
  std::set<std::size_t> regions;
  for (const Feature& feature : features) {
    if (feature.is_polygon) regions.insert(feature.region);
  }
  if (regions.size() < 2) return true;
  std::vector<Contour> rings;
  std::vector<std::size_t> outlines;
  for (const Feature& feature : features) {
    if (!feature.is_polygon) continue;
    outlines.push_back(rings.size());
    for (const std::vector<Point>& ring : feature.parts) rings.push_back(Contour::polyline(ring));
  }
  if (!self_intersections(CurveIndex(rings)).empty()) return false;
  const std::vector<Nesting> nests = nesting(rings);
  return std::all_of(outlines.begin(), outlines.end(),
                     [&](std::size_t ring) { return nests[ring].depth % 2 == 0; });
}

}  // namespace phspline::io::detail
