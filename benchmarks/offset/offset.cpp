#include "phspline/offset/offset.hpp"

#include <benchmark/benchmark.h>
#include <geos_c.h>

#include "contest.hpp"
#include "phspline/fitting/fit.hpp"
#include "phspline/query/flatten.hpp"
#include "workloads.hpp"

namespace phspline::bench {

void add_offset_contests(Contests& contests) {
  constexpr double distance = 3;
  const Contour outline = fit(flower(20'000), {.tolerance = 0.001, .closed = true}).spline;
  const std::vector<Point> ring = flatten(outline, 0.001);

  initGEOS(nullptr, nullptr);
  using Geometry = std::shared_ptr<GEOSGeometry>;
  GEOSCoordSequence* const coordinates =
      GEOSCoordSeq_copyFromBuffer(ring.front().data(), static_cast<unsigned>(ring.size()), 0, 0);
  const Geometry polygon(GEOSGeom_createPolygon(GEOSGeom_createLinearRing(coordinates), nullptr, 0),
                         GEOSGeom_destroy);
  const auto peer = [=] {
    return Geometry(GEOSBuffer(polygon.get(), distance, 32), GEOSGeom_destroy);
  };

  double area = 0;
  GEOSArea(peer().get(), &area);
  require(std::abs(offset(outline, distance).contours.at(0).signed_area() / area - 1) < 1e-3,
          "GEOS finds the same area");
  contests.push_back({"offset", "GEOS buffer of " + std::to_string(ring.size() - 1) + " lines",
                      "outline", 1, [=] { benchmark::DoNotOptimize(offset(outline, distance)); },
                      [=] { benchmark::DoNotOptimize(peer()); }});
}

}  // namespace phspline::bench
