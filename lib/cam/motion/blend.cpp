// Rounding the corners of a path, so that a motion need not stop at them.
//
//  1. At each corner, guess the setback: how much of the path to cut off on either side. It is the
//     one at which a symmetric cubic between two lines would just use up the tolerance, but at most
//     half the way to the next corner.
//  2. Join the two cut ends by the fitter's span of cubics, and prove that it is within the
//     tolerance of the part that it replaces (fitting/approximate/deviation_bound.cpp).
//  3. If it is not, as may happen between curved sides, shorten the setback and try again.
//
// A corner that cannot be blended stays, and so does the seam of a closed path.

#include "cam/motion/blend.hpp"

#include "curve/flattening.hpp"
#include "curve/invalid_segment.hpp"
#include "fitting/approximate/fit_span.hpp"
#include "phspline/cam/motion.hpp"

namespace phspline {

using namespace detail;

namespace {

/// Uneven speed means a peak of curvature, which would slow the motion down.
constexpr double blend_speed_ratio = 2;

/// In radians. A sharper turn takes two cubics.
constexpr double widest_single_blend = 1.7;

/// How far a blend between two lines passes from their corner, for a setback of 1.
double blend_depth(double turn) {
  // The chord passes at sin(turn / 2), and a symmetric PH cubic rises from it by the part
  // 1.5 cos / (1 + 2 cos) of that. Two cubics are given no credit for rising.
  const double cosine = std::cos(0.5 * turn);
  return std::sin(0.5 * turn) *
         (turn < widest_single_blend ? 1 - 1.5 * cosine / (1 + 2 * cosine) : 1);
}

using Blend = BlendOf<Contour>;

/// That part of the path, flattened within its share of the tolerance.
ArcLengthPolyline replaced_polyline(const Contour& path, double from, double to, double tolerance) {
  std::vector<Complex> vertices;
  for (const Point& point : flattened(path.part(from, to), blend_flattening_share * tolerance))
    vertices.push_back(to_complex(point));
  return {std::move(vertices), false};
}

/// The widest blend found that takes at most `room` of the path either side of the arc length `s`.
std::optional<Blend> blend_at(const Contour& path, double s, double turn, double room,
                              double tolerance) {
  double setback = std::min(blend_aim * tolerance / blend_depth(turn), room);
  for (int attempt = 0;
       attempt < most_blend_attempts && setback > least_setback_in_roundings * path.rounding();
       ++attempt, setback *= setback_shrink) {
    const ArcLengthPolyline polyline = replaced_polyline(path, s - setback, s + setback, tolerance);
    const Frame start = path.frame_at(s - setback);
    const Frame end = path.frame_at(s + setback);
    const FitTarget target{polyline, (1 - blend_flattening_share) * tolerance, path.rounding(),
                           SegmentFamily::cubics};
    const FitKnot from{0, to_complex(start.point), half_angle(to_complex(start.tangent))};
    const FitKnot to{polyline.length(), to_complex(end.point), half_angle(to_complex(end.tangent))};
    std::vector<FitSpan> spans;
    if (!append_closed_form(target, from, to, spans, blend_speed_ratio) ||
        !prove_spans(target, spans))
      continue;
    Blend blend{s - setback, s + setback};
    for (const FitSpan& span : spans) blend.segments.push_back(segment_of(span));
    return blend;
  }
  return std::nullopt;
}

}  // namespace

Contour blend_corners(const Contour& path, double tolerance) try {
  check_tolerance(tolerance, least_blend_tolerance_in_roundings * path.rounding());
  const std::span<const double> knots = path.knot_arc_lengths();
  // The arc lengths of the corners, between those of the two ends, and the turn at each.
  std::vector<double> places{0};
  std::vector<double> turns{0};
  for (const std::size_t corner : path.corners()) {
    if (corner == 0) continue;
    places.push_back(knots[corner]);
    turns.push_back(std::abs(angle_between(to_complex(path.segment(corner - 1).tangent(1)),
                                           to_complex(path.segment(corner).tangent(0)))));
  }
  places.push_back(path.length());

  std::vector<Blend> blends;
  for (std::size_t i = 1; i + 1 < places.size(); ++i) {
    if (!(turns[i] < sharpest_blended_turn)) continue;
    const double room = 0.5 * std::min(places[i] - places[i - 1], places[i + 1] - places[i]);
    if (std::optional<Blend> blend = blend_at(path, places[i], turns[i], room, tolerance))
      blends.push_back(std::move(*blend));
  }
  return with_blends(path, blends);
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

}  // namespace phspline
