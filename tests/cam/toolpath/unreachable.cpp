#include "support/checks.hpp"
#include "support/stock.hpp"

namespace phspline::test {
namespace {

TEST_CASE("a shallow notch is warned of, and open paths count for the origin") {
  ToolpathOptions options = small_tool();
  const Contour notched = Contour::polyline(
      Points{{0, 0}, {5, 0}, {5, 0.5}, {6.5, 0.5}, {6.5, 0}, {12, 0}, {12, 9}, {0, 9}}, true);
  CHECK(make_toolpath(notched, options).warnings.at(0).kind == WarningKind::unreachable);
  options.closed_only = true;
  options.origin = Origin::lower_left;
  CHECK(make_toolpath(std::vector{notched, Contour({Segment::line({-7, 0}, {-7, 1})})}, options)
            .report.shift == Vector(7, 0));
}

TEST_CASE("a slot is named with its true extent, at any angle and however near another wall") {
  Random random(3);
  for (int round = 0; round < 20; ++round) {
    const double length = random.integer(5, 55);
    const double y = random.uniform(0.5, 9);
    const Similarity turn = Similarity::rotation(round == 0 ? 0 : random.uniform(0, 2 * pi));
    const std::vector part{Contour::polyline(Points{{0, 0},
                                                    {60, 0},
                                                    {60, 30},
                                                    {0, 30},
                                                    {0, y + 1},
                                                    {length, y + 1},
                                                    {length, y},
                                                    {0, y}},
                                             true)
                               .transformed(turn),
                           rectangle({2, 20}, {2 + 0.5 * length, 20.5}).transformed(turn)};
    const ToolpathResult result = make_toolpath(part, small_tool());
    REQUIRE(result.warnings.size() == 2);
    CHECK(result.report.uncut.at(0).extent == doctest::Approx(length).epsilon(0.01));
    const std::string& slot = result.warnings[0].message;
    // The tool dips into the mouth by 1.5 − √2.
    CHECK(std::stod(slot.substr(slot.find("stays ") + 6)) ==
          doctest::Approx(length - 0.09).epsilon(0.01));
    CHECK(result.warnings[1].message.ends_with(" by 0.5 mm"));
    CHECK(result.report.uncut.at(1).extent == doctest::Approx(0.5 * length));
  }
}

TEST_CASE("every hole that is not cut is named, the largest first, and specks are counted") {
  std::vector part{rectangle({0, 0}, {200, 20})};
  for (int i = 0; i < 40; ++i) {
    part.push_back(Contour::circle({4.0 * i + 5, 5}, 0.03));
    part.push_back(Contour::circle({4.0 * i + 5, 12}, 0.5 + 0.02 * (i * 7 % 40)));
  }
  const ToolpathResult result = make_toolpath(part, small_tool());
  REQUIRE(result.warnings.size() == 41);
  REQUIRE(result.report.uncut.size() == 80);
  for (std::size_t i = 0; i < 40; ++i) {
    CHECK(result.report.uncut[i].extent ==
          doctest::Approx(2.56 - 0.04 * static_cast<double>(i)).epsilon(1e-3));
    CHECK(result.warnings[i].position == result.report.uncut[i].position);
  }
  CHECK(result.warnings.back().message.starts_with("40 small places are not cut"));
}

TEST_CASE("what a round tool leaves in a square corner is reported without a warning") {
  const ToolpathResult result =
      make_toolpath(rectangle({0, 0}, {20, 9}), small_tool(Operation::pocket));
  CHECK(result.warnings.empty());
  CHECK(result.report.expected_miss == doctest::Approx(1.5 * (std::sqrt(2) - 1)));
  CHECK(make_toolpath(Contour::circle({0, 0}, 9), small_tool(Operation::pocket))
            .report.expected_miss == 0);
}

}  // namespace
}  // namespace phspline::test
