#pragma once

// The terms that all stages of a fit share, in the plane (D = 2) and in space (D = 3). The method
// is outlined in measured_points.cpp.
//
//   polyline   What the fit is measured against. A place on it is given by its arc length s.
//   knot       A point and a tangent at which two segments of the fitted curve meet.
//   span       One segment of the fitted curve, from a knot to the next.
//   deviation  A proven bound on the Fréchet distance from the polyline (deviation_bound.cpp).
//   section    The part of the polyline between two forced knots, which is fitted on its own.

#include <array>
#include <vector>

#include "fitting/approximate/arc_length_polyline.hpp"
#include "phspline/fitting/fit_quintic.hpp"

namespace phspline::detail {

/// What a fit is made of. Each family includes straight lines.
enum class SegmentFamily {
  cubics,
  arcs,
  quintics,
  g2_quintics,  ///< The curvature too is continuous, at every joint that is no corner.
};

inline SegmentFamily quintic_family(Continuity continuity) {
  return continuity == Continuity::g2 ? SegmentFamily::g2_quintics : SegmentFamily::quintics;
}

inline bool is_quintic(SegmentFamily family) {
  return family == SegmentFamily::quintics || family == SegmentFamily::g2_quintics;
}

/// What all stages of a fit work to.
template <int D>
struct BasicFitTarget {
  const BasicArcLengthPolyline<D>& polyline;
  double tolerance;
  double rounding;  ///< How far a coordinate may be off through floating-point rounding alone.
  SegmentFamily family;

  [[nodiscard]] bool is_g2() const { return family == SegmentFamily::g2_quintics; }

  /// A shorter chord has too uncertain a direction for a span to be shaped along it.
  [[nodiscard]] double shortest_chord() const { return 8 * rounding; }

  /// The most at a knot. A turn with a radius under half the tolerance is a detail to be skipped.
  [[nodiscard]] double most_curvature() const { return 2 / tolerance; }
};

/// A place on the fitted curve, and the place on the polyline that it stands for.
template <int D>
struct BasicFitKnot {
  double s = 0;                       ///< The arc length along the polyline.
  Vec<D> point = Vec<D>::Zero();      ///< Near the polyline at `s`, but not always on it.
  Vec<D> tangent = Vec<D>::UnitX();   ///< Of unit length.
  Vec<D> curvature = Vec<D>::Zero();  ///< The tangent's derivative by arc length. Only G2 reads it.

  /// At an open end or a corner no neighbour shares these two, so a span may choose others.
  bool has_free_tangent = false;
  bool has_free_curvature = false;
};

/// In the plane, the tangent is kept as the PH formulas need it, and the curvature has a sign.
template <>
struct BasicFitKnot<2> {
  double s = 0;
  Complex point{};
  Complex tangent_root{1};  ///< A square root of the unit tangent.
  bool has_free_tangent = false;
  bool has_free_curvature = false;
  double curvature = 0;

