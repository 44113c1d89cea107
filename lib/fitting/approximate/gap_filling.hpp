#pragma once

#include "fitting/approximate/prepared_polyline.hpp"
#include "phspline/fitting/interpolate_quintic.hpp"

namespace phspline::detail {

/// Where samples are so far apart that their chords would cut across the curve behind them, inserts
/// vertices that follow a smooth curve instead. It sets `interpolated_points`, and perhaps
/// `needs_every_point` and a warning. `is_in_run` is kept in step with the vertices.
void fill_gaps(PreparedPolyline& prepared, std::vector<bool>& is_in_run);

/// The spline through samples, with no corners but those that the options list.
InterpolateResult cubics_through(std::span<const Point> points, const InterpolateOptions& options);
InterpolateQuinticResult quintics_through(std::span<const Point> points,
                                          const InterpolateOptions& options);

/// Of the gaps that have been bridged by a guess, the one that strays furthest from its chord.
class StrayingGap {
 public:
  explicit StrayingGap(double tolerance) : tolerance_(tolerance) {}

  void add(Complex start, double chord, double height);

  /// Adds a warning, if that is far.
  void warn(std::vector<Warning>& warnings) const;

 private:
  double tolerance_;
  Complex start_;
  double height_ = 0;
};

}  // namespace phspline::detail
