#include <algorithm>

#include "fitting/interpolate/lobed_shape.hpp"
#include "support/checks.hpp"
#include "support/polygons.hpp"

namespace phspline::test {
namespace {

InterpolateResult shaped(const Points& points, InterpolateOptions options = {}) {
  options.tangents = Tangents::shape;
  return interpolate(points, options);
}

/// From the control polygons. A PH cubic bends one way throughout.
int inflections_of_cubics(const Spline& spline) {
  std::vector<double> turns;
  for (std::size_t i = 0; i < spline.segment_count(); ++i) {
    const BezierPoints control = spline.segment(i).to_bezier();
    const Vector first = (control[1] - control[0]).normalized();
    const Vector middle = (control[2] - control[1]).normalized();
    turns.push_back(first.x() * middle.y() - first.y() * middle.x());
  }
  return sign_changes(turns, 1e-9);
}

/// Whether a turn is so much sharper than its neighbours that only a spike could keep the
/// shape.
bool has_lone_turn(const Points& points) {
  const auto turn = [&](std::size_t i) {
    const Vector before = points[i] - points[i - 1];
    const Vector after = points[i + 1] - points[i];
    return std::abs(std::atan2(before.x() * after.y() - before.y() * after.x(), before.dot(after)));
  };
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    // No span takes over 90° of a turn, not even the one to a free end.
    const auto room = [&](std::size_t other) {
      return other == 0 || other + 1 == points.size() ? 0.5 * pi
                                                      : std::min(12 * turn(other), 0.5 * pi);
    };
    if (turn(i) > room(i - 1) + room(i + 1)) return true;
  }
  return false;
}

double distance_from(const Points& truth, const Spline& spline) {
  double error = 0;
  for (const Point& point : trace(spline, 4))
    error = std::max(error, distance_to_polyline(point, truth));
  return error;
}

TEST_CASE("shape: a convex polygon gives a convex curve within its neighbouring chords") {
  Random random(31);
  for (int round = 0; round < 400; ++round) {
    CAPTURE(round);
    const Points points = convex_polygon(random, random.integer(3, 14), random.uniform(0.01, 3));
    const InterpolateResult result = shaped(points, {.corner_angle = pi});
    REQUIRE(fault_of(result, points) == "");
    if (has_lone_turn(points)) continue;
    CHECK(inflections_of_cubics(result.spline) == 0);
    double overshoot = 0;
    for (std::size_t i = 0; i < result.spline.segment_count(); ++i) {
      const std::size_t span = result.report.spans.span_of(i);
      const Point middle = result.spline.segment(i).point(0.5);
      for (const std::size_t other : {span - 1, span + 1}) {
        if (other >= points.size() - 1) continue;
        const Vector chord = (points[other + 1] - points[other]).normalized();
        overshoot = std::max(overshoot, Vector(chord.y(), -chord.x()).dot(middle - points[other]));
      }
    }
    CHECK(overshoot < 1e-12);
  }
}

TEST_CASE("shape: no more inflections than the polygon has, however rough it is") {
  Random random(32);
  for (int round = 0; round < 1500; ++round) {
    CAPTURE(round);
    const Points points =
        random.walk(random.integer(2, 25), std::pow(10, random.uniform(-3, 0.45)));
    const InterpolateResult result = shaped(points, {.corner_angle = pi});
    REQUIRE(fault_of(result, points) == "");
    CHECK(
        (has_lone_turn(points) || inflections_of_cubics(result.spline) <= inflections_of(points)));
  }
}

TEST_CASE("shape: the curve stays compact where the points all but turn back") {
  Random random(35);
  for (int round = 0; round < 2000; ++round) {
    CAPTURE(round);
    const Points points =
        round % 4 < 2 ? random.walk(random.integer(2, 14), pi) : awkward_points(random, 1);
    InterpolateOptions options{.closed = round % 2 == 0, .corner_angle = pi};
    if (round % 5 == 0) options.start_tangent = points[0] - points[1] + 1e-9 * random.point(1);
    const double length = shaped(points, options).spline.length();
    CHECK(length <
          (options.start_tangent ? 4 : 2.5) * Contour::polyline(points, options.closed).length());
  }
}

TEST_CASE("shape: a rounded NACA section gets no further corners, and keeps its length") {
  Random random(36);
  for (int round = 0; round < 60; ++round) {
    CAPTURE(round);
    const NacaSection section{random.uniform(0.06, 0.24), round % 2 * random.uniform(0, 0.06)};
    const int spans = random.integer(20, 150);
    const int decimals = 4 + round % 3;
    const Points points = rounded_to(
        section.through(round % 4 < 2 ? cosine_stations(spans) : even_stations(spans)), decimals);
    const Spline spline = shaped(points, {.corners = {0}, .corner_angle = pi}).spline;
    const Spline smooth = interpolate(points, {.corners = {0}, .corner_angle = pi}).spline;
    CHECK(spline.corners().size() == smooth.corners().size());
    const double length = Contour::polyline(section.through(cosine_stations(1000))).length();
    CHECK(relative_error(spline.length(), length) < 1e-3);
  }
}

TEST_CASE("shape: unevenly sampled waves keep their inflections") {
  Random random(33);
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    const double step = random.uniform(0.05, 1);
    const double jitter = round % 3 * 0.45;
    Points points;
    for (int i = 0; i < 40; ++i) {
      const double x = step * (i - 20 + random.uniform(0, jitter));
      points.emplace_back(x, std::sin(x));
    }
    CHECK(inflections_of_cubics(shaped(points).spline) == inflections_of(points));
  }
}

