// Parallel lines that fill a region.
//
// 1. Measure the region's extent across the lines, and take as many lines as cover it.
// 2. Centre them on it. So each stands for a strip one spacing wide, and none lies along the edge
//    of a rectangle.
// 3. Clip them to the region's exact outlines, and list what falls between them.
// 4. Join them into zigzags (zigzag.cpp). A laser has no lifts to save, and would burn the outline
//    at every turn, so its lines stay apart.

#include "cam/toolpath/hatch.hpp"

#include "cam/toolpath/options.hpp"
#include "cam/toolpath/order.hpp"
#include "cam/toolpath/unreachable.hpp"
#include "cam/toolpath/zigzag.hpp"
#include "phspline/region/clip.hpp"

namespace phspline::detail {

namespace {

/// The tip of a corner of the angle a is up to 1 / (2 tan(a / 2)) spacings from the lines, if it
/// points along them and lies between two. This allows for 15°. Whatever is further is a thin part.
constexpr double hatched_reach_in_spacings = 4;

std::vector<Contour> hatch_lines(std::span<const Contour> outlines,
                                 const ToolpathOptions& options) {
  const double spacing = *options.hatch_spacing;
  const Similarity to_world = Similarity::rotation(options.hatch_angle);
  Box box;  // In the frame in which the lines run along x.
  for (const Contour& outline : outlines)
    box.extend(outline.transformed(Similarity::rotation(-options.hatch_angle)).bounding_box());
  require(box.size().y() / spacing < most_passes,
          "the spacing is too small for a hatch of this size");

  const int count = step_count(box.size().y(), spacing);
  std::vector<Contour> lines;
  for (int i = 0; i < count; ++i) {
    const double y = box.centre().y() + (i - 0.5 * (count - 1)) * spacing;
    const Contour line({Segment::line({box.min.x() - spacing, y}, {box.max.x() + spacing, y})});
    lines.push_back(line.transformed(to_world));
  }
  std::vector<Contour> pieces;
  for (const ClippedPath& piece : clip(lines, Region{{outlines.begin(), outlines.end()}})) {
    if (piece.contour.length() > point_size(options.tolerance)) pieces.push_back(piece.contour);
  }
  return pieces;
}

void find_unhatched(const CurveIndex& outlines, std::span<const Contour> lines, double spacing,
                    UncutList& uncut) {
  std::vector<bool> is_met(outlines.paths().size());
  for (const Contour& line : lines) {
    for (const double s : {0.0, line.length()})
      is_met[outlines.nearest(line.point_at(s)).path] = true;
  }
  const std::optional<CurveIndex> index =
      lines.empty() ? std::nullopt : std::optional(CurveIndex(lines));
  const double reach = hatched_reach_in_spacings * spacing;
  for (std::size_t i = 0; i < is_met.size(); ++i) {
    const Contour& outline = outlines.paths()[i];
    if (!is_met[i]) {
      if (outline.signed_area() > 0) uncut.add_outline(outline, "no line of the hatch meets");
      continue;
    }
    for (const UnreachedStretch& stretch : reach_along(outline, *index, reach, 0).stretches) {
      // The stretch begins where the lines are out of reach, and the thin part before that.
      const double margin = std::min(reach, 0.5 * (outline.length() - stretch.to + stretch.from));
      uncut.add_outline(outline.part(stretch.from - margin, stretch.to + margin),
                        "no line of the hatch meets a part of");
    }
  }
}

}  // namespace

std::vector<Contour> hatch_region(std::span<const Contour> outlines, const ToolpathOptions& options,
                                  MoveBuilder& builder, UncutList& uncut) {
  if (outlines.empty()) return {};
  const std::vector<Contour> lines = hatch_lines(outlines, options);
  const CurveIndex index(outlines);
  find_unhatched(index, lines, *options.hatch_spacing, uncut);
  std::vector<Zigzag> zigzags;
  if (options.head.laser_power) {
    for (const Contour& line : lines) zigzags.push_back({{line, MoveKind::cut}});
  } else {
    zigzags = join_into_zigzags(lines, index, options.tolerance);
  }
  // The order goes by the ends of each, for which the line between them stands.
  std::vector<Pass> chords;
  std::vector<Contour> paths;
  for (const Zigzag& zigzag : zigzags) {
    for (const ZigzagLeg& leg : zigzag) paths.push_back(leg.path);
    const Point start = zigzag.front().path.point_at(0);
    const Point end = zigzag.back().path.point_at(zigzag.back().path.length());
    chords.push_back({.point = start});
    if (end != start) chords.back().path = Contour({Segment::line(start, end)});
  }
  visit_nearest_first(chords, {}, builder.position(), [&](std::size_t i) {
    const std::optional<Contour>& chord = chords[i].path;
    if (chord && builder.has_moved() && from_nearer_end(*chord, builder.position()) != *chord)
      reverse_zigzag(zigzags[i]);
    builder.cut_zigzag(std::move(zigzags[i]));
  });
  return paths;
}

}  // namespace phspline::detail
