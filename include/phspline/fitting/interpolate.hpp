#pragma once

#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <vector>

#include "phspline/curve/hermite.hpp"
#include "phspline/curve/spline.hpp"
#include "phspline/error.hpp"
#include "phspline/fitting/precision.hpp"
#include "phspline/fitting/span_map.hpp"
#include "phspline/warning.hpp"

namespace phspline {

/// Where the tangent at each point comes from.
enum class Tangents {
  smooth,  ///< The C2 cubic spline through the points, parametrised by chord length.
  local,   ///< The same, approximated from three points each way: a moved point changes 8 spans.
  given,   ///< `InterpolateOptions::given_tangents`.

  /// Those that make the curvature continuous wherever it keeps its sign. Inflections, the ends of
  /// straight runs, segments that turn by under 4e-7 and given end tangents stay G1, and so, with a
  /// warning, does a joint where G2 would need a spike. Where knots are added, and which joints
  /// fail, may depend on the start and the direction.
  g2,

  /// Those with which the curve bends only the way the polygon through the points does: it has no
  /// more inflections, unless that would take a spike of curvature, and a convex span stays between
  /// its chord and the extensions of the two beside it. Three collinear points give two straight
  /// spans, and a turn between two such triples is a corner, unless the errors of the points
  /// explain it. If the polygon does not meet itself, the curve is drawn towards it until it does
  /// not either. Only a prescribed tangent, `Split` or rounding can prevent that, and then there is
  /// a warning.
  shape,
};

/// When a span gets more than one cubic.
enum class Split {
  automatic,  ///< Where one would be missing, looped or spiky. Always succeeds, and never loops.
  needed,     ///< Only where no oriented solution exists.
  never,      ///< Such a span throws `UnsolvableSpan`.
};

struct InterpolateOptions {
  /// Join the last point to the first. A last point equal to the first does so too.
  bool closed = false;

  Tangents tangents = Tangents::smooth;

  /// One for each point, of any length but zero, for `Tangents::given`. They are obeyed, so no
  /// corners or straight runs are looked for. A point repeated with another tangent is a corner.
  std::vector<Vector> given_tangents{};

  /// These override the estimate at either end. On a closed curve they apply to the two sides of
  /// the seam, and one alone serves for both unless the seam is a corner.
  std::optional<Vector> start_tangent{};
  std::optional<Vector> end_tangent{};

  /// Indices of points that are corners. A tangent given for such a point is not used.
  std::vector<std::size_t> corners{};

  /// A point where the polyline turns by more than this is a corner too. From 0 to π.
  double corner_angle = 0.75 * std::numbers::pi;

  Split split = Split::automatic;

  /// The choice on a span with two solutions. At most one of them is free of loops, so this has no
  /// effect with `Split::automatic`.
  Choose choose = Choose::length;

  /// For `interpolate_quintic` only: make the error fall with the sixth power of the spacing, not
  /// the fourth. It is for dense and exact points, and does harm on rounded or noisy ones.
  bool raise_order = false;

  /// How exact the points are, as in `Precision`. What is not set is estimated from them.
  std::optional<double> resolution{};
  std::optional<double> noise{};

  /// Warn if a closed curve crosses itself although the polygon through the points does not. The
  /// program and Python always ask for this, and `Tangents::shape` implies it.
  bool warn_of_crossing = false;
};

struct InterpolateReport {
  SpanMap spans{};
  std::size_t merged_points = 0;  ///< Points that repeat the one before them.
  std::size_t split_spans = 0;
  std::size_t loops = 0;
  Precision precision{};  ///< What was stated or estimated.
};

struct InterpolateResult {
  Spline spline;
  InterpolateReport report{};
  std::vector<Warning> warnings{};

  /// The arc length at the caller's point with this index.
  [[nodiscard]] double arc_length_of(std::size_t point) const {
    return spline.knot_arc_lengths()[report.spans.knot_of(point)];
  }
};

/// With `Split::never`, a span that no single PH cubic fits.
class UnsolvableSpan : public Error {
 public:
  UnsolvableSpan(std::size_t span, double beta, double omega);

  /// The span runs from the caller's point with this index to the next.
  [[nodiscard]] std::size_t span() const noexcept { return span_; }
  [[nodiscard]] double beta() const noexcept { return beta_; }
  [[nodiscard]] double omega() const noexcept { return omega_; }

 private:
  std::size_t span_;
  double beta_;
  double omega_;
};

/// The G1 spline of PH cubics that has every point as a knot. It takes linear time, apart from the
/// search for crossings, which is slower where many spans crowd each other.
///
/// Points that repeat, up to the rounding of the largest coordinate, are merged. Four or more
/// collinear points in a row give an exactly straight run, and two such runs meet in a corner. But
/// a run or a corner counts only if the points' precision cannot explain it, and a warning says
/// when their errors dominate the curvature. The shape does not depend on position, rotation, scale
/// or direction, with three exceptions: `Tangents::g2`, points that double back exactly, and an
/// estimated precision. That is judged from a sample of the points, and does not find the grid of
/// rounded ones once they are rotated.
/// @throws InvalidPoint for a point or tangent that is not finite, or a zero tangent.
/// @throws InvalidArgument for fewer than two distinct points, a bad option, or a curve whose
/// length overflows.
[[nodiscard]] InterpolateResult interpolate(std::span<const Point> points,
                                            const InterpolateOptions& options = {});

}  // namespace phspline
