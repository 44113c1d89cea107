// Dogbones, which let a square part into an inner corner.
//
// In a corner whose walls meet at the angle a, a tool of radius r stops with its centre on the
// bisector, r / sin(a / 2) from the vertex. A dogbone takes it on along the bisector until it is r
// from the vertex, and back. No shorter move frees the vertex. It cuts r (1 − sin(a / 2)) into each
// wall, which is 0.29 r in a square corner.
//
// A drawn corner may have a chamfer or a fillet, so corners are found by what the tool misses:
//
// 1. Find the stretches of the outlines that the passes do not touch (unreachable.cpp).
// 2. Give each that turns as a corner does the shortest spur that reaches all of it. That cuts no
//    deeper into the walls than the dogbone of a sharp corner would.
// 3. Where there is none, as in a notch that is a little narrower than the tool, take each sharp
//    vertex of the stretch by itself.

#include "cam/toolpath/dogbone.hpp"

#include <algorithm>

#include "cam/toolpath/unreachable.hpp"
#include "curve/plane.hpp"
#include "phspline/query/flatten.hpp"

namespace phspline::detail {

namespace {

/// A slighter turn is taken for a vertex of a polygon that stands for a curve.
constexpr double least_dogbone_turn = pi / 12;

/// Just under what the tool leaves there, which is 1 / cos 7.5° − 1 = 0.0086 radii.
constexpr double least_dogbone_in_radii = 0.008;

/// In a corner sharper than 30°, the spur would be a slot of over 2.8 radii through both walls.
constexpr double most_dogbone_turn = 5 * pi / 6 + 1e-6;

/// Curved walls may keep the pass further from the vertex than straight ones would, up to this
/// factor. If it is further still, the tool does not get into that corner at all.
constexpr double curved_wall_factor = 1.25;

/// Each keeps two thirds of the directions, so these leave 1e-7 of them.
constexpr int direction_trisections = 40;

/// The end of the shortest spur from `root` on which a tool passes over all the points.
std::optional<Point> tip_to_reach(std::span<const Point> points, const Point& root, double radius) {
  if (points.empty()) return std::nullopt;
  // The directions in which it passes over a point are an interval, on which the length that it
  // needs has one minimum. The same then holds for the longest of these lengths.
  const Complex middle = to_complex((points[points.size() / 2] - root).normalized());
  double low = -pi;
  double high = pi;
  for (const Point& point : points) {
    const double angle = angle_between(middle, to_complex(point - root));
    const double leeway = std::asin(std::min(radius / (point - root).norm(), 1.0));
    low = std::max(low, angle - leeway);
    high = std::min(high, angle + leeway);
  }
  if (!(low < high)) return std::nullopt;
  const auto ray = [&](double angle) {
    return Pose{root, to_point(middle * std::polar(1.0, angle))};
  };
  const auto length = [&](double angle) {
    double longest = 0;
    for (const Point& point : points)
      longest = std::max(longest, length_to_reach(point, ray(angle), radius));
    return longest;
  };
  for (int i = 0; i < direction_trisections; ++i) {
    const double third = (high - low) / 3;
    if (length(low + third) < length(high - third)) {
      high -= third;
    } else {
      low += third;
    }
  }
  const double angle = 0.5 * (low + high);
  if (!(length(angle) < infinity)) return std::nullopt;
  return root + length(angle) * ray(angle).tangent;
}

class DogboneCutter {
 public:
  DogboneCutter(double distance, double tolerance, std::vector<Pass>& passes)
      : passes_(passes),
        index_(index_of_passes(passes, point_size(tolerance))),
        radius_(std::abs(distance)),
        // An outline has its region on the left, and an inner corner turns towards the tool.
        tool_side_(distance < 0 ? 1 : -1),
        tolerance_(tolerance) {}

  void add_along(const Contour& outline) {
    const double noticed = std::max(tolerance_, least_dogbone_in_radii * radius_);
    for (const UnreachedStretch& stretch :
         reach_along(outline, index_, radius_, noticed).stretches) {
      const Contour wall = outline.part(stretch.from, stretch.to);
      if (!add_for_whole(wall, stretch)) add_at_vertices(wall);
    }
  }

 private:
  bool add_for_whole(const Contour& wall, const UnreachedStretch& stretch) {
    const Nearest root = index_.nearest(stretch.points[stretch.points.size() / 2]);
    std::vector<Point> missed =
        flatten(wall, std::max(point_size(tolerance_), 2 * wall.rounding()));
    std::erase_if(missed, [&](const Point& point) {
      return distance_to(index_, point) <= radius_ + tolerance_;
    });
    const std::optional<Point> tip = tip_to_reach(missed, root.point, radius_);
    return tip && add_spur(root, *tip, stretch.turn);
  }

  void add_at_vertices(const Contour& wall) {
    for (const std::size_t corner : wall.corners()) {
      if (corner == 0) continue;
      const Segment after = wall.segment(corner);
      const Vector arriving = wall.segment(corner - 1).tangent(1);
      const Vector leaving = after.tangent(0);
      const Point tip = after.start() + radius_ * (leaving - arriving).normalized();
      add_spur(index_.nearest(tip), tip, angle_between(to_complex(arriving), to_complex(leaving)));
    }
  }

  /// Returns false if the spur is not that of a corner, at which the outline turns by `turn`.
  bool add_spur(const Nearest& root, const Point& tip, double turn) {
    turn *= tool_side_;
    if (turn < least_dogbone_turn || turn > most_dogbone_turn) return false;
    const double length = (tip - root.point).norm();
    const double longest = curved_wall_factor * radius_ / std::cos(0.5 * turn) - radius_;
    if (length <= tolerance_ || length > longest) return false;
    Pass& pass = passes_[root.path];
    // A square hole as wide as the tool has a point for its pass, and spurs need a path to be on.
    if (!pass.path) pass.path = Contour::circle(pass.point, 0.5 * point_size(tolerance_));
    pass.spurs.push_back({root.point, tip});
    return true;
  }

  std::vector<Pass>& passes_;
  CurveIndex index_;
  double radius_;
  double tool_side_;
  double tolerance_;
};

}  // namespace

void add_dogbones(std::span<const Contour> outlines, double distance, double tolerance,
                  std::vector<Pass>& passes) {
  if (passes.empty()) return;
  DogboneCutter cutter(distance, tolerance, passes);
  for (const Contour& outline : outlines) cutter.add_along(outline);
}

}  // namespace phspline::detail
