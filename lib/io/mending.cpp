// Mending the paths of a file. For a region, these steps are taken. Otherwise only `--gap` acts,
// and it closes no crack that is wider than the tolerance, since lines may be meant to be so near.
//
// 1. Chain open paths across `--gap`, where the reader has not. Without it, say what gap would.
// 2. Make each declared polygon its outline less its holes.
// 3. Close the cracks that are no wider than `--gap`, by conflating their two sides.
// 4. Unite the declared polygons.
// 5. If lines are still to be fitted, drop the edges that two outlines share. They bound nothing,
//    but their two fits would.
// 6. Warn of the cracks that are left and are thinner than the tolerance.
//
// A crack is a sliver outside the region. One inside it is a thin wall, which is left standing.
// Curves that no step needs to change keep every bit.

#include "io/mending.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "curve/rounding.hpp"
#include "io/drawing/areas.hpp"
#include "io/drawing/chaining.hpp"
#include "io/drawing/strand_graph.hpp"
#include "io/text/text.hpp"
#include "query/segment_index.hpp"

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

/// Booleans tell no places apart that are within so many roundings.
constexpr double roundings_in_speck = 16;

/// Open ends within so many tolerances look joined: half a millimetre, as a rule.
constexpr double tolerances_in_near_miss = 50;

std::size_t polygon_of(const Curves& curves, std::size_t path) {
  return path < curves.regions.size() ? curves.regions[path] : 0;
}

/// Adds a path with the label, the name and the polygon of one of `source`.
void add_like(Curves& curves, const Contour& path, const Curves& source, std::size_t place) {
  curves.add(path, source.label(place), std::string(source.name(place)));
  if (!source.regions.empty()) curves.regions.push_back(polygon_of(source, place));
}

/// New paths, each with the place of the old one that it is like.
using NewPaths = std::multimap<std::size_t, Contour>;

void replace_paths(Curves& curves, std::span<const std::size_t> places, const NewPaths& paths) {
  std::vector<bool> is_replaced(curves.paths.size());
  for (const std::size_t place : places) is_replaced[place] = true;
  Curves result{.units = curves.units, .page = curves.page, .points = curves.points};
  auto next = paths.begin();
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    if (!is_replaced[i]) add_like(result, curves.paths[i], curves, i);
    for (; next != paths.end() && next->first == i; ++next)
      add_like(result, next->second, curves, i);
  }
  curves = std::move(result);
}

std::vector<std::size_t> places_of(const Curves& curves, bool closed) {
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    if (curves.paths[i].is_closed() == closed) places.push_back(i);
  }
  return places;
}

std::vector<Contour> paths_at(const Curves& curves, std::span<const std::size_t> places) {
  std::vector<Contour> paths;
  paths.reserve(places.size());
  for (const std::size_t place : places) paths.push_back(curves.paths[place]);
  return paths;
}

/// The places of the rings of each declared polygon.
std::vector<std::vector<std::size_t>> declared_polygons(const Curves& curves) {
  std::vector<std::vector<std::size_t>> polygons;
  for (std::size_t i = 0; i < curves.regions.size(); ++i) {
    if (curves.regions[i] == 0) continue;
    if (i == 0 || curves.regions[i] != curves.regions[i - 1]) polygons.emplace_back();
    polygons.back().push_back(i);
  }
  return polygons;
}

/// The test for a sliver that lies outside the region of the closed paths.
NearEdgesTest is_outside_of(const Curves& curves) {
  return [&curves, index = std::optional<SegmentIndex>()](const NearEdges& edges) mutable {
    if (!index) {
      std::vector<Segment> all;
      for (const std::size_t place : places_of(curves, true)) {
        const std::vector<Segment> segments = curves.paths[place].segments();
        all.insert(all.end(), segments.begin(), segments.end());
      }
      index.emplace(std::move(all));
    }
    return !index->encloses(edges.between);
  };
}

std::string slivers_in_words(const std::vector<Sliver>& slivers) {
  return fmt::format("{} up to {:.3g} wide, {} {}", counted(slivers.size(), "crack"),
                     slivers.front().width, slivers.size() == 1 ? "at" : "the widest at",
                     to_text(slivers.front().position, 8));
}

}  // namespace

