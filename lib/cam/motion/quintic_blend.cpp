// Rounding a path with PH quintics, so that its curvature is continuous (G2).
//
// 1. Find the breaks: the joints at which the tangent or the curvature jumps. Each wants a setback,
//    the length to cut off on either side, at which its blend would just use up the tolerance.
// 2. Where several breaks in a row are nearer to each other than that, their blends would bend and
//    straighten at each one. So that run is fitted as a whole, within a part of the tolerance.
// 3. Blend each break that is left, within what the fit has left of the tolerance there. Neighbours
//    share the length between them. Between two lines the blend is one quintic in closed form, if
//    it has room. Otherwise it is the G2 Hermite interpolant of the two cut ends.
// 4. Prove that the blend is within its tolerance of the part that it replaces
//    (fitting/approximate/deviation_bound.cpp). If it is not, shorten the setback and try again.
//
// Both proofs bound the Fréchet distance, so their bounds add up. A break that cannot be blended
// stays, and so does the seam of a closed path.

#include "cam/motion/blend.hpp"
#include "curve/flattening.hpp"
#include "curve/invalid_segment.hpp"
#include "fitting/approximate/deviation_bound.hpp"
#include "phspline/cam/motion.hpp"
#include "phspline/curve/quintic_hermite.hpp"

namespace phspline {

using namespace detail;

namespace {

/// A jump in curvature is rounding if it turns the shorter segment by under so many radians, or
/// moves its end by under so many of the path's roundings.
constexpr double negligible_jump_turn = 1e-9;
constexpr double negligible_jump_in_roundings = 256;

/// Over ±l, a jump Δκ adds Δκ x |x| / 4 to a parabola. The quintic with the same ends, which is
/// Δκ l² (3y + 6y³ − y⁵) / 32 for y = x / l, is at most this times Δκ l² from that.
constexpr double jump_blend_depth = 0.0106;

/// In radians, on either side of a break. G2 Hermite interpolants of more are uneven.
constexpr double most_quintic_setback_turn = 0.7;

// The corner in closed form bends mostly in its middle, to keep near the corner. The G2 Hermite
// interpolant bends evenly, and passes about twice as far away. So it is the smoother where short
// edges allow only this part of the wanted setback, up to this turn in radians.
constexpr double even_blend_setback_fraction = 0.5;
constexpr double sharpest_even_blend = 1;

/// Breaks within this part of the tolerance of each other are blended as one.
constexpr double merged_break_share = 0.5;

// A run has at least so many edges, and no corner sharper than this, in radians. Its fit may use
// this part of the tolerance, and the rest is for blending its ends.
constexpr std::size_t least_run_edges = 3;
constexpr double sharpest_turn_in_run = 0.6;
constexpr double run_fit_share = 0.7;

/// A fit with more segments follows each corner, and is no smoother than their blends.
constexpr std::size_t least_edges_per_fitted_segment = 2;

/// A finer fit than this many of the path's roundings is refused by the fitter.
constexpr double least_run_tolerance_in_roundings = 1e3;

struct PathBreak {
  double from;  ///< Arc lengths. They differ only if several breaks were merged.
  double to;
  Frame before;
  Frame after;
  double tolerance;

  [[nodiscard]] double turn() const {
    return std::abs(angle_between(to_complex(before.tangent), to_complex(after.tangent)));
  }

