#include "phspline/fitting/interpolate_quintic.hpp"
#include "space/judge.hpp"

namespace phspline::space::test {
namespace {

void check_passes_through(const InterpolateResult& result, const Points& points) {
  double miss = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    miss = std::max(miss, gap(result.curve.point_at(result.arc_length_of(i)), points[i]));
  CHECK(miss < 1e-11);
}

TEST_CASE("the spline in space is more accurate than the chord-length cubic spline") {
  struct Reference {
    Point (*shape)(double);
    int count;
    double error;  ///< That of SciPy's periodic CubicSpline.
  };
  for (const auto& [shape, count, error] : std::vector<Reference>{{trefoil, 50, 5.0e-3},
                                                                  {trefoil, 100, 2.5e-4},
                                                                  {trefoil, 200, 1.5e-5},
                                                                  {trefoil, 400, 9.0e-7},
                                                                  {relief, 50, 1.02},
                                                                  {relief, 100, 0.081},
                                                                  {relief, 200, 0.010},
                                                                  {relief, 400, 4.6e-4}}) {
    const Curve curve = interpolate(lap_of(shape, count), {.closed = true}).curve;
    const CurveIndex index(curve);
    double most = 0;
    for (const Point& point : lap_of(shape, 8 * count))
      most = std::max(most, index.nearest(point).distance);
    CHECK(most < error);
    CHECK(most > 0.5 * error);
    CHECK(std::ssize(curve.segments()) == count);
  }
  CHECK(interpolate(lap_of(trefoil, 2000), {.closed = true}).curve.length() ==
        doctest::Approx(714.1235988).epsilon(1e-10));
}

TEST_CASE("the spline in space exists, is G2, and commutes with maps and reversal") {
  Dice dice(14);
  for (int round = 0; round < 150; ++round) {
    CAPTURE(round);
    Points points = dice.walk(round % 13 == 0 ? 250 : 2 + round % 23,
                              std::array{0.05, 0.5, 1.0, 3.0}[round % 4],
                              std::array{1.0, 3.0, 300.0}[round % 3]);
    InterpolateOptions options{.closed = round % 5 < 2, .corner_angle = round % 7 < 3 ? pi : 2};
    if (round % 6 == 1) options.start_tangent = dice.vector();
    const InterpolateResult result = interpolate(points, options);
    check_passes_through(result, points);
    CHECK(largest_jump(result.curve) < 1e-6);
    if (options.corner_angle == pi && points.size() > 2) CHECK(result.curve.corners().empty());
    if (options.start_tangent)
      CHECK(gap(result.curve.tangent_at(0), options.start_tangent->normalized()) < 1e-12);

    const Similarity map = dice.similarity();
    std::reverse(points.begin() + (options.closed ? 1 : 0), points.end());
    for (Point& point : points) point = map(point);
    if (options.start_tangent) options.end_tangent = -map.linear() * *options.start_tangent;
    options.start_tangent.reset();
    CHECK(control_gap(interpolate(points, options).curve.reversed(),
                      result.curve.transformed(map)) < 1e-8);
  }
}

TEST_CASE("a closed spline in space does not depend on its first point") {
  Dice dice(15);
  for (int round = 0; round < 20; ++round) {
    Points points = dice.walk(9, 1, 3);
    const InterpolateOptions options{.closed = true, .corner_angle = round % 2 == 0 ? pi : 1.5};
    const Curve curve = interpolate(points, options).curve;
    std::rotate(points.begin(), points.begin() + 4, points.end());
    CHECK(control_gap(interpolate(points, options).curve.segment(6), curve.segment(1)) < 1e-11);
  }
}

TEST_CASE("points in any plane give the planar spline") {
  Dice dice(16);
  phspline::test::Random random(16);
  for (int round = 0; round < 40; ++round) {
    CAPTURE(round);
    const phspline::test::Points flat = random.walk(15, round % 4 < 2 ? 0.5 : 2);
    const bool closed = round % 2 == 0;
    const InterpolateQuinticResult planar = interpolate_quintic(flat, {.closed = closed});
    const Similarity map = dice.similarity();
    Points points;
    for (const phspline::Point& point : flat) points.push_back(map({point.x(), point.y(), 0}));
    const InterpolateResult result = interpolate(points, {.closed = closed});
    CHECK(control_gap(result.curve, lift(planar.contour).transformed(map)) < 1e-10);
    CHECK(result.warnings.size() == planar.warnings.size());
  }
  // Even where the tangent points away from the next point.
  const Points hook{{0, 0, 0}, {1, 1, 1}, {3, 1, 3}, {4, 0, 4}};
  const Point inside = interpolate(hook, {.start_tangent = Vector(-1, -1, -1)}).curve.point_at(1);
  CHECK(std::abs(inside.x() - inside.z()) < 1e-12);
}

TEST_CASE("the spline in space keeps straight runs, corners and repeats") {
  Dice dice(17);
  for (int round = 0; round < 10; ++round) {
    CAPTURE(round);
    Points points{{0, 0, 0}, {1, 0, 0},   {2, 0, 0},   {2, 0, 0},     {3, 0, 0}, {4.5, 0.5, 0.3},
                  {5, 2, 1}, {4, 3, 2.5}, {4, 3, 3.5}, {4, 3, 4.5},   {4, 3, 6}, {3, 3, 6},
                  {2, 3, 6}, {1, 3, 6},   {-1, 2, 4},  {-1.5, 0.5, 1}};
    const Similarity map = dice.similarity();
    for (Point& point : points) point = map(point);
    const bool closed = round % 2 == 0;
    if (closed) std::rotate(points.begin(), points.begin() + round, points.end());
    const InterpolateResult result = interpolate(points, {.closed = closed});
    check_passes_through(result, points);
    const std::vector<Quintic> segments = result.curve.segments();
    CHECK(std::count_if(segments.begin(), segments.end(),
                        [](const Quintic& segment) { return segment.is_straight(); }) == 9);
    REQUIRE(result.curve.corners().size() == 1);
    CHECK(segments[result.curve.corners()[0]].start() == map({4, 3, 6}));
    CHECK(largest_jump(result.curve) < 1e-9);
    CHECK(result.report.merged_points == 1);
    CHECK(result.report.split_spans == (closed ? 4 : 3));
  }
  const Points there_and_back{{0, 0, 0}, {1, 2, 3}, {0, 0, 0}, {-1, 0, 0}};
  CHECK(interpolate(there_and_back, {.corner_angle = pi}).curve.corners().size() == 1);
}

TEST_CASE("the spline in space works at any size, and refuses bad input as the planar one does") {
  const Points lap = lap_of(trefoil, 20);
  for (const double size : {1e-200, 1e200}) {
    Points scaled = lap;
    for (Point& point : scaled) point *= size;
    CHECK(interpolate(scaled).curve.length() / size ==
          doctest::Approx(interpolate(lap).curve.length()));
  }
  const auto refusal = [](const Points& points, const InterpolateOptions& options = {}) {
    return message_of<InvalidArgument>([&] { return interpolate(points, options); });
  };
  CHECK(refusal({}) == "two distinct points are needed, but there are none");
  CHECK(refusal({{1, 2, 3}, {1, 2, 3}}) ==
        "two distinct points are needed, but points 0 to 1 are all the same");
  CHECK(refusal({{1, 2, 3}, {1, 2, INFINITY}}) == "point 1: (1, 2, inf) is not finite");
  CHECK(refusal(lap, {.end_tangent = Vector::Zero()}) ==
        "point 19: the tangent (0, 0, 0) has no direction");
  CHECK(refusal(lap, {.corners = {20}}) == "there is no point 20 among 20, counted from 0");
  CHECK(refusal(lap, {.corner_angle = 4}) ==
        "the corner angle must be from 0 to pi radians, not 4");
}

}  // namespace
}  // namespace phspline::space::test
