#include "support/checks.hpp"
#include "support/measured.hpp"

namespace phspline::test {
namespace {

TEST_CASE("the resolution is found at any scale and position") {
  Random random(1);
  for (const double resolution : {1e-6, 1e-3, 0.00254, 0.02, 0.25, 1.0}) {
    CAPTURE(resolution);
    const Points points = measured(flower(2000), {.resolution = resolution}, random).points;
    for (const Similarity& map :
         {Similarity(), Similarity::scaling(25.4), Similarity::translation({100.0 / 3, -7.1})}) {
      const Precision precision = estimate_precision(mapped(points, map));
      CHECK(precision.resolution ==
            doctest::Approx(resolution * map.scale()).epsilon(1e-6).scale(0));
      CHECK(precision.noise == 0);
    }
  }
  // Pixels of an awkward size, printed with six decimals.
  const Points pixels = mapped(measured(flower(2000), {.resolution = 1}, random).points,
                               Similarity::scaling(25.4 / 96));
  CHECK(relative_error(
            estimate_precision(measured(pixels, {.resolution = 1e-6}, random).points).resolution,
            25.4 / 96) < 1e-4);
}

TEST_CASE("the noise is found whether it is under or over the spacing, and beside outliers") {
  Random random(2);
  for (const int count : {500, 2000, 20'000}) {
    for (const double noise : {0.02, 0.05, 0.2}) {
      CAPTURE(count);
      CAPTURE(noise);
      const Points points = measured(flower(count), {noise, 1e-4, 0.005}, random).points;
      CHECK(relative_error(estimate_precision(points).noise, noise) < 0.3);
    }
  }
}

TEST_CASE("repeats do not hide the noise") {
  Random random(9);
  for (int round = 0; round < 8; ++round) {
    Points held;
    for (const Point& point :
         measured(samples_along(varied_shape(round, random), 1000, 0, random), {0.05}, random)
             .points)
      held.insert(held.end(), static_cast<std::size_t>(random.integer(2, 5)), point);
    CHECK(relative_error(estimate_precision(held).noise, 0.05) < 0.3);
  }
}

TEST_CASE("exact shapes and designs in whole numbers have no errors") {
  for (const int count : {5, 12, 40, 100, 1000, 20'000})
    CHECK(estimate_precision(flower(count)) == Precision());
  const Contour ell =
      Contour::polyline(Points{{0, 0}, {12, 0}, {12, 5}, {5, 5}, {5, 14}, {0, 14}}, true);
  Points unit_steps;
  for (int s = 0; s < 52; ++s) unit_steps.emplace_back(ell.point_at(s).array().round());
  CHECK(estimate_precision(unit_steps) == Precision());
  CHECK(interpolate(unit_steps, {.closed = true}).spline.corners().size() == 6);

  Points serration;
  for (int i = 0; i < 3000; ++i)
    serration.emplace_back(i * std::sqrt(2.0), std::abs(i % 6 - 3) / 3.0);
  CHECK(estimate_precision(serration) == Precision());

  // A path that turns at random is rough, but its points are where they are meant to be.
  Random random(3);
  for (int i = 0; i < 300; ++i) {
    Points walk{{0, 0}};
    for (double angle = 0; walk.size() < 2000; angle += (i % 2 == 0 ? 0.5 : 0.1) * gaussian(random))
      walk.emplace_back(walk.back() + heading(angle));
    CHECK(estimate_precision(walk) == Precision());
  }
}

TEST_CASE("a stated precision is used and reported, and a bad one is refused") {
  Random random(4);
  const Points points = measured(flower(2000), {.resolution = 0.01}, random).points;
  const InterpolateResult exact =
      interpolate(points, {.closed = true, .resolution = 0, .noise = 0});
  CHECK(exact.report.precision == Precision());
  CHECK(!exact.spline.corners().empty());
  CHECK(interpolate(points, {.closed = true, .noise = 0.003}).report.precision ==
        Precision{estimate_precision(points).resolution, 0.003});
  CHECK(fit(points, {.tolerance = 0.05, .closed = true, .resolution = 0.02})
            .report.precision.resolution == 0.02);
  CHECK(message_of([&] {
          return interpolate(points, {.resolution = -1});
        }).starts_with("the resolution"));
  CHECK(message_of([&] { return fit(points, {.noise = std::nan("")}); }).starts_with("the noise"));
}

TEST_CASE("rounding and noise make no corners in an interpolated curve") {
  Random random(5);
  for (const auto& [count, errors] : {std::pair<int, Errors>(20'000, {0, 1e-4}),
                                      {2000, {0, 0.01}},
                                      {20'000, {0, 0.01}},
                                      {2000, {0, 0.1}},
                                      {1000, {0, 0.5}},
                                      {2000, {0.05}},
                                      {20'000, {0.05}}}) {
    const Points points = measured(flower(count), errors, random).points;
    const InterpolateResult result = interpolate(points, {.closed = true});
    CHECK(result.spline.corners().empty());
    CHECK(result.report.loops == 0);
  }
}

TEST_CASE("the corners of an inexact polygon are interpolated as corners, at its own vertices") {
  const Points vertices{{0, 0}, {40, 3}, {52, 21}, {20, 28}, {18, 12}, {-6, 16}};
  Random random(6);
  for (const Errors& errors : {Errors{0, 1e-3}, {0, 0.01}, {0, 0.1}, {1e-3}, {0.02, 0.001}}) {
    for (const int per_side : {25, 200}) {
      CAPTURE(per_side);
      CAPTURE(errors.resolution);
      Points points;
      for (std::size_t side = 0; side < vertices.size(); ++side) {
        for (int i = 0; i < per_side; ++i)
          points.emplace_back(vertices[side] +
                              (vertices[(side + 1) % 6] - vertices[side]) * i / per_side);
      }
      const Spline spline =
          interpolate(measured(points, errors, random).points, {.closed = true}).spline;
      CHECK(spline.corners().size() == 6);
      CHECK(corner_error(Contour::polyline(vertices, true), spline) <=
            6 * errors.noise + 1.5 * errors.resolution);
    }
  }
}

TEST_CASE("a straight run among rounded points stays straight") {
  Points slot;
  for (const double side : {1, -1}) {
    for (int i = 0; i < 90; ++i)
      slot.emplace_back(side * (Point(20, 0) + 5 * heading((2 * i - 90) * degree)));
    for (int x = 20; x > -20; --x) slot.emplace_back(side * Point(x, 5));
  }
  Random random(7);
  const InterpolateResult result =
      interpolate(measured(slot, {.resolution = 1e-3}, random).points, {.closed = true});
  CHECK(result.report.precision.resolution == doctest::Approx(1e-3));
  double straight = 0;
  for (const PhCubic& segment : result.spline.segments())
    straight += segment.is_straight() ? segment.length() : 0;
  CHECK(straight == doctest::Approx(80));
  CHECK(result.spline.corners().empty());
}

TEST_CASE("interpolation warns, and names fit, only when errors dominate the curvature") {
  Random random(8);
  const auto warnings_for = [&](int count, const Errors& errors) {
    return interpolate(measured(flower(count), errors, random).points, {.closed = true}).warnings;
  };
  for (const auto& warnings : {warnings_for(20'000, {0, 1e-4}), warnings_for(2000, {0, 0.01}),
                               warnings_for(2000, {0, 1}), warnings_for(2000, {0.05})}) {
    REQUIRE(has_warning(warnings, WarningKind::rounding_dominates));
    CHECK(warnings.back().message.find("fit") != std::string::npos);
  }
  for (const auto& warnings :
       {warnings_for(20'000, {}), warnings_for(2000, {0, 1e-4}), warnings_for(200, {0, 0.01})})
    CHECK(!has_warning(warnings, WarningKind::rounding_dominates));
}

TEST_CASE("the estimate of noise scales with the points, to the ends of the range") {
  Random random(77);
  Points points = circle(400, 50);
  for (Point& point : points)
    point += 0.05 * random.uniform(0, 1) * heading(random.uniform(0, 2 * pi));
  const double noise = estimate_precision(points).noise;
  REQUIRE(noise > 0.005);
  for (const double scale : {0x1p-660, 0x1p660}) {
    Points scaled = points;
    for (Point& point : scaled) point *= scale;
    CHECK(relative_error(estimate_precision(scaled).noise / scale, noise) < 1e-9);
  }
}

}  // namespace
}  // namespace phspline::test
