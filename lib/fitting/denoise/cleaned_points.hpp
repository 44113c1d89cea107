#pragma once

// Exact points that a fit can follow in place of measured ones.

#include "fitting/analysis/point_analysis.hpp"
#include "fitting/denoise/fair_curve.hpp"
#include "phspline/fitting/fit.hpp"

namespace phspline::detail {

struct CleanedPoints {
  std::vector<Point> points{};
  bool closed = false;
  std::vector<std::size_t> corners{};
  std::vector<std::size_t> pinned{};

  /// Where a closed fit must begin, if the caller has pinned the first point or given its tangent.
  std::optional<std::size_t> first{};

  /// A proven bound on the distance from the measured points, in the sense of their `FitAs`.
  double error = 0;
};

/// The analysed points and the options, as the denoiser takes them. The points are copied to
/// `vertices`, which must outlive the result.
Measurements<2> measurements_of(const PointAnalysis& analysis, const FitOptions& options,
                                std::vector<Point>& vertices);

/// The vertices of the fair curve as they are. A closed curve does not repeat its first.
CleanedPoints vertices_of(const FairCurve<2>& curve);

/// The fair curve, bent where it must be to come within less than `tolerance` of every point.
/// There is none if it would have to follow the noise for that. See within_tolerance.cpp.
std::optional<CleanedPoints> held_within_tolerance(const FairCurve<2>& curve,
                                                   std::span<const Point> points, FitAs as,
                                                   double tolerance);

/// The points with each pause replaced by its mean. Every point of a pause is within some distance
/// of that mean, and so is the polyline through them, which bounds the change.
CleanedPoints without_pauses(const PointAnalysis& analysis, const FitOptions& options);

}  // namespace phspline::detail
