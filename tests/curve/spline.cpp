#include <algorithm>

#include "support/checks.hpp"

namespace phspline::test {
namespace {

Spline flower_with_corners() {
  return interpolate(flower(60), {.closed = true, .corners = {0, 20}}).spline;
}

TEST_CASE("a spline's measures match brute force") {
  const Spline spline = flower_with_corners();
  double length = 0;
  double energy = 0;
  double left = 0;
  double right = 0;
  for (std::size_t i = 0; i < spline.segment_count(); ++i) {
    const Bezier bezier{spline.segment(i).to_bezier()};
    CHECK(std::abs(spline.knot_arc_lengths()[i] - length) < 1e-11);
    const double s = length + bezier.length(0.3);
    CHECK(std::abs(spline.arc_length({i, 0.3}) - s) < 1e-11);
    const Frame frame = spline.frame_at(s);
    CHECK(gap(frame.point, bezier.point(0.3)) < 1e-11);
    CHECK(gap(frame.tangent, bezier.derivative(0.3).normalized()) < 1e-11);
    CHECK(std::abs(frame.curvature - bezier.curvature(0.3)) < 1e-10);
    length += bezier.length();
    energy += bezier.energy();
    for (int step = 0; step <= 200; ++step) {
      left = std::max(left, bezier.curvature(step / 200.0));
      right = std::max(right, -bezier.curvature(step / 200.0));
    }
  }
  CHECK(relative_error(spline.length(), length) < 1e-14);
  CHECK(relative_error(spline.bending_energy(), energy) < 1e-11);
  CHECK(relative_error(spline.tightest_bends().left.radius, 1 / left) < 1e-4);
  CHECK(relative_error(spline.tightest_bends().right.radius, 1 / right) < 1e-4);
  CHECK(relative_error(spline.max_curvature(), std::max(left, right)) < 1e-4);

  const Points outline = trace(spline, 500);
  CHECK(relative_error(spline.signed_area(), shoelace_area(outline)) < 1e-6);
  Box box;
  for (const Point& point : outline) box.extend(point);
  CHECK(gap(box.min, spline.bounding_box().min) + gap(box.max, spline.bounding_box().max) < 1e-4);
}

TEST_CASE("summing many lengths loses nothing") {
  const Spline spline = interpolate(circle(200'000, 7), {.closed = true}).spline;
  CHECK(relative_error(spline.length(), 14 * pi) < 5e-16);
}

TEST_CASE("arc lengths wrap on a closed spline, and are refused off an open one") {
  const Spline closed = flower_with_corners();
  CHECK(gap(closed.point_at(-10), closed.point_at(closed.length() - 10)) < 1e-12);
  CHECK(gap(closed.point_at(2 * closed.length() + 10), closed.point_at(10)) < 1e-12);
  CHECK_THROWS_AS(std::ignore = closed.point_at(INFINITY), InvalidArgument);
  const Spline open = closed.part(0, 100);
  CHECK(open.point_at(std::nextafter(open.length(), 200)) == open.point_at(open.length()));
  for (const double s : {-1e-6, 100.001, std::nan("")})
    CHECK_THROWS_AS(std::ignore = open.frame_at(s), InvalidArgument);
  CHECK_THROWS_AS(std::ignore = open.signed_area(), InvalidArgument);
  CHECK_THROWS_AS(std::ignore = open.part(50, 20), InvalidArgument);
  CHECK_THROWS_AS(std::ignore = open.part(20, 20), InvalidArgument);
}

TEST_CASE("a part follows its spline, through the seam and its corners") {
  const Spline spline = flower_with_corners();
  Random random(6);
  for (int i = 0; i < 200; ++i) {
    const auto pick = [&] {
      return i % 2 == 0 ? random.uniform(0, spline.length())
                        : spline.knot_arc_lengths()[random.integer(0, 60)] + 1e-14;
    };
    const double from = pick();
    const double to = i % 10 < 2 ? from : pick();
    const Spline part = spline.part(from, to);
    CHECK(fault_of(part) == "");
    CHECK(std::abs(part.length() - (to > from ? to - from : spline.length() + to - from)) < 1e-11);
    const double s = random.uniform(0, part.length());
    CHECK(gap(part.point_at(s), spline.point_at(from + s)) < 1e-11);
  }
}

TEST_CASE("reversal and transforms keep the shape and the corners") {
  const Spline spline = flower_with_corners();
  const Spline back = spline.reversed();
  CHECK(fault_of(back) == "");
  CHECK(back.corners().size() == 2);
  CHECK(gap(back.point_at(33), spline.point_at(spline.length() - 33)) < 1e-12);
  const Similarity map = Similarity::scaling(3, {5, 5}) * Similarity::reflection({{0, 0}, {1, 2}});
  const Spline image = spline.transformed(map);
  CHECK(fault_of(image) == "");
  CHECK(gap(image.point_at(99), map(spline.point_at(33))) < 1e-12);
  CHECK(relative_error(image.signed_area(), -9 * spline.signed_area()) < 1e-14);
  CHECK(relative_error(spline.transformed(Similarity::translation({5e5, 4e6})).signed_area(),
                       spline.signed_area()) < 1e-10);
}

TEST_CASE("a spline is assembled only from segments that fit together") {
  const std::vector<PhCubic> bent{PhCubic::line({0, 0}, {1, 0}), PhCubic::line({1, 0}, {1, 2})};
  CHECK(Spline(bent, {.corners = {1}}).length() == doctest::Approx(3));
  CHECK(message_of([&] { return Spline(bent); }) ==
        "segment 1 begins with a kink of 90 degrees, but is no corner");
  CHECK(message_of([&] {
          return Spline(bent, {.closed = true, .corners = {0, 1}});
        }).starts_with("segment 0 begins 2.24 away"));
  CHECK_THROWS_AS(Spline(bent, {.corners = {1, 2}}), InvalidArgument);
  CHECK_THROWS_AS(Spline(std::vector<PhCubic>{}), InvalidArgument);
  CHECK(message_of([] {
          return Spline(std::array{PhCubic({0, 0}, 1, 1, {2, 0})});
        }) == "segment 0 misses its own end by 1");
}

}  // namespace
}  // namespace phspline::test
