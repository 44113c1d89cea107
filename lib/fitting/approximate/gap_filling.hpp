#pragma once

#include "curve/hermite_cubic.hpp"
#include "curve/vector_checks.hpp"
#include "fitting/approximate/prepared_polyline.hpp"
#include "fitting/interpolate/split_span.hpp"

namespace phspline::detail {

/// An edge that cuts across the curve behind its samples.
template <int D>
struct Gap {
  std::size_t edge;
  HermiteCubic<D> cubic;  ///< A guess at that curve.
  double steps;           ///< So many edges follow it closely enough, which is more than one.
};

/// In the order of their edges.
template <int D>
std::vector<Gap<D>> bridge_gaps(const SparseSamples<D>& samples, bool closed, double tolerance);

/// Of the gaps that have been bridged by a guess, the one that strays furthest from its chord.
template <int D>
class StrayingGap {
 public:
  /// A curve that strays by less than the shortest gap is long is not worth a warning.
  explicit StrayingGap(double tolerance) : height_(shortest_gap * tolerance) {}

  void add(const HermiteCubic<D>& bridge) {
    if (bridge.height() <= height_ || bridge.height() <= stray_height * bridge.chord.norm()) return;
    start_ = bridge.start;
    height_ = bridge.height();
  }

  /// Adds a warning, if that is far.
  void warn(std::vector<Warning>& warnings) const {
    if (!start_) return;
    warnings.push_back(
        {WarningKind::strays_from_chord, Point(start_->x(), start_->y()),
         "the samples are so far apart that the curve strays from their chords, by about " +
             to_text(height_, 2) + " after " + vector_text(*start_)});
  }

 private:
  double height_;
  std::optional<Vec<D>> start_;
};

}  // namespace phspline::detail
