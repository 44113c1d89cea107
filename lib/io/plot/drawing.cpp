#include "io/plot/drawing.hpp"

#include "curve/number_text.hpp"
#include "phspline/query/flatten.hpp"

namespace phspline::io::detail {

void draw_curve(Canvas& canvas, const Contour& curve, const Stroke& stroke) {
  canvas.polyline(flatten(curve, std::max(0.05 * canvas.pixel(), 2 * curve.rounding())), stroke);
}

void draw_places(Canvas& canvas, std::span<const Point> places, const std::string& noun,
                 const Marker& marker) {
  if (places.empty()) return;
  canvas.markers(places, marker);
  canvas.legend(phspline::detail::counted(places.size(), noun), marker);
}

void draw_warnings(Canvas& canvas, std::span<const Warning> warnings) {
  std::vector<Point> places;
  for (const Warning& warning : warnings) {
    if (warning.position) places.push_back(*warning.position);
  }
  draw_places(canvas, places, "warning", {Marker::Shape::square, colours::red, 4});
}

Box box_of_paths(std::span<const Contour> paths) {
  Box box;
  for (const Contour& path : paths) box.extend(path.bounding_box());
  return box;
}

double length_of_paths(std::span<const Contour> paths) {
  double length = 0;
  for (const Contour& path : paths) length += path.length();
  return length;
}

}  // namespace phspline::io::detail
