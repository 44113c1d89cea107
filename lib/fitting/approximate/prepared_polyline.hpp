#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "fitting/analysis/point_analysis.hpp"
#include "phspline/fitting/fit.hpp"

namespace phspline::detail {

/// Points in any dimension, and how they are to be fitted.
template <int D>
struct PointsToFit {
  std::span<const Vec<D>> points{};
  FitOptions options{};  ///< Its end tangents are planar, so the next two are read instead.
  std::optional<Vec<D>> start_tangent{};
  std::optional<Vec<D>> end_tangent{};
};

/// What is asked of the fit at a vertex that must be a knot.
template <int D>
struct KnotConstraint {
  bool is_corner = false;
  std::optional<Vec<D>> arriving{};  ///< The unit tangent before the knot, if it is prescribed.
  std::optional<Vec<D>> leaving{};   ///< The one after it.

  /// Where the knot lies, if not at the vertex: the apex of a corner that the polyline cuts off.
  std::optional<Vec<D>> apex{};
};

/// Samples with gaps between them, as a spline through them all needs them.
template <int D>
struct SparseSamples {
  std::vector<Vec<D>> points{};
  std::vector<std::size_t> corners{};
  std::optional<Vec<D>> start_tangent{};
  std::optional<Vec<D>> end_tangent{};

  /// No fit would have fewer segments than that spline, so the gaps were left unfilled.
  bool are_all_needed = false;
};

/// The caller's points, made into the polyline that a fit is measured against.
template <int D>
struct PreparedPolyline {
  std::vector<PointOf<D>> vertices{};                      ///< A closed polyline lists each once.
  std::map<std::size_t, KnotConstraint<D>> constraints{};  ///< By the index of the vertex.
  bool closed = false;
  double rounding = 0;
  double tolerance = 0;
  Precision precision{};

  /// How far merging repeated and collinear points may have moved the polyline from the points.
  double error = 0;

  SparseSamples<D> samples{};  ///< It has no points unless there are gaps.

  /// Whether the vertices are just the points, less repeats and the insides of straight runs.
  bool is_unchanged = true;

  std::vector<Warning> warnings{};
};

/// The lengths that a fit of some points works with.
struct FitScales {
  double diagonal = 0;  ///< Of the points' bounding box.
  double rounding = 0;
  double tolerance = 0;
  double least_tolerance = 0;  ///< The finest that the rounding allows, with room to spare.
};

/// Checks that the points are finite and not all one, and that the tolerance suits them.
template <int D>
FitScales checked_scales(const PointsToFit<D>& given);

/// The points must outlive the result.
template <int D>
BasicPointAnalysis<D> analyse_for_fit(const PointsToFit<D>& given, const PointErrors& errors,
                                      double tolerance) {
  const FitOptions& options = given.options;
  return {given.points,
          errors,
          {.closed = options.closed,
           .role = options.as == FitAs::points ? VertexRole::samples : VertexRole::design,
           .corner_angle = options.corner_angle,
           .tolerance = tolerance,
           .corners = options.corners,
           .pinned = options.pinned,
           .has_seam_tangent = given.start_tangent || given.end_tangent}};
}

/// Also checks the end tangents.
template <int D>
PreparedPolyline<D> prepare_polyline(const BasicPointAnalysis<D>& analysis,
                                     const PointsToFit<D>& given, const FitScales& scales);

/// The caller's tolerance or its default, for data of this size, checked against the rounding.
double fit_tolerance(const FitOptions& options, double diagonal, double rounding);

inline double fit_tolerance(const FitOptions& options, const Box& box, double rounding) {
  return fit_tolerance(options, box.size().stableNorm(), rounding);
}

/// What is left of a tolerance once part of it is used, so that the two add up to no more.
inline double rest_of_tolerance(double tolerance, double used) {
  return (tolerance - used) - 4 * epsilon * tolerance;
}

}  // namespace phspline::detail
