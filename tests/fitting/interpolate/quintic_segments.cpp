#include <algorithm>

#include "fitting/interpolate/lobed_shape.hpp"
#include "support/checks.hpp"
#include "support/quintic_checks.hpp"

namespace phspline::test {
namespace {

/// The builder's kernel stands in for the contour's own checks, and must come to the same.
void check_as_if_made_anew(const Contour& contour) {
  const Contour anew(contour.segments(), {contour.is_closed(), contour.rounding()});
  CHECK(anew == contour);
  CHECK(std::ranges::equal(anew.knot_arc_lengths(), contour.knot_arc_lengths()));
  CHECK(anew.has_quintics() == contour.has_quintics());
}

TEST_CASE("a long quintic spline is the same curve wherever its seam falls") {
  Random random(46);
  Points rough = lobed_points(6500, random);
  for (Point& point : rough) point += random.point(1e-3);
  for (const Points& points : {lobed_points(6500, random), rough}) {
    for (const bool has_corner : {false, true}) {
      std::vector<Contour> contours;
      for (const std::size_t seam : {0, 1000}) {
        Points moved = points;
        std::rotate(moved.begin(), moved.begin() + static_cast<std::ptrdiff_t>(seam), moved.end());
        InterpolateOptions options{.closed = true};
        if (has_corner) options.corners = {1000 - seam};
        const InterpolateQuinticResult result = interpolate_quintic(moved, options);
        CHECK(g2_fault_of(result, moved, options.corners) == "");
        check_as_if_made_anew(contours.emplace_back(result.contour));
      }
      double largest = 0;
      for (std::size_t i = 0; i < points.size(); ++i) {
        const Segment same = contours[0].segment((i + 1000) % points.size());
        largest = std::max(largest, gap(contours[1].segment(i).tangent(0.3), same.tangent(0.3)));
      }
      CHECK(largest < 1e-12);
    }
  }
}

TEST_CASE("a long quintic spline stays smooth where tension spreads over many spans") {
  for (const bool zigzags : {false, true}) {
    Points points{Point::Zero()};
    double angle = 0;
    for (int i = 0; i < 4800; ++i) {
      const double sharp = degree * (!zigzags ? 152 : i % 4 < 2 ? 172 : -172);
      angle += i > 2900 && i < 3300 ? sharp : 0.01;
      points.emplace_back(points.back() + (i % 2 == 0 ? 1 : 3) * heading(angle));
    }
    const InterpolateQuinticResult result = interpolate_quintic(points, {.corner_angle = pi});
    CHECK(g2_fault_of(result, points) == "");
    CHECK(result.contour.segment_count() == 4800);
  }
}

TEST_CASE("quintic splines have the knots and corners that a contour finds for itself") {
  Random random(47);
  for (int round = 0; round < 40; ++round) {
    CAPTURE(round);
    Points points = random.walk(random.integer(2, 300), 0.1 * (round % 30));
    for (int i = 0; i < round % 7; ++i) points.emplace_back(points.back() + Vector(1, 0));
    InterpolateOptions options{.closed = round % 2 == 0};
    if (round % 3 == 0) options.start_tangent = random.point(1);
    check_as_if_made_anew(interpolate_quintic(points, options).contour);
  }
}

}  // namespace
}  // namespace phspline::test
