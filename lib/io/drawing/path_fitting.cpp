// Fitting the pieces of a drawn path that are no lines, arcs or PH cubics. Where two pieces meet
// smoothly, both get the same tangent. Cubics are fitted to each piece on its own. A quintic can
// span several, so quintics are fitted to each smooth run of pieces.
//
// Each curve is fitted in a direction that depends on its shape alone, so that an edge which two
// shapes draw in opposite directions gets one fit. shared_curves.cpp sees to the harder cases.

#include "io/drawing/path_fitting.hpp"

#include <algorithm>

#include "curve/plane.hpp"
#include "io/drawing/welding.hpp"

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

/// A kink under half a degree beside a fitted curve comes from rounded digits, and is smoothed.
constexpr double rounded_kink = 0.009;

/// Where a derivative vanishes, the tangent is taken this part of the way further in.
constexpr double step_off_end = 1e-7;

/// A curve is held to this part of its chord, so that a small one keeps its shape and its length,
/// but to no less than this part of the tolerance.
constexpr double tolerance_per_chord = 0.002;
constexpr double least_tolerance_share = 0.1;

Vector tangent_of_piece(const PathPiece& piece, bool at_end) {
  if (const auto* segment = std::get_if<Segment>(&piece)) return segment->tangent(at_end ? 1 : 0);
  const auto& curve = std::get<ParametricCurve>(piece);
  const double from = at_end ? curve.breakpoints.back() : curve.breakpoints.front();
  Vector derivative = curve.derivative(from);
  if (!derivative.isZero(0)) return derivative;
  return curve.derivative(from + (at_end ? -step_off_end : step_off_end) *
                                     (curve.breakpoints.back() - curve.breakpoints.front()));
}

/// That of an exact piece if there is one, since it cannot give way. There is none at a corner.
std::optional<Vector> shared_tangent(const PathPiece& before, const PathPiece& after) {
  const Vector arriving = tangent_of_piece(before, true);
  const Vector leaving = tangent_of_piece(after, false);
  if (!(arriving.dot(leaving) > 0) ||
      std::abs(angle_between(to_complex(arriving), to_complex(leaving))) > rounded_kink)
    return std::nullopt;
  return std::holds_alternative<Segment>(after) ? leaving : arriving;
}

double tolerance_of_curve(const ParametricCurve& curve, const PathFitting& fitting) {
  const double chord =
      (curve.point(curve.breakpoints.back()) - curve.point(curve.breakpoints.front())).norm();
  // The chord tells nothing of the size of a whole spline, or of a closed curve.
  if (curve.breakpoints.size() > 2 || chord < fitting.negligible) return fitting.tolerance;
  return std::clamp(tolerance_per_chord * chord, least_tolerance_share * fitting.tolerance,
                    fitting.tolerance);
}

/// The curves of a run as one, in which piece i has the parameters from i to i + 1.
ParametricCurve joined_curves(std::span<const PathPiece> run) {
  if (run.size() == 1) return std::get<ParametricCurve>(run.front());
  const auto evaluate = [run](double t, bool wants_derivative) {
    const std::size_t i = std::min(static_cast<std::size_t>(std::max(t, 0.0)), run.size() - 1);
    const auto& curve = std::get<ParametricCurve>(run[i]);
    const double first = curve.breakpoints.front();
    const double last = curve.breakpoints.back();
    const double own = std::lerp(first, last, t - static_cast<double>(i));
    return wants_derivative ? Vector((last - first) * curve.derivative(own)) : curve.point(own);
  };
  ParametricCurve joined{[evaluate](double t) { return evaluate(t, false); },
                         [evaluate](double t) { return evaluate(t, true); },
                         {0}};
  for (std::size_t i = 0; i < run.size(); ++i) {
    const std::vector<double>& own = std::get<ParametricCurve>(run[i]).breakpoints;
    for (std::size_t j = 1; j < own.size(); ++j)
      joined.breakpoints.push_back(static_cast<double>(i) +
                                   (own[j] - own.front()) / (own.back() - own.front()));
  }
  return joined;
}

