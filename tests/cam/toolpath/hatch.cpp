#include <cstdlib>

#include "support/checks.hpp"
#include "support/stock.hpp"

namespace phspline::test {
namespace {

TEST_CASE("hatch lines keep their spacing and angle, and end exactly on the outlines") {
  const std::vector ring{Contour::circle({3, 4}, 20), Contour::circle({3, 4}, 8)};
  for (const double angle : {0.0, 30 * degree, 90 * degree, -135 * degree}) {
    const ToolpathResult result = make_toolpath(ring, {.operation = Operation::hatch,
                                                       .feed = 600,
                                                       .head = {.laser_power = 1},
                                                       .hatch_spacing = 0.5,
                                                       .hatch_angle = angle});
    const std::vector<Move> lines = moves_of(result, MoveKind::cut);
    CHECK(lines.size() == 80 + 32);
    double expected = 0;
    for (int i = 0; i < 80; ++i) {
      const double y = 0.5 * i - 19.75;
      expected += 2 * (std::sqrt(400 - y * y) - std::sqrt(std::max(64 - y * y, 0.0)));
    }
    CHECK(result.report.cutting_length == doctest::Approx(expected).epsilon(1e-10));
    // Going to and fro, the way between lines is mostly along the outlines.
    CHECK(result.report.rapid_length < 0.15 * expected);
    for (const Move& line : lines) {
      for (const Point& end : {line.path->point_at(0), line.end}) {
        CHECK(std::abs(std::abs(gap(end, {3, 4}) - 14) - 6) < 1e-9);
        CHECK(std::abs(std::remainder((end - Point(3, 4)).dot(heading(angle + pi / 2)) - 0.25,
                                      0.5)) < 1e-9);
      }
    }
  }
}

TEST_CASE("a hatch passes through vertices and along edges, and a tool stays inside") {
  // The lines are at y = 0.5, 1.5 and so on.
  const std::vector shape{Contour::polyline(
      Points{{0, 0}, {10, 0}, {10, 2.5}, {6, 2.5}, {6, 6}, {3, 3.5}, {0, 6}}, true)};
  ToolpathOptions options{
      .operation = Operation::hatch, .depth = 1, .feed = 600, .hatch_spacing = 1};
  double length = 0;
  for (const Move& move : moves_of(make_toolpath(shape, options), MoveKind::cut))
    length += move.path->length();
  CHECK(length == doctest::Approx(30 + 6 + 3.6 + 1.2));
  options.tool_diameter = 1;
  options.hatch_angle = 0.4;
  CHECK(machined(shape, options).faults().find("gouge") == std::string::npos);
}

TEST_CASE("a milled hatch of a convex shape is one zigzag, at any angle and over all its levels") {
  for (const Contour& shape : {rectangle({-5, -30}, {5, 30}), Contour::circle({0, 0}, 9),
                               Contour::polyline(circle(3, 12), true)}) {
    for (const double angle : {0.0, 0.3, pi / 2, 2.0, pi}) {
      ToolpathOptions options = small_tool(Operation::hatch);
      options.hatch_spacing = 0.5;
      options.hatch_angle = angle;
      options.passes = 3;
      options.ramp_angle = 3 * degree;
      const ToolpathResult result = make_toolpath(shape, options);
      CHECK(Stock(program_of(result), std::vector{shape}, intent_of(options)).entries() == 1);
      for (const Warning& warning : result.warnings) CHECK(warning.kind != WarningKind::no_room);
    }
  }
}

TEST_CASE("a zigzag round holes cuts every line, stays in the region, and seldom rises") {
  const char* const wanted = std::getenv("PHSPLINE_TOOLPATHS");
  std::size_t lines = 0;
  std::size_t entries = 0;
  for (int seed = 0; seed < (wanted != nullptr ? std::atoi(wanted) : 20); ++seed) {
    CAPTURE(seed);
    Random random(static_cast<unsigned>(seed));
    Points star = circle(random.integer(5, 12), 1);
    for (Point& point : star) point *= random.uniform(12, 30);
    std::vector<Contour> part{seed % 2 == 0 ? Contour::polyline(star, true)
                                            : Contour(interpolate(star, {.closed = true}).spline)};
    for (int holes = random.integer(1, 4); holes > 0; --holes) {
      const Point centre = random.point(12);
      const Vector half(random.uniform(1, 4), random.uniform(1, 4));
      part.push_back(holes % 2 == 0 ? Contour::circle(centre, half.x())
                                    : rectangle(centre - half, centre + half));
    }
    ToolpathOptions options{Operation::hatch, random.uniform(1.5, 3), 2, 600};
    options.hatch_spacing = random.uniform(0.2, 0.9) * options.tool_diameter;
    options.hatch_angle = seed % 3 == 0 ? 0 : random.uniform(0, pi);
    options.passes = 1 + seed % 2;
    if (seed % 5 == 0) options.ramp_angle = 10 * degree;
    const ToolpathResult milled = make_toolpath(part, options);
    const std::string program = program_of(milled);
    const Stock stock(program, part, intent_of(options));
    // A hatch leaves stock along the walls, but has no other fault.
    CHECK(std::count(stock.faults().begin(), stock.faults().end(), ';') ==
          (stock.faults().find("stock is left") == std::string::npos ? 0 : 1));
    // Beyond the reach of that, it leaves none.
    Intent inner = intent_of(options);
    inner.may_gouge = [](const Point&) { return true; };
    CHECK(Stock(program,
                offset(part, -0.5 * options.tool_diameter - *options.hatch_spacing).contours, inner)
              .faults() == "");

    const auto length_of_lines = [](const ToolpathResult& result) {
      double length = 0;
      for (const Move& move : moves_of(result, MoveKind::cut)) length += move.path->length();
      return length;
    };
    options.head.laser_power = 1;
    const ToolpathResult burnt = make_toolpath(part, options);
    CHECK(length_of_lines(milled) == doctest::Approx(length_of_lines(burnt)));
    lines += moves_of(burnt, MoveKind::cut).size() / *options.passes;
    entries += static_cast<std::size_t>(stock.entries());
  }
  CAPTURE(lines);
  CHECK(8 * entries < lines);
}

TEST_CASE("what falls between the lines of a hatch is named") {
  // The lines are at y = 0.5, 1.5 and so on.
  const std::vector part{
      Contour::polyline(
          Points{{0, 0}, {10, 0}, {10, 4.8}, {60, 4.8}, {60, 5.2}, {10, 5.2}, {10, 10}, {0, 10}},
          true),
      rectangle({20, 1.7}, {30, 2.2})};
  const ToolpathResult result = make_toolpath(
      part,
      {.operation = Operation::hatch, .feed = 600, .head = {.laser_power = 1}, .hatch_spacing = 1});
  REQUIRE(result.report.uncut.size() == 2);
  CHECK(result.report.uncut[0].extent == doctest::Approx(50).epsilon(0.02));
  CHECK(result.warnings.at(1).message.ends_with("it is 10 by 0.5 mm"));
}

}  // namespace
}  // namespace phspline::test
