#pragma once

#include <array>

#include "fitting/approximate/fit_target.hpp"

namespace phspline::detail {

/// The most that the speed may vary along a span. The best fits of smooth curves need about 5, and
/// a G2 blend of two lines needs 4 or more. Far beyond that lie near-cusps.
inline constexpr double most_speed_ratio = 10;

/// The part of the tolerance that an estimate may use. The proof may overestimate by the rest.
inline constexpr double allowed_estimate = 0.98;

/// A span's distances from the polyline at `Count` parameters, in tolerances. They are estimates,
/// which steer the search and the optimiser. No bound depends on them.
template <int D, std::size_t Count>
class SpanSamples {
 public:
  static constexpr int rows_each = 2 * D - 3;  ///< The size of a `sideways_part`.
  using Distances = Vec<static_cast<int>(Count) * rows_each>;

  static int row_of(std::size_t sample) { return static_cast<int>(sample) * rows_each; }

  /// Finds the polyline's closest points to a span whose knots are relative to `origin`. False if
  /// the span is not fit for use: if it runs against its chord, or its speed is too uneven.
  template <typename Span>
  bool take(const BasicFitTarget<D>& target, const PointOf<D>& origin, const Span& span,
            double speed_ratio = most_speed_ratio) {
    const auto& curve = curve_of(span);
    const PointOf<D> chord = span.to.point - span.from.point;
    std::array<double, Count> speeds;
    double slowest = magnitude(curve.velocity(0));
    double fastest = magnitude(curve.velocity(1));
    if (slowest > fastest) std::swap(slowest, fastest);
    double total = 0;
    for (std::size_t i = 0; i < Count; ++i) {
      const PointOf<D> velocity = curve.velocity(parameter(i));
      total += speeds[i] = std::sqrt(dot(velocity, velocity));
      tangents_[i] = (1 / speeds[i]) * velocity;
      if (!(dot(tangents_[i], chord) > 0)) return false;
      slowest = std::min(slowest, speeds[i]);
      fastest = std::max(fastest, speeds[i]);
    }
    const double covered = span.to.s - span.from.s;
    if (!(fastest <= speed_ratio * slowest && covered > 0)) return false;
    // A closest point that is d too far along a curve of curvature κ spoils the distance by
    // κ d² / 2. With κ about 2 / length, this d² spoils it by 1% of the tolerance.
    const double slip_square = 0.01 * target.tolerance * covered;
    const double stretch = covered / total;
    start_ = span.from.point;
    // On a good fit, the closest point is as far along the polyline as the sample is along the
    // span.
    double reached = span.from.s;
    for (std::size_t i = 0; i < Count; reached += stretch * speeds[i++]) {
      const PointOf<D> point = curve.displacement(parameter(i));
      double s = reached + 0.5 * stretch * speeds[i];
      for (int corrections = 3;; --corrections) {
        feet_[i] = target.polyline.at(s) - origin - start_;
        const double slip = dot(point - feet_[i], tangents_[i]);
        if (slip * slip <= slip_square || corrections == 0) break;
        s = std::clamp(s + stretch * Count * slip, span.from.s, span.to.s);
      }
      distances_.template segment<rows_each>(row_of(i)) =
          (1 / target.tolerance) * sideways_part(point - feet_[i], tangents_[i]);
    }
    return true;
  }

  [[nodiscard]] const Distances& distances() const { return distances_; }
  [[nodiscard]] Vec<rows_each> distance(std::size_t i) const {
    return distances_.template segment<rows_each>(row_of(i));
  }

  /// The distances of a slightly different span. To first order, it does not matter that its
  /// closest points have slid along the polyline.
  template <typename Span>
  [[nodiscard]] Distances distances_of(const Span& span, double tolerance) const {
    const auto& curve = curve_of(span);
    const PointOf<D> shift = span.from.point - start_;
    Distances result;
    for (std::size_t i = 0; i < Count; ++i) {
      result.template segment<rows_each>(row_of(i)) =
          sideways_part(curve.displacement(parameter(i)) - feet_[i] + shift, tangents_[i]);
    }
    return (1 / tolerance) * result;
  }

  /// The largest distance, allowing for peaks between the samples.
  [[nodiscard]] double peak() const {
    double peak = std::max(distance(0).norm(), distance(Count - 1).norm());
    for (std::size_t i = 1; i + 1 < Count; ++i) {
      // At a turning point, take the vertex of the parabola through the three samples.
      const Vec<rows_each> here = distance(i);
      const double rise = here.dot(here - distance(i - 1));
      const double fall = here.dot(here - distance(i + 1));
      if (rise >= 0 && fall >= 0 && rise + fall > 0) {
        const double beyond = (rise - fall) * (rise - fall) / (8 * (rise + fall));
        peak = std::max(peak, (here.squaredNorm() + beyond) / here.norm());
      }
    }
    return peak;
  }

  /// The curvature vector between the last sample of this span and the first of the next.
  [[nodiscard]] PointOf<D> bend_into(const SpanSamples& next) const {
    const double way = magnitude((next.start_ - start_) + (next.feet_.front() - feet_.back()));
    if (!(way > 0)) return zero_vector<D>();
    return (next.tangents_.front() - tangents_.back()) / way;
  }

 private:
  /// The middles of equal steps, so that the samples of a chain are evenly spaced across its knots.
  static double parameter(std::size_t i) { return (static_cast<int>(i) + 0.5) * (1.0 / Count); }

  PointOf<D> start_;
  std::array<PointOf<D>, Count> tangents_;
  std::array<PointOf<D>, Count> feet_;  ///< The closest points, relative to the start.
  Distances distances_;
};

}  // namespace phspline::detail
