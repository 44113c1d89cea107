#include <algorithm>

#include "support/checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("the support function describes the Tschirnhausen cubic") {
  for (int i = -28; i <= 28; ++i) {
    const double theta = 0.1 * i;
    const Point point = tschirnhausen::point(-std::tan(theta / 2));
    CHECK(gap(tschirnhausen::point_with_normal(theta), point) < 1e-13 * (1 + point.norm()));
    CHECK(tschirnhausen::support(theta) == doctest::Approx(point.dot(heading(theta))));
    const double slope =
        (tschirnhausen::support(theta + 1e-6) - tschirnhausen::support(theta - 1e-6)) / 2e-6;
    CHECK(tschirnhausen::support_derivative(theta) == doctest::Approx(slope));
  }
}

TEST_CASE("a piece lies on the cubic, and has the omega of the formula") {
  for (const auto& [alpha, beta] : {std::pair(0.4, 1.0), {-1.3, -2.0}, {3.0, 1.2}}) {
    const PhCubic piece = tschirnhausen::piece(alpha, beta);
    const double from = -std::tan((alpha - beta / 2) / 2);
    const double to = -std::tan((alpha + beta / 2) / 2);
    CHECK(gap(piece.point(0.7), tschirnhausen::point(0.3 * from + 0.7 * to)) < 1e-12);
    const HermiteSolutions seen =
        solve_hermite({piece.start(), piece.tangent(0)}, {piece.end(), piece.tangent(1)});
    CHECK(std::tan(seen.omega) ==
          doctest::Approx(std::tan(tschirnhausen::omega_of_piece(alpha, beta))));
  }
}

TEST_CASE("the support-function method reproduces the three examples") {
  struct Expected {
    Vector start_tangent;
    Vector end_tangent;
    std::size_t count;
    std::size_t index;
    double alpha;
    Point first;
    Point second;
    double length;
  };
  const double root3 = std::sqrt(3.0);
  for (const Expected& expected :
       {Expected{{-1, 1}, {1, 0}, 2, 0, -1.3416, {-2.1903, 1.1903}, {-1.8549, 2}, 3.459338},
        Expected{{-1, 1}, {1, 0}, 2, 1, 3.0475, {5.4329, -6.4329}, {8.9259, 2}, 14.944619},
        Expected{{1, 0}, {0, 1}, 2, 0, -1.6335, {0.3542, 1}, {1, 1.6458}, 3.354249},
        Expected{{1, 0}, {0, 1}, 2, 1, -3.0789, {5.6458, 1}, {1, -3.6458}, 8.645751},
        Expected{{1, -root3},
                 {1, root3},
                 1,
                 0,
                 0.6435,
                 {-1.5109, 0.1528},
                 {-0.0665, 0.1528},
                 3.833333}}) {
    const auto found = tschirnhausen::interpolants(
        {{-2, 1}, expected.start_tangent}, {{1, 2}, expected.end_tangent}, {.tangent_lines = true});
    REQUIRE(found.size() == expected.count);
    const tschirnhausen::Interpolant& piece = found[expected.index];
    CHECK(std::abs(piece.alpha - expected.alpha) < 1e-4);
    CHECK(gap(piece.cubic.to_bezier()[1], expected.first) < 1e-4);
    CHECK(gap(piece.cubic.to_bezier()[2], expected.second) < 1e-4);
    CHECK(std::abs(piece.cubic.length() - expected.length) < 1e-6);
  }
}

TEST_CASE("both methods agree over the (beta, omega) plane") {
  Random random(5);
  for (int i = 0; i < 20'000; ++i) {
    const double beta = i % 50 == 0 ? pi : random.uniform(-pi, pi);
    const double omega = random.uniform(-pi, pi);
    const double bisector = random.uniform(-pi, pi);
    const Pose start{random.point(3), heading(bisector - beta / 2)};
    const Pose end{start.point + random.uniform(0.5, 5) * heading(bisector + omega),
                   heading(bisector + beta / 2)};
    CAPTURE(beta);
    CAPTURE(omega);
    const HermiteSolutions fast = solve_hermite(start, end, {.tangent_lines = true});
    const auto pieces = tschirnhausen::interpolants(start, end, {.tangent_lines = true});
    REQUIRE(pieces.size() == fast.size());
    tschirnhausen::Solvability counted;
    for (std::size_t j = 0; j < fast.size(); ++j) {
      CHECK(pieces[j].oriented == fast[j].oriented);
      CHECK(pieces[j].loop == fast[j].loop);
      CHECK(gap(pieces[j].cubic.point(0.3), fast[j].cubic.point(0.3)) <
            1e-9 * fast[j].cubic.length());
      ++counted.tangent_lines;
      counted.oriented += static_cast<int>(fast[j].oriented);
      counted.loop_free += static_cast<int>(fast[j].oriented && !fast[j].loop);
    }
    CHECK(tschirnhausen::solvability(fast.beta, fast.omega) == counted);
  }
}

}  // namespace
}  // namespace phspline::test
