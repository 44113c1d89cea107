#include "io/text/text.hpp"
#include "io/text/text_writer.hpp"
#include "phspline/fitting/fit.hpp"
#include "phspline/io/svg.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// SVG's y runs down.
void write_svg_point(TextWriter& svg, char before, const Point& point) {
  svg.print("{}{},{}", before, point.x() + 0.0, 0.0 - point.y());
}

void write_svg_segment(TextWriter& svg, const Segment& segment) {
  svg.print("\n");
  if (segment.kind() == SegmentKind::arc)
    svg.print("A{0},{0} 0 0 {1}", segment.radius(), segment.curvature(0) < 0 ? 1 : 0);
  if (segment.kind() == SegmentKind::cubic) {
    const RationalBezier bezier = segment.to_bezier();
    write_svg_point(svg, 'C', bezier.control[1]);
    write_svg_point(svg, ' ', bezier.control[2]);
  }
  write_svg_point(svg, segment.is_straight() ? 'L' : ' ', segment.end());
}

void write_svg_path(TextWriter& svg, const Contour& path, std::string_view name, double tolerance) {
  std::vector<Segment> segments = path.segments();
  const auto is_offset = [](const Segment& segment) {
    return segment.kind() == SegmentKind::offset;
  };
  if (std::any_of(segments.begin(), segments.end(), is_offset))
    segments = fit_arcs(path, {.tolerance = tolerance}).contour.segments();
  svg.print("<path d=\"");
  write_svg_point(svg, 'M', segments.front().start());
  for (const Segment& segment : segments) write_svg_segment(svg, segment);
  svg.print("{}\"{}\n", path.is_closed() ? "Z" : "",
            name.empty() ? "/>" : "><title>" + escape_xml(name) + "</title></path>");
}

}  // namespace

void write_svg(std::ostream& out, const Curves& curves, double tolerance) {
  Box box;
  for (const Contour& path : curves.paths) box.extend(path.bounding_box());
  if (box.empty()) box = {Point::Zero(), Point::Ones()};
  const double stroke = box.size().maxCoeff() / 500;
  const Vector size = box.size() + Vector::Constant(2 * stroke);

  TextWriter svg(out);
  svg.print(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}{2}" height="{1}{2}" viewBox="{3} {4} {0} {1}">)"
      "\n",
      size.x(), size.y(), curves.units == Units::inches ? "in" : "mm", box.min.x() - stroke,
      -box.max.y() - stroke);
  svg.print(R"(<g fill="none" stroke="black" stroke-width="{:.3g}" stroke-linejoin="round">)"
            "\n",
            stroke);
  for (std::size_t i = 0; i < curves.paths.size(); ++i)
    write_svg_path(svg, curves.paths[i], curves.name(i), tolerance);
  svg.print("</g>\n</svg>\n");
  svg.flush();
}

}  // namespace phspline::io
