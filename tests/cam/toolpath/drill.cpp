#include "support/checks.hpp"
#include "support/stock.hpp"

namespace phspline::test {
namespace {

TEST_CASE("a hole wider than the tool is bored on helices, and leaves no core") {
  for (const double radius : {1.5, 1.6, 2.8, 3.0, 9.0}) {
    const std::vector hole{Contour::circle({7, 8}, radius)};
    ToolpathOptions options = small_tool(Operation::drill);
    options.pass_depth = 0.5;
    const ToolpathResult result = make_toolpath(hole, options);
    CHECK(Stock(program_of(result), hole, intent_of(options)).faults() == "");
    const std::vector<Move>& moves = result.toolpath.moves;
    for (std::size_t i = 1; i < moves.size() && radius > 1.5; ++i) {
      if (moves[i].kind == MoveKind::plunge) CHECK(moves[i].z == 0);
      if (moves[i].path) CHECK(moves[i - 1].z - moves[i].z <= 0.5);
    }
    if (radius > 1.5) {
      CHECK(moves_of(result, MoveKind::cut).back().path->signed_area() ==
            doctest::Approx(pi * (radius - 1.5) * (radius - 1.5)));
    }
  }
}

TEST_CASE("circles are known however they are drawn, and the rest is reported") {
  const auto at = [](const Points& points, const Point& centre) {
    return mapped(points, Similarity::translation(centre));
  };
  Points rounded = at(circle(24, 1.5), {10.003, 0});
  for (Point& point : rounded) point = (100 * point).array().round() / 100;
  const std::vector<Contour> drawing{
      Contour::circle({0, 0}, 1.5),
      Contour::circle({0, 0}, 1.5).reversed(),
      Contour::polyline(rounded, true),
      interpolate(at(circle(9, 1.5), {20, 0}), {.closed = true}).spline,
      Contour::polyline(Points{{19, 0}, {21, 0}}),  // A centre mark.
      Contour::circle({30, 0}, 1),
      rectangle({38, -2}, {42, 2}),
      Contour::circle({20, 0}, 40)};
  ToolpathOptions options = small_tool(Operation::drill);
  const ToolpathResult result = make_toolpath(drawing, options);
  const std::vector<Move> plunges = moves_of(result, MoveKind::plunge);
  REQUIRE(plunges.size() == 3);
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(gap(plunges[i].end, {10.0 * static_cast<double>(i), 0}) < 0.006);
    CHECK(plunges[i].z == -2);
  }
  REQUIRE(result.warnings.size() == 3);
  CHECK(result.warnings[0].message.ends_with("has other paths in it, and is not drilled"));
  CHECK(result.warnings[1].message.ends_with("left out 2 other paths"));
  CHECK(result.warnings[2].kind == WarningKind::unreachable);
  options.tool_diameter = 0;
  CHECK(moves_of(make_toolpath(drawing, options), MoveKind::plunge).size() == 4);
}

TEST_CASE("points are drilled once each, and tell a hole from the outline of a round part") {
  ToolpathOptions options = small_tool(Operation::drill);
  options.drill_points = {{0, 0}, {0, 0.001}, {20, 0}, {30, 0}, {70, 0}, {60, 10}};
  const std::vector circles{Contour::circle({20, 0}, 1.5), Contour::circle({30, 0}, 1),
                            Contour::circle({60, 0}, 15)};
  const ToolpathResult result = make_toolpath(circles, options);
  Points holes;
  for (const Move& move : moves_of(result, MoveKind::plunge)) holes.push_back(move.end);
  CHECK(holes == Points{{0, 0}, {20, 0}, {60, 10}, {70, 0}});
  CHECK(moves_of(result, MoveKind::entry).empty());
  REQUIRE(result.warnings.size() == 2);
  CHECK(result.warnings[0].message.ends_with("has points in it, and is not drilled"));
  CHECK(result.warnings[1].position == Point(30, 0));
  options.origin = Origin::centre;
  CHECK(make_toolpath(std::vector<Contour>(), options).toolpath.moves.at(0).end == Point(-5, -5));
  options.operation = Operation::engrave;
  CHECK_THROWS_AS(check(options), InvalidArgument);
}

}  // namespace
}  // namespace phspline::test
