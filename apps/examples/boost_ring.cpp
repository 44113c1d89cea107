#include <iostream>

#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/ring.hpp>
#include <phspline/boost_geometry.hpp>

int main() {
  using Ring = boost::geometry::model::ring<boost::geometry::model::d2::point_xy<double>>;
  const Ring diamond{{10, 0}, {0, -10}, {-10, 0}, {0, 10}, {10, 0}};
  const phspline::Spline rounded = phspline::interpolate(diamond).spline;
  const auto outline = phspline::flatten_to<Ring>(rounded, 0.01);
  std::cout << outline.size() << " vertices\n";
}
