#pragma once

#include <span>
#include <vector>

#include "fitting/approximate/fit_target.hpp"
#include "fitting/approximate/prepared_polyline.hpp"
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

/// The same for points that come from outside the library, whose precision is estimated, and whose
/// errors are taken out first if they matter or the options ask for it.
FittedCurve fit_measured_points(std::span<const Point> points, const FitOptions& options,
                                SegmentFamily family);

}  // namespace phspline::detail
