// Fitting curves that are made of segments already.
//
//  1. Divide the contour into runs of segments that are treated alike: kept exactly, fitted as the
//     polyline that they are, or flattened and then fitted. The family of the fit decides which.
//  2. Fit each run on its own (fit_points.cpp). A curved run keeps its end tangents. A run of lines
//     takes those of its neighbours, if they are close to its own.
//  3. Keep a run as it was if its fit has no fewer segments, unless it had to change: into arcs, or
//     to make its curvature continuous.
//
// For G2, all that meets smoothly is one run, since a line and an arc cannot both stay exact where
// they meet. The fit finds the long lines again, as straight edges of the flattened run. `fit` of a
// `Spline` has the same runs.

#include "curve/flattening.hpp"
#include "curve/rounding.hpp"
#include "fitting/approximate/fit_points.hpp"
#include "fitting/approximate/prepared_polyline.hpp"
#include "phspline/error.hpp"
#include "phspline/fitting/fit_quintic.hpp"

namespace phspline {

using namespace detail;

namespace {

/// The part of the tolerance that goes to flattening curved segments before they are fitted.
constexpr double flattening_share = 1.0 / 40;

/// In tolerances. Within a spline, a shorter straight segment is an accident of its points.
constexpr double shortest_intended_line = 100;

/// A line takes its neighbour's tangent only if that would move its far end by less than this many
/// tolerances. A longer line keeps its own direction.
constexpr double most_line_deflection = 8;

/// A run that stays within this many roundings of its start is a point, and is left out.
constexpr double smallest_run_in_roundings = 8;

/// With fewer segments, fitting takes less time than waking other threads does.
constexpr std::size_t fewest_segments_for_threads = 256;

enum class RunTreatment { keep, fit_lines, fit_curves };

/// The segments from `first` up to, but not including, `end`.
struct SegmentRun {
  std::size_t first;
  std::size_t end;
  RunTreatment treatment;
  bool closed = false;  ///< It is all of a closed contour, and could begin anywhere.
};

double refit_tolerance(const Contour& curve, const FitOptions& options) {
  if (options.start_tangent || options.end_tangent || !options.pinned.empty() ||
      !options.corners.empty())
    throw InvalidArgument(
        "end tangents, pins and corners can be given for points, but not for a curve");
  if (options.denoise || options.cutoff)
    throw InvalidArgument("points can be denoised, but not a curve");
  if (options.closed && !curve.is_closed())
    throw InvalidArgument("a fit cannot close an open curve");
  return fit_tolerance(options, curve.bounding_box(), 2 * curve.rounding());
}

bool is_straight_run(std::span<const Segment> run) {
  return std::all_of(run.begin(), run.end(), [](const Segment& s) { return s.is_straight(); });
}

/// The angle between one segment's end and the next one's start.
double joint_angle(const Segment& before, const Segment& after) {
  return std::abs(angle_between(to_complex(before.tangent(1)), to_complex(after.tangent(0))));
}

/// Whether the curvature jumps within a run, by enough to turn the tangent of a segment.
bool has_curvature_jump(std::span<const Segment> run, bool closed) {
  for (std::size_t i = closed ? 0 : 1; i < run.size(); ++i) {
    const Segment& before = run[(i > 0 ? i : run.size()) - 1];
    const double jump = std::abs(run[i].curvature(0) - before.curvature(1));
    if (!(jump * std::max(before.length(), run[i].length()) <= smooth_joint_angle)) return true;
  }
  return false;
}

class ContourFitter {
 public:
  ContourFitter(const Contour& contour, const FitOptions& options, SegmentFamily family,
                bool refits_all = false)
      : contour_(contour),
        options_(options),
        family_(family),
        refits_all_(refits_all || family == SegmentFamily::g2_quintics),
        segments_(contour.segments()),
        tolerance_(refit_tolerance(contour, options)) {}

  ContourFitResult fit() {
    const FittedCurve whole = fit_runs();
    return {whole.report.deviation == 0 ? contour_ : whole.to_contour(), whole.report};
  }

