#include <iostream>

#include <phspline/phspline.hpp>

int main() {
  using namespace phspline;
  const Pose start{.point = {-2, 1}, .tangent = {1, 0}};
  const Pose end{.point = {1, 2}, .tangent = {0, 1}};
  for (const HermiteSolution& solution : solve_hermite(start, end)) {
    std::cout << (solution.loop ? "a loop" : "an arch") << " of length " << solution.cubic.length()
              << '\n';
  }
}
