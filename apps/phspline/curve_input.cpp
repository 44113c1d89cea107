#include "curve_input.hpp"

#include "messages.hpp"
#include "phspline/query/flatten.hpp"
#include "phspline/runtime.hpp"
#include "progress.hpp"

namespace phspline::cli {

namespace {

constexpr double default_tolerance = 0.01;
constexpr double default_relative_tolerance = 1e-4;

double tolerance_for(const Source& source, Purpose purpose) {
  if (source.curves.units != Units::none || purpose == Purpose::machine) return default_tolerance;
  Box box;
  for (const Contour& path : source.curves.paths) box.extend(path.bounding_box());
  for (const io::PointPath& path : source.point_paths) {
    for (const Point& point : path.points) box.extend(point);
  }
  return box.empty() || box.size().isZero(0) ? default_tolerance
                                             : default_relative_tolerance * box.size().stableNorm();
}

/// Runs `work(i)` for each path, and says which one failed.
void for_each_path(const Source& source, std::size_t count, Threads threads,
                   const std::function<void(std::size_t)>& work) {
  try {
    const Progress progress("Building curves");
    for_each_index(
        count,
        [&](std::size_t i) {
          try {
            work(i);
          } catch (const Error& error) {
            throw io::FileError(source.file, 0,
                                (count > 1 ? fmt::format("path {}: ", i) : "") + error.what());
          }
        },
        threads);
  } catch (const Error&) {
    print_warnings(source.warnings);
    throw;
  }
}

}  // namespace

struct CurveInput::Made {
  std::optional<Contour> curve{};
  InterpolateReport report{};
  double deviation = 0;
  std::vector<Warning> warnings{};
};

Type<Choose> choice_rule() {
  return one_of<Choose>({{"length", Choose::length}, {"energy", Choose::energy}});
}

Type<Effort> effort_level() {
  return one_of<Effort>({{"fast", Effort::fast}, {"best", Effort::best}});
}

void CurveInput::declare(Arguments& arguments, const std::string& tolerance_help) {
  arguments.optional(
      "--tolerance", tolerance_, positive_length(),
      tolerance_help.empty()
          ? "The whole error allowed (default 0.01 mm, or 1e-4 of the size without units)"
          : tolerance_help);
  arguments.flag("--single-thread", is_single_threaded_, "Use one core only");
  file_.declare(arguments);
  arguments.group("Making curves");
  arguments.optional("--as", as_,
                     one_of<FitAs>({{"points", FitAs::points}, {"polyline", FitAs::polyline}}),
                     "Samples of a smooth curve, or edges that are meant (default by format)");
  arguments.flag("--closed", interpolation_.closed, "Join the last point to the first");
  arguments.optional("--start-tangent", interpolation_.start_tangent, direction(),
                     "The direction at the first point");
  arguments.optional("--end-tangent", interpolation_.end_tangent, direction(),
                     "The direction at the last point");
  arguments.optional("--corners", interpolation_.corners, list_of(whole_number(0)),
                     "Points that are corners, counted from 0");
  arguments.optional("--corner-angle", corner_angle_, degrees(0, 180),
                     "A sharper turn is a corner (default 135, or 25 when fitting)");
  arguments.optional("--effort", effort_, effort_level(), "How hard to try for few segments");
  if (purpose_ == Purpose::fit) {
    arguments.optional("--pin", pinned_, list_of(whole_number(0)),
                       "Points to pass through exactly, counted from 0");
    return;
  }
  arguments.optional("--tangents", interpolation_.tangents,
                     one_of<Tangents>({{"smooth", Tangents::smooth},
                                       {"local", Tangents::local},
                                       {"g2", Tangents::g2},
                                       {"given", Tangents::given}}),
                     "Where tangents come from (default smooth)");
  arguments.optional(
      "--split", interpolation_.split,
      one_of<Split>(
          {{"auto", Split::automatic}, {"needed", Split::needed}, {"never", Split::never}}),
      "When a span gets more than one cubic (default auto)");
  arguments.optional("--choose", interpolation_.choose, choice_rule(),
                     "Which of two solutions to take (default length)");
}

LoadedCurves CurveInput::load(double share, bool is_for_region) const {
  // When a drawing is fitted, its curves and its lines are fitted apart, so each has the whole
  // share.
  Source source = file_.read(share * tolerance_.value_or(default_tolerance),
                             tangents() == Tangents::given, is_for_region);
  LoadedCurves loaded{.as = as_.value_or(source.as),
                      .tolerance = tolerance_.value_or(tolerance_for(source, purpose_))};
  if (source.point_paths.empty() && loaded.as == FitAs::points) {
    // The user says that the vertices of a drawing are samples.
    for (std::size_t i = 0; i < source.curves.paths.size(); ++i) {
      const Contour& path = source.curves.paths[i];
      source.point_paths.push_back({.name = std::string(source.curves.name(i)),
                                    .points = flatten(path, 0.1 * share * loaded.tolerance),
                                    .closed = path.is_closed()});
    }
    source.deviation += 0.1 * share * loaded.tolerance;
    share -= source.deviation / loaded.tolerance;
    source.curves = {.units = source.curves.units};
  }
  check_options_apply(source, loaded.as);
  loaded.curves = std::move(source.curves);
  if (interpolation_.closed) {
    for (Contour& path : loaded.curves.paths) path = path.closed();
  }
  loaded.deviation = source.deviation;
  if (!source.point_paths.empty()) {
    make_from_points(source, fit_options(loaded, share), loaded);
  } else if (purpose_ == Purpose::fit || (purpose_ == Purpose::machine && source.is_program)) {
    refit_lines(source, fit_options(loaded, share), loaded);
  }
  print_warnings(source.warnings);
  for (const std::string& note : source.notes) print_summary(note);
  return loaded;
}

bool CurveInput::fits(FitAs as) const {
  return purpose_ == Purpose::fit || (purpose_ == Purpose::machine && as == FitAs::polyline);
}

Tangents CurveInput::tangents() const {
  return file_.names_tangent_columns() && interpolation_.tangents == Tangents::smooth
             ? Tangents::given
             : interpolation_.tangents;
}

void CurveInput::check_options_apply(const Source& source, FitAs as) const {
  const bool has_points = !source.point_paths.empty();
  const bool interpolates = has_points && as == FitAs::points && !fits(as);
  const bool names_points = !interpolation_.corners.empty() || !pinned_.empty() ||
                            interpolation_.start_tangent || interpolation_.end_tangent;
  if (names_points && !interpolates && !(has_points && fits(as)))
    throw UsageError(
        "corners, pins and end tangents apply only to points that are interpolated or fitted; see "
        "--as");
  if (!interpolates && (tangents() != Tangents::smooth || interpolation_.split != Split::automatic))
    print_warning("nothing is interpolated here, so tangents and --split have no effect; see --as");
}

FitOptions CurveInput::fit_options(const LoadedCurves& loaded, double share) const {
  FitOptions options{
      share * loaded.tolerance,     interpolation_.closed,      loaded.as, effort(),
      interpolation_.start_tangent, interpolation_.end_tangent, pinned_,   interpolation_.corners};
  options.corner_angle = corner_angle_.value_or(options.corner_angle);
  options.threads = threads();
  return options;
}

CurveInput::Made CurveInput::make(const io::PointPath& path, const FitOptions& fitting) const {
  const auto for_this_path = [&](auto options) {
    options.closed = options.closed || path.closed;
    options.corners.insert(options.corners.end(), path.corners.begin(), path.corners.end());
    return options;
  };
  if (fits(fitting.as)) {
    FitResult result = fit(path.points, for_this_path(fitting));
    return {result.spline, {}, result.report.deviation, std::move(result.warnings)};
  }
  InterpolateOptions options = for_this_path(interpolation_);
  if (fitting.as == FitAs::polyline) return {Contour::polyline(path.points, options.closed)};
  options.tangents = tangents();
  options.given_tangents = path.tangents;
  options.corner_angle = corner_angle_.value_or(options.corner_angle);
  InterpolateResult result = interpolate(path.points, options);
  return {result.spline, std::move(result.report), 0, std::move(result.warnings)};
}

void CurveInput::make_from_points(Source& source, const FitOptions& fitting,
                                  LoadedCurves& loaded) const {
  std::vector<Made> made(source.point_paths.size());
  for_each_path(source, made.size(), threads(),
                [&](std::size_t i) { made[i] = make(source.point_paths[i], fitting); });
  InterpolateReport total;
  std::size_t points = 0;
  for (std::size_t i = 0; i < made.size(); ++i) {
    loaded.curves.paths.push_back(*made[i].curve);
    loaded.curves.names.push_back(source.point_paths[i].name);
    points += loaded.points.emplace_back(std::move(source.point_paths[i].points)).size();
    loaded.deviation = std::max(loaded.deviation, source.deviation + made[i].deviation);
    total.merged_points += made[i].report.merged_points;
    total.split_spans += made[i].report.split_spans;
    total.loops += made[i].report.loops;
    for (Warning& warning : made[i].warnings) {
      if (made.size() > 1) warning.message = fmt::format("path {}: {}", i, warning.message);
      if (warning.kind == WarningKind::strays_from_chord)
        warning.message += "; --as polyline keeps the edges straight";
      source.warnings.push_back(warning);
    }
  }
  const std::string what = counted(points, "point");
  if (fits(loaded.as)) {
    source.notes.push_back(fmt::format("Fitted {} as {}", what,
                                       loaded.as == FitAs::points ? "samples" : "a polyline"));
  } else if (loaded.as == FitAs::polyline) {
    source.notes.push_back(
        fmt::format("Joined {} by straight edges; --as points would interpolate them", what));
  } else {
    source.notes.push_back(fmt::format(
        "Interpolated {}{} with the {} kernels: {}, {}", what,
        total.merged_points > 0
            ? fmt::format(" ({} merged)", counted(total.merged_points, "repeat"))
            : "",
        vector_target(), counted(total.split_spans, "split span"), counted(total.loops, "loop")));
  }
}

void CurveInput::refit_lines(Source& source, const FitOptions& fitting,
                             LoadedCurves& loaded) const {
  std::vector<Contour>& paths = loaded.curves.paths;
  std::vector<double> deviations(paths.size());
  loaded.points.resize(paths.size());
  for_each_path(source, paths.size(), threads(), [&](std::size_t i) {
    if (purpose_ == Purpose::fit) loaded.points[i] = flatten(paths[i], 0.02 * *fitting.tolerance);
    // A saved spline is a design like any other, and may well need fewer segments.
    if (paths[i].as_spline() && purpose_ == Purpose::fit) {
      const FitResult result = fit(*paths[i].as_spline(), fitting);
      paths[i] = result.spline;
      deviations[i] = result.report.deviation;
      return;
    }
    const ContourFitResult result = fit(paths[i], fitting);
    paths[i] = result.contour;
    deviations[i] = result.report.deviation;
  });
  for (const double deviation : deviations)
    loaded.deviation = std::max(loaded.deviation, deviation);
}

}  // namespace phspline::cli