  /// It lists the joints between runs as corners, which they are if all is refitted.
  FittedCurve fit_runs() {
    const std::vector<SegmentRun> runs = find_runs();
    std::vector<FittedCurve> parts(runs.size());
    for_each_index(
        runs.size(), [&](std::size_t i) { parts[i] = fit_run(runs[i]); },
        segments_.size() > fewest_segments_for_threads ? options_.threads : Threads::none);
    FittedCurve whole{.closed = contour_.is_closed(),
                      .rounding = contour_.rounding(),
                      .report = {options_.tolerance.value_or(tolerance_)}};
    for (const FittedCurve& part : parts) {
      if (!part.segments.empty() && (whole.closed ? !runs[0].closed : !whole.segments.empty()))
        whole.corners.push_back(whole.segments.size());
      whole.segments.insert(whole.segments.end(), part.segments.begin(), part.segments.end());
      whole.report.deviation = std::max(whole.report.deviation, part.report.deviation);
    }
    return whole;
  }

 private:
  [[nodiscard]] RunTreatment treatment_of(const Segment& segment) const {
    if (refits_all_) return RunTreatment::fit_curves;
    if (family_ == SegmentFamily::cubics)
      return segment.is_straight() ? RunTreatment::fit_lines : RunTreatment::keep;
    const bool is_curve =
        segment.is_straight()
            ? contour_.as_spline() && segment.length() < shortest_intended_line * tolerance_
            : segment.kind() != SegmentKind::arc;
    if (is_curve) return RunTreatment::fit_curves;
    return segment.is_straight() && family_ != SegmentFamily::arcs ? RunTreatment::fit_lines
                                                                   : RunTreatment::keep;
  }

  /// Step 1. It may also rotate the segments of a closed contour.
  std::vector<SegmentRun> find_runs() {
    const std::size_t count = segments_.size();
    std::vector<char> begins_run(count);
    for (std::size_t i = 0; i < count; ++i)
      begins_run[i] =
          treatment_of(segments_[i]) != treatment_of(segments_[(i + count - 1) % count]);
    // Between two lines of a polyline, the fit decides for itself whether there is a corner.
    for (const std::size_t corner : contour_.corners()) {
      const bool is_vertex = family_ == SegmentFamily::g2_quintics && !contour_.as_spline() &&
                             segments_[corner].is_straight() &&
                             segments_[(corner + count - 1) % count].is_straight();
      if (!is_vertex && treatment_of(segments_[corner]) == RunTreatment::fit_curves)
        begins_run[corner] = 1;
    }
    // The seam may not cut a run, since that would leave a corner or a jump of curvature there.
    if (contour_.is_closed() && family_ != SegmentFamily::arcs) {
      const auto seam = std::find(begins_run.begin(), begins_run.end(), 1);
      std::rotate(segments_.begin(), segments_.begin() + (seam - begins_run.begin()),
                  segments_.end());
      std::rotate(begins_run.begin(), seam, begins_run.end());
    }
    std::vector<SegmentRun> runs;
    for (std::size_t i = 0; i < count; ++i) {
      if (i == 0 || begins_run[i] != 0) runs.push_back({i, i, treatment_of(segments_[i])});
      ++runs.back().end;
    }
    runs.front().closed = contour_.is_closed() && begins_run.front() == 0;
    return runs;
  }

  [[nodiscard]] std::span<const Segment> segments_of(const SegmentRun& run) const {
    return std::span(segments_).subspan(run.first, run.end - run.first);
  }

  /// Steps 2 and 3.
  [[nodiscard]] FittedCurve fit_run(const SegmentRun& run) const {
    const std::span<const Segment> segments = segments_of(run);
    FittedCurve kept{{segments.begin(), segments.end()}};
    if (run.treatment == RunTreatment::keep) return kept;
    if (family_ == SegmentFamily::arcs) return fit_curves(run);

    const bool is_g2 = family_ == SegmentFamily::g2_quintics;
    const bool must_change = is_g2 && has_curvature_jump(segments, run.closed);
    if (segments.size() == 1 && !must_change) return kept;
    FittedCurve fitted =
        run.treatment == RunTreatment::fit_lines || (is_g2 && is_straight_run(segments))
            ? fit_lines(run)
            : fit_curves(run);
    return fitted.segments.size() < segments.size() || must_change ? fitted : kept;
  }

  [[nodiscard]] FitOptions polyline_options(double tolerance, double corner_angle) const {
    return {.tolerance = tolerance,
            .as = FitAs::polyline,
            .effort = options_.effort,
            .corner_angle = corner_angle,
            .threads = options_.threads};
  }

