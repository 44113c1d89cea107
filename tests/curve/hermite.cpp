#include <algorithm>
#include <fstream>
#include <sstream>

#include "support/allocations.hpp"
#include "support/checks.hpp"

namespace phspline::test {
namespace {

HermiteSolutions solve_angles(double beta, double omega, bool tangent_lines = true) {
  return solve_hermite({{0, 0}, heading(-beta / 2)}, {heading(omega), heading(beta / 2)},
                       {tangent_lines});
}

TEST_CASE("the solver matches the 60-digit reference") {
  std::ifstream file(PHSPLINE_TEST_DATA "/hermite.csv");
  std::string line;
  std::getline(file, line);
  int rows = 0;
  while (std::getline(file, line)) {
    CAPTURE(line);
    ++rows;
    std::replace(line.begin(), line.end(), ',', ' ');
    std::istringstream row(line);
    std::string name;
    Pose start;
    Pose end;
    std::size_t oriented_count = 0;
    row >> name >> start.point.x() >> start.point.y() >> start.tangent.x() >> start.tangent.y() >>
        end.point.x() >> end.point.y() >> end.tangent.x() >> end.tangent.y() >> oriented_count;
    CHECK(solve_hermite(start, end).size() == oriented_count);

    const HermiteSolutions all = solve_hermite(start, end, {.tangent_lines = true});
    bool oriented = false;
    bool loop = false;
    Point first;
    Point second;
    double length = 0;
    double energy = 0;
    if (!(row >> oriented >> loop >> first.x() >> first.y() >> second.x() >> second.y() >> length >>
          energy)) {
      CHECK(all.empty());
      continue;
    }
    const auto* match = std::find_if(all.begin(), all.end(), [&](const HermiteSolution& solution) {
      const BezierPoints control = solution.cubic.to_bezier();
      return std::max(gap(control[1], first), gap(control[2], second)) <= 1e-12 * length;
    });
    REQUIRE(match != all.end());
    CHECK(match->oriented == oriented);
    CHECK(match->loop == loop);
    CHECK(relative_error(match->cubic.length(), length) <= 1e-12);
    CHECK(relative_error(match->cubic.bending_energy(), energy) <= 1e-9);
  }
  CHECK(rows > 450);
}

struct NamedCase {
  double beta;
  double omega;
  HermiteCase name;
  std::size_t all;
  std::size_t oriented;
};

const double widest_at_90 = std::atan(std::sqrt(2.0)) / degree;
const std::vector<NamedCase> named_cases{{90, 10, HermiteCase::two_solutions, 2, 2},
                                         {90, widest_at_90, HermiteCase::double_root, 1, 1},
                                         {90, 180 - widest_at_90, HermiteCase::double_root, 1, 0},
                                         {90, 80, HermiteCase::out_of_reach, 0, 0},
                                         {90, 170, HermiteCase::against_tangents, 2, 0},
                                         {120, 20, HermiteCase::critical_turn, 1, 1},
                                         {120, 90, HermiteCase::critical_turn, 0, 0},
                                         {120, 150, HermiteCase::critical_turn, 1, 0},
                                         {150, 100, HermiteCase::wide_turn, 2, 1},
                                         {180, 30, HermiteCase::half_turn, 2, 1},
                                         {180, 90, HermiteCase::vanishing_leg, 0, 0},
                                         {60, 30, HermiteCase::vanishing_leg, 1, 1},
                                         {60, 150, HermiteCase::vanishing_leg, 1, 0},
                                         {120, 60, HermiteCase::vanishing_leg, 0, 0},
                                         {150, 75, HermiteCase::vanishing_leg, 1, 0},
                                         {0, 0, HermiteCase::straight, 1, 1},
                                         {0, 180, HermiteCase::straight, 1, 0},
                                         {0, 20, HermiteCase::parallel, 0, 0}};

TEST_CASE("each region and boundary has its name and count, by both methods") {
  for (const NamedCase& entry : named_cases) {
    for (const double beta : {entry.beta * degree, -entry.beta * degree}) {
      for (const double omega : {entry.omega * degree, -entry.omega * degree}) {
        CAPTURE(beta);
        CAPTURE(omega);
        CHECK(to_string(solve_angles(beta, omega).hermite_case) == to_string(entry.name));
        CHECK(solve_angles(beta, omega).size() == entry.all);
        CHECK(solve_angles(beta, omega, false).size() == entry.oriented);
        CHECK(tschirnhausen::solvability(beta, omega).tangent_lines == entry.all);
        CHECK(tschirnhausen::solvability(beta, omega).oriented == entry.oriented);
      }
    }
  }
  CHECK(solve_hermite({{1, 1}, {1, 0}}, {{1, 1}, {0, 1}}).hermite_case ==
        HermiteCase::coincident_ends);
}

void check_interpolates(double beta, double omega) {
  CAPTURE(beta);
  CAPTURE(omega);
  for (const HermiteSolution& solution : solve_angles(beta, omega)) {
    const PhCubic& cubic = solution.cubic;
    const double sense = solution.oriented ? 1 : -1;
    CHECK(gap(PhCubic(cubic.start(), cubic.w0(), cubic.w1()).end(), heading(omega)) <
          1e-13 * cubic.length());
    CHECK(gap(cubic.tangent(0), sense * heading(-beta / 2)) < 1e-14);
    CHECK(gap(cubic.tangent(1), sense * heading(beta / 2)) < 1e-14);
    CHECK(std::isfinite(cubic.bending_energy()));
  }
}

TEST_CASE("on and beside each boundary, every solution is finite and interpolates") {
  const std::array nudges{0.0,    2e-16, -2e-16, 3e-15, -3e-15, 1e-13,
                          -1e-13, 1e-9,  -1e-9,  1e-5,  -1e-5};
  for (const NamedCase& entry : named_cases) {
    for (const double first : nudges) {
      for (const double second : nudges)
        check_interpolates(entry.beta * degree + first, entry.omega * degree + second);
    }
  }
}

TEST_CASE("least energy takes the big loop from 112 degrees on") {
  CHECK(solve_angles(111 * degree, 0).choose(Choose::energy) == 0U);
  const HermiteSolutions solutions = solve_angles(113 * degree, 0);
  CHECK(solutions.choose(Choose::length) == 0U);
  CHECK(solutions.choose(Choose::energy) == 1U);
  CHECK(solutions[1].loop);
  CHECK_FALSE(solve_angles(10 * degree, 60 * degree).choose(Choose::length));
}

TEST_CASE("nearly straight data puts the plain solution first, wherever it lies") {
  CHECK_FALSE(solve_angles(1e-10, 1e-11)[0].loop);
  const Vector along = heading(0.3);
  const Point far(5e5, 4e6);
  const HermiteSolutions solutions = solve_hermite({far, along}, {far + 2 * along, along});
  CHECK(solutions.hermite_case == HermiteCase::straight);
  CHECK(solutions[0].cubic.length() == doctest::Approx(2));
}

TEST_CASE("the solvers never allocate") {
  const std::size_t before = allocation_count();
  const HermiteSolutions solutions = solve_angles(1.5, 0.2);
  const auto chosen = solutions.choose(Choose::energy);
  const auto pieces = tschirnhausen::interpolants({{0, 0}, {1, 0}}, {{1, 1}, {0, 1}});
  CHECK(allocation_count() == before);
  CHECK(chosen);
  CHECK(pieces.size() == 2);
  CHECK(flower(3).size() == 3);
  CHECK(allocation_count() > before);
}

TEST_CASE("the solver names bad data") {
  CHECK(message_of<InvalidPoint>([] {
          return solve_hermite({{0, 0}, {0, 0}}, {{1, 0}, {1, 0}});
        }).starts_with("point 0"));
  CHECK(message_of<InvalidPoint>([] {
          return solve_hermite({}, {{NAN, 0}, {1, 0}});
        }).starts_with("point 1"));
}

}  // namespace
}  // namespace phspline::test
