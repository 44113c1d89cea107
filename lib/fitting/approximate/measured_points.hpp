#pragma once

// The part of a fit that does not depend on the dimension. measured_points.cpp has the method.

#include <span>
#include <vector>

#include "fitting/approximate/prepared_polyline.hpp"
#include "fitting/denoise/cleaned_points.hpp"

namespace phspline::detail {

/// The part that does: it makes the segments, and keeps them.
template <int D>
class SegmentFitter {
 public:
  virtual ~SegmentFitter() = default;

  /// Replaces any earlier segments. Returns a proven bound on their distance from the points that
  /// the polyline was prepared from.
  virtual double fit(PreparedPolyline<D>& prepared, const FitOptions& options) = 0;

  /// A fitter may have a model of its own for noisy points, and then returns true. The options are
  /// those for following their fair curve.
  virtual bool fit_own_model(std::span<const Vec<D>> /*points*/, const FairCurve<D>& /*curve*/,
                             const FitOptions& /*options*/) {
    return false;
  }

  /// A polyline within the tolerance of the segments. A closed one ends with its first vertex.
  [[nodiscard]] virtual std::vector<Vec<D>> flattened(double tolerance) const = 0;
};

/// The part of a fit's tolerance within which it is flattened, to be checked or measured.
inline constexpr double checking_share = 1.0 / 40;

struct FitSummary {
  FitReport report{};
  std::vector<Warning> warnings{};
};

/// Fits points that come from outside the library. Their precision is estimated, and their errors
/// are taken out first if they matter or the options ask for it.
template <int D>
FitSummary fit_measured(const PointsToFit<D>& given, SegmentFitter<D>& fitter);

/// Fits points that are exact, unless the options state their precision.
template <int D>
FitSummary fit_exact(const PointsToFit<D>& given, SegmentFitter<D>& fitter);

/// The same, for points that have been analysed.
template <int D>
FitSummary fit_analysed(const BasicPointAnalysis<D>& analysis, const PointsToFit<D>& given,
                        const FitScales& scales, SegmentFitter<D>& fitter);

/// Fits exact points that stand in for the given ones, so that the result is within `tolerance` of
/// those.
template <int D>
FitSummary fit_cleaned(CleanedPoints<D> cleaned, PointsToFit<D> given, double tolerance,
                       SegmentFitter<D>& fitter);

/// The shape behind the points, whose options have been checked. See denoised_fit.cpp.
template <int D>
FitSummary fit_denoised(const PointsToFit<D>& given, const FitScales& scales,
                        SegmentFitter<D>& fitter);

/// The analysed points and the options, as the denoiser takes them.
template <int D>
Measurements<D> measurements_of(const BasicPointAnalysis<D>& analysis, const PointsToFit<D>& given);

}  // namespace phspline::detail
