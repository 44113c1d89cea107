#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "curve/plane.hpp"
#include "fitting/analysis/point_analysis.hpp"
#include "phspline/fitting/fit.hpp"
#include "phspline/fitting/interpolate.hpp"

namespace phspline::detail {

/// What is asked of the fit at a vertex that must be a knot.
struct KnotConstraint {
  bool is_corner = false;
  std::optional<Complex> arriving{};  ///< The unit tangent before the knot, if it is prescribed.
  std::optional<Complex> leaving{};   ///< The one after it.

  /// Where the knot lies, if not at the vertex: the apex of a corner that the polyline cuts off.
  std::optional<Complex> apex{};
};

/// By the index of the vertex.
using KnotConstraints = std::map<std::size_t, KnotConstraint>;

/// The caller's points, made into the polyline that a fit is measured against.
struct PreparedPolyline {
  std::vector<Complex> vertices{};  ///< A closed polyline lists each once.
  KnotConstraints constraints{};
  bool closed = false;
  double rounding = 0;
  double tolerance = 0;
  Precision precision{};

  /// How far merging repeated and collinear points may have moved the polyline from the points.
  double error = 0;

  /// The arguments for the interpolant, the spline through the samples. There are no points unless
  /// the samples have gaps between them.
  std::vector<Point> interpolated_points{};
  InterpolateOptions interpolation{};

  /// The samples are so sparse that no fit would have fewer segments than the interpolant. Their
  /// gaps were then left unfilled.
  bool needs_every_point = false;

  /// Whether the vertices are just the points, less repeats and the insides of straight runs.
  bool is_unchanged = true;

  std::vector<Warning> warnings{};
};

/// Rebuilds the vertices, keeping each constraint with its own. After vertex i has been copied to
/// `next`, `append_after(i, next)` may append new vertices and their constraints.
template <typename AppendAfter>
void insert_vertices(PreparedPolyline& prepared, AppendAfter append_after) {
  PreparedPolyline next;
  next.vertices.reserve(2 * prepared.vertices.size());
  auto constraint = prepared.constraints.begin();
  for (std::size_t i = 0; i < prepared.vertices.size(); ++i) {
    if (constraint != prepared.constraints.end() && constraint->first == i)
      next.constraints.emplace_hint(next.constraints.end(), next.vertices.size(),
                                    constraint++->second);
    next.vertices.push_back(prepared.vertices[i]);
    append_after(i, next);
  }
  prepared.vertices = std::move(next.vertices);
  prepared.constraints = std::move(next.constraints);
}

/// The lengths that a fit of some points works with.
struct FitScales {
  double diagonal = 0;  ///< Of the points' bounding box.
  double rounding = 0;
  double tolerance = 0;
  double least_tolerance = 0;  ///< The finest that the rounding allows, with room to spare.
};

/// Checks that the points are finite and not all one, and that the tolerance suits them.
FitScales checked_scales(std::span<const Point> points, const FitOptions& options);

/// The points must outlive the result.
PointAnalysis analyse_for_fit(std::span<const Point> points, const PointErrors& errors,
                              const FitOptions& options, double tolerance);

/// Also checks the end tangents.
PreparedPolyline prepare_polyline(const PointAnalysis& analysis, const FitOptions& options,
                                  const FitScales& scales);

/// The caller's tolerance or its default, checked against the rounding.
double fit_tolerance(const FitOptions& options, const Box& box, double rounding);

}  // namespace phspline::detail
