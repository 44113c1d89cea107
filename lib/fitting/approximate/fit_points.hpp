#pragma once

#include <span>
#include <vector>

#include "fitting/approximate/fit_target.hpp"
#include "fitting/approximate/prepared_polyline.hpp"
#include "fitting/denoise/cleaned_points.hpp"
#include "phspline/fitting/fit.hpp"

namespace phspline::detail {

/// The result of a fit, before it is made into a `Spline` or a `Contour`.
struct FittedCurve {
  std::vector<Segment> segments{};
  std::vector<std::size_t> corners{};  ///< The segments that begin at a corner.
  bool closed = false;
  double rounding = 0;
  FitReport report{};
  std::vector<Warning> warnings{};

  /// Only for a fit with cubics. Both conversions check every joint once more.
  [[nodiscard]] Spline to_spline() const;
  [[nodiscard]] Contour to_contour() const;
};

/// Fits points with segments of the given family. Every public form of `fit` reduces its input to
/// points and calls this. The points are exact, unless the options state their precision.
FittedCurve fit_points(std::span<const Point> points, const FitOptions& options,
                       SegmentFamily family);

/// The same, for points that have been analysed.
FittedCurve fit_analysed(const PointAnalysis& analysis, const FitOptions& options,
                         const FitScales& scales, SegmentFamily family);

/// The same for points that come from outside the library, whose precision is estimated, and whose
/// errors are taken out first if they matter or the options ask for it.
FittedCurve fit_measured_points(std::span<const Point> points, const FitOptions& options,
                                SegmentFamily family);

/// The shape behind the points, whose options have been checked. See denoised_fit.cpp.
FittedCurve fit_denoised(std::span<const Point> points, const FitOptions& options,
                         SegmentFamily family);

/// Fits exact points that stand in for measured ones, so that the result is within `tolerance` of
/// those.
FittedCurve fit_cleaned(const CleanedPoints& cleaned, const FitOptions& options, double tolerance,
                        SegmentFamily family);

/// What is left of a tolerance once part of it is used, so that the two add up to no more.
inline double rest_of_tolerance(double tolerance, double used) {
  return (tolerance - used) - 4 * epsilon * tolerance;
}

}  // namespace phspline::detail
