// Making curves of what was read. What is done depends on the purpose:
//
//                          measure        machine        fit
//   samples                interpolated   interpolated   fitted
//   polylines, G-code      kept           fitted         fitted
//   a drawing's lines      kept           kept           fitted
//
// Whatever is no samples is also fitted if its curvature is to be continuous.

#include <algorithm>

#include <fmt/format.h>

#include "curve/invalid_segment.hpp"
#include "io/airfoil_edges.hpp"
#include "io/source.hpp"
#include "io/text/text.hpp"
#include "phspline/fitting/interpolate_quintic.hpp"
#include "phspline/query/flatten.hpp"
#include "phspline/runtime.hpp"

namespace phspline::io::detail {

namespace {

/// The part of the tolerance that goes to turning a drawing's curves into samples. It is small, so
/// that the curve through them has nearly all of it.
constexpr double resampling_share = 0.1;

/// A fitted drawing is plotted against points this near to it, as a part of the tolerance, so that
/// the chart of the error shows the fit and not the flattening.
constexpr double plotted_points_share = 0.02;

/// Replaces the curves by their vertices, and by points along what is not straight.
void take_as_samples(Source& source, double tolerance) {
  for (std::size_t i = 0; i < source.curves.paths.size(); ++i) {
    const Contour& path = source.curves.paths[i];
    source.point_paths.push_back({.name = std::string(source.curves.name(i)),
                                  .points = flatten(path, tolerance),
                                  .closed = path.is_closed()});
  }
  source.deviation += tolerance;
  source.curves.paths.clear();
  source.curves.names.clear();
}

/// The caller's, or else the usual one. But the sparse nose of a thin airfoil is round although its
/// points all but double back, and the angle is then raised to just above that turn.
double corner_angle_for(const CurveOptions& options, const PointPath& path, Format format,
                        double usual) {
  if (options.corner_angle) return *options.corner_angle;
  constexpr double turn_margin = 1e-6;
  const double turn = format == Format::airfoil ? turn_at_round_nose(path.points).value_or(0) : 0;
  return turn > InterpolateOptions().corner_angle ? std::min(turn + turn_margin, std::numbers::pi)
                                                  : usual;
}

InterpolateOptions interpolate_options(const CurveOptions& options, const PointPath& path,
                                       Format format) {
  InterpolateOptions chosen = to_interpolate_options(options);
  if (!options.tangents && format == Format::airfoil && !options.raise_order)
    chosen.tangents = Tangents::shape;
  chosen.given_tangents = path.tangents;
  chosen.corner_angle = corner_angle_for(options, path, format, chosen.corner_angle);
  chosen.warn_of_crossing = true;
  return chosen;
}

MadeCurve make_curve(const PointPath& path, Format format, const CurveOptions& options,
                     FitOptions fitting) {
  fitting.weights = path.weights;
  fitting.corner_angle = corner_angle_for(options, path, format, FitOptions().corner_angle);
  const auto for_this_path = [&](auto chosen) {
    chosen.closed = chosen.closed || path.closed;
    chosen.corners.insert(chosen.corners.end(), path.corners.begin(), path.corners.end());
    return chosen;
  };
  if (fits_points(options, fitting.as)) {
    if (options.degree == 5 || options.arcs) {
      ContourFitResult result =
          options.arcs ? fit_arcs(path.points, for_this_path(fitting))
                       : fit_quintic(path.points, for_this_path(fitting), options.continuity);
      return {result.contour, {}, std::move(result.report), std::move(result.warnings)};
    }
    FitResult result = fit(path.points, for_this_path(fitting));
    return {result.spline, {}, std::move(result.report), std::move(result.warnings)};
  }
  if (fitting.as == FitAs::polyline)
    return {Contour::polyline(path.points, options.closed || path.closed)};
  const InterpolateOptions interpolation =
      for_this_path(interpolate_options(options, path, format));
  if (options.degree == 5) {
    InterpolateQuinticResult result = interpolate_quintic(path.points, interpolation);
    return {result.contour, std::move(result.report), {}, std::move(result.warnings)};
  }
  InterpolateResult result = interpolate(path.points, interpolation);
  return {result.spline, std::move(result.report), {}, std::move(result.warnings)};
}

std::string note_on_points(const CurveOptions& options, FitAs as, std::size_t points,
                           const InterpolateReport& total, bool is_in_space) {
  const std::string what = counted(points, "point");
  if (fits_points(options, as))
    return fmt::format("Fitted {} as {}", what, as == FitAs::points ? "samples" : "a polyline");
  if (as == FitAs::polyline)
    return fmt::format("Joined {} by straight edges; --as points would interpolate them", what);
  const std::string merged =
      total.merged_points > 0 ? fmt::format(" ({} merged)", counted(total.merged_points, "repeat"))
                              : "";
  const std::string split = counted(total.split_spans, "split span");
  if (is_in_space) return fmt::format("Interpolated {}{} in space: {}", what, merged, split);
  return fmt::format("Interpolated {}{} with the {} kernels: {}, {}", what, merged, vector_target(),
                     split, counted(total.loops, "loop"));
}

std::string note_on_precision(const Precision& precision) {
  std::string note;
  if (precision.resolution > 0) note = fmt::format("a resolution of {:.4g}", precision.resolution);
  if (precision.noise > 0)
    note += fmt::format("{}a noise of {:.3g}", note.empty() ? "" : " and ", precision.noise);
  return note.empty() ? note : "; took them to have " + note;
}

/// What else the denoiser assumed and left out. Outliers have a warning of their own.
std::string note_on_denoising(std::span<const FitReport> fits) {
  FitReport total;
  for (const FitReport& fit : fits) {
    total.correlated_points = std::max(total.correlated_points, fit.correlated_points);
    total.merged_points += fit.merged_points;
    total.overrun_points += fit.overrun_points;
  }
  std::string note;
  if (total.correlated_points > 1)
    note +=
        fmt::format(", correlated so that {:.2g} points are worth one", total.correlated_points);
  if (total.merged_points > 0)
    note += fmt::format("; merged {}", counted(total.merged_points, "repeat"));
  if (total.overrun_points > 0)
    note += fmt::format("; left out {} beyond one lap", counted(total.overrun_points, "point"));
  return note;
}

void make_from_points(Source& source, const CurveOptions& options, const FitOptions& fitting,
                      LoadResult& loaded) {
  std::vector<MadeCurve> made(source.point_paths.size());
  for_each_path(source, made.size(), fitting.threads, [&](std::size_t i) {
    made[i] = make_curve(source.point_paths[i], source.format, options, fitting);
  });
  sum_up(made, options, source, loaded.report);
  for (std::size_t i = 0; i < made.size(); ++i) {
    loaded.curves.paths.push_back(*made[i].curve);
    loaded.curves.names.push_back(source.point_paths[i].name);
    loaded.points.push_back(std::move(source.point_paths[i].points));
  }
}

bool has_only_lines_and_arcs(const Contour& path) {
  const std::vector<Segment> segments = path.segments();
  return std::all_of(segments.begin(), segments.end(), [](const Segment& segment) {
    return segment.kind() == SegmentKind::line || segment.kind() == SegmentKind::arc;
  });
}

/// A polyline is fitted as such. Of any other curve, the lines and arcs stay as they are. `used` is
/// how far the path already is from the drawing.
ContourFitResult refit_by_arcs(const Contour& path, FitOptions options, double used) {
  *options.tolerance -= used;
  const std::vector<Segment> segments = path.segments();
  if (!std::all_of(segments.begin(), segments.end(), std::mem_fn(&Segment::is_straight)))
    return fit_arcs(path, options);
  const ContourFitResult result = fit_arcs(flatten(path, *options.tolerance), options);
  return result.contour.segment_count() < segments.size() ? result : ContourFitResult{path};
}

void refit_lines(const Source& source, const CurveOptions& options, const FitOptions& fitting,
                 LoadResult& loaded) {
  std::vector<Contour>& paths = loaded.curves.paths;
  std::vector<double> deviations(paths.size());
  loaded.points.resize(paths.size());
  for_each_path(source, paths.size(), fitting.threads, [&](std::size_t i) {
    if (options.purpose == Purpose::fit)
      loaded.points[i] = flatten(paths[i], plotted_points_share * *fitting.tolerance);
    if (options.arcs) {
      const double used = has_only_lines_and_arcs(paths[i]) ? 0 : source.deviation;
      const ContourFitResult result = refit_by_arcs(paths[i], fitting, used);
      paths[i] = result.contour;
      deviations[i] = used + result.report.deviation;
      return;
    }
    // A saved spline is a design like any other, and may well need fewer segments.
    if (paths[i].as_spline() && options.purpose == Purpose::fit && options.degree == 3) {
      const FitResult result = fit(*paths[i].as_spline(), fitting);
      paths[i] = result.spline;
      deviations[i] = result.report.deviation;
      return;
    }
    if (options.degree == 5) {
      // This may refit the curves that the reader has fitted, and then the two errors add up.
      const double used = has_only_lines_and_arcs(paths[i]) ? 0 : source.deviation;
      FitOptions rest = fitting;
      rest.tolerance = *fitting.tolerance - used;
      const ContourFitResult result = fit_quintic(paths[i], rest, options.continuity);
      paths[i] = result.contour;
      deviations[i] = used + result.report.deviation;
      return;
    }
    const ContourFitResult result = fit(paths[i], fitting);
    paths[i] = result.contour;
    deviations[i] = result.report.deviation;
  });
  for (const double deviation : deviations)
    loaded.report.deviation = std::max(loaded.report.deviation, deviation);
}

}  // namespace

bool fits_points(const CurveOptions& options, FitAs as) {
  return options.purpose == Purpose::fit ||
         (as == FitAs::polyline &&
          (options.purpose == Purpose::machine || options.continuity == Continuity::g2));
}

void for_each_path(const Source& source, std::size_t count, Threads threads,
                   const std::function<void(std::size_t)>& work) {
  for_each_index(
      count,
      [&](std::size_t i) {
        try {
          work(i);
        } catch (const phspline::detail::InvalidSegment& error) {
          fail_on_own_segment(error);
        } catch (const InternalError&) {
          throw;
        } catch (const Error& error) {
          throw LoadError(source.file,
                          (count > 1 ? fmt::format("path {}: ", i) : "") + error.what(),
                          source.warnings);
        }
      },
      threads);
}

void check_options_apply(Source& source, const CurveOptions& options, FitAs as) {
  if (options.degree != 3 && options.degree != 5) throw OptionError("--degree must be 3 or 5");
  if (options.raise_order && options.degree != 5)
    throw OptionError("--raise-order needs --degree 5");
  if (options.continuity == Continuity::g2 && options.degree != 5)
    throw OptionError("--continuity g2 needs --degree 5");
  if (options.arcs && (options.degree == 5 || options.purpose != Purpose::fit))
    throw OptionError("--arcs applies only to a fit, and not with --degree 5");
  if ((options.denoise || options.cutoff) &&
      (as != FitAs::points || options.purpose != Purpose::fit))
    throw OptionError("--noise applies only to samples that are fitted; see --as");
  const bool has_points = !source.point_paths.empty();
  const bool interpolates = has_points && as == FitAs::points && !fits_points(options, as);
  const bool names_points = !options.corners.empty() || !options.pinned.empty() ||
                            options.start_tangent || options.end_tangent;
  if (names_points && !interpolates && !(has_points && fits_points(options, as)))
    throw OptionError(
        "corners, pins and end tangents apply only to points that are interpolated or fitted; see "
        "--as");
  if (!interpolates && (options.tangents.value_or(Tangents::smooth) != Tangents::smooth ||
                        options.split != Split::automatic || options.raise_order))
    source.warnings.insert(source.warnings.begin(),
                           {WarningKind::skipped_input, std::nullopt,
                            "nothing is interpolated here, so tangents, --split and --raise-order "
                            "have no effect; see --as"});
}

void sum_up(std::span<MadeCurve> made, const CurveOptions& options, Source& source,
            LoadReport& report) {
  InterpolateReport total;
  std::size_t points = 0;
  for (std::size_t i = 0; i < made.size(); ++i) {
    points += source.point_paths[i].points.size();
    report.deviation = std::max(report.deviation, source.deviation + made[i].fit.deviation);
    for (const Precision& used : {made[i].report.precision, made[i].fit.precision}) {
      Precision& largest = report.precision;
      largest = {std::max(largest.resolution, used.resolution),
                 std::max(largest.noise, used.noise)};
    }
    if (fits_points(options, report.as)) report.fits.push_back(std::move(made[i].fit));
    total.merged_points += made[i].report.merged_points;
    total.split_spans += made[i].report.split_spans;
    total.loops += made[i].report.loops;
    for (Warning& warning : made[i].warnings) {
      if (made.size() > 1) warning.message = fmt::format("path {}: {}", i, warning.message);
      if (warning.kind == WarningKind::strays_from_chord)
        warning.message += "; --as polyline keeps the edges straight";
      if (warning.kind == WarningKind::crossing && options.tangents != Tangents::shape)
        warning.message += "; try --tangents shape";
      if (warning.kind == WarningKind::tolerance_below_noise)
        warning.message += " with fit --noise auto";
      source.warnings.push_back(warning);
    }
  }
  source.notes.push_back(
      note_on_points(options, report.as, points, total, source.space.has_value()) +
      note_on_precision(report.precision) + note_on_denoising(report.fits));
}

LoadResult make_curves(Source source, const LoadOptions& options, double tolerance) {
  const CurveOptions& making = options.curves;
  const FitAs as = making.as.value_or(source.as);
  double share = options.tolerance_share;
  if (source.point_paths.empty() && as == FitAs::points) {
    take_as_samples(source, resampling_share * share * tolerance);
    share -= source.deviation / tolerance;
  }
  check_options_apply(source, making, as);

  LoadResult loaded{.curves = std::move(source.curves),
                    .report = {source.format, as, tolerance, source.deviation,
                               making.resolution.value_or(source.resolution)}};
  if (making.closed) {
    for (Contour& path : loaded.curves.paths) path = path.closed();
  }
  FitOptions fitting = to_fit_options(making);
  fitting.tolerance = share * tolerance;
  fitting.as = as;
  fitting.threads = options.threads;
  // A reader that saw the printed digits knows better than an estimate.
  if (!fitting.resolution && loaded.report.resolution > 0)
    fitting.resolution = loaded.report.resolution;
  if (!source.point_paths.empty()) {
    make_from_points(source, making, fitting, loaded);
  } else if (making.purpose == Purpose::fit || making.continuity == Continuity::g2 ||
             (making.purpose == Purpose::machine && source.format == Format::gcode)) {
    refit_lines(source, making, fitting, loaded);
  }
  loaded.notes = std::move(source.notes);
  loaded.warnings = std::move(source.warnings);
  return loaded;
}

}  // namespace phspline::io::detail
