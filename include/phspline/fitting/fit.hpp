#pragma once

#include <cstddef>
#include <functional>
#include <numbers>
#include <optional>
#include <span>
#include <vector>

#include "phspline/curve/contour.hpp"
#include "phspline/fitting/precision.hpp"
#include "phspline/threads.hpp"
#include "phspline/warning.hpp"

namespace phspline {

/// What a sequence of points stands for.
enum class FitAs {
  /// Samples of a smooth curve. Each ends up within the tolerance, in order. Across a gap the
  /// result stays as near a cubic that bends as the samples round it do. If they are very sparse,
  /// it
  /// is the spline through them with `Tangents::shape`.
  points,

  /// The design itself. The result and the polyline can be walked together without ever being
  /// further apart than the tolerance, and long straight edges stay exactly straight.
  polyline,
};

enum class Effort {
  fast,  ///< Knots are chosen among places on the data.
  best,  ///< They are then moved off it and thinned out: a third fewer, in 100 times the time.
};

struct FitOptions {
  /// If not set, 1e-4 of the diagonal of the bounding box.
  std::optional<double> tolerance{};

  /// Join the last point to the first. A last point equal to the first does so too.
  bool closed = false;

  FitAs as = FitAs::points;
  Effort effort = Effort::fast;

  /// As in `InterpolateOptions`.
  std::optional<Vector> start_tangent{};
  std::optional<Vector> end_tangent{};

  /// Indices of points that become knots, exactly. The ends of an open curve always do.
  std::vector<std::size_t> pinned{};

  /// Indices of points that become corners, exactly.
  std::vector<std::size_t> corners{};

  /// A sharper turn is a corner too, if it is made within about the tolerance and, among samples,
  /// stands out from its neighbours. From 0 to π, which finds none.
  double corner_angle = 25 * std::numbers::pi / 180;

  Threads threads = Threads::automatic;

  /// How exact the points are, as in `Precision`. What is not set is estimated from them.
  std::optional<double> resolution{};
  std::optional<double> noise{};

  /// Fit the fair curve that best recovers the shape behind the points, in place of one that is
  /// within the tolerance of each. Outliers are left out and listed, and the ends of an open curve
  /// are knots only if they are pinned. The tolerance then bounds the distance from that fair
  /// curve, and is never above a third of the curve's own expected error. It takes points, not a
  /// design.
  bool denoise = false;

  /// For `denoise`: none, or one for each point. The variance of a point's noise is `noise`² over
  /// its weight, so a point of weight 0 is ignored.
  std::vector<double> weights{};

  /// Detail that is shorter than this along the curve is noise, for when the points cannot tell. A
  /// wave of this length is halved, or more. It implies `denoise`.
  std::optional<double> cutoff{};
};

struct FitReport {
  double tolerance = 0;

  /// A proven bound on the distance that `FitAs` describes, at most the tolerance.
  double deviation = 0;

  /// What was stated or estimated. It is zero for a design that is not made of points.
  Precision precision{};

  // Only with `denoise`. A residual is the distance from a point that was used to the curve.
  double mean_residual = 0;
  double largest_residual = 0;
  std::vector<std::size_t> outliers{};  ///< The indices of the points that were left out, rising.
  std::size_t merged_points = 0;        ///< Points that repeat the one before them.
  std::size_t overrun_points = 0;  ///< Points of a closed scan that were left out as a second lap.

  /// So many neighbours share so much of their noise that they are worth one independent point.
  double correlated_points = 1;
};

struct FitResult {
  Spline spline;
  FitReport report{};
  std::vector<Warning> warnings{};
};

struct ContourFitResult {
  Contour contour;
  FitReport report{};
  std::vector<Warning> warnings{};
};

/// Few PH cubics within the tolerance of the points, G1 except at corners, in linear time.
///
/// Corners and straight edges are those that the points' precision cannot explain. Where their
/// errors are a fair part of the tolerance, the result follows the shape behind them.
///
/// A closed result begins at the first point if that is pinned, a corner, or given a tangent.
/// Otherwise it begins at a corner if it has one, or else near the first point.
/// @throws InvalidPoint for a point or tangent that is not finite, or a zero tangent.
/// @throws InvalidArgument for fewer than two distinct points, a bad option, or a tolerance under
/// about 500 units in the last place of the coordinates.
[[nodiscard]] FitResult fit(std::span<const Point> points, const FitOptions& options = {});

/// The same, with lines and circular arcs in place of cubics.
///
/// With `denoise`, they are the fewest that explain the points, so a machined part comes back as it
/// was drawn. They are then the fair curve themselves, and the deviation is 0. With pins, given
/// corners or end tangents, or on exact points, they follow the smooth fair curve as cubics do.
[[nodiscard]] ContourFitResult fit_arcs(std::span<const Point> points,
                                        const FitOptions& options = {});

/// Any plane curve, such as a Bézier curve, a NURBS or an ellipse.
struct ParametricCurve {
  std::function<Point(double)> point;
  std::function<Vector(double)> derivative;

  /// The first and last parameter, and between them any at which the formula changes, rising.
  std::vector<double> breakpoints{0, 1};
};

/// Fits the curve as a design, keeping its end tangents. Cusps become corners, as do kinks of over
/// 0.6° at a breakpoint and of over 17° elsewhere. Any `corner_angle` but the default replaces both
/// limits, down to 0.6°, and a slighter kink is rounded within the tolerance.
///
/// The curve is known only where it is evaluated: at 16 places between two breakpoints, and then
/// wherever points and derivatives show more. Detail that hides between those needs a breakpoint.
/// @throws InvalidArgument also for a value that is not finite, a jump, or `pinned` or `corners`.
[[nodiscard]] FitResult fit(const ParametricCurve& curve, const FitOptions& options = {});

// The next three take a design. They throw `InvalidArgument` for end tangents, `pinned` or
// `corners`, or for `closed` with an open curve.

/// The same shape in fewer segments, with the same corners, or the spline itself if none are saved.
[[nodiscard]] FitResult fit(const Spline& spline, const FitOptions& options = {});

/// Fits each run of lines as a polyline, where that saves segments. All else stays exact.
[[nodiscard]] ContourFitResult fit(const Contour& contour, const FitOptions& options = {});

/// Replaces each run of cubics and offsets by few arcs, keeping its corners and its end tangents.
/// Lines and arcs stay exact.
[[nodiscard]] ContourFitResult fit_arcs(const Contour& contour, const FitOptions& options = {});

}  // namespace phspline
