#include <doctest/doctest.h>
#include "support/shapes.hpp"

namespace phspline::test {
namespace {

TEST_CASE("one long fit is the same to the bit with threads and without") {
  Points spiral;
  for (int i = 0; i < 70'000; ++i) spiral.emplace_back((1 + i * 1e-5) * flower_at(i * 0.002).point);
  const Spline alone =
      fit(spiral, {.tolerance = 0.002, .as = FitAs::polyline, .threads = Threads::none}).spline;
  CHECK(fit(spiral, {.tolerance = 0.002, .as = FitAs::polyline}).spline == alone);
}

TEST_CASE("so is a contour with several runs of short lines") {
  std::vector<Segment> pieces;
  Point at(0, 0);
  for (int i = 1; i <= 1000; ++i) {
    const Point next(0.1 * i, std::sin(0.02 * i));
    pieces.push_back(i % 200 == 0 ? Segment::arc(at, next, 1) : Segment::line(at, next));
    at = next;
  }
  const Contour drawn(pieces);
  const Contour alone = fit(drawn, {.tolerance = 0.01, .threads = Threads::none}).contour;
  CHECK(alone.segment_count() < 100);
  CHECK(fit(drawn, {.tolerance = 0.01}).contour == alone);
}

TEST_CASE("threads share curves, indices and offsetters") {
  const Contour ring = interpolate(flower(200), {.closed = true}).spline;
  const CurveIndex index(ring);
  const Points queries = circle(5000, 40);
  std::vector<Nearest> found(queries.size());
  index.nearest(queries, found);
  for (std::size_t i = 0; i < queries.size(); i += 97)
    CHECK(found[i].arc_length == index.nearest(queries[i]).arc_length);

  const Offsetter offsetter(std::span(&ring, 1));
  std::vector<OffsetResult> rings(16);
  for_each_index(rings.size(),
                 [&](std::size_t i) { rings[i] = offsetter.offset(static_cast<double>(i)); });
  CHECK(rings[9].contours == offset(ring, 9).contours);
}

TEST_CASE("of several failures, the first in order comes out") {
  const auto fail_late = [](std::size_t i) {
    if (i > 40) throw Error(std::to_string(i));
  };
  CHECK_THROWS_WITH(for_each_index(100, fail_late), "41");
}

}  // namespace
}  // namespace phspline::test
