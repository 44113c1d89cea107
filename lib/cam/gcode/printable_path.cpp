#include "cam/gcode/printable_path.hpp"

#include <algorithm>

#include "curve/flattening.hpp"
#include "curve/invalid_segment.hpp"

namespace phspline::detail {

namespace {

// How the tolerance is shared among arcs or cubics. The three add up to 1.
constexpr double curve_fitting_share = 0.985;
constexpr double line_merging_share = 0.01;  ///< One G1 for lines that are all but collinear.
constexpr double unprintable_share = 0.005;  ///< G1s for an arc too small or too flat to print.

/// A path of lines alone needs no fitting, and can spare more to be rid of slight kinks.
constexpr double polyline_merging_share = 0.1;

// How it is shared among G1s. Flattening finely and then merging as far as the rest allows gives
// fewer moves than flattening coarsely, which keeps every knot.
constexpr double fine_flattening_share = 0.2;
constexpr double flattened_merging_share = 0.8;

/// Cubics are fitted to a polyline that is this many times nearer to the curve than the tolerance.
constexpr double polyline_fineness = 20;

/// Whether G1, G2, G3 or G5 is exactly this segment.
bool has_gcode(const Segment& segment) {
  switch (segment.kind()) {
    case SegmentKind::line:
    case SegmentKind::arc:
    case SegmentKind::cubic: return true;
    case SegmentKind::offset:
    case SegmentKind::quintic:
    case SegmentKind::quintic_offset: break;
  }
  return false;
}

/// The path, with cubics fitted to each smooth run of the segments that G-code does not have.
std::vector<Segment> with_fitted_cubics(const Contour& path, FitOptions options) {
  const std::vector<Segment> given = path.segments();
  const double flattening = *options.tolerance / polyline_fineness;
  *options.tolerance -= flattening;
  std::vector<Segment> segments;
  for (std::size_t first = 0, last = 1; first < given.size(); first = last++) {
    if (has_gcode(given[first])) {
      segments.push_back(given[first]);
      continue;
    }
    while (last < given.size() && !has_gcode(given[last]) &&
           !std::binary_search(path.corners().begin(), path.corners().end(), last))
      ++last;
    const Contour run({&given[first], &given[last - 1] + 1}, {.rounding = path.rounding()});
    options.start_tangent = given[first].tangent(0);
    options.end_tangent = given[last - 1].tangent(1);
    const Contour cubics =
        run.length() > flattening
            ? Contour(fit(flattened(run, flattening), options).spline)
            : Contour::polyline(std::array{given[first].start(), given[last - 1].end()});
    for (const Segment& segment : cubics.segments()) segments.push_back(segment);
  }
  return segments;
}

std::vector<Segment> chords_of(const Contour& path, double tolerance) {
  const std::vector<Point> points = flattened(path, tolerance);
  std::vector<Segment> chords;
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (points[i] != points[i - 1]) chords.push_back(Segment::line(points[i - 1], points[i]));
  }
  return chords;
}

}  // namespace

const PrintablePaths::Path& PrintablePaths::add(const Contour& exact, MoveStyle style) {
  const Point start = exact.segment(0).start();
  const std::array key{exact.length(), start.x(), start.y()};
  const auto [begin, end] = entries_.equal_range(key);
  auto known = std::find_if(begin, end, [&](const auto& entry) {
    return entry.second.style == style && entry.second.exact == exact;
  });
  if (known == end) {
    known = entries_.emplace(key, Entry{exact, style});
    in_order_.push_back(&known->second);
  }
  return known->second.printable;
}

void PrintablePaths::convert_all() {
  const auto convert_entry = [&](std::size_t i) {
    Entry& entry = *in_order_[i];
    entry.printable = convert(entry.exact, entry.style);
  };
  for_each_index(in_order_.size(), convert_entry, threads_);
}

PrintablePaths::Path PrintablePaths::convert(const Contour& exact, MoveStyle style) const try {
  const Contour scaled =
      millimetre_ == 1 ? exact : exact.transformed(Similarity::scaling(millimetre_));
  if (style == MoveStyle::lines) {
    return {chords_of(scaled, fine_flattening_share * tolerance_),
            flattened_merging_share * tolerance_, 0};
  }
  // The path's corners are known, so the fit is not to look for any.
  const FitOptions fitting{.tolerance = curve_fitting_share * tolerance_,
                           .as = FitAs::polyline,
                           .effort = effort_,
                           .corner_angle = pi,
                           .threads = threads_};
  const bool has_only_lines = exact.max_curvature() == 0;
  return {style == MoveStyle::arcs ? fit_arcs(scaled, fitting).contour.segments()
                                   : with_fitted_cubics(scaled, fitting),
          (has_only_lines ? polyline_merging_share : line_merging_share) * tolerance_,
          unprintable_share * tolerance_};
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

}  // namespace phspline::detail
