#pragma once

#include "fitting/denoise/fair_curve.hpp"
#include "phspline/fitting/fit.hpp"

namespace phspline::detail {

/// Exact points that a fit can follow in place of measured ones.
template <int D>
struct CleanedPoints {
  std::vector<Vec<D>> points{};
  bool closed = false;
  std::vector<std::size_t> corners{};
  std::vector<std::size_t> pinned{};

  /// Where a closed fit must begin, if the caller has pinned the first point or given its tangent.
  std::size_t first = 0;

  /// A proven bound on the distance from the measured points, in the sense of their `FitAs`.
  double error = 0;
};

/// The vertices of the fair curve as they are. A closed curve does not repeat its first.
template <int D>
CleanedPoints<D> vertices_of(const FairCurve<D>& curve) {
  CleanedPoints<D> cleaned{curve.vertices, curve.closed, curve.corners};
  if (curve.closed) cleaned.points.pop_back();
  for (const auto& [point, vertex] : curve.vertex_of_point) {
    cleaned.pinned.push_back(vertex % cleaned.points.size());
    if (point == 0 && curve.closed) cleaned.first = cleaned.pinned.back();
  }
  return cleaned;
}

/// The fair curve, bent where it must be to come within less than `tolerance` of every point.
/// There is none if it would have to follow the noise for that. See within_tolerance.cpp.
template <int D>
std::optional<CleanedPoints<D>> held_within_tolerance(const FairCurve<D>& curve,
                                                      std::span<const Vec<D>> points, FitAs as,
                                                      double tolerance);

}  // namespace phspline::detail
