#include <algorithm>

#include "fitting/interpolate/lobed_shape.hpp"
#include "support/checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("bad points and options are named") {
  Random random(7);
  for (const Points& few :
       {Points{}, Points{{1, 2}}, Points{{3, 4}, {3, 4}, {3, 4}}, Points{{0, 0}, {0, 0}}}) {
    CHECK(
        message_of([&] { return interpolate(few); }).starts_with("two distinct points are needed"));
  }
  for (const std::size_t index : {0U, 17U, 99U}) {
    for (const double bad : {NAN, INFINITY}) {
      Points points = lobed_points(100, random);
      points[index].y() = bad;
      CHECK(message_of<InvalidPoint>([&] {
              return interpolate(points);
            }).starts_with("point " + std::to_string(index) + ":"));
    }
  }
  const Points points = lobed_points(3, random);
  const Points tangents{{1, 0}, {0, 0}, {1, 0}};
  CHECK(message_of([&] {
          return interpolate(points, {.tangents = Tangents::given, .given_tangents = tangents});
        }).starts_with("point 1"));
  CHECK_THROWS_AS(std::ignore = interpolate(points, {.tangents = Tangents::given}),
                  InvalidArgument);
  CHECK_THROWS_AS(std::ignore = interpolate(points, {.given_tangents = points}), InvalidArgument);
  CHECK_THROWS_AS(std::ignore = interpolate(points, {.corners = {3}}), InvalidArgument);
  CHECK_THROWS_AS(std::ignore = interpolate(points, {.corner_angle = 135}), InvalidArgument);
  CHECK_THROWS_AS(std::ignore = interpolate(Points{{-1e308, 0}, {1e308, 0}}), InvalidArgument);
}

TEST_CASE("given tangents are obeyed, whatever their length") {
  Random random(8);
  const Points points = random.walk(700, 1);
  Points tangents;
  for (std::size_t i = 0; i < points.size(); ++i)
    tangents.emplace_back(heading(random.uniform(-pi, pi)) * (i % 2 == 0 ? 1e-200 : 1e200));
  for (const bool closed : {false, true}) {
    const InterpolateResult result = interpolate(
        points, {.closed = closed, .tangents = Tangents::given, .given_tangents = tangents});
    CHECK(fault_of(result, points) == "");
    for (std::size_t i = 0; i < points.size(); ++i) {
      CHECK(gap(result.spline.frame_at(result.arc_length_of(i)).tangent,
                tangents[i].stableNormalized()) < 1e-14);
    }
  }
}

TEST_CASE("end tangents may be given alone") {
  Random random(9);
  for (int round = 0; round < 5; ++round) {
    CAPTURE(round);
    const Points line{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}};
    for (const Points& points : {lobed_points(30, random), line, Points{{0, 0}, {1, 0}}}) {
      const InterpolateResult start = interpolate(points, {.start_tangent = Vector(0, -2)});
      CHECK(fault_of(start, points) == "");
      CHECK(gap(start.spline.frame_at(0).tangent, {0, -1}) < 1e-15);
      const InterpolateResult end = interpolate(points, {.end_tangent = Vector(0, 3)});
      CHECK(fault_of(end, points) == "");
      CHECK(gap(end.spline.frame_at(end.spline.length()).tangent, {0, 1}) < 1e-15);
    }
    const Spline seam =
        interpolate(lobed_points(30, random), {.closed = true, .end_tangent = Vector(0, 1)}).spline;
    CHECK(gap(seam.frame_at(0).tangent, {0, 1}) < 1e-15);
    CHECK(fault_of(seam) == "");
    const Spline drop =
        interpolate(lobed_points(30, random),
                    {.closed = true, .start_tangent = Vector(1, 1), .end_tangent = Vector(0, 1)})
            .spline;
    CHECK(corners_of(drop) == std::vector<std::size_t>{0});
  }
}

TEST_CASE("the shape does not depend on position, rotation, scale or direction") {
  Random random(11);
  const Points on_grid{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 1}, {3, 2},
                       {3, 3}, {2, 4}, {2, 3}, {0, 3}, {1, 2}};
  for (const Points& points : {lobed_points(20, random), lobed_points(200, random),
                               random.walk(60, 1), random.walk(60, 3), on_grid}) {
    for (const InterpolateOptions& options :
         {InterpolateOptions{}, {.closed = true}, {.tangents = Tangents::local}}) {
      const Spline original = interpolate(points, options).spline;
      const auto check_under = [&](const Similarity& map, double tolerance) {
        const Spline image = interpolate(mapped(points, map), options).spline;
        CHECK(control_gap(image, original.transformed(map)) < tolerance * map.scale());
        CHECK(corners_of(image) == corners_of(original));
      };
      for (const double scale : {1e-200, 1e-9, 1e9, 1e200})
        check_under(Similarity::scaling(scale) * Similarity::rotation(2), 1e-9);
      check_under(Similarity::reflection({{1, 2}, {3, 4}}), 1e-9);
      check_under(Similarity::translation({5e5, 4e6}) * Similarity::rotation(1), 1e-5);

      Points backwards(points.rbegin(), points.rend());
      if (options.closed) std::rotate(backwards.begin(), backwards.end() - 1, backwards.end());
      CHECK(control_gap(interpolate(backwards, options).spline, original.reversed()) < 1e-9);
    }
  }
}

}  // namespace
}  // namespace phspline::test
