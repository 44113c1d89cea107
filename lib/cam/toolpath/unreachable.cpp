// Finds the parts of a drawing that the tool cannot get to.
//
// 1. Sample each outline, and measure each sample's shortfall: how much further it is from the
//    nearest pass than the tool's radius r.
// 2. Group the samples with a shortfall into stretches.
// 3. Tell apart the stretches that are deeper, longer or turn further than that in a square corner.
//    Every machinist expects that one: it is (√2 − 1) r = 0.414 r deep, 2 r long, and turns by 90°.
//
// A notch that is narrower than the step between samples is still found, as every knot is a sample.

#include "cam/toolpath/unreachable.hpp"

#include <algorithm>

#include "curve/plane.hpp"
#include "phspline/query/intersections.hpp"

namespace phspline::detail {

namespace {

/// Ten samples in the stretch of a square corner.
constexpr double shortfall_step_in_radii = 0.2;

// What a square corner has, and a tenth more.
constexpr double corner_depth_in_radii = 0.45;
constexpr double corner_length_in_radii = 2.2;
constexpr double corner_turn = 0.55 * pi;

/// A stretch has a shortfall beyond twice the tolerance plus this. So the vertices of a polygon
/// that stands for a curve, which are slight corners, do not join up into one long stretch.
constexpr double unnoticed_shortfall_in_radii = 0.01;

/// The line of sight from a wall to a pass begins this part of the way along, clear of that wall.
constexpr double sight_line_start = 1e-3;

std::size_t place_of_largest(const std::vector<double>& values) {
  return static_cast<std::size_t>(std::max_element(values.begin(), values.end()) - values.begin());
}

/// The place of the stretch that the tool misses by most, and by how much. Deep in a slot, the
/// nearest pass may be behind a wall. Then it is measured from where the tool stops at either end.
std::pair<Point, double> worst_miss(const Contour& outline, const UnreachedStretch& stretch,
                                    const CurveIndex& passes, const CurveIndex& walls,
                                    double radius) {
  const Point first_stop = passes.nearest(outline.point_at(stretch.from)).point;
  const Point last_stop = passes.nearest(outline.point_at(stretch.to)).point;
  std::vector<double> from_stops;
  from_stops.reserve(stretch.points.size());
  for (const Point& point : stretch.points)
    from_stops.push_back(std::min((point - first_stop).norm(), (point - last_stop).norm()) -
                         radius);
  const std::size_t furthest = place_of_largest(from_stops);
  const Point& point = stretch.points[furthest];
  const Point nearest = passes.nearest(point).point;
  const Contour sight({Segment::line(point + sight_line_start * (nearest - point), nearest)});
  if (!intersections(sight, walls).empty()) return {point, from_stops[furthest]};
  const std::size_t worst = place_of_largest(stretch.shortfalls);
  return {stretch.points[worst], stretch.shortfalls[worst]};
}

}  // namespace

OutlineReach reach_along(const Contour& outline, const CurveIndex& passes, double radius,
                         double noticed) {
  const std::vector<double> samples = sample_arc_lengths(outline, shortfall_step_in_radii * radius);
  const std::size_t count = samples.size() - 1;
  std::vector<double> shortfalls(count);
  for (std::size_t i = 0; i < count; ++i)
    shortfalls[i] = distance_to(passes, outline.point_at(samples[i])) - radius;
  const auto touched = std::find_if(shortfalls.begin(), shortfalls.end(),
                                    [&](double shortfall) { return shortfall <= noticed; });
  if (touched == shortfalls.end()) return {};
  const auto direction_after = [&](std::size_t i) {
    return to_complex(outline.frame_at(0.5 * (samples[i] + samples[i + 1])).tangent);
  };

  OutlineReach reach{.is_touched = true};
  // Going round from a sample that is touched keeps a stretch across the seam in one piece.
  const auto first = static_cast<std::size_t>(touched - shortfalls.begin());
  UnreachedStretch stretch{samples[first]};
  double least_turn = 0;
  double most_turn = 0;
  for (std::size_t step = 1; step <= count; ++step) {
    const std::size_t i = (first + step) % count;
    if (shortfalls[i] > noticed) {
      stretch.points.push_back(outline.point_at(samples[i]));
      stretch.shortfalls.push_back(shortfalls[i]);
      stretch.length += samples[i + 1] - samples[i];
      stretch.turn += angle_between(direction_after((i + count - 1) % count), direction_after(i));
      least_turn = std::min(least_turn, stretch.turn);
      most_turn = std::max(most_turn, stretch.turn);
      continue;
    }
    reach.slight_shortfall = std::max(reach.slight_shortfall, shortfalls[i]);
    if (!stretch.points.empty()) {
      stretch.to = samples[i] + (samples[i] > stretch.from ? 0 : outline.length());
      stretch.swing = most_turn - least_turn;
      reach.stretches.push_back(std::move(stretch));
    }
    stretch = {samples[i]};
    least_turn = most_turn = 0;
  }
  return reach;
}

void find_unreachable(std::span<const Contour> outlines, std::span<const Pass> passes,
                      double radius, double tolerance, UncutList& uncut) {
  const std::optional<CurveIndex> index =
      passes.empty() ? std::nullopt : std::optional(index_of_passes(passes, point_size(tolerance)));
  const double noticed = 2 * tolerance + unnoticed_shortfall_in_radii * radius;
  std::optional<CurveIndex> walls;
  for (const Contour& outline : outlines) {
    const OutlineReach reach =
        index ? reach_along(outline, *index, radius, noticed) : OutlineReach();
    if (!reach.is_touched) uncut.add_outline(outline, "the tool does not fit");
    uncut.add_expected(reach.slight_shortfall);
    for (const UnreachedStretch& stretch : reach.stretches) {
      const double shortfall = stretch.shortfalls[place_of_largest(stretch.shortfalls)];
      if (!uncut.wants_sharp_corners() && stretch.swing <= corner_turn &&
          shortfall <= corner_depth_in_radii * radius &&
          stretch.length <= corner_length_in_radii * radius) {
        uncut.add_expected(shortfall);
        continue;
      }
      if (!walls) walls.emplace(outlines);
      const auto [position, miss] = worst_miss(outline, stretch, *index, *walls, radius);
      uncut.add_stretch(outline.part(stretch.from, stretch.to), position, miss);
    }
  }
}

}  // namespace phspline::detail
