#include <fmt/format.h>

#include "io/plot/drawing.hpp"
#include "phspline/io/plot.hpp"

namespace phspline::io {

using namespace detail;

void plot_toolpath(std::ostream& out, std::string_view title, std::span<const Contour> part,
                   const ToolpathResult& result) {
  const std::vector<Move>& moves = result.toolpath.moves;
  const ToolpathReport& report = result.report;
  std::vector<Contour> placed;
  for (const Contour& path : part)
    placed.push_back(path.transformed(Similarity::translation(report.shift)));
  Box box = box_of_paths(placed);
  for (const Move& move : moves) {
    if (move.path) box.extend(move.path->bounding_box());
  }
  box = {box.min.array() - 0.5 * report.tool_diameter,
         box.max.array() + 0.5 * report.tool_diameter};
  Canvas canvas(box, 12, title,
                fmt::format("cutting {:.6g} mm, rapids {:.6g} mm, tool {:.4g} mm",
                            report.cutting_length, report.rapid_length, report.tool_diameter));

  const double tool_width = std::max(report.tool_diameter / canvas.pixel(), 2.5);
  const auto draw_all = [&](std::string_view label, const Stroke& stroke, auto is_drawn) {
    bool has_any = false;
    for (std::size_t i = 0; i < moves.size(); ++i) {
      if (!is_drawn(moves[i].kind)) continue;
      const Point& start = moves[i > 0 ? i - 1 : 0].end;
      moves[i].path ? draw_curve(canvas, *moves[i].path, stroke)
                    : canvas.polyline(std::array{start, moves[i].end}, stroke);
      has_any = true;
    }
    if (has_any) canvas.legend(label, stroke);
  };
  draw_all("swept", {"#d6eaf7", tool_width}, [](MoveKind kind) { return kind != MoveKind::rapid; });
  draw_all("over a tab", {"#7fd0b9", 0.6 * tool_width},
           [](MoveKind kind) { return kind == MoveKind::tab; });
  const Stroke outline{colours::ink, 1.4};
  for (const Contour& path : placed) draw_curve(canvas, path, outline);
  canvas.legend("part", outline);
  draw_all("cut", {colours::blue, 0.9}, [](MoveKind kind) { return kind == MoveKind::cut; });
  draw_all("entry", {colours::orange, 2}, [](MoveKind kind) { return kind == MoveKind::entry; });
  draw_all("rapid", {colours::grey, 1, true},
           [](MoveKind kind) { return kind == MoveKind::rapid; });

  std::vector<Point> plunges;
  for (std::size_t i = 1; i < moves.size(); ++i) {
    if (moves[i - 1].kind == MoveKind::rapid && moves[i].kind != MoveKind::rapid)
      plunges.push_back(moves[i - 1].end);
  }
  draw_places(canvas, plunges, "entry point", {Marker::Shape::ring, colours::orange, 3.5});
  draw_warnings(canvas, result.warnings);
  canvas.write(out);
}

}  // namespace phspline::io
