// The Hermite solvers, interpolation and fits.

#include "convert.hpp"
#include "phspline/curve/hermite.hpp"
#include "phspline/curve/quintic_hermite.hpp"
#include "phspline/fitting/fit.hpp"
#include "phspline/fitting/fit_quintic.hpp"
#include "phspline/fitting/interpolate.hpp"
#include "phspline/fitting/interpolate_quintic.hpp"
#include "phspline/fitting/precision.hpp"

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

/// The options that interpolation and fits share.
template <typename Options>
Options curve_options_from(const Keywords& given) {
  Options options;
  given.read("closed", options.closed);
  given.read("start_tangent", options.start_tangent);
  given.read("end_tangent", options.end_tangent);
  given.read("corners", options.corners);
  given.read("corner_angle", options.corner_angle);
  given.read("resolution", options.resolution);
  given.read("noise", options.noise);
  return options;
}

py::object interpolate_points(const py::object& array, const py::dict& keywords) {
  const std::vector<Point> points = points_from(array);
  const Keywords given(keywords);
  auto options = curve_options_from<InterpolateOptions>(given);
  given.read("tangents", options.tangents, {"smooth", "local", "given", "g2", "shape"});
  given.read("given_tangents", options.given_tangents);
  given.read("split", options.split, {"auto", "needed", "never"});
  given.read("choose", options.choose, {"length", "energy"});
  given.read("raise_order", options.raise_order);
  options.warn_of_crossing = true;
  const bool is_quintic = given.asks_for_quintics("degree");

  const NewArray arc_lengths(points.size(), 0);
  const InterpolateQuinticResult result = without_lock([&] {
    const auto cubics = [&]() -> InterpolateQuinticResult {
      auto [spline, report, warnings] = interpolate(points, options);
      return {spline, std::move(report), std::move(warnings)};
    };
    InterpolateQuinticResult made = is_quintic ? interpolate_quintic(points, options) : cubics();
    const std::span<const double> knots = made.contour.knot_arc_lengths();
    for (std::size_t i = 0; i < points.size(); ++i)
      arc_lengths.rows()[i] = knots[made.report.spans.knot_of(i)];
    return made;
  });
  return record({{"curve", result.contour},
                 {"warnings", result.warnings},
                 {"arc_lengths", arc_lengths.object()},
                 {"merged_points", result.report.merged_points},
                 {"split_spans", result.report.split_spans},
                 {"loops", result.report.loops},
                 {"resolution", result.report.precision.resolution},
                 {"noise", result.report.precision.noise}});
}

/// A fit's options, and the kind of segment that it is to make.
struct FitRequest {
  explicit FitRequest(const Keywords& given)
      : options(curve_options_from<FitOptions>(given)),
        quintics(given.asks_for_quintics("degree")),
        arcs(given.flag("arcs")) {
    given.read("tolerance", options.tolerance);
    given.read("effort", options.effort, {"fast", "best"});
    given.read("pinned", options.pinned);
    given.read("denoise", options.denoise);
    given.read("cutoff", options.cutoff);
    given.read("weights", options.weights);
    given.read("continuity", continuity, {"g1", "g2"});
    if (given.flag("polyline")) options.as = FitAs::polyline;
    if (!given.flag("threads")) options.threads = Threads::none;
    if (arcs && quintics) throw InvalidArgument("a fit is of arcs or of degree 5, not both");
    if (continuity == Continuity::g2 && !quintics)
      throw InvalidArgument("continuity g2 needs degree 5");
  }

  FitOptions options;
  bool quintics;
  bool arcs;
  Continuity continuity = Continuity::g1;
};

ContourFitResult as_contour_fit(FitResult result) {
  return {result.spline, std::move(result.report), std::move(result.warnings)};
}

py::object describe_fit(const ContourFitResult& result) {
  const FitReport& report = result.report;
  return record({{"curve", result.contour},
                 {"warnings", result.warnings},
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
  const FitRequest request(given);
  FitOptions options = request.options;
  options.threads = Threads::none;
  ParametricCurve curve{[&](double t) { return point_from(point(t)); },
                        [&](double t) { return point_from(given["derivative"](t)); }};
  given.read("breakpoints", curve.breakpoints);
  return describe_fit(request.quintics ? fit_quintic(curve, options, request.continuity)
                                       : as_contour_fit(fit(curve, options)));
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
  define(module, "estimate_precision", precision_of, "points", "Their resolution and noise.");
}

}  // namespace phspline::python