  [[nodiscard]] Complex tangent() const { return times(tangent_root, tangent_root); }
};

using FitTarget = BasicFitTarget<2>;
using FitKnot = BasicFitKnot<2>;
using SpaceKnot = BasicFitKnot<3>;

inline Complex tangent_of(const FitKnot& knot) {
  return knot.tangent();
}
inline Vec<3> tangent_of(const SpaceKnot& knot) {
  return knot.tangent;
}

inline Complex curvature_vector_of(const FitKnot& knot) {
  return knot.curvature * left_of(knot.tangent());
}
inline Vec<3> curvature_vector_of(const SpaceKnot& knot) {
  return knot.curvature;
}

/// The knot with this unit tangent, and the part of this curvature vector that lies across it.
inline FitKnot turned(FitKnot knot, Complex tangent, Complex curvature = {}) {
  knot.tangent_root = half_angle(tangent);
  knot.curvature = cross(tangent, curvature);
  return knot;
}
inline SpaceKnot turned(SpaceKnot knot, const Vec<3>& tangent,
                        const Vec<3>& curvature = Vec<3>::Zero()) {
  knot.tangent = tangent;
  knot.curvature = part_across(curvature, tangent);
  return knot;
}

/// Gives a knot whose tangent is free the other's, to the bit, as a straight line needs it.
inline void share_tangent(FitKnot& from, FitKnot& to) {
  if (from.has_free_tangent) from.tangent_root = to.tangent_root;
  if (to.has_free_tangent) to.tangent_root = from.tangent_root;
}
inline void share_tangent(SpaceKnot& from, SpaceKnot& to) {
  if (from.has_free_tangent) from.tangent = to.tangent;
  if (to.has_free_tangent) to.tangent = from.tangent;
}

/// Sets the curvature alone.
inline void set_curvature(FitKnot& knot, Complex curvature) {
  knot.curvature = cross(knot.tangent(), curvature);
}
inline void set_curvature(SpaceKnot& knot, const Vec<3>& curvature) {
  knot.curvature = part_across(curvature, knot.tangent);
}

/// The part of a vector that lies across a unit tangent. In the plane it is one signed number.
inline Vec<1> sideways_part(Complex vector, Complex tangent) {
  return Vec<1>(cross(tangent, vector));
}
inline Vec<3> sideways_part(const Vec<3>& vector, const Vec<3>& tangent) {
  return vector - dot(vector, tangent) * tangent;
}

/// Unit vectors that are perpendicular to a unit tangent, and to each other.
inline std::array<Complex, 1> normals_across(Complex tangent) {
  return {left_of(tangent)};
}
inline std::array<Vec<3>, 2> normals_across(const Vec<3>& tangent) {
  // The mirror that takes the z axis along the tangent takes the other two axes across it.
  const Vec<3> mirror = tangent + std::copysign(1.0, tangent.z()) * Vec<3>::UnitZ();
  const Vec<3> scaled = mirror / std::abs(mirror.z());
  return {Vec<3>::UnitX() - mirror.x() * scaled, Vec<3>::UnitY() - mirror.y() * scaled};
}

/// A span whose segment is given by a `Form`. The stages of a fit take any kind of span for which
/// there are the functions that fit_span.hpp declares for cubics and arcs.
template <int D, typename Form, int ShapeSize>
struct BasicFitSpan {
  static constexpr int dimension = D;
  using Knot = BasicFitKnot<D>;
  using Shape = Vec<ShapeSize>;

  Knot from;
  Knot to;
  Form form{};
  Shape shape = Shape::Zero();  ///< The freedoms that the knots leave. All are 0 on a line.
  double deviation = 0;
};

/// Gives a knot between two others its place on the polyline.
template <int D>
BasicFitKnot<D> placed_between(const BasicArcLengthPolyline<D>& polyline, BasicFitKnot<D> knot,
                               const BasicFitKnot<D>& from, const BasicFitKnot<D>& to) {
  const double before = magnitude(knot.point - from.point);
  const double share = before / (before + magnitude(to.point - knot.point));
  knot.s = polyline.project(knot.point, tangent_of(knot), from.s + share * (to.s - from.s), from.s,
                            to.s);
  return knot;
}

/// Sets the deviation of each span, to `known` or more, and tells whether there are spans and all
/// are within the tolerance.
template <int D, typename Span>
bool prove_spans(const BasicFitTarget<D>& target, std::vector<Span>& spans, double known = 0) {
  for (Span& span : spans) {
    known = span.deviation = deviation_of(target, span, known);
    if (!(known <= target.tolerance)) return false;
  }
  return !spans.empty();
}

/// A part of the polyline that is fitted on its own, between two knots that may not move.
template <int D>
struct BasicFitSection {
  BasicFitKnot<D> from;
  BasicFitKnot<D> to;
  bool begins_at_corner = false;
};

using FitSection = BasicFitSection<2>;

}  // namespace phspline::detail
