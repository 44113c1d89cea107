#include <algorithm>

#include "fitting/interpolate/lobed_shape.hpp"
#include "support/checks.hpp"
#include "support/polygons.hpp"
#include "support/quintic_checks.hpp"

namespace phspline::test {
namespace {

/// The points at which the contour has its corners.
std::vector<std::size_t> corner_points(const InterpolateQuinticResult& result) {
  std::vector<std::size_t> points;
  for (const std::size_t corner : result.contour.corners())
    points.push_back(result.report.spans.span_of(corner));
  return points;
}

TEST_CASE("quintics have the corners and repeats of the cubics") {
  const Points points{{0, 0}, {1, 1}, {1, 1}, {2, 1.5}, {3, 1}, {4, 3}, {6, 3}, {4.5, 2.9}, {3, 4}};
  const InterpolateQuinticResult result = interpolate_quintic(points, {.corners = {4}});
  CHECK(corner_points(result) == std::vector<std::size_t>{4, 6});
  CHECK(g2_fault_of(result, points, {4, 6}) == "");
  CHECK(result.report.merged_points == 1);
  CHECK(result.arc_length_of(1) == result.arc_length_of(2));
  CHECK(interpolate_quintic(Points{{0, 0}, {3, 4}}).contour.segment(0).kind() == SegmentKind::line);
}

TEST_CASE("a straight run meets quintics with continuous curvature, wherever the seam is") {
  Points stadium;
  for (const double side : {1, -1}) {
    for (int i = 0; i < 4; ++i) stadium.push_back(side * Point(i - 2, -2));
    for (int i = 0; i < 8; ++i)
      stadium.push_back(side * (Point(2, 0) + 2 * heading(pi * (i - 4) / 8)));
  }
  for (std::size_t turn = 0; turn < stadium.size(); ++turn) {
    const InterpolateQuinticResult result = interpolate_quintic(stadium, {.closed = true});
    CHECK(g2_fault_of(result, stadium) == "");
    const std::vector<Segment> segments = result.contour.segments();
    CHECK(segments.size() == stadium.size());
    CHECK(std::count_if(segments.begin(), segments.end(), std::mem_fn(&Segment::is_straight)) == 8);
    CHECK(result.contour.max_curvature() < 1.2 * 0.5);
    CHECK(relative_error(result.contour.length(), 8 + 4 * pi) < 1e-4);
    std::rotate(stadium.begin(), stadium.begin() + 1, stadium.end());
  }
}

TEST_CASE("one span between two straight runs is split, unless that is forbidden") {
  const Points points{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {5, 1}, {6, 1}, {7, 1}, {8, 1}};
  const InterpolateQuinticResult result = interpolate_quintic(points);
  CHECK(g2_fault_of(result, points) == "");
  CHECK(result.report.split_spans == 1);
  CHECK(result.report.spans.segments_of(3) == SegmentRange{3, 3});
  CHECK(message_of([&] {
          return interpolate_quintic(points, {.split = Split::never});
        }).starts_with("span 3 cannot be one PH quintic"));
}

TEST_CASE("quintics obey any end tangents, also at a seam") {
  Random random(43);
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    const Points points = random.walk(random.integer(2, 8), 1);
    const Vector tangent = heading(random.uniform(-pi, pi));
    InterpolateOptions options{
        .closed = round % 2 == 0, .end_tangent = 3 * tangent, .corner_angle = pi};
    if (round % 3 == 0) options.start_tangent = tangent;
    const InterpolateQuinticResult result = interpolate_quintic(points, options);
    CHECK(g2_fault_of(result, points) == "");
    CHECK(gap(result.contour.segments().back().tangent(1), tangent) < 1e-14);
    if (options.start_tangent) CHECK(gap(result.contour.frame_at(0).tangent, tangent) < 1e-14);
  }
}

TEST_CASE("quintics obey given tangents, true or wild") {
  Random random(44);
  for (int round = 0; round < 10; ++round) {
    CAPTURE(round);
    const bool is_wild = round % 2 == 0;
    const LobedShape shape(random);
    const int count = 16 * shape.ripples();
    const Points points = shape.points(count, 0, random);
    Points tangents;
    for (int i = 0; i < count; ++i)
      tangents.push_back(is_wild ? heading(random.uniform(-pi, pi))
                                 : shape.at(2 * pi * i / count).tangent.normalized());
    const InterpolateQuinticResult result = interpolate_quintic(
        points, {.closed = true, .tangents = Tangents::given, .given_tangents = tangents});
    CHECK(g2_fault_of(result, points) == "");
    double largest = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Segment segment = result.contour.segment(result.report.spans.knot_of(i));
      largest = std::max(largest, gap(segment.tangent(0), tangents[i]));
    }
    CHECK(largest < 1e-14);
    if (!is_wild) {
      const Contour estimated = interpolate_quintic(points, {.closed = true}).contour;
      CHECK(shape.error_of(trace(result.contour, 4)) < 1.5 * shape.error_of(trace(estimated, 4)));
    }
  }
}

TEST_CASE("quintics succeed on any finite points") {
  Random random(45);
  for (int round = 0; round < 2000; ++round) {
    CAPTURE(round);
    const double scale = round % 7 == 0 ? std::pow(10, random.integer(-250, 250)) : 1;
    const Points points = mapped(awkward_points(random, round % 4),
                                 Similarity::scaling(scale) * Similarity::rotation(round % 5));
    InterpolateOptions options{.closed = round % 3 == 0,
                               .tangents = round % 11 < 3 ? Tangents::shape : Tangents::smooth};
    options.raise_order = round % 11 > 8;
    options.corner_angle = std::array{pi, 0.75 * pi, 0.75 * pi, 1.0, 0.0}.at(random.integer(0, 4));
    if (round % 13 == 0) options.start_tangent = random.point(1);
    if (round % 17 == 0) options.end_tangent = random.point(1);
    const InterpolateResult cubics = interpolate(points, {options.closed,
                                                          options.tangents,
                                                          {},
                                                          options.start_tangent,
                                                          options.end_tangent,
                                                          {},
                                                          options.corner_angle});
    std::vector<std::size_t> corners;
    for (const std::size_t corner : cubics.spline.corners())
      corners.push_back(cubics.report.spans.span_of(corner));
    CHECK(g2_fault_of(interpolate_quintic(points, options), points, corners) == "");
  }
}

TEST_CASE("options that mean nothing for a degree are refused") {
  Random random(48);
  const Points points = lobed_points(20, random);
  for (const InterpolateOptions& options : {InterpolateOptions{.tangents = Tangents::local},
                                            {.choose = Choose::energy},
                                            {.tangents = Tangents::shape, .raise_order = true},
                                            {.corners = {20}}})
    CHECK_THROWS_AS(std::ignore = interpolate_quintic(points, options), InvalidArgument);
  CHECK_THROWS_AS(std::ignore = interpolate(points, {.raise_order = true}), InvalidArgument);
  CHECK(interpolate_quintic(points, {.tangents = Tangents::g2}).contour ==
        interpolate_quintic(points).contour);
}

TEST_CASE("quintics that stray from their chords get a warning") {
  const auto warnings =
      interpolate_quintic(Points{{0, 0}, {30, 0}, {30, 10}, {0, 10}}, {.closed = true}).warnings;
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].kind == WarningKind::strays_from_chord);
}

}  // namespace
}  // namespace phspline::test
