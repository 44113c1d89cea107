// Interpolation by PH cubics.
//
// 1. Analyse the points: their repeats, corners and straight runs (analysis/point_analysis.cpp).
// 2. Cut them into stretches at corners and at the ends of straight runs (stretches.cpp).
// 3. Assign the tangents, and give each span one cubic or a few (plain_builder.cpp).
//    `Tangents::shape` has a method of its own for the tangents (shape_tangents.cpp).
// 4. For `Tangents::g2`, turn the tangents until the curvatures match too (g2.cpp).
// 5. For `Tangents::shape`, tighten the spans that cross, and go back to 3 (simple_curve.cpp).
//
// Two points and two tangents leave a PH cubic no freedom, so the tangents alone decide the
// accuracy. With those of the C2 spline, the error falls with the fourth power of the spacing, as
// that spline's does, but only with the third beside an inflection, which no PH cubic can follow. A
// span can be split for any tangents, so the method always succeeds.
//
// The curve passes through every point, so it follows their noise too. It can also swing wide where
// long and short spans meet at a sharp turn, and a warning says so.

#include "phspline/fitting/interpolate.hpp"

#include <string>

#include "curve/number_text.hpp"
#include "fitting/interpolate/g2.hpp"
#include "fitting/interpolate/options.hpp"
#include "fitting/interpolate/plain_builder.hpp"
#include "fitting/interpolate/polygon_shape.hpp"
#include "fitting/interpolate/shape_tangents.hpp"
#include "fitting/interpolate/simple_curve.hpp"
#include "fitting/interpolate/window_builder.hpp"

namespace phspline {

using namespace detail;

UnsolvableSpan::UnsolvableSpan(std::size_t span, double beta, double omega)
    : Error("span " + std::to_string(span) + " cannot be one PH cubic: beta is " +
            degrees_text(beta) + " and omega is " + degrees_text(omega)),
      span_(span),
      beta_(beta),
      omega_(omega) {}

InterpolateResult interpolate(std::span<const Point> points, const InterpolateOptions& options) {
  check_interpolate_options(points.size(), options);
  if (options.raise_order) throw InvalidArgument("only quintics can have their order raised");
  const PointAnalysis polyline = analyse_for_interpolation(points, options);
  const std::vector<Stretch> stretches = find_stretches_for_tangents(polyline, options);
  std::vector<ShapeSpan> shapes;
  if (options.tangents == Tangents::shape) shapes = shape_spans(polyline, stretches);
  for (;;) {
    InterpolateResult result = suits_windows(polyline, options)
                                   ? build_by_windows(polyline, options, stretches)
                                   : PlainBuilder(polyline, options, shapes).build(stretches);
    if (options.tangents == Tangents::g2) make_curvature_continuous(result, options);
    if (!tighten_crossing_spans(polyline, options, result.spline, result.report.spans, shapes,
                                result.warnings))
      return result;
  }
}

}  // namespace phspline