  /// The corner of `corner_quintic` passes at l (3c + 8) sin(φ/2) / (8 (6c + 1)), for the setback
  /// l, the turn φ and c = cos(φ/2).
  [[nodiscard]] double wanted_setback() const {
    if (!(turn() < sharpest_blended_turn)) return 0;
    const double cosine = 0.5 * (after.tangent + before.tangent).norm();
    const double sine = 0.5 * (after.tangent - before.tangent).norm();
    const double aim = blend_aim * tolerance;
    return std::min(
        {aim * 8 * (6 * cosine + 1) / ((3 * cosine + 8) * sine),
         std::sqrt(aim / (jump_blend_depth * std::abs(after.curvature - before.curvature))),
         most_quintic_setback_turn /
             std::max(std::abs(before.curvature), std::abs(after.curvature))});
  }
};

std::vector<PathBreak> find_breaks(const Contour& path, double tolerance) {
  std::vector<PathBreak> breaks;
  const std::span<const double> knots = path.knot_arc_lengths();
  const std::span<const std::size_t> corners = path.corners();
  for (std::size_t i = 1; i < path.segment_count(); ++i) {
    const Frame before = path.segment(i - 1).frame(1);
    const Frame after = path.segment(i).frame(0);
    const double length = std::min(knots[i] - knots[i - 1], knots[i + 1] - knots[i]);
    const double turn = std::abs(after.curvature - before.curvature) * length;
    const bool jumps = turn > negligible_jump_turn &&
                       turn * length > negligible_jump_in_roundings * path.rounding();
    if (jumps || std::binary_search(corners.begin(), corners.end(), i))
      breaks.push_back({knots[i], knots[i], before, after, tolerance});
  }
  return breaks;
}

/// A fitted run, and how far it is from the path.
struct FittedRun {
  Blend blend;
  double deviation;
};

FittedRun fit_run(const Contour& path, double from, double to, double tolerance) {
  const double flattening = blend_flattening_share * tolerance;
  std::vector<Point> points = flattened(path.part(from, to), flattening);
  FitOptions options{
      .tolerance = run_fit_share * tolerance, .as = FitAs::polyline, .corner_angle = pi};
  // A fit that ends where it began is closed, and must still begin there.
  options.pinned = {0};
  const ContourFitResult fitted = fit_quintic(points, options, Continuity::g2);
  return {{from, to, fitted.contour.segments()}, fitted.report.deviation + flattening};
}

/// Step 2. The path's two ends count as breaks that want no setback.
std::vector<FittedRun> fit_runs(const Contour& path, double tolerance) {
  if (tolerance < least_run_tolerance_in_roundings * path.rounding()) return {};
  const std::vector<PathBreak> breaks = find_breaks(path, tolerance);
  const auto place = [&](std::size_t i) {
    return i == 0 ? 0 : i > breaks.size() ? path.length() : breaks[i - 1].from;
  };
  const auto is_gentle = [&](std::size_t i) {
    return i > 0 && i <= breaks.size() && breaks[i - 1].turn() < sharpest_turn_in_run;
  };
  const auto setback = [&](std::size_t i) {
    return is_gentle(i) ? breaks[i - 1].wanted_setback() : 0;
  };
  const auto is_short = [&](std::size_t i) {
    return place(i + 1) - place(i) < setback(i) + setback(i + 1);
  };
  std::vector<FittedRun> runs;
  for (std::size_t first = 0, last = 1; first <= breaks.size(); first = last++) {
    if (!is_short(first)) continue;
    while (is_gentle(last) && is_short(last)) ++last;
    if (last - first < least_run_edges) continue;
    FittedRun run = fit_run(path, place(first), place(last), tolerance);
    if (least_edges_per_fitted_segment * run.blend.segments.size() <= last - first)
      runs.push_back(std::move(run));
  }
  return runs;
}

/// The quintic that turns a corner between two lines with no curvature at its ends. With the
/// setback l and c = cos(φ/2), its root has the middle value 0 and ends of size √(30cl / (6c + 1)).
PhQuintic corner_quintic(const Frame& start, const Frame& end, double setback) {
  const Complex first = half_angle(to_complex(start.tangent));
  Complex last = half_angle(to_complex(end.tangent));
  if (dot(first, last) < 0) last = -last;
  const double cosine = dot(first, last);
  const double size = std::sqrt(30 * cosine * setback / (6 * cosine + 1));
  return {start.point, size * first, 0.0, size * last, end.point};
}

bool is_proven_within(std::span<const Segment> pieces, const FitTarget& target) {
  const ArcLengthPolyline& polyline = target.polyline;
  double length = 0;
  for (const Segment& piece : pieces) length += piece.length();
  double from = 0;
  double covered = 0;
  for (const Segment& piece : pieces) {
    covered += piece.length();
    const double to =
        &piece == &pieces.back()
            ? polyline.length()
            : polyline.project(to_complex(piece.end()), to_complex(piece.tangent(1)),
                               covered / length * polyline.length(), from, polyline.length());
    if (!(quintic_deviation(target, to_complex(piece.start()), root_of(piece), from, to,
                            blend_aim * target.tolerance) <= target.tolerance))
      return false;
    from = to;
  }
  return !pieces.empty();
}

/// Steps 3 and 4, for one break.
std::optional<Blend> quintic_blend_at(const Contour& path, const PathBreak& at, double setback) {
  for (int attempt = 0;
       attempt < most_blend_attempts && setback > least_setback_in_roundings * path.rounding();
       ++attempt, setback *= setback_shrink) {
    Blend blend{at.from - setback, at.to + setback};
    const Frame start = path.frame_at(blend.from);
    const Frame end = path.frame_at(blend.to);
    const bool is_between_lines = at.from == at.to && start.curvature == 0 && end.curvature == 0 &&
                                  path.part(blend.from, blend.to).max_curvature() == 0;
    const bool can_bend_evenly = at.turn() < sharpest_even_blend &&
                                 setback < even_blend_setback_fraction * at.wanted_setback();
    if (is_between_lines && !can_bend_evenly) {
      blend.segments.emplace_back(corner_quintic(start, end, setback));
    } else {
      for (const PhQuintic& piece : solve_quintic_g2(start, end))
        blend.segments.emplace_back(piece);
    }
    const ArcLengthPolyline polyline = replaced_polyline(path, blend.from, blend.to, at.tolerance);
    if (is_proven_within(blend.segments, {polyline, (1 - blend_flattening_share) * at.tolerance,
                                          path.rounding(), SegmentFamily::g2_quintics}))
      return blend;
  }
  return std::nullopt;
}

std::vector<PathBreak> merged_breaks(std::span<const PathBreak> breaks) {
  std::vector<PathBreak> merged;
  for (const PathBreak& next : breaks) {
    if (!merged.empty()) {
      PathBreak both = merged.back();
      both.to = next.to;
      both.after = next.after;
      both.tolerance = std::min(both.tolerance, next.tolerance);
      if (both.to - both.from < merged_break_share * both.tolerance && both.wanted_setback() > 0) {
        merged.back() = both;
        continue;
      }
    }
    merged.push_back(next);
  }
  return merged;
}

/// The breaks of the fitted path. Those whose blends can reach into a fitted run get what it has
/// left of the tolerance.
std::vector<PathBreak> breaks_after_fitting(const Contour& fitted, const Contour& path,
                                            std::span<const FittedRun> runs, double tolerance) {
  std::vector<PathBreak> breaks = find_breaks(fitted, tolerance);
  std::size_t next = 0;
  double shift = 0;  // How much longer the fitted path is so far.
  const double leeway = least_setback_in_roundings * (path.rounding() + epsilon * path.length());
  for (const FittedRun& run : runs) {
    const double from = run.blend.from + shift;
    double to = from;
    for (const Segment& segment : run.blend.segments) to += segment.length();
    shift = to - run.blend.to;
    // The breaks from the last before the run to the first after it could reach into it.
    while (next + 1 < breaks.size() && breaks[next + 1].from <= from + leeway) ++next;
    for (std::size_t i = next; i < breaks.size(); ++i) {
      breaks[i].tolerance = std::min(breaks[i].tolerance, tolerance - run.deviation);
      if (breaks[i].from >= to - leeway) break;
    }
  }
  return merged_breaks(breaks);
}

}  // namespace

Contour blend_corners_quintic(const Contour& path, double tolerance) try {
  check_tolerance(tolerance, least_blend_tolerance_in_roundings * path.rounding());
  const std::vector<FittedRun> runs = fit_runs(path, tolerance);
  std::vector<Blend> blends;
  blends.reserve(runs.size());
  for (const FittedRun& run : runs) blends.push_back(run.blend);
  const Contour fitted = with_blends(path, blends);
  const std::vector<PathBreak> breaks = breaks_after_fitting(fitted, path, runs, tolerance);

  blends.clear();
  // A blend takes at most half the way to an end of the path or to a break that stays.
  double reached = breaks.empty() ? 0 : 0.5 * breaks.front().from;
  for (std::size_t i = 0; i < breaks.size(); ++i) {
    const PathBreak& at = breaks[i];
    const double gap = (i + 1 < breaks.size() ? breaks[i + 1].from : fitted.length()) - at.to;
    const double wanted_next = i + 1 < breaks.size() ? breaks[i + 1].wanted_setback() : 0;
    const double ahead = std::max(0.5 * gap, wanted_next > 0 ? gap - wanted_next : 0);
    std::optional<Blend> blend =
        quintic_blend_at(fitted, at, std::min({at.wanted_setback(), at.from - reached, ahead}));
    reached = blend ? blend->to : at.to + 0.5 * gap;
    if (blend) blends.push_back(std::move(*blend));
  }
  return with_blends(fitted, blends);
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

}  // namespace phspline
