#pragma once

#include <optional>
#include <span>
#include <vector>

#include "phspline/cam/toolpath.hpp"
#include "phspline/query/curve_index.hpp"

namespace phspline::detail {

/// A straight excursion from a pass and back to it, into a corner that the pass would miss.
struct Spur {
  Point root = Point::Zero();  ///< On the pass.
  Point tip = Point::Zero();
};

/// A path of the tool's centre seen from above, or a single point if the tool only just fits. It
/// is cut once at each level of depth.
struct Pass {
  std::optional<Contour> path{};
  Point point = Point::Zero();

  /// How far it keeps from the walls, which its leads and links must too. 0 for an engraving.
  double clearance = 0;

  /// The tool's edge runs along a wall, so this pass may have leads.
  bool is_on_wall = false;

  /// They are kept apart from the path until its start is chosen, so that none is chosen on them.
  std::vector<Spur> spurs{};

  [[nodiscard]] Box box() const { return path ? path->bounding_box() : Box{point, point}; }

  /// A point by which to tell what the pass lies beside. It is at the golden section of the length,
  /// where even a symmetric shape is unlikely to have a corner or to touch another pass.
  [[nodiscard]] Point typical_point() const {
    constexpr double golden_section = 0.3819660113;
    return path ? path->point_at(golden_section * path->length()) : point;
  }
};

/// Open paths that are cut one after another without rising, such as the lines of a hatch.
struct ZigzagLeg {
  Contour path;
  MoveKind kind;
};
using Zigzag = std::vector<ZigzagLeg>;

/// Turns the zigzag round.
void reverse_zigzag(Zigzag& zigzag);

/// How far a tool must go along the ray to have passed within `reach` of a point ahead of it. It is
/// infinite if it never does.
double length_to_reach(const Point& point, const Pose& ray, double reach);

/// A pass that is smaller than this counts as a point. It is small enough to leave the tolerance to
/// other things.
inline double point_size(double tolerance) {
  return 0.1 * tolerance;
}

/// Places that are nearer than this count as the same, and no move is made between them.
inline double negligible_length(double tolerance) {
  return 1e-3 * tolerance;
}

/// Cheaper than `CurveIndex::nearest` for points near the curves, which need no side or arc length.
double distance_to(const CurveIndex& curves, const Point& point);
bool is_nearer_than(const CurveIndex& curves, const Point& point, double distance);

/// An index whose path i is pass i. A line of `point_length` stands for a pass that is a point.
CurveIndex index_of_passes(std::span<const Pass> passes, double point_length);

/// Rising arc lengths on a path: its knots, and more so that none are further apart than `step`.
std::vector<double> sample_arc_lengths(const Contour& path, double step);

/// The path, with each spur put in where its root is.
Contour with_spurs(const Contour& path, std::span<const Spur> spurs, double tolerance);

/// The path, turned round if it is open and its end is nearer to `position` than its start.
Contour from_nearer_end(const Contour& path, const Point& position);

/// Turns a pass that has its wall on the right, as climb milling does, the way that is asked for.
Pass with_milling(Pass pass, Milling milling);

}  // namespace phspline::detail
