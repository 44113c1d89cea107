#include "io/features.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "phspline/offset/polygons.hpp"
#include "phspline/query/flatten.hpp"
#include "phspline/query/intersections.hpp"
#include "phspline/query/nesting.hpp"

namespace phspline::io::detail {

void FeatureCollector::add(PointPath path) {
  const std::vector<Point>& points = path.points;
  if (std::adjacent_find(points.begin(), points.end(), std::not_equal_to<>()) != points.end())
    return found_.paths.push_back(std::move(path));
  if (!points.empty()) skip_point();
}

void FeatureCollector::note_z(double z) {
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
        WarningKind::skipped_input, 0, "z varies, but the curves are planar and use only x and y"));
  return std::move(found_);
}

namespace {

/// `members` are the indices of the paths of one region.
void append_features(const Curves& curves, std::span<const std::size_t> members, double tolerance,
                     std::vector<Feature>& features) {
  std::vector<Contour> paths;
  for (const std::size_t member : members) paths.push_back(curves.paths[member]);
  std::vector<Contour> rings;
  std::copy_if(paths.begin(), paths.end(), std::back_inserter(rings),
               [](const Contour& path) { return path.is_closed(); });
  const auto is_more_than_a_touch = [](const Intersection& meeting) {
    return meeting.kind == IntersectionKind::crossing || meeting.kind == IntersectionKind::overlap;
  };
  const std::vector<Intersection> meetings =
      rings.empty() ? std::vector<Intersection>() : self_intersections(CurveIndex(rings));
  const bool are_polygons = std::none_of(meetings.begin(), meetings.end(), is_more_than_a_touch);
  const std::vector<Nesting> nests = nesting(paths);

  // Each outline with its holes.
  std::vector<std::vector<Contour>> families(paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (are_polygons && paths[i].is_closed())
      families[nests[i].depth % 2 == 1 ? *nests[i].parent : i].push_back(paths[i]);
  }
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (!are_polygons || !paths[i].is_closed())
      features.push_back({curves.name(members[i]), false, {flatten(paths[i], tolerance)}});
    for (Polygon& polygon : flatten_region(families[i], tolerance)) {
      polygon.holes.insert(polygon.holes.begin(), std::move(polygon.outer));
      features.push_back({curves.name(members[i]), true, std::move(polygon.holes)});
    }
  }
}

}  // namespace

std::vector<Feature> flatten_to_features(const Curves& curves, double tolerance) {
  std::map<std::size_t, std::vector<std::size_t>> regions;
  for (std::size_t i = 0; i < curves.paths.size(); ++i)
    regions[i < curves.regions.size() ? curves.regions[i] : 0].push_back(i);
  std::vector<Feature> features;
  for (const auto& [number, members] : regions)
    append_features(curves, members, tolerance, features);
  return features;
}

}  // namespace phspline::io::detail
