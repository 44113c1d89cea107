#pragma once

#include <vector>

#include "fitting/approximate/fit_target.hpp"
#include "fitting/approximate/prepared_polyline.hpp"

namespace phspline::detail {

/// A place where one section ends and the next begins.
template <int D>
struct SectionCut {
  double s;
  Vec<D> point;
  KnotConstraint<D> constraint{};  ///< A smooth cut without tangents needs one from the fitter.
  bool ends_straight_edge = false;
  bool may_move = false;  ///< It is only the seam of a closed polyline, and need not be at `point`.

  /// The arc lengths between which the polyline is smooth round it. They may lie past the seam.
  double low = 0;
  double high = 0;
};

template <int D>
struct SectionedPolyline {
  BasicArcLengthPolyline<D> polyline;

  /// From the polyline's start to its end. On a closed one, the last is the first again.
  std::vector<SectionCut<D>> cuts{};
};

/// Cuts the polyline at the constrained vertices, and at the ends of the edges that must stay
/// straight. This takes the vertices out of `prepared`, and may restart a closed polyline.
template <int D>
SectionedPolyline<D> cut_into_sections(PreparedPolyline<D>& prepared, SegmentFamily family);

}  // namespace phspline::detail