TEST_CASE("shape: a step does not overshoot") {
  for (const double slope : {0.0, 1e-6, 0.01, 0.1}) {
    const Points points{{0, -3 * slope}, {1, -2 * slope}, {2, 0},
                        {3, 1},          {4, 1 + slope},  {5, 1 + 3 * slope}};
    double overshoot = 0;
    for (const Point& point : trace(shaped(points).spline, 16)) {
      const auto span = std::min<std::size_t>(static_cast<std::size_t>(point.x()), 4);
      overshoot =
          std::max({overshoot, points[span].y() - point.y(), point.y() - points[span + 1].y()});
    }
    CHECK(overshoot < 1e-12);
  }
}

TEST_CASE("shape: NACA sections keep their shape at any thickness and spacing") {
  for (const NacaSection& section : {NacaSection{0.03, 0},
                                     {0.06, 0},
                                     {0.06, 0.02},
                                     {0.09, 0.06},
                                     {0.12, 0.02},
                                     {0.18, 0.04},
                                     {0.3, 0}}) {
    const Points truth = section.through(cosine_stations(100));
    for (const auto& [stations, allowed] : {std::pair(table_stations(false), 2.5e-4),
                                            {table_stations(true), 1.5e-4},
                                            {cosine_stations(12), 2.5e-4},
                                            {even_stations(20), 1e-3}}) {
      CAPTURE(section.thickness);
      const double first_station = stations[1];
      CAPTURE(first_station);
      const Points points = section.through(stations);
      const Spline spline = shaped(points, {.corners = {0}, .corner_angle = pi}).spline;
      CHECK(corners_of(spline) == std::vector<std::size_t>{0});
      CHECK(inflections_of_cubics(spline) <= inflections_of(points));
      CHECK(distance_from(truth, spline) < allowed);
    }
  }
}

TEST_CASE("shape: end tangents, corners and straight runs are respected") {
  const Points points{{-2, 2}, {-1, 0.5}, {0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 1}, {4.5, 3}, {2, 4}};
  const InterpolateResult result = shaped(
      points, {.start_tangent = Vector(0, -1), .end_tangent = Vector(-1, -1), .corners = {7}});
  const Spline& spline = result.spline;
  CHECK(fault_of(result, points) == "");
  CHECK(inflections_of_cubics(spline) == 0);
  CHECK(gap(spline.frame_at(0).tangent, {0, -1}) < 1e-15);
  CHECK(gap(spline.frame_at(spline.length()).tangent, heading(1.25 * pi)) < 1e-15);
  CHECK(corners_of(spline) == std::vector{result.report.spans.knot_of(7)});
  CHECK(result.arc_length_of(5) - result.arc_length_of(2) == doctest::Approx(3).epsilon(1e-14));
}

TEST_CASE("shape: a square given with the middles of its sides stays a square") {
  const Points square{{0, 0}, {1, 0}, {2, 0}, {2, 1}, {2, 2}, {1, 2}, {0, 2}, {0, 1}};
  const Spline spline =
      shaped(mapped(square, Similarity::rotation(0.4, {3, 1})), {.closed = true}).spline;
  CHECK(corners_of(spline) == std::vector<std::size_t>{0, 2, 4, 6});
  CHECK(spline.length() == doctest::Approx(8).epsilon(1e-12));
}

TEST_CASE("shape: the curve does not depend on position, scale, direction or seam") {
  Random random(34);
  // A rough walk can pass for noise, and that estimate is from a sample of the points.
  const InterpolateOptions exact{.closed = true, .noise = 0};
  for (Points points : {lobed_points(40, random), random.walk(40, 1), random.walk(5, 2)}) {
    const Spline original = shaped(points, exact).spline;
    CHECK(fault_of(original) == "");
    for (const double scale : {1e-200, 1e-25, 1e25}) {
      const Similarity map = Similarity::scaling(scale) * Similarity::reflection({{1, 2}, {3, 4}});
      CHECK(control_gap(shaped(mapped(points, map), exact).spline, original.transformed(map)) <
            1e-9 * scale);
    }
    std::reverse(points.begin() + 1, points.end());
    CHECK(control_gap(shaped(points, exact).spline, original.reversed()) < 1e-9);
    std::rotate(points.begin(), points.begin() + 2, points.end());
    CHECK(relative_error(shaped(points, exact).spline.length(), original.length()) < 1e-12);
  }
}

}  // namespace
}  // namespace phspline::test
