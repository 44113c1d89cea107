// Interpolation by PH cubics.
//
// 1. Analyse the points: their repeats, corners and straight runs (analysis/point_analysis.cpp).
// 2. Cut them into stretches at corners and at the ends of straight runs (stretches.cpp).
// 3. Within each stretch, choose a tangent at every point. By default it is that of the ordinary C2
//    cubic spline through the points, parametrised by chord length (simd/tangents.cpp).
//    `Tangents::shape` has a method of its own (shape_tangents.cpp).
// 4. On each span, solve for the PH cubic with those two end tangents (simd/spans.cpp).
// 5. Where that cubic does not exist, loops or has a spike of curvature, use two or more cubics
//    that follow a biarc (split_span.cpp, simd/biarcs.cpp). spline_builder.cpp runs steps 3 to 5.
// 6. For `Tangents::g2`, turn the tangents until the curvatures match too (g2.cpp).
// 7. For `Tangents::shape`, tighten the spans that cross, and go back to 4 (simple_curve.cpp).
//
// Two points and two tangents leave a PH cubic no freedom, so the tangents alone decide the
// accuracy. With those of the C2 spline, the error falls with the fourth power of the spacing, as
// that spline's does. Step 5 has a solution for any tangents, so the method always succeeds.
//
// The curve passes through every point, so it follows their noise too. It can also swing wide where
// long and short spans meet at a sharp turn, and a warning says so.

#include "phspline/fitting/interpolate.hpp"

#include <string>

#include "curve/number_text.hpp"
#include "fitting/interpolate/g2.hpp"
#include "fitting/interpolate/options.hpp"
#include "fitting/interpolate/polygon_shape.hpp"
#include "fitting/interpolate/shape_tangents.hpp"
#include "fitting/interpolate/simple_curve.hpp"
#include "fitting/interpolate/spline_builder.hpp"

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
    SplineBuilder builder(polyline, options, shapes);
    for (const Stretch& stretch : stretches) builder.add(stretch);
    InterpolateResult result = std::move(builder).finish();
    if (options.tangents == Tangents::g2) result = with_continuous_curvature(result, options);
    if (!tighten_crossing_spans(polyline, options, result.spline, result.report.spans, shapes,
                                result.warnings))
      return result;
  }
}

}  // namespace phspline
