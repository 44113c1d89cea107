#include "support/checks.hpp"
#include "support/measured.hpp"

namespace phspline::test {
namespace {

/// Whether each segment has the kind of the true one at its middle, and its radius within 5%.
bool has_segments_of(const Contour& truth, const Contour& found) {
  const CurveIndex index(truth);
  for (const Segment& segment : found.segments()) {
    const double curvature = truth.frame_at(index.nearest(segment.point(0.5)).arc_length).curvature;
    if (std::abs(segment.curvature(0.5) - curvature) > 0.05 * std::abs(curvature)) return false;
  }
  return found.segment_count() == truth.segment_count();
}

TEST_CASE("a noisy part comes back as its lines and tangent arcs, whole or in part") {
  Random random(41);
  constexpr int rounds = 16;
  int exact = 0;
  for (int round = 0; round < rounds; ++round) {
    CAPTURE(round);
    Contour truth = random_part(3, 12, random);
    if (round % 4 == 3)
      truth = truth.part(truth.knot_arc_lengths()[1], truth.knot_arc_lengths()[6]);
    const Points places = samples_along(truth, random.integer(800, 2000), 0.3, random);
    const Points points = round % 3 == 0 ? with_correlated_noise(places, 0.01, 2, random)
                                         : measured(places, {0.02}, random).points;
    const ContourFitResult result =
        fit_arcs(points, {.closed = truth.is_closed(), .denoise = true});
    CHECK(result.contour.corners().empty());
    CHECK(distances_from(truth, result.contour).root_mean_square < 0.006);
    CHECK(result.report.largest_residual < 0.11);
    if (has_segments_of(truth, result.contour)) ++exact;
  }
  CHECK(exact >= rounds - 2);
}

TEST_CASE("lines and arcs keep the corners of an outline") {
  Random random(42);
  for (int round = 0; round < 8; ++round) {
    CAPTURE(round);
    const Contour truth = random_outline(random.integer(3, 6), random);
    const Points points = measured(samples_along(truth, 1200, 0.3, random), {0.02}, random).points;
    const Contour found = fit_arcs(points, {.closed = true, .denoise = true}).contour;
    CHECK(found.corners().size() == truth.corners().size());
    CHECK(found.segment_count() <= truth.segment_count() + 1);
    CHECK(corner_error(truth, found) < 0.04);
  }
}

}  // namespace
}  // namespace phspline::test
