#pragma once

#include <vector>

#include "phspline/query/curve_index.hpp"

// A `Spline` or a `Contour` can stand for a `CurveIndex`, which is then built for the one call.

namespace phspline {

enum class IntersectionKind {
  crossing,  ///< Each passes to the other's far side, at an angle or through a corner.
  tangency,  ///< They meet with a common tangent, whether they cross there or not.
  touch,     ///< An end or a corner of one lies on the other, without crossing it.
  overlap,   ///< They coincide along a stretch.
};

struct Intersection {
  IntersectionKind kind{};
  Point point = Point::Zero();
  PathPlace first{};
  PathPlace second{};

  /// Where an overlap ends, and otherwise the arc lengths above. It runs forwards on the first
  /// path, and backwards on the second if `is_opposed`. It may pass a seam, and is a whole closed
  /// path if it ends where it begins.
  double first_end = 0;
  double second_end = 0;
  bool is_opposed = false;
};

/// Every place where the two meet, once each, in the order of the first. A seam is at 0.
[[nodiscard]] std::vector<Intersection> intersections(const CurveIndex& first,
                                                      const CurveIndex& second);

/// With the whole line through `line.point`. The second arc length is the signed distance from
/// that point along `line.tangent`.
/// @throws InvalidPoint if the line is not finite or has no direction.
[[nodiscard]] std::vector<Intersection> intersections(const CurveIndex& curves, const Pose& line);

/// Where a path meets itself or a later one. The first place is the earlier of the two.
[[nodiscard]] std::vector<Intersection> self_intersections(const CurveIndex& curves);

struct Separation {
  double distance = 0;
  PathPlace first{};
  PathPlace second{};
};

/// The least distance between the two, and a pair of places that have it. It is zero if they meet.
[[nodiscard]] Separation separation(const CurveIndex& first, const CurveIndex& second);

}  // namespace phspline
