#include <numbers>

#include <fmt/format.h>

#include "io/plot/drawing.hpp"
#include "phspline/io/plot.hpp"

namespace phspline::io {

using namespace detail;

void plot_hermite(std::ostream& out, const Pose& start, const Pose& end,
                  const HermiteSolutions& solutions, Choose rule) {
  constexpr double arrow_pixels = 60;
  constexpr double degrees = 180 / std::numbers::pi;
  const std::array ends{start.point, end.point};
  Box box;
  for (const Point& point : ends) box.extend(point);
  for (const HermiteSolution& solution : solutions) {
    for (const Point& point : solution.cubic.to_bezier()) box.extend(point);
  }

  Canvas canvas(
      box, arrow_pixels + 8,
      solutions.empty() ? "No PH cubic fits" : "PH cubics through two points and tangents",
      fmt::format("β = {:.6g}°, ω = {:.6g}°: {}", solutions.beta * degrees,
                  solutions.omega * degrees, to_string(solutions.hermite_case)));
  for (std::size_t i = solutions.size(); i-- > 0;) {
    const std::string_view colour = i == 0 ? colours::blue : colours::orange;
    const BezierPoints control = solutions[i].cubic.to_bezier();
    canvas.polyline(control, {colour, 1, true});
    draw_curve(canvas, Spline(std::array{solutions[i].cubic}),
               {colour, solutions.choose(rule) == i ? 3.2 : 1.8});
    canvas.markers(std::span(control).subspan(1, 2), {Marker::Shape::ring, colour, 3.5});
  }
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    const HermiteSolution& solution = solutions[i];
    canvas.legend(fmt::format("length {:.5g}, energy {:.4g}{}{}{}", solution.cubic.length(),
                              solution.cubic.bending_energy(), solution.loop ? ", loop" : "",
                              solution.oriented ? "" : ", against the tangents",
                              solutions.choose(rule) == i ? " (chosen)" : ""),
                  Stroke{i == 0 ? colours::blue : colours::orange, 2.5});
  }
  for (const Pose& pose : {start, end}) canvas.arrow(pose, arrow_pixels, {colours::ink, 1.4});
  canvas.markers(ends, {Marker::Shape::dot, colours::ink, 4.5});
  canvas.write(out);
}

}  // namespace phspline::io
