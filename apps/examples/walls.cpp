#include <iostream>
#include <phspline/phspline.hpp>

int main() {
  using namespace phspline;
  const std::vector<Point> points{{0, 0}, {40, -5}, {70, 20}, {45, 45}, {25, 25}, {-5, 30}};
  const Spline lap = interpolate(points, {.closed = true}).spline;
  const Contour wall = offset(lap, 6.0).contours.front();
  std::cout << lap.length() << " long, and " << wall.length() << " round the outside\n";
}
