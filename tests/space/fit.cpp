#include "space/judge.hpp"

namespace phspline::space::test {
namespace {

/// A closed curve of a few random harmonics, about 100 across.
struct Harmonics {
  explicit Harmonics(Dice& dice) {
    for (int k = 1; k <= 4; ++k) {
      cosines.emplace_back(10.0 / (k * k) * dice.vector());
      sines.emplace_back(10.0 / (k * k) * dice.vector());
    }
    cosines[0].x() += 45;
    sines[0].y() += 45;
  }

  /// Up to that part of the lap. Its last point is left out.
  [[nodiscard]] Points samples(int count, double part = 1) const {
    Points points(count, Point::Zero());
    for (int i = 0; i < count; ++i) {
      for (int k = 1; k <= 4; ++k) {
        const double a = 2 * pi * part * k * i / count;
        points[i] += std::cos(a) * cosines[k - 1] + std::sin(a) * sines[k - 1];
      }
    }
    return points;
  }

  Points cosines;
  Points sines;
};

double furthest_from(const Curve& curve, const Points& points) {
  const CurveIndex index(curve);
  double most = 0;
  for (const Point& point : points) most = std::max(most, index.nearest(point).distance);
  return most;
}

Points traced_evenly(const Curve& curve) {
  Points points(400);
  sample_evenly(curve, points);
  return points;
}

bool has_knot(const Curve& curve, const Point& point) {
  const std::vector<Quintic> segments = curve.segments();
  return std::any_of(segments.begin(), segments.end(), [&](const Quintic& segment) {
    return segment.start() == point || segment.end() == point;
  });
}

TEST_CASE("the relief and the trefoil need few quintics") {
  for (const auto& [shape, tolerance, most] : {std::tuple(&relief, 0.01, 33U),
                                               {&relief, 0.001, 48U},
                                               {&trefoil, 0.01, 11U},
                                               {&trefoil, 0.001, 18U}}) {
    const Points points = lap_of(shape, 20'000);
    const FitResult result = fit(points, {.tolerance = tolerance, .closed = true});
    CHECK(result.curve.segment_count() <= most);
    CHECK(result.curve.corners().empty());
    CHECK(result.report.deviation <= tolerance);
    CHECK(furthest_from(result.curve, lap_of(shape, 2000)) <= result.report.deviation);
  }
}

TEST_CASE("a fit in space keeps to sparse and dense samples, its pins and its tangents") {
  Dice dice(31);
  for (int round = 0; round < 24; ++round) {
    CAPTURE(round);
    const Harmonics shape(dice);
    const bool closed = round % 2 == 0;
    const Points points = shape.samples(std::array{40, 120, 900}[round % 3], closed ? 1 : 0.7);
    const double tolerance = std::pow(10, dice.between(-2.5, -1));
    FitOptions options{.tolerance = tolerance, .closed = closed, .pinned = {17}};
    options.continuity = round % 4 < 2 ? Continuity::g1 : Continuity::g2;
    if (round > 12) options.start_tangent = 4 * points[1] - 3 * points[0] - points[2];
    const FitResult result = fit(points, options);
    CHECK(result.report.deviation <= tolerance);
    CHECK(furthest_from(result.curve, points) <= result.report.deviation + 1e-12);
    CHECK(result.curve.is_closed() == closed);
    CHECK(result.curve.corners().empty());
    CHECK(has_knot(result.curve, points[17]));
    if (options.start_tangent)
      CHECK(gap(result.curve.tangent_at(0), options.start_tangent->normalized()) < 1e-12);
    if (options.continuity == Continuity::g2) CHECK(largest_jump(result.curve) < 1e-8);
    if (points.size() > 100) {
      CHECK(furthest_from(Curve::polyline(shape.samples(6000), true), traced_evenly(result.curve)) <
            1.5 * tolerance);
    }
  }
}

TEST_CASE("a design in space keeps its corners, and its straight edges stay straight") {
  Dice dice(32);
  for (int round = 0; round < 12; ++round) {
    CAPTURE(round);
    Points points{{0, 0, 0}};
    Points corners;
    for (int side = 0; side < 5; ++side) {
      const Vector edge = 20 * Vector::Unit(side % 3) + 3 * dice.vector();
      corners.push_back(points.back());
      for (int i = 1, count = round % 2 == 0 ? 1 : 9; i <= count; ++i)
        points.emplace_back(corners.back() + edge * i / count);
    }
    const Curve curve = fit(points, {.tolerance = 0.01,
                                     .as = round % 4 == 1 ? FitAs::points : FitAs::polyline,
                                     .continuity = round < 6 ? Continuity::g1 : Continuity::g2})
                            .curve;
    CHECK(curve.segment_count() == 5);
    CHECK(curve.max_curvature() < 1e-12);
    for (const Point& corner : corners) CHECK(has_knot(curve, corner));
  }
}

TEST_CASE("noise, outliers and weights work in space as in the plane") {
  Dice dice(33);
  for (int round = 0; round < 4; ++round) {
    CAPTURE(round);
    const Harmonics shape(dice);
    const Curve truth = Curve::polyline(shape.samples(4000), true);
    Points points = shape.samples(600);
    for (Point& point : points) point += 0.05 * dice.vector();

    const FitResult within = fit(points, {.tolerance = 0.25, .closed = true});
    CHECK(furthest_from(within.curve, points) <= 0.25);
    CHECK(within.curve.segment_count() < 20);

    points[200].z() += 3;
    points[400].z() += 3;
    FitOptions options{.closed = true, .denoise = true, .weights = std::vector<double>(600, 1)};
    options.weights[400] = 0;
    const FitResult result = fit(points, options);
    CHECK(result.report.outliers == std::vector<std::size_t>{200});
    CHECK(std::abs(result.report.precision.noise / 0.05 - 1) < 0.15);
    // The mean distance of two Gaussian errors is 1.25 of their deviation.
    CHECK(std::abs(result.report.mean_residual / (1.25 * 0.05) - 1) < 0.15);
    CHECK(result.curve.corners().empty());
    CHECK(furthest_from(truth, traced_evenly(result.curve)) < 0.07);
  }
}

TEST_CASE("a cutoff takes the ripple off a curve in space") {
  Dice dice(34);
  const Harmonics shape(dice);
  Points points = shape.samples(1500);
  for (int i = 0; i < 1500; ++i) points[i].z() += 0.1 * std::sin(2 * pi * i / 10);
  const Curve curve = fit(points, {.closed = true, .cutoff = 10}).curve;
  CHECK(furthest_from(Curve::polyline(shape.samples(4000), true), traced_evenly(curve)) < 0.03);
}

TEST_CASE("points in any one plane are fitted in that plane") {
  Dice dice(35);
  for (int round = 0; round < 12; ++round) {
    CAPTURE(round);
    const Similarity tilt = round < 2 ? Similarity::translation({0, 0, 7}) : dice.similarity();
    Points points = Harmonics(dice).samples(300, 0.8);
    const double noise = round % 3 == 0 ? 0.03 : 0;
    for (Point& point : points)
      point = tilt((point + noise * dice.vector()).cwiseProduct(Vector(1, 1, 0)));
    const FitResult result = fit(points, {.tolerance = 0.02, .pinned = {50}, .denoise = noise > 0});
    const Vector normal = (tilt.linear() * Vector::UnitZ()).normalized();
    for (const Quintic& segment : result.curve.segments()) {
      for (const Point& control : segment.to_bezier())
        CHECK(std::abs((control - points[0]).dot(normal)) < 1e-12);
    }
    CHECK(has_knot(result.curve, points[50]));
    if (noise == 0) CHECK(furthest_from(result.curve, points) <= result.report.deviation);
    if (noise > 0)
      CHECK(std::abs(result.report.precision.noise / (noise * tilt.scale()) - 1) < 0.2);
  }
}

TEST_CASE("a fit in space refuses bad input as the planar one does") {
  const Points points = lap_of(trefoil, 50);
  Points broken = points;
  broken[3].z() = NAN;
  CHECK_THROWS_AS((void)fit(broken), InvalidPoint);
  CHECK_THROWS_AS((void)fit(Points{}), InvalidArgument);
  CHECK_THROWS_AS((void)fit(Points(3, Point(1, 2, 3))), InvalidArgument);
  CHECK_THROWS_AS((void)fit(points, {.tolerance = 0}), InvalidArgument);
  CHECK_THROWS_AS((void)fit(points, {.pinned = {50}}), InvalidArgument);
  CHECK_THROWS_AS((void)fit(points, {.start_tangent = Vector::Zero()}), InvalidPoint);
  CHECK(fit(Points{{0, 0, 0}, {1, 2, 3}}).curve.segment(0).is_straight());
}

}  // namespace
}  // namespace phspline::space::test
