// The Hermite solvers, interpolation and fits.

#include <tuple>
#include <type_traits>

#include "convert.hpp"
#include "phspline/curve/hermite.hpp"
#include "phspline/curve/quintic_hermite.hpp"
#include "phspline/fitting/fit.hpp"
#include "phspline/fitting/fit_quintic.hpp"
#include "phspline/fitting/interpolate.hpp"
#include "phspline/fitting/interpolate_quintic.hpp"
#include "phspline/fitting/precision.hpp"
#include "phspline/io/load.hpp"
#include "phspline/io/space.hpp"
#include "space.hpp"

namespace phspline::python {

namespace {

Pose pose_from(const Keywords& given, const char* point, const char* tangent) {
  return {given.point(point), given.point(tangent)};
}

py::object solve_cubics(const py::dict& options) {
  const Keywords given(options);
  const HermiteSolutions solutions = solve_hermite(pose_from(given, "start", "start_tangent"),
                                                   pose_from(given, "end", "end_tangent"),
                                                   {.tangent_lines = given.flag("tangent_lines")});
  const auto describe = [](const HermiteSolution& solution) {
    return record({{"curve", Contour(Spline(std::span(&solution.cubic, 1)))},
                   {"oriented", solution.oriented},
                   {"loop", solution.loop}});
  };
  return record({{"solutions", list_of(solutions, describe)},
                 {"beta", solutions.beta},
                 {"omega", solutions.omega},
                 {"case", to_string(solutions.hermite_case)}});
}

py::object solve_quintics(const py::dict& options) {
  enum class Match { g1, c1, g2 };
  const Keywords given(options);
  const Pose start = pose_from(given, "start", "start_tangent");
  const Pose end = pose_from(given, "end", "end_tangent");
  Match match = Match::g1;
  given.read("continuity", match, {"g1", "c1", "g2"});

  std::vector<Contour> curves;
  if (match == Match::g1) {
    if (const std::optional<PhQuintic> quintic = solve_quintic_g1(start, end))
      curves.emplace_back(std::vector{Segment(*quintic)});
  } else if (match == Match::c1) {
    for (const PhQuintic& quintic : solve_quintic_c1(start, end))
      curves.emplace_back(std::vector{Segment(quintic)});
  } else {
    const auto quintics =
        solve_quintic_g2({start.point, start.tangent, given.number("start_curvature")},
                         {end.point, end.tangent, given.number("end_curvature")});
    if (!quintics.empty())
      curves.emplace_back(std::vector<Segment>(quintics.begin(), quintics.end()));
  }
  return to_python(curves);
}

/// The options of interpolation or of a fit. It takes all that the caller has not yet read.
io::LoadOptions load_options_from(const Keywords& given, io::Purpose purpose,
                                  bool is_in_space = false) {
  io::LoadOptions options{.curves = {.purpose = purpose}};
  const auto read_tangent = [&](const char* name, std::optional<Vector>& level,
                                std::optional<double>& z) {
    if (!is_in_space) return given.read(name, level);
    if (const auto tangent = space_direction_from(given[name])) {
      level = Vector(tangent->x(), tangent->y());
      z = tangent->z();
    }
  };
  read_tangent("start_tangent", options.curves.start_tangent, options.curves.start_tangent_z);
  read_tangent("end_tangent", options.curves.end_tangent, options.curves.end_tangent_z);
  given.read("corners", options.curves.corners);
  given.read("pinned", options.curves.pinned);
  if (purpose != io::Purpose::fit) given.read("noise", options.curves.noise);
  io::Settings settings;
  io::declare_load_settings(settings, options);
  given.store_the_rest(settings);
  return options;
}

template <typename Result>
py::object describe_interpolation(const py::object& curve, const Result& result,
                                  std::size_t count) {
  const NewArray arc_lengths(count, 0);
  without_lock([&] {
    for (std::size_t i = 0; i < count; ++i) arc_lengths.rows()[i] = result.arc_length_of(i);
  });
  return record({{"curve", curve},
                 {"warnings", result.warnings},
                 {"arc_lengths", arc_lengths.object()},
                 {"merged_points", result.report.merged_points},
                 {"split_spans", result.report.split_spans},
                 {"loops", result.report.loops},
                 {"resolution", result.report.precision.resolution},
                 {"noise", result.report.precision.noise}});
}

py::object interpolate_points(const py::object& array, const py::dict& keywords) {
  const std::vector<Point> points = points_from(array);
  const Keywords given(keywords);
  std::vector<Vector> tangents;
  given.read("given_tangents", tangents);
  const io::CurveOptions chosen = load_options_from(given, io::Purpose::measure).curves;
  InterpolateOptions options = io::to_interpolate_options(chosen);
  options.given_tangents = std::move(tangents);
  options.warn_of_crossing = true;
  const bool is_quintic = chosen.degree == 5;

  const InterpolateQuinticResult result = without_lock([&]() -> InterpolateQuinticResult {
    if (is_quintic) return interpolate_quintic(points, options);
    auto [spline, report, warnings] = interpolate(points, options);
    return {spline, std::move(report), std::move(warnings)};
  });
  return describe_interpolation(to_python(result.contour), result, points.size());
}

py::object interpolate_in_space(const py::object& array, const py::dict& keywords) {
  const std::vector<space::Point> points = space_points_from(array);
  const space::InterpolateOptions options = io::to_space_interpolate_options(
      load_options_from(Keywords(keywords), io::Purpose::measure, true).curves);
  const space::InterpolateResult result =
      without_lock([&] { return space::interpolate(points, options); });
  return describe_interpolation(space_object(result.curve), result, points.size());
}

/// The options of a fit in the plane or in space, and those that it was made from.
template <typename Options>
std::pair<Options, io::CurveOptions> fit_options_from(const Keywords& given,
                                                      Options (*convert)(const io::CurveOptions&)) {
  std::vector<double> weights;
  given.read("weights", weights);
  const FitAs as = given.flag("polyline") ? FitAs::polyline : FitAs::points;
  const Threads threads = given.flag("threads") ? Threads::automatic : Threads::none;
  const io::LoadOptions chosen =
      load_options_from(given, io::Purpose::fit, std::is_same_v<Options, space::FitOptions>);
  Options options = convert(chosen.curves);
  options.tolerance = chosen.tolerance;
  options.weights = std::move(weights);
  options.as = as;
  options.threads = threads;
  return {std::move(options), chosen.curves};
}

/// A fit's options, and the kind of segment that it is to make.
struct FitRequest {
  explicit FitRequest(const Keywords& given) {
    io::CurveOptions chosen;
    std::tie(options, chosen) = fit_options_from(given, io::to_fit_options);
    quintics = chosen.degree == 5;
    arcs = chosen.arcs;
    continuity = chosen.continuity;
    if (arcs && quintics) throw InvalidArgument("a fit is of arcs or of degree 5, not both");
    if (continuity == Continuity::g2 && !quintics)
      throw InvalidArgument("continuity g2 needs degree 5");
  }

