#include <algorithm>
#include <array>
#include <numbers>
#include <set>

#include <fmt/format.h>

#include "io/plot/drawing.hpp"
#include "io/plot/relief.hpp"
#include "phspline/io/job.hpp"
#include "phspline/io/plot.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// Pale, so that the moves show on them. Further tools take them again from the start.
constexpr std::array<std::string_view, 4> swept_colours{"#d6eaf7", "#f9e3bd", "#e4d5ef", "#dfe3e6"};

/// In pixels: what a laser or an engraver sweeps is drawn at least this wide.
constexpr double least_swept_width = 2.5;

struct PlottedOperation {
  std::span<const Contour> part;
  const Toolpath* toolpath;
  const ToolpathReport* report;
};

/// Returns whether there are any.
template <typename Filter>
bool draw_moves(Canvas& canvas, const std::vector<Move>& moves, const Stroke& stroke,
                Filter is_drawn) {
  // The levels of a pass look the same from above, so each is drawn once.
  std::set<std::array<double, 5>> drawn;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const Move& move = moves[i];
    if (!is_drawn(move.kind)) continue;
    const Point start = moves[i > 0 ? i - 1 : 0].end;
    const Point middle = move.path ? move.path->point_at(0.5 * move.path->length()) : start;
    const double length = move.path ? move.path->length() : 0;
    if (!drawn.insert({middle.x(), middle.y(), move.end.x(), move.end.y(), length}).second)
      continue;
    move.path ? draw_curve(canvas, *move.path, stroke)
              : canvas.polyline(std::array{start, move.end}, stroke);
  }
  return !drawn.empty();
}

double swept_width(const Canvas& canvas, const PlottedOperation& operation) {
  return std::max(operation.report->tool_diameter / canvas.pixel(), least_swept_width);
}

/// Each tool has its own colour.
void draw_swept(Canvas& canvas, std::span<const PlottedOperation> operations) {
  std::vector<std::optional<int>> tools;
  for (const PlottedOperation& operation : operations) {
    if (operation.report->tool_angle > 0) continue;
    const std::optional<int>& tool = operation.toolpath->head.tool_number;
    const auto index =
        static_cast<std::size_t>(std::find(tools.begin(), tools.end(), tool) - tools.begin());
    const Stroke stroke{swept_colours.at(index % swept_colours.size()),
                        swept_width(canvas, operation)};
    const bool sweeps = draw_moves(canvas, operation.toolpath->moves, stroke,
                                   [](MoveKind kind) { return kind != MoveKind::rapid; });
    if (!sweeps || index < tools.size()) continue;
    tools.push_back(tool);
    if (index < swept_colours.size())
      canvas.legend(tool && operations.size() > 1 ? fmt::format("T{}", *tool) : "swept", stroke);
  }
}