/// The curve with its last span eased over to end where it starts. Rounded digits leave a gap
/// there, which is negligible. The easing is level at both ends, so no tangent changes.
ParametricCurve with_seam_closed(const ParametricCurve& curve) {
  const double end = curve.breakpoints.back();
  const double span = end - curve.breakpoints[curve.breakpoints.size() - 2];
  const Vector gap = curve.point(curve.breakpoints.front()) - curve.point(end);
  const auto along = [=](double t) { return std::max(1 - (end - t) / span, 0.0); };
  return {[=](double t) {
            const double u = along(t);
            return Point(curve.point(t) + u * u * (3 - 2 * u) * gap);
          },
          [=](double t) {
            const double u = along(t);
            return Vector(curve.derivative(t) + 6 * u * (1 - u) / span * gap);
          },
          curve.breakpoints};
}

/// Whether the curve is fitted from its end. Few chords of a drawing are square to this direction.
bool is_fitted_backwards(const ParametricCurve& curve, double negligible) {
  const Vector forwards(0.8191520442889918, 0.573576436351046);
  const Vector chord =
      curve.point(curve.breakpoints.back()) - curve.point(curve.breakpoints.front());
  return chord.dot(forwards) < -negligible;
}

ParametricCurve reversed_curve(const ParametricCurve& curve) {
  ParametricCurve reversed{[curve](double t) { return curve.point(-t); },
                           [curve](double t) { return Vector(-curve.derivative(-t)); },
                           {curve.breakpoints.rbegin(), curve.breakpoints.rend()}};
  for (double& t : reversed.breakpoints) t = -t;
  return reversed;
}

std::optional<Vector> opposite_of(const std::optional<Vector>& tangent) {
  if (!tangent) return std::nullopt;
  return -*tangent;
}

}  // namespace

FittedPath fit_pieces(std::span<const PathPiece> pieces, bool closed, const PathFitting& fitting) {
  FittedPath path;
  const std::size_t count = pieces.size();
  const auto tangent_before = [&](std::size_t i) -> std::optional<Vector> {
    if (!closed && i % count == 0) return std::nullopt;
    return shared_tangent(pieces[(i + count - 1) % count], pieces[i % count]);
  };
  for (std::size_t first = 0, end = 1; first < count; first = end++) {
    if (const auto* segment = std::get_if<Segment>(&pieces[first])) {
      append_welded(path.segments, std::span(segment, 1));
      continue;
    }
    while (fitting.degree == 5 && end < count &&
           std::holds_alternative<ParametricCurve>(pieces[end]) && tangent_before(end))
      ++end;
    ParametricCurve curve = joined_curves(pieces.subspan(first, end - first));
    FitOptions options{.tolerance = tolerance_of_curve(curve, fitting),
                       .start_tangent = tangent_before(first),
                       .end_tangent = tangent_before(end)};
    const bool is_backwards = is_fitted_backwards(curve, fitting.negligible);
    if (is_backwards) {
      curve = reversed_curve(curve);
      options.start_tangent = opposite_of(tangent_before(end));
      options.end_tangent = opposite_of(tangent_before(first));
    }
    const auto take = [&](const Contour& fitted, const FitReport& report) {
      path.deviation = std::max(path.deviation.value_or(0), report.deviation);
      append_welded(path.segments, (is_backwards ? fitted.reversed() : fitted).segments());
    };
    if (fitting.degree == 5) {
      // Only a fit that knows that it is closed can keep the curvature through the seam.
      options.closed = end - first == count && options.start_tangent;
      const ContourFitResult result = fit_quintic(options.closed ? with_seam_closed(curve) : curve,
                                                  options, fitting.continuity);
      take(result.contour, result.report);
    } else {
      const FitResult result = fit(curve, options);
      take(result.spline, result.report);
    }
  }
  return path;
}

}  // namespace phspline::io::detail
