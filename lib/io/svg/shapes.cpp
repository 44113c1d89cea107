#include "io/svg/shapes.hpp"

#include <numbers>

#include "io/svg/style.hpp"
#include "io/svg/syntax.hpp"
#include "io/text/text.hpp"
#include "phspline/error.hpp"

namespace phspline::io::detail {

namespace {

constexpr double quarter_turn = 0.5 * std::numbers::pi;

Vector pair_of(const pugi::xml_node& element, const char* x, const char* y,
               const Vector& viewport) {
  return {svg_length(element, x, viewport.x()), svg_length(element, y, viewport.y())};
}

Vector checked_size(const Vector& size) {
  if (size.minCoeff() < 0) throw InvalidArgument("a size is negative");
  return size;
}

/// Where only one is given, it serves for both.
Vector radii_of(const pugi::xml_node& element, const Vector& viewport) {
  const double rx =
      svg_length(element, "rx", viewport.x(), svg_length(element, "ry", viewport.y()));
  return checked_size({rx, svg_length(element, "ry", viewport.y(), rx)});
}

void draw_ellipse(const Point& centre, const Vector& radii, Pen& pen) {
  if (checked_size(radii).minCoeff() == 0) return;
  const Vector u(radii.x(), 0);
  pen.move_to(centre + u);
  pen.ellipse_to(centre, u, {0, radii.y()}, 0, 4 * quarter_turn, centre + u);
  pen.close_path();
}

void draw_rectangle(const pugi::xml_node& element, const Vector& viewport, Pen& pen) {
  const Point low = pair_of(element, "x", "y", viewport);
  const Vector size = checked_size(pair_of(element, "width", "height", viewport));
  if (size.minCoeff() == 0) return;
  Vector radii = radii_of(element, viewport).cwiseMin(0.5 * size);
  if (radii.minCoeff() == 0) radii.setZero();
  const Point inner_low = low + radii;
  const Point inner_high = low + size - radii;
  const std::array<Point, 4> centres{
      {{inner_high.x(), inner_low.y()}, inner_high, {inner_low.x(), inner_high.y()}, inner_low}};
  const std::array<Vector, 4> rays{
      {{0, -radii.y()}, {radii.x(), 0}, {0, radii.y()}, {-radii.x(), 0}}};
  pen.move_to(inner_low + rays[0]);
  for (std::size_t i = 0; i < 4; ++i) {
    const Vector& next = rays.at((i + 1) % 4);
    pen.line_to(centres.at(i) + rays.at(i));
    pen.ellipse_to(centres.at(i), rays.at(i), next, 0, quarter_turn, centres.at(i) + next);
  }
  pen.close_path();
}

void draw_points(std::string_view list, bool closed, Pen& pen) {
  SvgScanner scanner(list);
  if (scanner.has_more()) pen.move_to(scanner.point());
  while (scanner.has_more()) pen.line_to(scanner.point());
  if (closed) pen.close_path();
}

}  // namespace

double svg_length(const pugi::xml_node& element, const char* name, double whole, double fallback) {
  const std::string_view text = trim(element.attribute(name).value());
  return text.empty() || text == "auto" ? fallback : parse_svg_length(text, whole);
}

bool draw_svg_shape(const pugi::xml_node& element, const Vector& viewport, Pen& pen) {
  const std::string_view name = svg_name(element);
  if (name == "path") {
    draw_svg_path(element.attribute("d").value(), pen);
  } else if (name == "rect") {
    draw_rectangle(element, viewport, pen);
  } else if (name == "circle") {
    draw_ellipse(pair_of(element, "cx", "cy", viewport),
                 Vector::Constant(svg_length(element, "r", viewport.norm() / std::numbers::sqrt2)),
                 pen);
  } else if (name == "ellipse") {
    draw_ellipse(pair_of(element, "cx", "cy", viewport), radii_of(element, viewport), pen);
  } else if (name == "line") {
    pen.move_to(pair_of(element, "x1", "y1", viewport));
    pen.line_to(pair_of(element, "x2", "y2", viewport));
  } else if (name == "polyline" || name == "polygon") {
    draw_points(element.attribute("points").value(), name == "polygon", pen);
  } else {
    return false;
  }
  pen.end_path();
  return true;
}

}  // namespace phspline::io::detail
