#include <algorithm>

#include "fitting/interpolate/lobed_shape.hpp"
#include "support/checks.hpp"
#include "support/polygons.hpp"
#include "support/quintic_checks.hpp"

namespace phspline::test {
namespace {

bool warns_of_shape(const InterpolateQuinticResult& result) {
  return !result.warnings.empty() && result.warnings.back().message.starts_with("the curve bends");
}

TEST_CASE("quintics keep the shape of sparse NACA sections, with one segment a span") {
  for (const NacaSection& section :
       {NacaSection{0.03, 0}, {0.06, 0}, {0.06, 0.02}, {0.09, 0.06}, {0.18, 0.04}}) {
    const Points truth = section.through(cosine_stations(100));
    for (const std::vector<double>& stations :
         {table_stations(false), table_stations(true), cosine_stations(12), even_stations(20)}) {
      CAPTURE(section.thickness);
      CAPTURE(stations[1]);
      const Points points = section.through(stations);
      const InterpolateQuinticResult result = interpolate_quintic(
          points, {.tangents = Tangents::shape, .corners = {0}, .corner_angle = pi});
      CHECK(g2_fault_of(result, points, {0}) == "");
      CHECK(result.contour.segment_count() == points.size() - 1);
      // The lower side of a cambered section can be all but straight, which tension cannot mend.
      const bool is_excused = section.camber > 0 && warns_of_shape(result);
      CHECK((is_excused || sampled_inflections(result.contour) <= inflections_of(points)));
      CHECK(result.contour.bounding_box().min.x() > -0.02 * section.camber - 1e-12);
      double error = 0;
      for (const Segment& segment : result.contour.segments())
        error = std::max(error, distance_to_polyline(segment.point(0.4), truth));
      CHECK(error < 1e-3);
    }
  }
}

TEST_CASE("quintics add no inflection to a polygon without a warning") {
  Random random(47);
  int warned = 0;
  for (int round = 0; round < 400; ++round) {
    CAPTURE(round);
    const Points points = random.walk(random.integer(2, 12), random.uniform(0.01, 2));
    const InterpolateQuinticResult result =
        interpolate_quintic(points, {.tangents = Tangents::shape});
    CHECK(g2_fault_of(result, points) == "");
    const bool warns = warns_of_shape(result);
    CHECK((warns || sampled_inflections(result.contour) <= inflections_of(points)));
    warned += warns ? 1 : 0;
  }
  CHECK(warned < 40);
}

TEST_CASE("quintics need no tension to keep the shape of dense points") {
  Random random(49);
  for (int round = 0; round < 8; ++round) {
    CAPTURE(round);
    const Points points = lobed_points(400, random);
    CHECK(interpolate_quintic(points, {.closed = true, .tangents = Tangents::shape}).contour ==
          interpolate_quintic(points, {.closed = true}).contour);
  }
}

}  // namespace
}  // namespace phspline::test