  [[nodiscard]] FittedCurve fit_lines(const SegmentRun& run) const {
    std::vector<Point> points{segments_[run.first].start()};
    for (std::size_t i = run.first; i < run.end; ++i) points.push_back(segments_[i].end());
    FitOptions options = polyline_options(tolerance_, options_.corner_angle);
    const std::size_t count = segments_.size();

    // A run that returns to its start would be fitted as closed, and might then begin elsewhere.
    if (points.front() == points.back() && !run.closed) options.corners = {0};
    // A run of a G2 fit ends at corners, which must stay corners.
    const bool has_neighbours =
        run.end - run.first < count && family_ != SegmentFamily::g2_quintics;
    if (has_neighbours && (run.first > 0 || contour_.is_closed()))
      options.start_tangent =
          if_near_line(segments_[(run.first + count - 1) % count].tangent(1), segments_[run.first]);
    if (has_neighbours && (run.end < count || contour_.is_closed()))
      options.end_tangent =
          if_near_line(segments_[run.end % count].tangent(0), segments_[run.end - 1]);
    options.resolution = options_.resolution;
    options.noise = options_.noise;
    return fit_measured_points(points, options, family_);
  }

  [[nodiscard]] std::optional<Vector> if_near_line(const Vector& tangent,
                                                   const Segment& line) const {
    const double angle = std::abs(angle_between(to_complex(tangent), to_complex(line.tangent(0))));
    return angle <= options_.corner_angle &&
                   angle * line.length() < most_line_deflection * tolerance_
               ? std::optional(tangent)
               : std::nullopt;
  }

  /// In a G2 fit the run may hold lines that meet at vertices. Those sharper than the corner angle
  /// stay corners, and the others are rounded off.
  [[nodiscard]] FittedCurve fit_curves(const SegmentRun& run) const {
    const std::span<const Segment> curves = segments_of(run);
    const double flattening = flattening_share * tolerance_;
    const double sharpest_smooth = std::max(options_.corner_angle, smooth_joint_angle);
    FitOptions options = polyline_options(tolerance_ - flattening, pi);
    std::vector<Point> points;
    for_each_vertex(
        Contour(std::vector(curves.begin(), curves.end()), {.rounding = contour_.rounding()}),
        flattening, [&](const Segment& segment, const Location& at) {
          if (family_ == SegmentFamily::g2_quintics && at.parameter == 1 &&
              at.segment + 1 < curves.size() &&
              joint_angle(segment, curves[at.segment + 1]) > sharpest_smooth)
            options.corners.push_back(points.size());
          points.push_back(segment.point(at.parameter));
        });
    const auto is_near_start = [&](const Point& point) {
      return (point - points.front()).norm() <= smallest_run_in_roundings * contour_.rounding();
    };
    if (std::all_of(points.begin(), points.end(), is_near_start))
      return {.report = {0, flattening}};
    const double seam_angle = joint_angle(curves.back(), curves.front());
    const bool rounds_seam =
        run.closed && seam_angle > smooth_joint_angle && seam_angle <= sharpest_smooth;
    if (!rounds_seam) {
      options.start_tangent = curves.front().tangent(0);
      options.end_tangent = curves.back().tangent(1);
    }
    FittedCurve fitted = fit_points(points, options, family_);
    fitted.report.deviation += flattening;
    return fitted;
  }

  const Contour& contour_;
  const FitOptions& options_;
  SegmentFamily family_;
  bool refits_all_;  ///< Whether all that meets smoothly is one run.
  std::vector<Segment> segments_;
  double tolerance_;
};

}  // namespace

FitResult fit(const Spline& spline, const FitOptions& options) {
  const Contour contour = spline;
  const FittedCurve fitted =
      ContourFitter(contour, options, SegmentFamily::cubics, true).fit_runs();
  return {fitted.report.deviation == 0 ? spline : fitted.to_spline(), fitted.report};
}

ContourFitResult fit(const Contour& contour, const FitOptions& options) {
  return ContourFitter(contour, options, SegmentFamily::cubics).fit();
}

ContourFitResult fit_quintic(const Contour& contour, const FitOptions& options,
                             Continuity continuity) {
  return ContourFitter(contour, options, quintic_family(continuity)).fit();
}

ContourFitResult fit_arcs(const Contour& contour, const FitOptions& options) {
  return ContourFitter(contour, options, SegmentFamily::arcs).fit();
}

}  // namespace phspline
