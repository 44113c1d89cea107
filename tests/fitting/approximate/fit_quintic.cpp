#include "fitting/approximate/fit_section.hpp"
#include "fitting/approximate/quintic_fit_checks.hpp"

namespace phspline::test {
namespace {

Points graph_of(const std::function<double(double)>& function, double from, double to, int count) {
  Points points;
  for (int i = 0; i <= count; ++i) {
    const double x = (from * (count - i) + to * i) / count;
    points.emplace_back(x, function(x));
  }
  return points;
}

TEST_CASE("the flower needs few quintics") {
  const Points points = flower(20'000);
  for (const auto& [tolerance, effort, continuity, most] :
       {std::tuple(0.01, Effort::fast, Continuity::g1, 32U),
        {0.001, Effort::fast, Continuity::g1, 46U},
        {0.01, Effort::best, Continuity::g1, 27U},
        {0.001, Effort::best, Continuity::g1, 40U},
        {0.01, Effort::best, Continuity::g2, 38U},
        {0.001, Effort::best, Continuity::g2, 60U}}) {
    const ContourFitResult result =
        fit_quintic(points, {.tolerance = tolerance, .closed = true, .effort = effort}, continuity);
    CHECK(result.contour.segment_count() <= most);
    CHECK(result.contour.corners().empty());
    for (const Segment& segment : result.contour.segments())
      CHECK(segment.kind() == SegmentKind::quintic);
    CHECK(relative_error(result.contour.max_curvature(), flower_peak_curvature()) < 0.25);
    check_quintic_fit(result, points, continuity);
  }
}

TEST_CASE("on varied shapes, quintics are half as many as cubics") {
  Random random(135);
  std::size_t cubics = 0;
  std::array<std::size_t, 4> quintics{};
  for (int round = 0; round < 8; ++round) {
    CAPTURE(round);
    const Contour shape = varied_shape(round, random);
    const Points points = samples_along(shape, 2000, 0.3, random);
    FitOptions options{.tolerance = random.uniform(0.003, 0.03),
                       .closed = shape.is_closed(),
                       .as = FitAs::polyline};
    cubics += fit(points, options).spline.segment_count();
    for (std::size_t kind = 0; kind < quintics.size(); ++kind) {
      options.effort = kind < 2 ? Effort::fast : Effort::best;
      const ContourFitResult result = fit_quintic(points, options, both_continuities.at(kind % 2));
      check_quintic_fit(result, points, both_continuities.at(kind % 2));
      quintics.at(kind) += result.contour.segment_count();
    }
  }
  CHECK(2 * quintics[0] < cubics);
  CHECK(2 * quintics[1] < 3 * quintics[0]);
  CHECK((quintics[2] < quintics[0] && quintics[3] < quintics[1]));
}

TEST_CASE("noise adds few quintics and no spikes, and wrecks no fit if it fills the tolerance") {
  Random random(131);
  // The noise is in tolerances. At the last tolerance it makes the polyline step backwards.
  for (const auto& [tolerance, noise, most_growth] :
       {std::tuple(0.01, 0.3, 1.5), {0.01, 0.55, 3.5}, {0.3, 0.3, 2.0}}) {
    const double noise_in_tolerances = noise;
    CAPTURE(noise_in_tolerances);
    double clean_count = 0;
    double noisy_count = 0;
    for (int round = 0; round < 8; ++round) {
      CAPTURE(round);
      const Continuity continuity = both_continuities.at(round / 2 % 2);
      const Contour shape = varied_smooth_shape(round, random);
      const Points clean = samples_along(shape, 3000, 0.3, random);
      const Points noisy = shaken(clean, noise * tolerance, random);
      const FitOptions options{.tolerance = tolerance,
                               .closed = shape.is_closed(),
                               .as = FitAs::polyline,
                               .corner_angle = pi};
      const ContourFitResult result = fit_quintic(noisy, options, continuity);
      check_quintic_fit(result, noisy, continuity);
      if (noise < 0.5) CHECK(result.contour.max_curvature() < 2 * shape.max_curvature());
      clean_count += fit_quintic(clean, options, continuity).contour.segment_count();
      noisy_count += result.contour.segment_count();
    }
    CHECK(noisy_count <= most_growth * clean_count);
  }
}

TEST_CASE("a G2 fit returns to a straight polyline from a knot beside it without a kink") {
  Random random(136);
  for (int round = 0; round < 60; ++round) {
    CAPTURE(round);
    const double tolerance = std::exp(random.uniform(-12, -5));
    // The polyline bends after a straight stretch, so that no step can reach its end.
    const detail::ArcLengthPolyline polyline({{0, 0}, {1, 0}, {2, 30 * tolerance}}, false);
    detail::FitSection section{{.point = {0, random.uniform(0.3, 0.65) * tolerance}},
                               {.s = polyline.length(), .point = polyline.vertex(2)}};
    section.to.has_free_tangent = true;
    const std::vector<detail::SectionFit> fits =
        detail::fit_sections({polyline, tolerance, 1e-15, detail::SegmentFamily::g2_quintics},
                             std::span(&section, 1), {});
    // A kink within the tolerance has a curvature of about its inverse.
    CHECK(Contour(fits.at(0).segments).max_curvature() * tolerance < 0.01);
  }
}

TEST_CASE("samples that need a knot each are followed by quintics too") {
  const Points points = flower(100);
  for (const Continuity continuity : both_continuities) {
    const Contour curve =
        fit_quintic(points, {.tolerance = 1e-7, .closed = true}, continuity).contour;
    CHECK((curve.is_closed() && curve.corners().empty()));
    CHECK(curve.segment_count() == points.size());
    const CurveIndex index(curve);
    for (const Point& point : points) CHECK(std::abs(index.nearest(point).signed_distance) <= 1e-7);
    if (continuity == Continuity::g2) CHECK(largest_curvature_jump(curve) < 1e-10);
  }
}

TEST_CASE("points of one PH quintic are fitted by one") {
  // A symmetric S, an arch, and a curve with two inflections.
  using Root = std::complex<double>;
  for (const PhQuintic& quintic : {PhQuintic({0, 0}, Root(3, -1), Root(3, 1.5), Root(3, -1)),
                                   PhQuintic({0, 0}, Root(3, 1), Root(2.5, 0), Root(3, -2)),
                                   PhQuintic({0, 0}, Root(3, 0.4), Root(2.5, 0), Root(3, 0.1))}) {
    Points points;
    for (int i = 0; i <= 2000; ++i) points.push_back(quintic.point(i / 2000.0));
    for (const Continuity continuity : both_continuities) {
      const ContourFitResult result = fit_quintic(points, {.tolerance = 1e-4}, continuity);
      CHECK(result.contour.segment_count() == 1);
      CHECK(relative_error(result.contour.length(), quintic.length()) < 1e-5);
      check_quintic_fit(result, points, continuity);
    }
  }
}

TEST_CASE("an inflection may lie at a joint between quintics") {
  const Points points = graph_of([](double x) { return 2 * std::sin(x); }, -6, 6, 3000);
  for (const Continuity continuity : both_continuities) {
    const ContourFitResult result =
        fit_quintic(points, {.tolerance = 1e-3, .pinned = {1500}}, continuity);
    CHECK(result.contour.segment_count() <= 14);
    CHECK(result.contour.corners().empty());
    const Points knots = trace(result.contour, 1);
    const auto pin = std::find(knots.begin(), knots.end(), points[1500]);
    REQUIRE(pin != knots.end());
    if (continuity == Continuity::g2)
      CHECK(std::abs(result.contour.segment(pin - knots.begin()).curvature(0)) < 1e-6);
    check_quintic_fit(result, points, continuity);
  }
}

TEST_CASE("quintics go round near-cusps and tiny loops") {
  for (const double miss : {0.3, 0.03, 1e-3, 1e-5, -1e-3, -0.03, -0.3}) {
    CAPTURE(miss);
    Points points;
    for (int i = -400; i <= 400; ++i) {
      const double t = i / 400.0;
      points.emplace_back(t * t * t + miss * t, t * t);
    }
    for (const Continuity continuity : both_continuities) {
      for (const Effort effort : {Effort::fast, Effort::best}) {
        const ContourFitResult result = fit_quintic(
            points,
            {.tolerance = 1e-4, .as = FitAs::polyline, .effort = effort, .corner_angle = pi},
            continuity);
        CHECK(result.contour.corners().empty());
        CHECK(result.contour.segment_count() < 50);
        check_quintic_fit(result, points, continuity);
      }
    }
  }
}

TEST_CASE("quintics keep pins, corners and end tangents") {
  Points points = flower(4000);
  points.resize(3000);
  for (const Continuity continuity : both_continuities) {
    const ContourFitResult result = fit_quintic(points,
                                                {.tolerance = 0.01,
                                                 .as = FitAs::polyline,
                                                 .effort = Effort::best,
                                                 .start_tangent = Vector(0, 1),
                                                 .pinned = {700, 701},
                                                 .corners = {1900}},
                                                continuity);
    const Contour& curve = result.contour;
    CHECK(gap(curve.frame_at(0).tangent, {0, 1}) < 1e-15);
    CHECK(curve.point_at(curve.length()) == points.back());
    REQUIRE(curve.corners().size() == 1);
    CHECK(curve.segment(curve.corners()[0]).start() == points[1900]);
    const Points knots = trace(curve, 1);
    for (const int pin : {700, 701})
      CHECK(std::count(knots.begin(), knots.end(), points[pin]) == 1);
    check_quintic_fit(result, points, continuity);
  }
}

TEST_CASE("among quintics, straight edges are lines") {
  Points slot;
  for (const double side : {1, -1}) {
    for (int i = 0; i <= 90; ++i)
      slot.emplace_back(side * (Point(40, 0) + 5 * heading((2 * i - 90) * degree)));
  }
  slot = mapped(slot, Similarity::rotation(0.4));
  const Points bent{{0, 0}, {50, 0}, {100, 5}};
  for (const Continuity continuity : both_continuities) {
    const ContourFitResult result =
        fit_quintic(slot, {.tolerance = 0.01, .closed = true, .as = FitAs::polyline}, continuity);
    double straight = 0;
    for (const Segment& segment : result.contour.segments())
      straight += segment.kind() == SegmentKind::line ? segment.length() : 0;
    CHECK(straight > 159.5);
    CHECK(result.contour.segment_count() <= (continuity == Continuity::g1 ? 6 : 10));
    CHECK(result.contour.corners().empty());
    check_quintic_fit(result, slot, continuity);

    const ContourFitResult blended =
        fit_quintic(bent, {.tolerance = 0.01, .as = FitAs::polyline}, continuity);
    REQUIRE(blended.contour.segment_count() == 3);
    CHECK((blended.contour.segment(0).is_straight() && blended.contour.segment(2).is_straight()));
    // The widest circular fillet within the tolerance has the curvature turn² / (8 tolerance).
    CHECK(blended.contour.max_curvature() < (continuity == Continuity::g1 ? 1.5 : 2) * 0.01 / 0.08);
    check_quintic_fit(blended, bent, continuity);
  }
}

TEST_CASE("quintics follow any polyline within the tolerance, in order") {
  const char* const asked = std::getenv("PHSPLINE_FITS");
  const int rounds = asked != nullptr ? std::atoi(asked) : 160;
  Random random(132);
  for (int round = 0; round < rounds; ++round) {
    CAPTURE(round);
    Points points = random.walk(random.integer(2, 40), std::exp(random.uniform(-4, 1.2)));
    if (round % 5 == 0) {
      for (Point& point : points) point = (4 * point).array().round() / 4;
      points.emplace_back(points.back() + Vector(0.125, 0));
    }
    if (round % 7 == 0) points = mapped(points, Similarity::translation({5e5, 4e6}));
    const Continuity continuity = both_continuities.at(round % 2);
    const FitOptions options{.tolerance = std::exp(random.uniform(-7, 1.5)),
                             .as = FitAs::polyline,
                             .effort = round % 8 < 2 ? Effort::best : Effort::fast,
                             .corner_angle = round % 3 == 0 ? pi : 0.4};
    const ContourFitResult result = fit_quintic(points, options, continuity);
    check_quintic_fit(result, points, continuity);
    if (round % 3 == 0 && !result.contour.is_closed()) CHECK(result.contour.corners().empty());

    const Contour through =
        fit_quintic(points, {.tolerance = options.tolerance, .closed = round % 4 < 2}, continuity)
            .contour;
    const CurveIndex index(through);
    for (const Point& point : points)
      CHECK(std::abs(index.nearest(point).signed_distance) <= *options.tolerance);
    if (continuity == Continuity::g2) CHECK(largest_curvature_jump(through) < 1e-10);
  }
}

TEST_CASE("a G2 fit gets along straight stretches at a tolerance near the rounding") {
  // With so coarse a resolution, the edges need not be cut out as lines.
  const Points points{{0, -2}, {-5, 0}, {-6, 0}, {-7, 2}, {-4, 4},
                      {-3, 4}, {-2, 5}, {0, 6},  {1, 8}};
  for (const double tolerance : {1e-6, 1e-9, 2e-12}) {
    const ContourFitResult result = fit_quintic(
        points,
        {.tolerance = tolerance, .as = FitAs::polyline, .corner_angle = pi, .resolution = 1},
        Continuity::g2);
    CHECK(result.contour.segment_count() < 200);
    check_quintic_fit(result, points, Continuity::g2);
  }
}

TEST_CASE("the curvature is continuous at a corner whose tangents happen to agree") {
  const ContourFitResult result = fit_quintic(
      Points{{-5, 2}, {-4, 1}},
      {.tolerance = 0.2, .closed = true, .as = FitAs::polyline, .start_tangent = Vector(-1, 1)},
      Continuity::g2);
  CHECK(largest_curvature_jump(result.contour) < 1e-10);
}

TEST_CASE("a fit with quintics does not depend on the scale or on threads") {
  Random random(137);
  for (int round = 0; round < 4; ++round) {
    CAPTURE(round);
    const Points points = samples_along(varied_smooth_shape(round, random), 3000, 0.3, random);
    const Continuity continuity = both_continuities.at(round / 2);
    const Contour plain = fit_quintic(points, {.tolerance = 0.01}, continuity).contour;
    for (const double scale : {0x1p-60, 0x1p60}) {
      const Contour scaled = fit_quintic(mapped(points, Similarity::scaling(scale)),
                                         {.tolerance = 0.01 * scale}, continuity)
                                 .contour;
      CHECK(scaled.segment_count() == plain.segment_count());
      CHECK(relative_error(scaled.length(), scale * plain.length()) < 1e-12);
    }
    FitOptions options{.tolerance = 0.01, .effort = Effort::best, .pinned = {1000, 2000}};
    const Contour shared = fit_quintic(points, options, continuity).contour;
    options.threads = Threads::none;
    CHECK(fit_quintic(points, options, continuity).contour == shared);
  }
}

}  // namespace
}  // namespace phspline::test
