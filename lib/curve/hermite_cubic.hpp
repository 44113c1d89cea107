#pragma once

#include <algorithm>

#include "curve/vectors.hpp"

namespace phspline::detail {

/// An ordinary cubic in any dimension, by its ends and the derivatives there.
template <int D>
struct HermiteCubic {
  Vec<D> start;
  Vec<D> chord;
  Vec<D> first;
  Vec<D> last;

  /// Gives the derivatives the lengths with which a symmetric cubic follows a circle.
  void take_speeds_of_arc() {
    for (Vec<D>* end : {&first, &last}) {
      end->normalize();
      *end *= 2 * chord.squaredNorm() / (chord.norm() + std::max(end->dot(chord), 0.0));
    }
  }

  [[nodiscard]] Vec<D> point(double t) const {
    return start + t * t * (3 - 2 * t) * chord + t * (1 - t) * ((1 - t) * first - t * last);
  }

  /// From the middle of the chord to the middle of the cubic.
  [[nodiscard]] double height() const { return (first - last).norm() / 8; }

  /// So many equal steps of the parameter keep within the tolerance. A step dt keeps a curve within
  /// dt² / 8 of its largest second derivative from its chord, and a cubic's is largest at an end.
  [[nodiscard]] double steps_within(double tolerance) const {
    const double bend = std::sqrt(std::max((6 * chord - 4 * first - 2 * last).squaredNorm(),
                                           (6 * chord - 2 * first - 4 * last).squaredNorm()));
    return std::floor(std::sqrt(bend / (8 * tolerance))) + 1;
  }
};

}  // namespace phspline::detail