void leave_out_specks(Source& source) {
  const auto is_speck = [](const PointPath& path) {
    Box box;
    for (const Point& point : path.points) box.extend(point);
    const std::vector<double>& z = path.heights;
    return std::adjacent_find(z.begin(), z.end(), std::not_equal_to<>()) == z.end() &&
           box.size().maxCoeff() <=
               roundings_in_speck * coordinate_rounding(box.max.cwiseMax(-box.min).maxCoeff());
  };
  std::vector<PointPath>& paths = source.point_paths;
  if (std::all_of(paths.begin(), paths.end(), is_speck)) return;
  const auto first = std::find_if(paths.begin(), paths.end(), is_speck);
  if (first == paths.end() || first->points.empty()) return;
  const Point position = first->points.front();
  const std::size_t count = std::erase_if(paths, is_speck);
  source.warnings.push_back(
      {WarningKind::skipped_input, position,
       fmt::format("skipped {} of no size, {} {}", counted(count, "path"),
                   count == 1 ? "at" : "the first at", to_text(position, 8))});
}

void Mender::chain(Curves& curves) {
  const std::vector<std::size_t> open = places_of(curves, false);
  Sketch sketch{.elements = {}};
  for (std::size_t i = 0; i < curves.paths.size(); ++i)
    sketch.elements.push_back({.label = curves.label(i)});
  for (const std::size_t i : open) sketch.strands.push_back({curves.paths[i].segments(), false, i});
  if (open.empty()) return;
  Drawing said;
  chain_strands(sketch, *options_.reading.gap, !options_.for_region, said);
  warnings_.insert(warnings_.end(), said.warnings.begin(), said.warnings.end());
  if (sketch.strands.size() == open.size() &&
      std::none_of(sketch.strands.begin(), sketch.strands.end(),
                   [](const Strand& strand) { return strand.closed; }))
    return;
  double rounding = 0;
  for (const std::size_t i : open) rounding = std::max(rounding, curves.paths[i].rounding());
  NewPaths chains;
  for (Strand& strand : sketch.strands)
    chains.emplace(strand.element, Contour(std::move(strand.segments), {strand.closed, rounding}));
  replace_paths(curves, open, chains);
}

void Mender::warn_of_gaps(const Curves& curves) {
  std::vector<StrandEdge> edges;
  for (const std::size_t i : places_of(curves, false))
    edges.push_back({{curves.paths[i].segments()}});
  if (edges.empty()) return;
  const std::vector<NearMiss> misses = near_misses(edges, tolerances_in_near_miss * tolerance_);
  if (misses.empty()) return;
  const NearMiss& widest = *std::max_element(
      misses.begin(), misses.end(),
      [](const NearMiss& a, const NearMiss& b) { return a.distance < b.distance; });
  warnings_.push_back(
      {WarningKind::near_miss, widest.position,
       fmt::format("two open ends at {} {}; --gap {:g} joins {}", to_text(widest.position, 8),
                   widest.distance > 0 ? fmt::format("miss each other by {:.3g}", widest.distance)
                                       : std::string("meet"),
                   gap_that_joins(widest.distance),
                   misses.size() == 1 ? "them" : fmt::format("all {} such pairs", misses.size()))});
}

void Mender::cut_out_holes(Curves& curves) {
  std::vector<std::size_t> places;
  NewPaths rings;
  for (const std::vector<std::size_t>& polygon : declared_polygons(curves)) {
    if (polygon.size() == 1) continue;
    std::vector<PaintStep> steps;
    steps.reserve(polygon.size());
    for (const std::size_t ring : polygon)
      steps.push_back({{{curves.paths[ring]}}, !steps.empty()});
    const RegionResult cut = paint(steps);
    if (cut.contours.size() == polygon.size() && cut.report.junctions.empty()) continue;
    places.insert(places.end(), polygon.begin(), polygon.end());
    for (const Contour& ring : cut.contours) rings.emplace(polygon.front(), ring);
    const Region all{paths_at(curves, polygon)};
    const std::optional<Point> stray =
        place_wider_than(combine(all, {cut.contours}, BooleanOp::exclusive_or), tolerance_);
    if (!stray) continue;
    warnings_.push_back({WarningKind::suspect_input, stray,
                         "a hole at " + to_text(*stray, 8) +
                             " lies outside its polygon or in another hole, where it has no "
                             "effect; --fill even-odd takes every ring as it is"});
  }
  if (!places.empty()) replace_paths(curves, places, rings);
}