  FitOptions options;
  bool quintics;
  bool arcs;
  Continuity continuity;
};

ContourFitResult as_contour_fit(FitResult result) {
  return {result.spline, std::move(result.report), std::move(result.warnings)};
}

py::object describe_fit(const py::object& curve, const FitReport& report,
                        const std::vector<Warning>& warnings) {
  return record({{"curve", curve},
                 {"warnings", warnings},
                 {"tolerance", report.tolerance},
                 {"deviation", report.deviation},
                 {"resolution", report.precision.resolution},
                 {"noise", report.precision.noise},
                 {"mean_residual", report.mean_residual},
                 {"largest_residual", report.largest_residual},
                 {"outliers", report.outliers},
                 {"correlated_points", report.correlated_points},
                 {"merged_points", report.merged_points},
                 {"overrun_points", report.overrun_points}});
}

py::object describe_fit(const ContourFitResult& result) {
  return describe_fit(to_python(result.contour), result.report, result.warnings);
}

py::object fit_in_space(const py::object& array, const py::dict& keywords) {
  const std::vector<space::Point> points = space_points_from(array);
  const space::FitOptions options =
      fit_options_from(Keywords(keywords), io::to_space_fit_options).first;
  const space::FitResult result = without_lock([&] { return space::fit(points, options); });
  return describe_fit(space_object(result.curve), result.report, result.warnings);
}

py::object fit_points(const py::object& array, const py::dict& keywords) {
  const std::vector<Point> points = points_from(array);
  const FitRequest request{Keywords(keywords)};
  return describe_fit(without_lock([&] {
    if (request.quintics) return fit_quintic(points, request.options, request.continuity);
    if (request.arcs) return fit_arcs(points, request.options);
    return as_contour_fit(fit(points, request.options));
  }));
}

py::object fit_curve(const py::object& source, const py::dict& keywords) {
  const auto& curve = source.cast<const Contour&>();
  const FitRequest request{Keywords(keywords)};
  return describe_fit(without_lock([&] {
    if (request.quintics) return fit_quintic(curve, request.options, request.continuity);
    if (request.arcs) return fit_arcs(curve, request.options);
    if (curve.as_spline()) return as_contour_fit(fit(*curve.as_spline(), request.options));
    return fit(curve, request.options);
  }));
}

/// The curve calls back into Python all the time, so this keeps the lock, and to one thread.
py::object fit_function(const py::object& point, const py::dict& keywords) {
  const Keywords given(keywords);
  const py::handle derivative = given["derivative"];
  ParametricCurve curve{[&](double t) { return point_from(point(t)); },
                        [&](double t) { return point_from(derivative(t)); }};
  given.read("breakpoints", curve.breakpoints);
  FitRequest request(given);
  request.options.threads = Threads::none;
  return describe_fit(request.quintics ? fit_quintic(curve, request.options, request.continuity)
                                       : as_contour_fit(fit(curve, request.options)));
}

py::object precision_of(const py::object& array) {
  const Precision precision = estimate_precision(points_from(array));
  return py::make_tuple(precision.resolution, precision.noise);
}

}  // namespace

void define_fitting(py::module_& module) {
  define(module, "solve_hermite", solve_cubics, "options", "The PH cubics between two poses.");
  define(module, "solve_quintic", solve_quintics, "options", "PH quintics between two ends.");
  define(module, "interpolate", interpolate_points, "points, options", "A spline through points.");
  define(module, "fit_points", fit_points, "points, options", "A fit to points.");
  define(module, "fit_curve", fit_curve, "curve, options", "A fit to a curve.");
  define(module, "fit_function", fit_function, "point, options", "A fit to a Python function.");
  define(module, "space_interpolate", interpolate_in_space, "points, options",
         "A spline in space.");
  define(module, "space_fit", fit_in_space, "points, options", "A fit in space.");
  define(module, "estimate_precision", precision_of, "points", "Their resolution and noise.");
}

}  // namespace phspline::python
