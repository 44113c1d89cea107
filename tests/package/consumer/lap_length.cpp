#include <iostream>

#include <phspline/io/point_list.hpp>
#include <phspline/phspline.hpp>

int main() {
  const auto lap = phspline::io::read_point_list(phspline::io::load_stream(std::cin, "the lap"));
  std::cout << phspline::interpolate(lap.paths.at(0).points, {.closed = true}).spline.length()
            << '\n';
}
