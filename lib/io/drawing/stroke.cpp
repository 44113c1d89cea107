// The area of a stroke, as SVG defines it.
//
// 1. Cut each path into its dashes. A dash of no length is a dot.
// 2. For square caps, lengthen each open piece by half the width at both ends.
// 3. Take the band along the piece from `offset`, if all its joins are round or are whole mitres.
// 4. Otherwise take the band along each smooth stretch, and add a polygon at each corner. SVG
// bevels
//    a mitre that is over the limit, and bevels a corner though other parts cover some of it;
//    `offset` does neither.
//
// Every outline has its inside on its left, so the nonzero rule unites them all.

#include "io/drawing/stroke.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "curve/invalid_segment.hpp"
#include "curve/plane.hpp"

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

/// A dash under this part of the width is a dot, and a join that is narrower is left out.
constexpr double least_stroke_detail = 1e-7;

void add_dot(const Point& centre, const Vector& direction, const StrokeStyle& stroke,
             Region& region) {
  const double radius = 0.5 * stroke.width;
  if (stroke.cap == Cap::round) region.paths.push_back(Contour::circle(centre, radius));
  if (stroke.cap != Cap::square) return;
  const Vector along = radius * direction;
  const Vector left(-along.y(), along.x());
  const std::array<Point, 4> corners{centre - along - left, centre + along - left,
                                     centre + along + left, centre - along + left};
  region.paths.push_back(Contour::polyline(corners, true));
}

Contour lengthened(const Contour& path, double by) {
  std::vector<Segment> segments = path.segments();
  const Segment first = segments.front();
  const Segment last = segments.back();
  segments.insert(segments.begin(),
                  Segment::line(first.start() - by * first.tangent(0), first.start()));
  segments.push_back(Segment::line(last.end(), last.end() + by * last.tangent(1)));
  return Contour(std::move(segments), {.rounding = path.rounding()});
}

void add_offset_band(const Contour& path, const StrokeStyle& stroke, Ends ends, Region& region) {
  const OffsetOptions options{
      .join = stroke.join, .mitre_limit = stroke.mitre_limit, .ends = ends, .band = true};
  for (const Contour& outline : offset(path, 0.5 * stroke.width, options).contours)
    region.paths.push_back(outline);
}

struct StrokeCorner {
  Point point;
  Complex before;  ///< The unit tangent that arrives.
  Complex after;

  StrokeCorner(const Contour& path, std::size_t segment)
      : point(path.segment(segment).start()),
        before(to_complex(
            path.segment((segment > 0 ? segment : path.segment_count()) - 1).tangent(1))),
        after(to_complex(path.segment(segment).tangent(0))) {}

  /// The cosine of half the turn. A bevel reaches so many half widths, and a mitre its inverse.
  [[nodiscard]] double half_cosine() const { return 0.5 * magnitude(before + after); }

  [[nodiscard]] bool has_mitre(const StrokeStyle& stroke) const {
    return stroke.join == Join::mitre && half_cosine() * stroke.mitre_limit >= 1;
  }
};

void add_join(const StrokeCorner& corner, const StrokeStyle& stroke, Region& region) {
  const double sine = cross(corner.before, corner.after);
  if (std::abs(sine) <= least_stroke_detail) return;
  const auto outside = [&](Complex tangent) {
    return Point(corner.point +
                 (sine > 0 ? -0.5 : 0.5) * stroke.width * to_point(left_of(tangent)));
  };
  std::vector<Point> points{corner.point, outside(corner.before)};
  if (corner.has_mitre(stroke))
    points.push_back(outside((corner.before + corner.after) /
                             (2 * corner.half_cosine() * corner.half_cosine())));
  points.push_back(outside(corner.after));
  const Contour polygon = Contour::polyline(points, true);
  region.paths.push_back(sine > 0 ? polygon : polygon.reversed());
}

