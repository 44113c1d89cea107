#include "fitting/interpolate/lobed_shape.hpp"
#include "support/checks.hpp"
#include "support/polygons.hpp"

namespace phspline::test {
namespace {

TEST_CASE("never names the caller's span and its angles") {
  const Points points{{0, 0}, {0, 0}, {1, 0}, {2, 1}};
  const Points tangents(4, {1, 0});
  CHECK(message_of<UnsolvableSpan>([&] {
          return interpolate(
              points,
              {.tangents = Tangents::given, .given_tangents = tangents, .split = Split::never});
        }) == "span 2 cannot be one PH cubic: beta is 0 degrees and omega is 45 degrees");
}

TEST_CASE("auto succeeds on any finite points") {
  Random random(10);
  for (int i = 0; i < 4000; ++i) {
    CAPTURE(i);
    const double scale = i % 7 == 0 ? std::pow(10, random.integer(-250, 250)) : 1;
    const Points points = mapped(awkward_points(random, i % 4),
                                 Similarity::scaling(scale) * Similarity::rotation(i % 5));
    InterpolateOptions options{.closed = i % 3 == 0,
                               .tangents = i % 11 < 3   ? Tangents::local
                                           : i % 11 < 7 ? Tangents::shape
                                                        : Tangents::smooth};
    options.corner_angle = std::array{pi, 0.75 * pi, 0.75 * pi, 1.0, 0.0}.at(random.integer(0, 4));
    if (i % 13 == 0) options.start_tangent = random.point(1);
    if (i % 17 == 0) options.end_tangent = random.point(1);
    const InterpolateResult result = interpolate(points, options);
    CHECK(fault_of(result, points) == "");
    CHECK(result.report.loops == 0);
  }
}

TEST_CASE("long rough curves are whole, however many spans are split") {
  Random random(11);
  for (const double most_turn : {0.01, 1.0, 2.3, 3.1}) {
    for (const Tangents tangents : {Tangents::smooth, Tangents::local, Tangents::shape}) {
      Points points = lobed_points(1100, random);
      for (const Point& point : random.walk(2200, most_turn)) points.push_back(point);
      if (tangents == Tangents::local) points.insert(points.begin() + 1500, Point(points[1500]));
      const InterpolateResult result = interpolate(points, {.tangents = tangents});
      CHECK(fault_of(result, points) == "");
      // The constructor checks that each cubic reaches its end, and sums the lengths anew.
      const Spline again(result.spline.segments(), {.corners = corners_of(result.spline)});
      CHECK(again.length() == result.spline.length());
    }
  }
}

TEST_CASE("arc lengths stay exact over many segments") {
  Random random(15);
  const Spline spline = interpolate(lobed_points(50'000, random)).spline;
  long double sum = 0;
  double worst = 0;
  for (std::size_t i = 0; i < spline.segment_count(); ++i) {
    sum += spline.segment(i).length();
    worst =
        std::max(worst, relative_error(spline.knot_arc_lengths()[i + 1], static_cast<double>(sum)));
  }
  CHECK(worst < 5e-16);
}

}  // namespace
}  // namespace phspline::test
