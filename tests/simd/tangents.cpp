#include "support/checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("smooth tangents are those of the C2 spline, on short loops and across the seam") {
  Random random(7);
  for (const int count : {3, 5, 31, 32, 57, 300}) {
    Points points;
    for (int i = 0; i < count; ++i)
      points.push_back(flower_at(2 * pi * (i + random.uniform(0, 0.9)) / count).point);
    const InterpolateResult result = interpolate(points, {.closed = true, .corner_angle = pi});
    const std::vector<Bezier> reference = closed_c2_spline(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      CHECK(gap(result.spline.frame_at(result.arc_length_of(i)).tangent,
                reference[i].derivative(0).normalized()) < 1e-12);
    }
  }
}

TEST_CASE("smooth tangents do not depend on where the windows begin") {
  Random random(8);
  Points points = random.walk(2600, 1);
  const InterpolateResult whole = interpolate(points);
  for (const std::size_t dropped : {1, 333, 1024, 2450}) {
    const InterpolateResult rest = interpolate(std::span(points).subspan(dropped));
    double worst = 0;
    for (std::size_t i = dropped + 60; i < points.size(); ++i) {
      worst = std::max(worst, gap(whole.spline.frame_at(whole.arc_length_of(i)).tangent,
                                  rest.spline.frame_at(rest.arc_length_of(i - dropped)).tangent));
    }
    CHECK(worst < 1e-10);
  }
}

TEST_CASE("with local tangents a moved point changes only eight spans") {
  Points points = flower(300);
  const InterpolateResult before = interpolate(points, {.tangents = Tangents::local});
  points[150] += Vector(0.3, 0.2);
  const InterpolateResult after = interpolate(points, {.tangents = Tangents::local});
  for (std::size_t span = 0; span < 299; ++span) {
    const bool same = before.spline.segment(before.report.spans.segments_of(span).first) ==
                      after.spline.segment(after.report.spans.segments_of(span).first);
    CHECK(same == (span < 146 || span >= 154));
  }
}

}  // namespace
}  // namespace phspline::test