void add_band(Contour path, const StrokeStyle& stroke, Region& region) {
  if (stroke.cap == Cap::square && !path.is_closed()) path = lengthened(path, 0.5 * stroke.width);
  const std::span<const std::size_t> corners = path.corners();
  const auto has_mitre = [&](std::size_t corner) {
    return StrokeCorner(path, corner).has_mitre(stroke);
  };
  if (stroke.join == Join::round || std::all_of(corners.begin(), corners.end(), has_mitre))
    return add_offset_band(path, stroke, stroke.cap == Cap::round ? Ends::round : Ends::flat,
                           region);

  std::vector<Segment> stretch;
  for (std::size_t i = 0; i < path.segment_count(); ++i) {
    stretch.push_back(path.segment(i));
    if (i + 1 < path.segment_count() && !std::binary_search(corners.begin(), corners.end(), i + 1))
      continue;
    add_offset_band(Contour(std::exchange(stretch, {}), {.rounding = path.rounding()}), stroke,
                    Ends::flat, region);
  }
  for (const std::size_t corner : corners) add_join({path, corner}, stroke, region);
  if (stroke.cap != Cap::round || path.is_closed()) return;
  for (const double end : {0.0, path.length()}) {
    const Frame frame = path.frame_at(end);
    const Vector right = (end == 0 ? 0.5 : -0.5) * stroke.width * frame.normal();
    region.paths.push_back(Contour::arc_about(frame.point, frame.point + right, pi).closed());
  }
}

double dash_period(const StrokeStyle& stroke) {
  return std::accumulate(stroke.dashes.begin(), stroke.dashes.end(), 0.0);
}

/// The arc lengths at which the dashes begin and end. Dashes with no gap between them are one.
std::vector<std::pair<double, double>> dashes_along(double length, const StrokeStyle& stroke) {
  const double period = dash_period(stroke);
  const double least = least_stroke_detail * stroke.width;
  double from = -std::fmod(stroke.dash_offset, period);
  if (from > 0) from -= period;
  std::vector<std::pair<double, double>> dashes;
  for (std::size_t i = 0; from < length - least; i = (i + 2) % stroke.dashes.size()) {
    const double to = from + stroke.dashes[i];
    if (!dashes.empty() && from - dashes.back().second <= least) {
      dashes.back().second = std::min(to, length);
    } else if (to > least || from >= 0) {
      dashes.emplace_back(std::max(from, 0.0), std::min(to, length));
    }
    from = to + stroke.dashes[i + 1];
  }
  return dashes;
}

void add_dashes(const Contour& path, const StrokeStyle& stroke, Region& region) {
  const double least = least_stroke_detail * stroke.width + path.rounding();
  std::vector<std::pair<double, double>> dashes = dashes_along(path.length(), stroke);
  if (dashes.empty()) return;
  const bool covers_ends =
      dashes.front().first <= least && dashes.back().second >= path.length() - least;
  if (covers_ends && dashes.size() == 1) return add_band(path, stroke, region);
  // A dash that runs through the start of a closed path has a join there, and no caps.
  if (covers_ends && path.is_closed() && dashes.front().second > least) {
    dashes.front().first = dashes.back().first;
    dashes.pop_back();
  }
  for (const auto& [from, to] : dashes) {
    if (std::abs(to - from) > least) {
      add_band(path.part(from, to), stroke, region);
    } else {
      const Frame frame = path.frame_at(from);
      add_dot(frame.point, frame.tangent, stroke, region);
    }
  }
}

}  // namespace

double dash_count(std::span<const Contour> paths, const StrokeStyle& stroke) {
  if (stroke.dashes.empty()) return 0;
  double patterns = 0;
  for (const Contour& path : paths) patterns += 1 + path.length() / dash_period(stroke);
  return patterns * 0.5 * static_cast<double>(stroke.dashes.size());
}

Region stroked_region(std::span<const Contour> paths, std::span<const Point> dots,
                      const StrokeStyle& stroke) try {
  Region region{.rule = FillRule::nonzero};
  for (const Contour& path : paths)
    stroke.dashes.empty() ? add_band(path, stroke, region) : add_dashes(path, stroke, region);
  for (const Point& centre : dots) add_dot(centre, Vector::UnitX(), stroke, region);
  return region;
} catch (const phspline::detail::InvalidSegment& error) {
  fail_on_own_segment(error);
}

}  // namespace phspline::io::detail
