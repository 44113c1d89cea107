#include "phspline/medial/medial_axis.hpp"

#include <cmath>
#include <filesystem>
#include <utility>

#include <benchmark/benchmark.h>
#include <boost/polygon/polygon.hpp>
#include <boost/polygon/voronoi.hpp>

#include "contest.hpp"
#include "phspline/io/load.hpp"
#include "phspline/offset/offset.hpp"
#include "phspline/query/flatten.hpp"

namespace phspline::bench {

namespace {

constexpr double medial_tolerance = 0.001;

/// Boost.Polygon takes whole numbers, which are a hundredth of the tolerance here.
constexpr double voronoi_scale = 100 / medial_tolerance;

struct VoronoiSites {
  std::vector<boost::polygon::segment_data<int>> edges;  ///< With the region on their left.
  std::vector<Point> starts;
  std::vector<Vector> directions;
};

/// The number of inner edges of the Voronoi diagram, and the largest clearance at their ends. An
/// edge between two corners is found from the edges that it joins, so only the others are counted.
std::pair<std::size_t, double> inner_voronoi_edges(const VoronoiSites& sites) {
  boost::polygon::voronoi_diagram<double> diagram;
  boost::polygon::construct_voronoi(sites.edges.begin(), sites.edges.end(), &diagram);
  std::pair<std::size_t, double> found{0, 0};
  for (const auto& edge : diagram.edges()) {
    if (!edge.is_primary() || !edge.is_finite() || !edge.cell()->contains_segment()) continue;
    const std::size_t site = edge.cell()->source_index();
    const Vector away = Point(edge.vertex0()->x(), edge.vertex0()->y()) - sites.starts[site];
    const Vector& along = sites.directions[site];
    const double clearance = (along.x() * away.y() - along.y() * away.x()) / voronoi_scale;
    if (clearance >= 0) found = {found.first + 1, std::max(found.second, clearance)};
  }
  return found;
}

}  // namespace

/// The letters are not part of the project, so without them there is no contest.
void add_medial_contests(Contests& contests) {
  const std::filesystem::path file = PHSPLINE_SHARED_DATA "/letters/serif.svg";
  if (!std::filesystem::exists(file)) return;
  const std::vector<Contour> letters =
      io::load(file, {.tolerance = 0.2 * medial_tolerance, .for_region = true}).curves.paths;
  VoronoiSites sites;
  for (const Contour& outline : offset(letters, 0).contours) {
    std::vector<Point> ring = flatten(outline, medial_tolerance);
    for (Point& point : ring) point = (voronoi_scale * point).array().round();
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const Eigen::Vector2i from = ring[i - 1].cast<int>();
      const Eigen::Vector2i to = ring[i].cast<int>();
      sites.edges.push_back({{from.x(), from.y()}, {to.x(), to.y()}});
      sites.starts.push_back(ring[i - 1]);
      sites.directions.push_back((ring[i] - ring[i - 1]).normalized());
    }
  }
  double widest = 0;
  for (const space::Curve& branch : medial_axis(letters, medial_tolerance).branches)
    widest = std::max(widest, branch.bounding_box().max.z());
  require(std::abs(widest - inner_voronoi_edges(sites).second) < 2 * medial_tolerance,
          "medial-axis: the Voronoi diagram has the same largest clearance");
  contests.push_back(
      {"medial-axis", "Boost.Polygon Voronoi of " + std::to_string(sites.edges.size()) + " lines",
       "drawing", 1,
       [letters] { benchmark::DoNotOptimize(medial_axis(letters, medial_tolerance)); },
       [sites] { benchmark::DoNotOptimize(inner_voronoi_edges(sites)); }});
}

}  // namespace phspline::bench
