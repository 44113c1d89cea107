#include "phspline/io/airfoil.hpp"

#include "support/checks.hpp"

namespace phspline::test {
namespace {

const Points section{{1, 0},       {0.7, 0.04},  {0.3, 0.07},  {0.1, 0.05}, {0, 0},
                     {0.1, -0.03}, {0.3, -0.04}, {0.7, -0.02}, {1, 0}};
const std::string upper_rows = "1 0\n.7 .04\n.3 .07\n.1 .05\n0 0\n";
const std::string lower_rows = ".1 -.03\n.3 -.04\n.7 -.02\n1 0\n";
const std::string lednicer_rows = "0 0\n.1 .05\n.3 .07\n.7 .04\n1 0\n \n0 0\n" + lower_rows;

io::PointPaths read_section(const std::string& text) {
  return io::read_airfoil({"wing.dat", text});
}

TEST_CASE("every airfoil layout gives the same closed section") {
  const std::vector<std::pair<std::string, std::size_t>> forms{
      {upper_rows + lower_rows, 0},
      {"WING 12\r\n" + upper_rows + lower_rows + "\nDrawn in 1929, for gliders.\n", 0},
      {"2412 modified\n-2.0 3.0 -2.5 3.5\n" + upper_rows + lower_rows, 0},
      {"WING\n5. 5.\n\n" + lednicer_rows, 0},
      {"WING\n4. 5.\n" + upper_rows + lower_rows, 0},
      {"WING\n9\nUpper\n" + upper_rows + "Lower\n" + lower_rows, 0},
      {"WING\n4. 7.\n\n" + lednicer_rows, 1},
      {"WING\n1.0 ......\n" + upper_rows + ".1 (-.03)\n.3 -.04\n.7 -.02\n1 0\n100 0\n", 2}};
  for (const auto& form : forms) {
    CAPTURE(form.first);
    const io::PointPaths read = read_section(form.first);
    REQUIRE(read.paths.size() == 1);
    CHECK(read.paths[0].points == section);
    CHECK(read.paths[0].closed);
    CHECK(read.paths[0].corners == std::vector<std::size_t>{0, 8});
    CHECK(read.warnings.size() == form.second);
  }
}

TEST_CASE("a profile that is no section stays open, and elements are separate paths") {
  CHECK_FALSE(read_section("COWL\n" + upper_rows).paths[0].closed);
  CHECK(read_section("TWO\n" + upper_rows + lower_rows + "999.0 999.0\n" + upper_rows + lower_rows)
            .paths.size() == 2);
}

TEST_CASE("typing errors in an airfoil are reported with their line") {
  const auto spike =
      read_section("WING\n1 0\n.7 .04\n.5 .6\n.3 .07\n.1 .05\n0 0\n" + lower_rows).warnings;
  REQUIRE(spike.size() == 1);
  CHECK(spike[0].message.starts_with("wing.dat: line 4:"));
  for (const char* row : {"0.O5 -.01\n", "nan 0\n", "see the note\n", ".05\n"}) {
    CHECK(message_of([&] {
            return read_section("WING\n" + upper_rows + row + lower_rows);
          }).starts_with("wing.dat: line 7:"));
  }
}

TEST_CASE("the trailing edge is found, or its loss is reported") {
  const io::PointPath from_nose =
      read_section("WING\n0 0\n" + lower_rows + upper_rows.substr(4)).paths.at(0);
  CHECK(from_nose.closed);
  CHECK(from_nose.points.at(from_nose.corners.at(0)) == Point(1, 0));
  CHECK_FALSE(read_section("WING\n.1 0\n" + upper_rows.substr(4) + lower_rows).warnings.empty());
  CHECK(message_of([&] {
          return read_section("WING\nl.0 0.0\n" + upper_rows + lower_rows);
        }).starts_with("wing.dat: line 2:"));
}

}  // namespace
}  // namespace phspline::test
