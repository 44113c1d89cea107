#include "phspline/medial/medial_axis.hpp"

#include <doctest/doctest.h>

#include <cstdlib>

#include "support/region_cases.hpp"
#include "support/swept_discs.hpp"

namespace phspline::test {
namespace {

std::vector<DiscSweep> sweeps_along(const MedialAxisResult& axis, double error) {
  std::vector<DiscSweep> sweeps;
  const auto add = [&](const space::Point& from, const space::Point& to) {
    sweeps.push_back({{from.x(), from.y()}, {to.x(), to.y()}, from.z(), to.z()});
  };
  for (const space::Point& vertex : axis.vertices) add(vertex, vertex);
  for (const space::Curve& branch : axis.branches) {
    const std::vector<space::Point> points = space::flatten(branch, error);
    for (std::size_t i = 1; i < points.size(); ++i) add(points[i - 1], points[i]);
  }
  return sweeps;
}

TEST_CASE("the medial axis of a regular polygon is its spokes") {
  for (const int count : {3, 4, 5, 6, 8, 12, 50}) {
    CAPTURE(count);
    const MedialAxisResult axis = medial_axis(Contour::polyline(circle(count, 10), true), 1e-3);
    REQUIRE(std::ssize(axis.branches) == count);
    CHECK(std::ssize(axis.vertices) == count + 1);
    for (const auto& ends : axis.ends) {
      const bool rises = axis.vertices[ends[0]].z() < axis.vertices[ends[1]].z();
      const space::Point corner = axis.vertices[ends[rises ? 0 : 1]];
      const space::Point centre = axis.vertices[ends[rises ? 1 : 0]];
      CHECK(std::abs(corner.norm() - 10) + corner.z() < 1e-9);
      CHECK((centre - space::Point(0, 0, 10 * std::cos(pi / count))).norm() < 1e-7);
    }
  }
}

TEST_CASE("the medial axes of round shapes have no spurs") {
  const Contour disc = Contour::circle({3, 4}, 5);
  const MedialAxisResult point = medial_axis(disc, 1e-3);
  CHECK(point.branches.empty());
  REQUIRE(point.vertices.size() == 1);
  CHECK((point.vertices[0] - space::Point(3, 4, 5)).norm() < 1e-9);
  CHECK(medial_axis(Contour::polyline(circle(1000, 10), true), 1e-3).branches.empty());

  const MedialAxisResult ring = medial_axis(std::array{disc, Contour::circle({3, 4}, 3)}, 1e-3);
  REQUIRE(ring.branches.size() == 1);
  CHECK(ring.branches[0].is_closed());
  CHECK(std::abs(ring.branches[0].length() - 8 * pi) < 0.005);

  const Contour line({Segment::line({0, 0}, {20, 0})});
  const MedialAxisResult slot = medial_axis(offset(line, 2, {.ends = Ends::round}).contours, 1e-3);
  REQUIRE(slot.branches.size() == 1);
  CHECK(std::abs(slot.branches[0].length() - 20) < 1e-6);
}

TEST_CASE("the medial axes of seeded regions fill them, and have their holes as cycles") {
  const char* wanted = std::getenv("PHSPLINE_CARVINGS");
  std::vector<unsigned> seeds{68, 162, 538, 678, 729, 838, 2218, 2803, 3241, 4054, 5681, 11410};
  for (int i = 0; i < (wanted != nullptr ? std::atoi(wanted) : 18); ++i)
    seeds.push_back(static_cast<unsigned>(i));
  for (const unsigned seed : seeds) {
    CAPTURE(seed);
    const RegionCase made = region_case(seed);
    std::vector<Contour> paths = made.first.paths;
    paths.insert(paths.end(), made.second.paths.begin(), made.second.paths.end());
    std::erase_if(paths, [](const Contour& path) { return !path.is_closed(); });
    Box box;
    for (const Contour& path : paths) box.extend(path.bounding_box());
    if (box.empty()) continue;
    const double tolerance = box.size().maxCoeff() * (seed % 2 == 0 ? 1e-4 : 3e-3);
    const MedialAxisResult axis = medial_axis(paths, tolerance);
    const SweptOutline outline(paths, 0.02 * tolerance, 100);
    const std::vector<DiscSweep> sweeps = sweeps_along(axis, 0.02 * tolerance);
    CHECK(outline.gouge(sweeps) <= tolerance);
    CHECK(outline.miss(sweeps) <= tolerance);
    for (std::size_t i = 0; i < axis.branches.size(); ++i) {
      CHECK(axis.branches[i].segments().front().start() == axis.vertices[axis.ends[i][0]]);
      CHECK(axis.branches[i].segments().back().end() == axis.vertices[axis.ends[i][1]]);
    }
    if (made.family != CaseFamily::general || !axis.warnings.empty()) continue;
    std::ptrdiff_t euler_number = 0;
    for (const Contour& loop : offset(paths, 0).contours)
      euler_number += loop.signed_area() > 0 ? 1 : -1;
    CHECK(std::ssize(axis.vertices) - std::ssize(axis.branches) == euler_number);
  }
}

TEST_CASE("a medial axis needs closed paths and a tolerance") {
  const Contour square = rectangle({0, 0}, {1, 1});
  CHECK_THROWS_AS((void)medial_axis(square.part(0, 3), 0.01), InvalidArgument);
  for (const double tolerance : {0.0, -1.0, 1e-9, std::nan("")})
    CHECK_THROWS_AS((void)medial_axis(square, tolerance), InvalidArgument);
  CHECK(medial_axis(std::span<const Contour>(), 0.01).vertices.empty());
}

}  // namespace
}  // namespace phspline::test
