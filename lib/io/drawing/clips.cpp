#include "io/drawing/clips.hpp"

#include "io/drawing/areas.hpp"
#include "phspline/query/curve_index.hpp"
#include "phspline/query/flatten.hpp"
#include "phspline/region/clip.hpp"

namespace phspline::io::detail {

namespace {

Box rectangle_of(const Region& region) {
  if (region.paths.size() != 1 || region.paths[0].segment_count() != 4) return {};
  for (const Segment& side : region.paths[0].segments()) {
    if (!side.is_straight() || (side.end() - side.start()).cwiseAbs().minCoeff() != 0) return {};
  }
  return region.paths[0].bounding_box();
}

}  // namespace

std::size_t Clips::add(std::size_t outer, std::vector<Region> shapes) {
  clips_.push_back({outer, std::move(shapes)});
  return clips_.size() - 1;
}

std::vector<std::vector<Contour>*> Clips::outlines() {
  std::vector<std::vector<Contour>*> lists;
  for (Clip& clip : clips_) {
    for (Region& shape : clip.shapes) lists.push_back(&shape.paths);
  }
  return lists;
}

const Region& Clips::shown_by(std::size_t clip) {
  std::vector<std::size_t> unknown;
  for (std::size_t i = clip; i != no_clip && !clips_[i].shown; i = clips_[i].outer)
    unknown.push_back(i);
  for (; !unknown.empty(); unknown.pop_back()) {
    Clip& inner = clips_[unknown.back()];
    inner.shown = area_within(inner.outer, {unite(inner.shapes).contours});
    inner.rectangle = rectangle_of(*inner.shown);
  }
  return *clips_[clip].shown;
}

bool Clips::surely_shows(std::size_t clip, std::span<const Contour> paths) {
  if (clip == no_clip || paths.empty()) return true;
  shown_by(clip);
  const Box& rectangle = clips_[clip].rectangle;
  const Box box = bounds_of(paths);
  return (box.min - rectangle.min).minCoeff() >= 0 && (rectangle.max - box.max).minCoeff() >= 0;
}

Region Clips::area_within(std::size_t clip, Region area) {
  if (surely_shows(clip, area.paths)) return area;
  return {combine(area, shown_by(clip), BooleanOp::intersect).contours};
}

std::vector<Contour> Clips::line_within(std::size_t clip, const Contour& line) {
  if (surely_shows(clip, {&line, 1})) return {line};
  std::vector<Contour> pieces;
  for (const ClippedPath& piece : phspline::clip({&line, 1}, shown_by(clip)))
    pieces.push_back(piece.contour);
  return pieces;
}

std::optional<Point> Clips::hidden_place(std::size_t clip, std::span<const Contour> outlines,
                                         const Region& area, double depth) {
  if (surely_shows(clip, outlines)) return std::nullopt;
  const Region& shown = shown_by(clip);
  if (shown.paths.empty()) return outlines.front().point_at(0);
  const CurveIndex boundary(shown.paths);
  for (const ClippedPath& piece :
       phspline::clip(outlines, shown, {.keep_outside = true, .keep_boundary = false})) {
    std::vector<Point> places = flatten(piece.contour, depth);
    places.push_back(piece.contour.point_at(0.5 * piece.contour.length()));
    for (const Point& place : places) {
      if (std::abs(boundary.nearest(place).signed_distance) > depth) return place;
    }
  }
  // With all outlines shown, only a hole in the clip can hide some of the area.
  if (shown.paths.size() == 1 || area.paths.empty()) return std::nullopt;
  return place_wider_than(combine(area, shown, BooleanOp::subtract), depth);
}

}  // namespace phspline::io::detail
