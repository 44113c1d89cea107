#include "fitting/interpolate/lobed_shape.hpp"
#include "support/checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("the span map and the segments agree") {
  Random random(13);
  for (int round = 0; round < 5; ++round) {
    CAPTURE(round);
    const Points points = lobed_points(100, random);
    const InterpolateResult result = interpolate(points, {.closed = true});
    const SpanMap& spans = result.report.spans;
    REQUIRE(spans.span_count() == 100);
    std::size_t split = 0;
    for (std::size_t span = 0; span < 100; ++span) {
      const auto [first, count] = spans.segments_of(span);
      CHECK(result.spline.segment(first).start() == points[span]);
      CHECK(result.spline.segment(first + count - 1).end() == points[(span + 1) % 100]);
      for (std::size_t segment = first; segment < first + count; ++segment)
        CHECK(spans.span_of(segment) == span);
      split += count > 1 ? 1 : 0;
    }
    CHECK(split > 0);
    CHECK(split == result.report.split_spans);
    CHECK_THROWS_AS(std::ignore = spans.segments_of(100), InvalidArgument);
  }
}

TEST_CASE("the warning counts the spans that leave their chords by over 0.16 of them") {
  Random random(12);
  for (int round = 0; round < 200; ++round) {
    CAPTURE(round);
    const Points points = random.walk(round % 2 == 0 ? 12 : 50, 2.2);
    const InterpolateResult result = interpolate(points, {.noise = 0});
    int straying = 0;
    for (std::size_t span = 0; span + 1 < points.size(); ++span) {
      const Vector chord = points[span + 1] - points[span];
      const auto [first, count] = result.report.spans.segments_of(span);
      double height = 0;
      for (std::size_t k = 0; k < 2 * count; ++k) {
        const Vector ray =
            result.spline.segment(first + k / 2).point(k % 2 == 0 ? 0 : 0.5) - points[span];
        const double along = std::clamp(ray.dot(chord) / chord.squaredNorm(), 0.0, 1.0);
        height = std::max(height, (ray - along * chord).norm());
      }
      straying += height > 0.16 * chord.norm() ? 1 : 0;
    }
    REQUIRE(result.warnings.size() == (straying > 0 ? 1 : 0));
    if (straying > 0)
      CHECK(result.warnings[0].message.find(" on " + std::to_string(straying) + " span") !=
            std::string::npos);
  }
}

TEST_CASE("a curve that strays from its chords gets a warning") {
  Random random(14);
  const auto warnings =
      interpolate(Points{{0, 0}, {30, 0}, {30, 10}, {0, 10}}, {.closed = true}).warnings;
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].kind == WarningKind::strays_from_chord);
  CHECK(interpolate(lobed_points(300, random), {.closed = true}).warnings.empty());
}

}  // namespace
}  // namespace phspline::test
