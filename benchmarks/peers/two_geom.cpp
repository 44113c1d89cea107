#include "peers/two_geom.hpp"

#include <2geom/bezier-curve.h>
#include <2geom/bezier-utils.h>
#include <2geom/path.h>

namespace phspline::bench {

std::vector<double> two_geom_fit(const double* xy, std::size_t count, double tolerance) {
  constexpr unsigned most_cubics = 1024;
  std::vector<Geom::Point> points(count);
  for (std::size_t i = 0; i < count; ++i) points[i] = {xy[2 * i], xy[2 * i + 1]};
  std::vector<Geom::Point> control(std::size_t{4} * most_cubics);
  // It takes the square of the tolerance.
  const int cubics = Geom::bezier_fit_cubic_r(
      control.data(), points.data(), static_cast<int>(count), tolerance * tolerance, most_cubics);
  std::vector<double> flat;
  for (int i = 0; i < 4 * cubics; ++i)
    flat.insert(flat.end(), {control[static_cast<std::size_t>(i)].x(),
                             control[static_cast<std::size_t>(i)].y()});
  return flat;
}

struct TwoGeomPath::Data {
  Geom::Path path;
};

TwoGeomPath::TwoGeomPath(const std::vector<double>& control) {
  Geom::Path path(Geom::Point(control[0], control[1]));
  for (const double* at = control.data(); at != control.data() + control.size(); at += 8) {
    path.appendNew<Geom::CubicBezier>(Geom::Point(at[2], at[3]), Geom::Point(at[4], at[5]),
                                      Geom::Point(at[6], at[7]));
  }
  data_ = std::make_shared<const Data>(Data{path});
}

double TwoGeomPath::distance(double x, double y) const {
  double distance = 0;
  data_->path.nearestTime({x, y}, &distance);
  return distance;
}

}  // namespace phspline::bench
