#include "support/checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("a circle is exact") {
  const Contour circle = Contour::circle({3, 4}, 5);
  CHECK(circle.is_closed());
  CHECK(circle.corners().empty());
  CHECK(relative_error(circle.length(), 10 * pi) < 1e-15);
  CHECK(relative_error(circle.signed_area(), 25 * pi) < 1e-15);
  CHECK(gap(circle.segment(2).centre(), {3, 4}) < 1e-14);
  CHECK(relative_error(circle.tightest_bends().left.radius, 5) < 1e-15);
  CHECK(gap(circle.point_at(5), Point(3, 4) + 5 * heading(1)) < 1e-14);
  CHECK(gap(circle.reversed().point_at(5), circle.point_at(-5)) < 1e-14);
  CHECK(relative_error(circle.part(30, 2).length(), 10 * pi - 28) < 1e-14);
  CHECK(flatten(circle, 0.01).size() == 53);
  Points out(5);
  sample_evenly(circle, out);
  CHECK(gap(out[1], {3, 9}) < 1e-14);
}

TEST_CASE("a contour finds its own corners, and refuses gaps") {
  const Contour shape({Segment::line({0, 0}, {10, 0}), Segment::arc({10, 0}, {15, 5}, pi / 2),
                       Segment::line({15, 5}, {0, 0})},
                      {.closed = true});
  CHECK(std::vector(shape.corners().begin(), shape.corners().end()) ==
        std::vector<std::size_t>{0, 2});
  CHECK(message_of([] {
          return Contour({Segment::line({0, 0}, {1, 0}), Segment::line({1, 1e-6}, {2, 0})});
        }).starts_with("segment 1 begins 1e-06 away"));
  CHECK(message_of([] { return Contour({Segment(SegmentForm{.base = 0})}); }) ==
        "segment 0 is no line, arc, cubic or offset");
  CHECK(Contour::polyline(Points{{0, 0}, {4, 0}, {4, 0}, {4, 3}, {0, 0}}).signed_area() == 6);
}

TEST_CASE("a spline converts to the same curve") {
  const Spline spline = interpolate(flower(60), {.closed = true}).spline;
  const Contour copied(Contour(spline).segments(), {.closed = true});
  CHECK(copied == spline);
  CHECK(gap(copied.point_at(123), spline.point_at(123)) < 1e-12);
}

TEST_CASE("a part may be a whole lap, but no more") {
  const Contour circle = Contour::circle({0, 0}, 10);
  for (const double from : {0.0, 0.1, 10.0, 33.3, -700.7})
    CHECK(relative_error(circle.part(from, from + circle.length()).length(), 20 * pi) < 1e-12);
  CHECK_THROWS_AS((void)circle.part(10, 20 + circle.length()), InvalidArgument);
}

TEST_CASE("closing adds a line only where there is a gap") {
  CHECK(Contour::arc_about({0, 0}, {1, 0}, pi).closed().length() == doctest::Approx(pi + 2));
  CHECK(Contour::circle({0, 0}, 1).part(0, 0).closed().segment_count() == 4);
}

}  // namespace
}  // namespace phspline::test
