#include <cstdlib>

#include "cam/toolpath/carving_judge.hpp"
#include "support/region_cases.hpp"

namespace phspline::test {
namespace {

Carving carved(const std::vector<Contour>& paths, const ToolpathOptions& options,
               MoveStyle style = MoveStyle::arcs) {
  const ToolpathResult result = make_toolpath(paths, options);
  // The rest of the tolerance is for the rounding of z, and the judge's own chords.
  Carving carving = carving_of(
      program_of(result, {.moves = style, .tolerance = 0.8 * options.tolerance}), options);
  check_carving(carving, paths, options, 150);
  return carving;
}

TEST_CASE("a V-carved circle is one plunge, and a ring one circle") {
  const Contour disc = Contour::circle({3, 4}, 5);
  const Carving plunge = carved({disc}, v_bit(60));
  CHECK(plunge.sweeps.size() == 1);
  CHECK(std::abs(plunge.deepest - 5 * std::sqrt(3)) < 1e-4);
  const Carving ring = carved({disc, Contour::circle({3, 4}, 3)}, v_bit());
  CHECK(std::abs(ring.length - 8 * pi) < 0.005);
  CHECK(ring.moves == 7);  // Four rapids, the plunge, and two half circles.
}

TEST_CASE("a V-carving cuts no branch more often than it must") {
  // Two of the four spurs are the ends of the walk.
  CHECK(std::abs(carved({rectangle({0, 0}, {20, 4})}, v_bit()).length - 16 - 12 * std::sqrt(2)) <
        1e-3);
  // Of the three ways between the two junctions of a theta, none is taken twice.
  const std::vector<Contour> theta =
      offset(std::array{Contour::circle({0, 0}, 10), Contour({Segment::line({-10, 0}, {10, 0})})},
             0.5, {.ends = Ends::round, .band = true})
          .contours;
  CHECK(std::abs(carved(theta, v_bit()).length - 20 * pi - 20) < 0.5);
}

TEST_CASE("a V-bit stays down in a shape, with or without a floor") {
  const Contour slot =
      offset(Contour({Segment::line({0, 0}, {20, 0})}), 2, {.ends = Ends::round}).contours.front();
  const Contour disc = Contour::circle({0, 0}, 9);
  const std::vector<std::vector<Contour>> shapes{
      {slot},
      {rectangle({0, 0}, {20, 4})},
      {rectangle({0, 0}, {10, 10})},
      {Contour::polyline(circle(6, 8), true)},
      {disc, Contour::circle({0, 0}, 2)},
      {disc, Contour::circle({5, 0}, 4)},
      {disc, rectangle({-3, -1}, {-2, 1}), rectangle({2, -1}, {3, 1})},
      combine({{slot}}, {{disc}}, BooleanOp::unite).contours};
  for (std::size_t i = 0; i < 4 * shapes.size(); ++i) {
    CAPTURE(i);
    ToolpathOptions options = v_bit();
    if (i % 4 > 0) options.depth = 2;  // The slots are just as wide as the cone is there.
    if (i % 4 > 1) options.pass_depth = 0.7;
    if (i % 4 > 2) options.stepover = 0.8;
    CHECK(carved(shapes[i / 4], options).entries == 1);
  }
}

TEST_CASE("a floor that is not cleared gets a warning") {
  ToolpathOptions options = v_bit();
  options.tool_diameter = 4;
  const ToolpathResult result = make_toolpath(rectangle({0, 0}, {10, 10}), options);
  REQUIRE(result.warnings.size() == 1);
  CHECK(result.warnings[0].message.find("2 mm, which leaves a flat floor at (5, 5)") !=
        std::string::npos);
  options.stepover = 1;
  CHECK(make_toolpath(rectangle({0, 0}, {10, 10}), options).warnings.empty());
  options.stepover = 5;
  CHECK_THROWS_AS(check(options), InvalidArgument);
  CHECK_THROWS_AS(check(v_bit(0)), InvalidArgument);
  CHECK_THROWS_AS(check(v_bit(180)), InvalidArgument);
}

TEST_CASE("seeded regions are V-carved within the tolerance") {
  const char* wanted = std::getenv("PHSPLINE_CARVINGS");
  for (int seed = 0; seed < (wanted != nullptr ? std::atoi(wanted) : 27); ++seed) {
    CAPTURE(seed);
    const RegionCase made = region_case(static_cast<unsigned>(seed));
    std::vector<Contour> paths = made.first.paths;
    paths.insert(paths.end(), made.second.paths.begin(), made.second.paths.end());
    std::erase_if(paths, [](const Contour& path) { return !path.is_closed(); });
    Box box;
    for (const Contour& path : paths) box.extend(path.bounding_box());
    if (box.empty() || box.size().maxCoeff() > 100) continue;
    Random random(static_cast<unsigned>(seed));
    ToolpathOptions options = v_bit(30 * random.integer(1, 4));
    const double radius = 0.25 * random.integer(1, 4);
    const double depth = radius / std::tan(0.5 * options.tool_angle);
    if (seed % 4 > 1) options.depth = depth;
    if (seed % 4 > 2) options.stepover = random.uniform(0.5, 1.5) * radius;
    if (seed % 5 == 0) options.pass_depth = 0.6 * depth;
    options.plunge_feed = random.uniform(50, 400);
    carved(paths, options, seed % 7 == 0 ? MoveStyle::lines : MoveStyle::arcs);
  }
}

}  // namespace
}  // namespace phspline::test
