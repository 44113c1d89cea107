// Fitting a parametric curve.
//
//  1. Flatten it finely, and cut it at its cusps and kinks (parametric_flattening.cpp).
//  2. Drop parts that are too small to have a direction, and close the curve if its ends meet.
//  3. Fit each part as a polyline (fit_points.cpp), with the curve's own tangents at its ends.

#include "curve/number_text.hpp"
#include "curve/rounding.hpp"
#include "fitting/approximate/fit_points.hpp"
#include "fitting/approximate/parametric_flattening.hpp"
#include "fitting/approximate/prepared_polyline.hpp"
#include "phspline/error.hpp"
#include "phspline/fitting/fit_quintic.hpp"

namespace phspline {

using namespace detail;

namespace {

/// The part of the tolerance that goes to steps 1 and 2. A smaller one would save few segments, and
/// the number of points grows with its inverse square root.
constexpr double parametric_share = 1.0 / 24;

/// How that share is divided. Dropping a part can move the curve by twice the part's size.
constexpr double share_for_flattening = 0.5;
constexpr double share_for_closing = 0.25;
constexpr double share_for_tiny_parts = 0.125;

/// However coarse the tolerance, a part above this fraction of the curve's size is kept.
constexpr double largest_tiny_part = 1e-6;

/// Ends that are this many roundings apart are one point, computed by two formulas.
constexpr double closing_gap_in_roundings = 16;

/// Two cusps may have next to nothing between them.
void drop_tiny_parts(std::vector<SmoothPart>& parts, double least) {
  const auto is_tiny = [&](const SmoothPart& part) {
    return std::all_of(part.points.begin(), part.points.end(), [&](const Point& point) {
      return (point - part.points.front()).norm() <= least;
    });
  };
  const Point start = parts.front().points.front();
  const Point end = parts.back().points.back();
  if (std::all_of(parts.begin(), parts.end(), is_tiny)) return;
  std::erase_if(parts, is_tiny);
  parts.front().points.front() = start;
  parts.back().points.back() = end;
  for (std::size_t i = 1; i < parts.size(); ++i)
    parts[i].points.front() = parts[i - 1].points.back();
}

/// The options for fitting each part: `common`, and the tangents at the part's ends.
std::vector<FitOptions> options_of_parts(const ParametricFlattener& flattener,
                                         std::span<const SmoothPart> parts, bool closed,
                                         const FitOptions& caller, const FitOptions& common) {
  std::vector<FitOptions> options(parts.size(), common);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    options[i].start_tangent = flattener.tangent(parts[i].from, parts[i].to);
    options[i].end_tangent = flattener.tangent(parts[i].to, parts[i].from);
  }
  // The caller's tangents come first. At a smooth seam, one of them serves for both sides.
  std::optional<Vector>& leaving = options.front().start_tangent;
  std::optional<Vector>& arriving = options.back().end_tangent;
  const bool is_seam_smooth = closed && leaving && arriving &&
                              !flattener.is_corner(to_complex(*arriving), to_complex(*leaving));
  if (is_seam_smooth &&
      (leaving->normalized() - arriving->normalized()).norm() >= least_kink_at_breakpoint) {
    const Complex from = unit(to_complex(*arriving));
    leaving = arriving =
        to_point(from * std::polar(1.0, 0.5 * angle_between(from, to_complex(*leaving))));
  }
  if (caller.start_tangent) leaving = caller.start_tangent;
  if (caller.end_tangent) arriving = caller.end_tangent;
  if (is_seam_smooth && caller.start_tangent && !caller.end_tangent) arriving = leaving;
  if (is_seam_smooth && caller.end_tangent && !caller.start_tangent) leaving = arriving;
  return options;
}

/// Parts that are fitted separately cannot agree on a curvature. So a G2 fit with a smooth seam
/// takes all the parts as one closed polyline with corners. Only the tangents at those corners are
/// lost.
void join_parts_if_seam_is_smooth(std::vector<SmoothPart>& parts,
                                  std::vector<FitOptions>& options) {
  const std::optional<Vector> leaving = options.front().start_tangent;
  const std::optional<Vector> arriving = options.back().end_tangent;
  if (!leaving || !arriving ||
      (leaving->stableNormalized() - arriving->stableNormalized()).norm() > smooth_joint_angle)
    return;
  std::vector<Point>& points = parts.front().points;
  for (std::size_t i = 1; i < parts.size(); ++i) {
    options.front().corners.push_back(points.size() - 1);
    points.insert(points.end(), parts[i].points.begin() + 1, parts[i].points.end());
  }
  options.front().end_tangent = arriving;
  parts.resize(1);
}

FittedCurve fit_parametric(const ParametricCurve& curve, const FitOptions& options,
                           SegmentFamily family) {
  if (!options.pinned.empty() || !options.corners.empty())
    throw InvalidArgument("a parametric curve has no points to pin");
  if (options.denoise) throw InvalidArgument("points can be denoised, but not a curve");
  ParametricFlattener flattener(curve, options.corner_angle);
  const Box& box = flattener.box();
  const double rounding =
      coordinate_rounding(std::max(box.min.cwiseAbs().maxCoeff(), box.max.cwiseAbs().maxCoeff()));
  const double tolerance = fit_tolerance(options, box, 2 * rounding);
  const double share = parametric_share * tolerance;
  std::vector<SmoothPart> parts = flattener.flatten(share_for_flattening * share);
  drop_tiny_parts(parts,
                  std::min(share_for_tiny_parts * share, largest_tiny_part * box.size().norm()));

  const Point start = parts.front().points.front();
  const double gap = (parts.back().points.back() - start).norm();
  FittedCurve whole{.closed = gap <= closing_gap_in_roundings * rounding || options.closed,
                    .rounding = rounding,
                    .report = {options.tolerance.value_or(tolerance)}};
  if (whole.closed && gap > share_for_closing * share)
    throw InvalidArgument("the curve does not close: its ends are " + to_text(gap, 3) + " apart");
  if (whole.closed) parts.back().points.back() = start;

  std::vector<FitOptions> part_options =
      options_of_parts(flattener, parts, whole.closed, options,
                       {.tolerance = rest_of_tolerance(tolerance, share),
                        .as = FitAs::polyline,
                        .effort = options.effort,
                        .corner_angle = pi,
                        .threads = options.threads});
  if (whole.closed && family == SegmentFamily::g2_quintics)
    join_parts_if_seam_is_smooth(parts, part_options);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const FittedCurve fitted = fit_points(parts[i].points, part_options[i], family);
    if (i > 0) whole.corners.push_back(whole.segments.size());
    whole.segments.insert(whole.segments.end(), fitted.segments.begin(), fitted.segments.end());
    whole.report.deviation = std::max(whole.report.deviation, fitted.report.deviation + share);
  }
  if (whole.closed &&
      (whole.segments.back().tangent(1) - whole.segments.front().tangent(0)).norm() >
          smooth_joint_angle)
    whole.corners.push_back(0);
  return whole;
}

}  // namespace

FitResult fit(const ParametricCurve& curve, const FitOptions& options) {
  const FittedCurve fitted = fit_parametric(curve, options, SegmentFamily::cubics);
  return {fitted.to_spline(), fitted.report};
}

ContourFitResult fit_quintic(const ParametricCurve& curve, const FitOptions& options,
                             Continuity continuity) {
  const FittedCurve fitted = fit_parametric(curve, options, quintic_family(continuity));
  return {fitted.to_contour(), fitted.report};
}

}  // namespace phspline