void Mender::close_cracks(Curves& curves, const NearEdgesTest& is_crack) {
  const std::vector<std::size_t> closed = places_of(curves, true);
  const double gap = *options_.reading.gap;
  Conflation cracks = conflate(paths_at(curves, closed),
                               is_for_region() ? gap : std::min(gap, tolerance_), is_crack);
  if (cracks.slivers.empty()) return;
  std::vector<std::size_t> places;
  NewPaths outlines;
  for (auto& [i, segments] : cracks.changes) {
    const Contour& old = curves.paths[places.emplace_back(closed[i])];
    if (segments.empty()) continue;
    const Contour path(std::move(segments), {true, old.rounding()});
    if (!is_for_region()) {
      outlines.emplace(closed[i], path);
      continue;
    }
    // A crack within one outline has become an edge that runs there and back.
    for (const Contour& outline : resolve({{path}}).contours)
      outlines.emplace(closed[i], old.signed_area() < 0 ? outline.reversed() : outline);
  }
  replace_paths(curves, places, outlines);
  const Sliver& widest = cracks.slivers.front();
  const std::string done = "--gap closed " + slivers_in_words(cracks.slivers);
  if (widest.width <= tolerance_) return notes_.push_back(done);
  warnings_.push_back(
      {WarningKind::suspect_input, widest.position, done + ", which is more than the tolerance"});
}

void Mender::unite_polygons(Curves& curves) {
  const std::vector<std::vector<std::size_t>> polygons = declared_polygons(curves);
  if (polygons.size() < 2) return;
  std::vector<Region> regions;
  std::vector<std::size_t> places;
  for (const std::vector<std::size_t>& polygon : polygons) {
    regions.push_back({paths_at(curves, polygon)});
    places.insert(places.end(), polygon.begin(), polygon.end());
  }
  const RegionResult united = unite(regions);
  if (united.contours.empty() ||
      (united.contours.size() == places.size() && united.report.junctions.empty()))
    return;
  NewPaths rings;
  for (std::size_t i = 0; i < united.contours.size(); ++i)
    rings.emplace(polygons[united.sources[i].region][united.sources[i].path], united.contours[i]);
  replace_paths(curves, places, rings);
  curves.regions.clear();
  notes_.emplace_back(
      "--fill auto united the polygons; --fill even-odd takes every outline as it is");
}

void Mender::drop_shared_edges(Curves& curves) {
  const std::vector<std::size_t> closed = places_of(curves, true);
  const bool is_nonzero = options_.reading.fill == Fill::nonzero;
  const RegionResult region =
      resolve({paths_at(curves, closed), is_nonzero ? FillRule::nonzero : FillRule::even_odd});
  if (region.contours.empty()) return;
  NewPaths outlines;
  for (std::size_t i = 0; i < region.contours.size(); ++i)
    outlines.emplace(closed[region.sources[i].path], region.contours[i]);
  replace_paths(curves, closed, outlines);
  if (is_nonzero) return;
  warnings_.push_back({WarningKind::crossing, std::nullopt,
                       "some edges are outlined twice, and so are no boundary"});
}

void Mender::warn_of_cracks(const Conflation& cracks) {
  if (cracks.slivers.empty()) return;
  warnings_.push_back(
      {WarningKind::near_miss, cracks.slivers.front().position,
       fmt::format(
           "outlines miss each other by less than the tolerance, and leave {}; --gap {:.3g} "
           "closes such cracks",
           slivers_in_words(cracks.slivers), tolerance_)});
}

bool Mender::mend(Curves& curves, Format format, bool will_be_fitted) {
  const std::vector<Contour> before = curves.paths;
  const bool reader_chains =
      format == Format::svg || format == Format::dxf || format == Format::gcode;
  if (options_.reading.gap && !reader_chains) chain(curves);
  if (is_for_region()) {
    if (!options_.reading.gap && format != Format::dxf && format != Format::gcode)
      warn_of_gaps(curves);
    cut_out_holes(curves);
    if (options_.reading.gap) close_cracks(curves, is_outside_of(curves));
    if (!options_.keep_polygons_apart) unite_polygons(curves);
    const Conflation cracks =
        conflate(paths_at(curves, places_of(curves, true)), tolerance_, is_outside_of(curves));
    if (will_be_fitted && cracks.shares_edges && !options_.keep_polygons_apart)
      drop_shared_edges(curves);
    warn_of_cracks(cracks);
  } else if (options_.reading.gap) {
    close_cracks(curves, is_outside_of(curves));
  }
  return curves.paths != before;
}

}  // namespace phspline::io::detail
