#include <algorithm>

#include "fitting/interpolate/lobed_shape.hpp"
#include "support/checks.hpp"
#include "support/polygons.hpp"
#include "support/quintic_checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("quintics never loop, on rough walks with wildly uneven steps") {
  Random random(41);
  for (int round = 0; round < 600; ++round) {
    CAPTURE(round);
    const double decades = round % 4;
    const double most_turn = random.uniform(0.1, 3.1);
    Points points{random.point(1)};
    double angle = 0;
    for (int count = round % 100 == 3 ? 1200 : random.integer(2, 20); count > 0; --count) {
      angle += random.uniform(-most_turn, most_turn);
      const double step = std::pow(10, random.uniform(-decades, decades));
      points.emplace_back(points.back() + step * heading(angle));
    }
    const InterpolateQuinticResult result =
        interpolate_quintic(points, {.closed = round % 3 == 0, .corner_angle = pi});
    CHECK(g2_fault_of(result, points) == "");
    CHECK(result.report.split_spans == 0);
    double longest = 0;
    bool crosses = false;
    for (const Segment& segment : result.contour.segments()) {
      longest = std::max(longest, segment.length() / gap(segment.start(), segment.end()));
      Points samples;
      for (int i = 0; i <= 8; ++i) samples.push_back(segment.point(i / 8.0));
      crosses = crosses || crosses_itself(samples);
    }
    CHECK(longest < 2);
    CHECK_FALSE(crosses);
  }
}

TEST_CASE("quintics do not depend on position, scale, direction or seam") {
  Random random(42);
  for (Points points : {lobed_points(9, random), lobed_points(70, random),
                        lobed_points(500, random), random.walk(40, 2), random.walk(3, 1)}) {
    for (const bool closed : {false, true}) {
      const Contour original = interpolate_quintic(points, {.closed = closed}).contour;
      const auto check_image = [&](const Points& moved, const Contour& expected) {
        const Contour image = interpolate_quintic(moved, {.closed = closed}).contour;
        REQUIRE(image.segment_count() == expected.segment_count());
        double largest = 0;
        for (std::size_t i = 0; i < image.segment_count(); ++i)
          largest =
              std::max(largest, gap(image.segment(i).point(0.3), expected.segment(i).point(0.3)));
        CHECK(largest < 1e-11 * expected.length());
      };
      for (const double scale : {1e-200, 1e-25, 1e25, 1e200}) {
        const Similarity map =
            Similarity::scaling(scale) * Similarity::reflection({{1, 2}, {3, 4}});
        check_image(mapped(points, map), original.transformed(map));
      }
      Points backwards = points;
      std::reverse(backwards.begin() + (closed ? 1 : 0), backwards.end());
      check_image(backwards, original.reversed());
    }
    const double length = interpolate_quintic(points, {.closed = true}).contour.length();
    std::rotate(points.begin(), points.begin() + 2, points.end());
    CHECK(relative_error(interpolate_quintic(points, {.closed = true}).contour.length(), length) <
          1e-12);
  }
}

}  // namespace
}  // namespace phspline::test
