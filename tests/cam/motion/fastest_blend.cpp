#include <cstdlib>

#include "support/checks.hpp"
#include "support/long_run.hpp"

namespace phspline::test {
namespace {

/// Lines, with turns between them that are corners, arcs in several pieces, or facets.
Contour seeded_program(Random& random) {
  std::vector<Segment> segments;
  Point here = Point::Zero();
  double direction = 0;
  const auto go = [&](double chord, double turn) {
    const Point end =
        (1e3 * (here + chord * heading(direction + 0.5 * turn))).array().round() / 1e3;
    segments.push_back(turn == 0 ? Segment::line(here, end) : Segment::arc(here, end, turn));
    here = end;
    direction += turn;
  };
  for (int bends = random.integer(2, 3); bends > 0; --bends) {
    go(random.uniform(2, 25), 0);
    const int pieces = random.integer(1, 7);
    const double turn = random.uniform(-2.5, 2.5) / pieces;
    const double chord = random.uniform(0.3, 3);
    const bool are_arcs = random.integer(0, 1) == 0;
    for (int i = 0; i < pieces; ++i) {
      if (!are_arcs) direction += turn;
      go(chord, are_arcs ? turn : 0);
    }
  }
  return Contour(segments);
}

TEST_CASE("a larger allowance for blending is never slower") {
  const char* const wanted = std::getenv("PHSPLINE_MOTIONS");
  for (int seed = 0; seed < (wanted != nullptr ? std::atoi(wanted) / 10 : rounds_of(2, 8));
       ++seed) {
    CAPTURE(seed);
    Random random(static_cast<unsigned>(seed));
    const Contour path = seeded_program(random);
    MotionOptions options{.speed = random.uniform(30, 200),
                          .acceleration = random.uniform(500, 3000)};
    options.resolution = 0.001;
    options.blend_degree = seed % 4 < 2 ? 5 : 3;
    if (seed % 2 == 0) options.axis_jerk = Vector::Constant(random.uniform(1e4, 5e4));
    double fastest = 1e9;
    for (double blend = random.uniform(0.005, 0.02); blend < 5; blend *= random.uniform(1.5, 5)) {
      CAPTURE(blend);
      options.blend = blend;
      const MotionPlan plan(path, options);
      CHECK(plan.blend_used() <= blend);
      CHECK(plan.duration() <= 1.02 * fastest);
      fastest = std::min(fastest, plan.duration());
    }
    const double shared = MotionPlan(path, options).duration();
    options.threads = Threads::none;
    CHECK(MotionPlan(path, options).duration() == shared);
  }
}

TEST_CASE("a corner between long lines uses all of a round allowance") {
  const Contour corner = Contour::polyline(Points{{-90, 0}, {0, 0}, {0, 90}});
  MotionOptions options{.speed = 200, .acceleration = 500, .blend_degree = 5};
  for (const double blend : {0.007, 0.01, 0.03, 0.15, 0.3, 1.0, 2.0}) {
    options.blend = blend;
    const MotionPlan plan(corner, options);
    CHECK(plan.blend_used() == blend);
    CHECK(plan.path() == blend_corners_quintic(corner, blend));
  }
  options.blend = 0.4;
  CHECK(MotionPlan(corner, options).blend_used() == 0.3);
  options.start_speed = 200;
  options.acceleration = 50;
  CHECK_THROWS_AS(MotionPlan(corner, options), InvalidArgument);
}

}  // namespace
}  // namespace phspline::test