void plot_operations(std::ostream& out, std::string_view title, std::string_view subtitle,
                     std::span<const PlottedOperation> operations,
                     std::span<const Warning> warnings) {
  std::vector<Contour> placed;
  std::vector<Move> moves;
  std::vector<PlottedCarving> carvings;
  double diameter = 0;
  for (const PlottedOperation& operation : operations) {
    for (const Contour& path : operation.part)
      placed.push_back(path.transformed(Similarity::translation(operation.report->shift)));
    moves.insert(moves.end(), operation.toolpath->moves.begin(), operation.toolpath->moves.end());
    if (operation.report->tool_angle > 0) {
      carvings.push_back({operation.toolpath->moves, operation.report->tool_angle});
    } else {
      diameter = std::max(diameter, operation.report->tool_diameter);
    }
  }
  Box box = box_of_paths(placed);
  for (const Move& move : moves) {
    box.extend(move.end);
    if (move.path) box.extend(move.path->bounding_box());
  }
  Canvas canvas({box.min.array() - 0.5 * diameter, box.max.array() + 0.5 * diameter}, 12, title,
                subtitle);

  draw_swept(canvas, operations);
  if (!carvings.empty() && !box.empty()) draw_relief(canvas, box, carvings);
  bool has_tabs = false;
  for (const PlottedOperation& operation : operations) {
    const Stroke tab{"#7fd0b9", std::max(0.6 * swept_width(canvas, operation), 4.0)};
    const bool is_drawn = draw_moves(canvas, operation.toolpath->moves, tab,
                                     [](MoveKind kind) { return kind == MoveKind::tab; });
    if (is_drawn && !std::exchange(has_tabs, true)) canvas.legend("over a tab", tab);
  }
  const Stroke outline{colours::ink, 1.4};
  for (const Contour& path : placed) draw_curve(canvas, path, outline);
  canvas.legend("part", outline);
  const auto draw_kind = [&](std::string_view label, const Stroke& stroke, MoveKind wanted) {
    if (draw_moves(canvas, moves, stroke, [&](MoveKind kind) { return kind == wanted; }))
      canvas.legend(label, stroke);
  };
  draw_kind("cut", {colours::blue, 0.9}, MoveKind::cut);
  draw_kind("entry", {colours::orange, 2}, MoveKind::entry);
  draw_kind("rapid", {colours::grey, 1, true}, MoveKind::rapid);

  std::vector<Point> entries;
  for (std::size_t i = 1; i < moves.size(); ++i) {
    // The pecks of a hole, and the levels of a pocket, come down at one point.
    if (moves[i - 1].kind == MoveKind::rapid && moves[i].kind != MoveKind::rapid &&
        (entries.empty() || entries.back() != moves[i - 1].end))
      entries.push_back(moves[i - 1].end);
  }
  draw_places(canvas, entries, "entry point", {Marker::Shape::ring, colours::orange, 3.5});
  // A warning may only count small places, but the picture has room for all.
  std::vector<Warning> others(warnings.begin(), warnings.end());
  std::erase_if(others,
                [](const Warning& other) { return other.kind == WarningKind::unreachable; });
  draw_warnings(canvas, others);
  std::vector<Point> uncut;
  for (const PlottedOperation& operation : operations) {
    for (const UncutPlace& place : operation.report->uncut) uncut.push_back(place.position);
  }
  draw_places(canvas, uncut, "uncut place", {Marker::Shape::ring, colours::red, 5});
  canvas.write(out);
}

std::string tool_text(const ToolpathReport& report) {
  if (report.tool_angle == 0) return fmt::format("tool {:.4g} mm", report.tool_diameter);
  return fmt::format("V-bit of {:.4g} degrees", report.tool_angle * 180 / std::numbers::pi);
}

std::string lengths_text(double cutting, double rapids) {
  return fmt::format("cutting {:.6g} mm, rapids {:.6g} mm", cutting, rapids);
}

}  // namespace

void plot_toolpath(std::ostream& out, std::string_view title, std::span<const Contour> part,
                   const ToolpathResult& result) {
  const ToolpathReport& report = result.report;
  plot_operations(
      out, title,
      lengths_text(report.cutting_length, report.rapid_length) + ", " + tool_text(report),
      std::array{PlottedOperation{part, &result.toolpath, &report}}, result.warnings);
}

void plot_job(std::ostream& out, std::string_view title, const JobResult& result) {
  const JobReport& report = result.report;
  std::vector<PlottedOperation> operations;
  for (std::size_t i = 0; i < result.sections.size(); ++i) {
    const OperationReport& operation = report.operations.at(i);
    operations.push_back({operation.curves, &result.sections[i].toolpath, &operation.toolpath});
  }
  const std::string what = operations.size() == 1 ? tool_text(*operations[0].report)
                                                  : fmt::format("{} operations", operations.size());
  plot_operations(out, title,
                  lengths_text(report.cutting_length, report.rapid_length) + ", " + what,
                  operations, result.warnings);
}

}  // namespace phspline::io
