#include "fitting/interpolate/window_builder.hpp"

#include "fitting/interpolate/lobed_shape.hpp"
#include "fitting/interpolate/plain_builder.hpp"
#include "support/checks.hpp"
#include "support/measured.hpp"
#include "support/polygons.hpp"

namespace phspline::test {
namespace {

/// Smooth, noisy, rounded, rough, or with corners and straight runs. Some fill several windows.
Points points_for_both_builders(int round, Random& random) {
  const int count = round % 23 == 0 ? random.integer(1000, 2300) : random.integer(3, 150);
  switch (round % 5) {
    case 0: return lobed_points(count, random);
    case 1: return measured(lobed_points(count, random), {.noise = 0.05}, random).points;
    case 2: return rounded_to(lobed_points(count, random), random.integer(1, 3));
    case 3: return random.walk(count, random.uniform(0.01, pi));
    default: return samples_along(random_outline(random.integer(3, 7), random), count, 0.3, random);
  }
}

InterpolateOptions options_for_both_builders(int count, Random& random) {
  const auto one_in = [&](int cases) { return random.integer(1, cases) == 1; };
  InterpolateOptions options{.closed = one_in(2),
                             .tangents = one_in(3) ? Tangents::local : Tangents::smooth};
  if (one_in(4)) options.start_tangent = random.point(1);
  if (one_in(4)) options.end_tangent = random.point(1);
  if (one_in(4)) options.corners = {static_cast<std::size_t>(random.integer(0, count - 1))};
  if (one_in(2)) options.corner_angle = one_in(2) ? pi : 1;
  if (one_in(4)) options.choose = Choose::energy;
  if (one_in(6)) options.noise = 0.01;
  return options;
}

/// On a span that is straight to within rounding, the control points may lie anywhere along it. So
/// this compares places at equal arc lengths, three in each segment.
double gap_by_arc_length(const Spline& first, const Spline& second) {
  const std::span<const double> knots = first.knot_arc_lengths();
  double most = 0;
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    for (const double part : {0.0, 0.3, 0.7}) {
      const double s = std::lerp(knots[i], knots[i + 1], part);
      most = std::max(most, (first.point_at(s) - second.point_at(s)).stableNorm());
    }
  }
  return most;
}

TEST_CASE("the kernels give the plain builder's curve, report and warnings") {
  Random random(12);
  std::array<std::size_t, 7> spans_by_segments{};
  for (int round = 0; round < 500; ++round) {
    CAPTURE(round);
    Points points = points_for_both_builders(round, random);
    if (round % 7 == 0) points.insert(points.begin() + 2, Point(points[2]));
    if (round % 11 == 0)
      points = mapped(points, Similarity::scaling(std::pow(10, random.integer(-200, 200))));
    const InterpolateOptions options =
        options_for_both_builders(static_cast<int>(points.size()), random);
    const detail::PointAnalysis polyline = detail::analyse_for_interpolation(points, options);
    const std::vector<detail::Stretch> stretches = detail::find_stretches(polyline, options);
    const InterpolateResult plain = detail::PlainBuilder(polyline, options).build(stretches);
    const InterpolateResult fast = detail::build_by_windows(polyline, options, stretches);

    CHECK(fault_of(plain, points) == "");
    CHECK(fault_of(fast, points) == "");
    CHECK(gap_by_arc_length(fast.spline, plain.spline) < 1e-13 * plain.spline.length());
    CHECK(relative_error(fast.spline.length(), plain.spline.length()) < 1e-13);
    CHECK(corners_of(fast.spline) == corners_of(plain.spline));
    CHECK(fast.report.split_spans == plain.report.split_spans);
    for (std::size_t span = 0; span < plain.report.spans.span_count(); ++span) {
      CHECK(fast.report.spans.segments_of(span) == plain.report.spans.segments_of(span));
      ++spans_by_segments.at(plain.report.spans.segments_of(span).count);
    }
    REQUIRE(fast.warnings.size() == plain.warnings.size());
    // Up to the place, which rounding chooses where two spans stray alike.
    const auto claim = [](const Warning& warning) {
      return warning.message.substr(0, warning.message.find(" after"));
    };
    for (std::size_t i = 0; i < plain.warnings.size(); ++i)
      CHECK(claim(fast.warnings[i]) == claim(plain.warnings[i]));
  }
  // Repeats, single cubics, biarcs, and the spans that the kernels hand back.
  for (std::size_t segments = 0; segments < 4; ++segments)
    CHECK(spans_by_segments.at(segments) > 20);
}

}  // namespace
}  // namespace phspline::test
