#include "phspline/boost_geometry.hpp"

#include <list>

#include <boost/geometry/algorithms/area.hpp>
#include <boost/geometry/algorithms/is_valid.hpp>
#include <boost/geometry/geometries/linestring.hpp>
#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include "support/checks.hpp"
#include "support/offset_judge.hpp"

struct Stake {
  float east;
  float north;
};
BOOST_GEOMETRY_REGISTER_POINT_2D(Stake, float, boost::geometry::cs::cartesian, east, north)

namespace phspline::test {
namespace {

namespace bgm = boost::geometry::model;
using BoostPoint = bgm::d2::point_xy<double>;

TEST_CASE("linestrings, rings and ranges of registered points are interpolated") {
  const Points points{{0, 0}, {4, 1}, {5, 5}, {1, 4}};
  const bgm::linestring<BoostPoint> line{{0, 0}, {4, 1}, {5, 5}, {1, 4}};
  CHECK(interpolate(line).spline == interpolate(points).spline);
  const std::list<Stake> stakes{{0, 0}, {4, 1}, {5, 5}, {1, 4}};
  CHECK(interpolate(stakes, {.corners = {1}}).spline ==
        interpolate(points, {.corners = {1}}).spline);
  const Spline closed = interpolate(points, {.closed = true}).spline;
  CHECK(interpolate(bgm::ring<BoostPoint, false, false>(line.begin(), line.end())).spline ==
        closed);
  CHECK(interpolate(bgm::ring<BoostPoint>{{0, 0}, {4, 1}, {5, 5}, {1, 4}, {0, 0}}).spline ==
        closed);
}

TEST_CASE("a ring becomes quintics, and they become a ring again") {
  const Points points = circle(24, 5);
  bgm::ring<BoostPoint, false, false> ring;
  for (const Point& point : points) ring.emplace_back(point.x(), point.y());
  const Contour through = interpolate_quintic(ring).contour;
  CHECK(through == interpolate_quintic(points, {.closed = true}).contour);
  CHECK(fit_quintic(ring, {.tolerance = 0.1}, Continuity::g2).contour ==
        fit_quintic(points, {.tolerance = 0.1, .closed = true}, Continuity::g2).contour);
  const double area = boost::geometry::area(flatten_to<bgm::polygon<BoostPoint>>(through, 1e-4));
  CHECK(relative_error(area, 25 * pi) < 1e-4);
}

TEST_CASE("flattening honours the geometry's orientation and closure") {
  const Spline spline = interpolate(circle(12, 5), {.closed = true}).spline;
  const Points vertices = flatten(spline, 0.01);
  CHECK(to_points(flatten_to<bgm::linestring<BoostPoint>>(spline, 0.01)) == vertices);
  CHECK(to_points(flatten_to<bgm::polygon<BoostPoint>>(spline, 0.01).outer()) ==
        Points(vertices.rbegin(), vertices.rend()));
  CHECK(to_points(flatten_to<bgm::ring<BoostPoint, false, false>>(spline, 0.01)) ==
        Points(vertices.begin(), vertices.end() - 1));
  CHECK(flatten_to<bgm::linestring<Stake>>(spline, 0.01).front().east == 5);
  CHECK_THROWS_AS(std::ignore = flatten_to<bgm::ring<BoostPoint>>(spline.part(0, 3), 0.01),
                  InvalidArgument);
}

TEST_CASE("polygons go in, and valid multi-polygons come out") {
  using Shape = boost::geometry::model::polygon<boost::geometry::model::d2::point_xy<double>>;
  using Shapes = boost::geometry::model::multi_polygon<Shape>;
  const Shapes frame{
      {{{0, 0}, {0, 10}, {10, 10}, {10, 0}, {0, 0}}, {{3, 3}, {7, 3}, {7, 7}, {3, 7}, {3, 3}}}};
  const auto grown = flatten_to<Shapes>(offset(to_contours(frame), 1).contours, 1e-5);
  CHECK(boost::geometry::area(grown) == doctest::Approx(136 + pi));
  for (unsigned seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    const OffsetProblem problem = random_region(seed);
    std::string reason;
    boost::geometry::is_valid(
        flatten_to<Shapes>(offset(problem.paths, problem.distance).contours, 0.05), reason);
    CHECK(reason == "Geometry is valid");
  }
}

TEST_CASE("a ring of points with z gives a closed curve in space") {
  const std::vector<space::Point> points{{0, 0, 0}, {4, 1, 2}, {5, 5, 1}, {1, 4, 3}};
  bgm::ring<bgm::point<double, 3, boost::geometry::cs::cartesian>> ring;
  for (const space::Point& point : points) ring.emplace_back(point.x(), point.y(), point.z());
  CHECK(space::interpolate(ring).curve == space::interpolate(points, {.closed = true}).curve);
  CHECK(space::fit(ring).curve.is_closed());
}

}  // namespace
}  // namespace phspline::test
