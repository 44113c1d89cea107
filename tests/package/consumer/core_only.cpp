#include <iostream>

#include <phspline/phspline.hpp>

int main() {
  const std::vector<phspline::Point> points{{0, 0}, {3, 4}};
  std::cout << phspline::interpolate(points).spline.length() << '\n';
}
