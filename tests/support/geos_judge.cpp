#include "support/geos_judge.hpp"

#ifndef PHSPLINE_TEST_WITHOUT_GEOS

#include <cmath>
#include <memory>

#include <geos_c.h>

#include "support/brute_force.hpp"

namespace phspline::test {

namespace {

GEOSContextHandle_t geos() {
  static const std::unique_ptr<GEOSContextHandle_HS, void (*)(GEOSContextHandle_t)> context(
      GEOS_init_r(), GEOS_finish_r);
  return context.get();
}

struct GeosDeleter {
  void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(geos(), geometry); }
};
using GeosShape = std::unique_ptr<GEOSGeometry, GeosDeleter>;

GEOSCoordSequence* sequence_of(const Contour& path, double error) {
  const Points points = flattened_by_halving(path, error);
  return GEOSCoordSeq_copyFromBuffer_r(geos(), points.front().data(),
                                       static_cast<unsigned>(points.size()), 0, 0);
}

/// Null if GEOS cannot make it.
GeosShape shape_of(const Region& region, double error) {
  if (region.rule == FillRule::nonzero && region.paths.size() > 1) return nullptr;
  GeosShape whole;
  for (const Contour& path : region.paths) {
    GEOSGeometry* const ring = GEOSGeom_createLinearRing_r(geos(), sequence_of(path, error));
    if (ring == nullptr) return nullptr;
    GeosShape polygon(GEOSGeom_createPolygon_r(geos(), ring, nullptr, 0));
    if (GEOSisValid_r(geos(), polygon.get()) != 1) return nullptr;
    whole = whole ? GeosShape(GEOSSymDifference_r(geos(), whole.get(), polygon.get()))
                  : std::move(polygon);
    if (!whole) return nullptr;
  }
  return whole;
}

GeosShape geos_result(const RegionCase& problem, double error, double grid) {
  constexpr int chords_per_quadrant = 8;
  if (problem.task == CaseTask::offset_lines) {
    std::vector<GEOSGeometry*> lines;
    // In halves, since GEOS can leave a false hole in a closed line that is narrower than the
    // distance.
    for (const Contour& path : problem.first.paths) {
      const double middle = 0.5 * path.length();
      for (const Contour& half : {path.part(0, middle), path.part(middle, path.length())})
        lines.push_back(GEOSGeom_createLineString_r(geos(), sequence_of(half, error)));
    }
    const GeosShape all(GEOSGeom_createCollection_r(geos(), GEOS_MULTILINESTRING, lines.data(),
                                                    static_cast<unsigned>(lines.size())));
    return GeosShape(
        GEOSBuffer_r(geos(), all.get(), std::abs(problem.distance), chords_per_quadrant));
  }
  const GeosShape first = shape_of(problem.first, error);
  if (!first) return nullptr;
  if (problem.task == CaseTask::offset_region)
    return GeosShape(GEOSBuffer_r(geos(), first.get(), problem.distance, chords_per_quadrant));
  const GeosShape second = shape_of(problem.second, error);
  if (!second) return nullptr;
  // Without snapping to a grid, GEOS itself can go wrong where edges coincide up to rounding.
  const std::array operations{GEOSUnionPrec_r, GEOSIntersectionPrec_r, GEOSDifferencePrec_r,
                              GEOSSymDifferencePrec_r};
  return GeosShape(
      operations.at(static_cast<std::size_t>(problem.op))(geos(), first.get(), second.get(), grid));
}

}  // namespace

std::optional<std::string> fault_by_geos(const RegionCase& problem,
                                         const std::vector<Contour>& result) {
  const bool is_offset = problem.task != CaseTask::combine;
  if (is_offset && (problem.options.join != Join::round || problem.options.ends == Ends::flat))
    return std::nullopt;
  // Flattening opens cracks where outlines coincide or touch, and an offset would widen them.
  if (problem.task == CaseTask::offset_region && problem.family != CaseFamily::general)
    return std::nullopt;

  double length = 0;
  double curved_length = 0;
  double rounding = 0;
  for (const Region* region : {&problem.first, &problem.second}) {
    for (const Contour& path : region->paths) {
      length += path.length();
      rounding = std::max(rounding, path.rounding());
      for (const Segment& segment : path.segments())
        curved_length += segment.is_straight() ? 0 : segment.length();
    }
  }
  const double error = 3e-4 * length;
  const GeosShape expected = geos_result(problem, error, 1e-10 * length + 16 * rounding);
  double expected_area = 0;
  if (!expected || GEOSArea_r(geos(), expected.get(), &expected_area) != 1) return std::nullopt;

  double area = 0;
  double allowed = error * curved_length + (1e-9 * length + 256 * rounding) * length;
  for (const Contour& contour : result) area += contour.signed_area();
  if (is_offset) {
    // Its arcs are chords, and it simplifies its input by a hundredth of the distance.
    double perimeter = 0;
    GEOSLength_r(geos(), expected.get(), &perimeter);
    for (const Contour& contour : result) perimeter += contour.length();
    allowed += (error + 0.01 * std::abs(problem.distance)) * perimeter;
  }
  if (std::abs(area - expected_area) <= allowed) return "";
  return "the area is " + std::to_string(area) + ", and GEOS has " + std::to_string(expected_area);
}

}  // namespace phspline::test

#endif
