#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "phspline/curve/contour.hpp"
#include "phspline/fitting/interpolate.hpp"

namespace phspline {

struct InterpolateQuinticResult {
  Contour contour;
  InterpolateReport report{};
  std::vector<Warning> warnings{};

  /// The arc length at the caller's point with this index.
  [[nodiscard]] double arc_length_of(std::size_t point) const {
    return contour.knot_arc_lengths()[report.spans.knot_of(point)];
  }
};

/// The spline of PH quintics that has every point as a knot. Its curvature is continuous everywhere
/// but at corners, through inflections too. It always exists, and no segment turns by more than
/// 180°. The time is linear on smooth points, and as long again for each round of tension that
/// sharp turns need.
///
/// Repeats, corners, straight runs and end tangents are treated as by `interpolate`, and a straight
/// run is made of lines. Every other span is one quintic, unless a tangent is prescribed at its
/// end, by the caller or by a straight run, and one quintic cannot meet it. The report counts such
/// spans as split, and `Split::never` refuses them.
///
/// `Tangents::smooth` and `Tangents::g2` both give the C2 spline, parametrised by chord length.
/// `Tangents::shape` draws it tighter wherever it would bend against the polygon through the
/// points, and warns if that was not enough. Where the cubics are straight, or are drawn towards
/// their chord, it follows them, and such a span may be split too. Unlike the cubics, it may
/// inflect beside those spans and beside a straight run.
/// @throws InvalidPoint or InvalidArgument as `interpolate` does.
/// @throws InvalidArgument for `Tangents::local` or `Choose::energy`, which mean nothing here, and
/// for `raise_order` with tangents that are given or preserve the shape.
[[nodiscard]] InterpolateQuinticResult interpolate_quintic(std::span<const Point> points,
                                                           const InterpolateOptions& options = {});

}  // namespace phspline
