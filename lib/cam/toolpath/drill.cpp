// Holes at the circles of a drawing, and at its points.
//
// 1. Find the circles. Drawings hold them as arcs, as Bézier curves or as polygons, often rounded.
//    So a circle is any closed path that keeps nearly the same distance from its centroid.
// 2. Take a circle that is drawn twice once. Leave out one that encloses another closed path, or
//    a point off its centre, since it is the outline of a round part or of a counterbore. A point
//    is a hole of the tool's own size, unless it marks the centre of a circle that is a hole.
// 3. Where the tool is as wide as the circle, go straight down in pecks. Where it is narrower, go
//    down on a helix. If that would leave a core standing, make a narrower hole first, and widen it
//    by further helices. Where the tool is wider, cut nothing and warn.

#include "cam/toolpath/drill.hpp"

#include <algorithm>

#include "cam/toolpath/options.hpp"
#include "cam/toolpath/order.hpp"
#include "curve/number_text.hpp"
#include "curve/plane.hpp"
#include "phspline/query/flatten.hpp"
#include "query/box_tree.hpp"

namespace phspline::detail {

namespace {

/// How much nearer than its furthest point a circle may come to its centre, besides the tolerance.
/// It admits a regular polygon of 16 sides, for which 1 − cos(π / 16) is 0.0192.
constexpr double most_out_of_round = 0.02;

/// The polygon that the centroid and the outer radius are taken from is this near to the path, as a
/// share of the path's size.
constexpr double circle_flattening = 1e-5;

/// For a helix, if the user sets no limit: a usual depth of cut for an end mill in a full slot.
constexpr double default_pitch_in_diameters = 0.25;

/// A ramp's angle on a very narrow helix would take turns without end.
constexpr double least_ramp_pitch_in_diameters = 0.01;

/// A helix narrower than this leaves the chips no way out, so the hole is pecked first if asked.
constexpr double narrow_helix_in_diameters = 0.1;

/// Helices are at most this far apart, so that they overlap.
constexpr double widest_helix_step_in_diameters = 0.9;

struct Hole {
  Point centre;
  double inner_radius;  ///< Of the largest circle within the path.
  double outer_radius;
};

std::optional<Hole> as_hole(const Contour& path, double tolerance) {
  if (!path.is_closed()) return std::nullopt;
  const Box box = path.bounding_box();
  const double size = box.size().maxCoeff();
  const double out_of_round = most_out_of_round * 0.5 * size + 2 * tolerance;
  if (size - box.size().minCoeff() > 2 * out_of_round) return std::nullopt;

  const std::vector<Point> points =
      flatten(path, std::max(circle_flattening * size, 2 * path.rounding()));
  double area = 0;
  Vector moment = Vector::Zero();
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vector from = points[i - 1] - box.centre();
    const Vector to = points[i] - box.centre();
    const double triangle = 0.5 * cross(to_complex(from), to_complex(to));
    area += triangle;
    moment += triangle / 3 * (from + to);
  }
  if (area == 0) return std::nullopt;
  // The box's centre is exact for a true circle, so it stands unless the centroid is clearly off.
  const Vector off_centre = moment / area;
  const bool is_off = off_centre.norm() > circle_flattening * size;
  Hole hole{is_off ? Point(box.centre() + off_centre) : box.centre(), 0, 0};
  hole.inner_radius = distance_to(CurveIndex(path), hole.centre);
  for (const Point& point : points)
    hole.outer_radius = std::max(hole.outer_radius, (point - hole.centre).norm());
  if (hole.outer_radius - hole.inner_radius > out_of_round) return std::nullopt;
  return hole;
}

/// The points to drill at, each of which is taken at most once.
class DrillPoints {
 public:
  DrillPoints(std::span<const Point> points, double tolerance)
      : points_(points), tolerance_(tolerance), is_taken_(points.size()) {
    std::vector<Box> boxes;
    for (const Point& point : points) boxes.push_back({point, point});
    if (!boxes.empty()) tree_.emplace(boxes);
  }

  /// Whether one lies in the circle, and is neither its centre nor on its rim.
  [[nodiscard]] bool lie_within(const Hole& hole) const {
    const std::vector<std::size_t> within =
        places_near(hole.centre, hole.inner_radius - tolerance_);
    return within.size() > places_near(hole.centre, centre_size(hole)).size();
  }

  void take_centre_of(const Hole& hole) {
    for (const std::size_t i : places_near(hole.centre, centre_size(hole))) is_taken_[i] = true;
  }

  std::vector<Point> take_rest() {
    std::vector<Point> rest;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (is_taken_[i]) continue;
      rest.push_back(points_[i]);
      take_centre_of({points_[i], 0, 0});
    }
    return rest;
  }

 private:
  /// A circle's centre is known no better than the circle is round.
  [[nodiscard]] double centre_size(const Hole& hole) const {
    return tolerance_ + most_out_of_round * hole.outer_radius;
  }

  [[nodiscard]] std::vector<std::size_t> places_near(const Point& centre, double distance) const {
    std::vector<std::size_t> found;
    if (!tree_) return found;
    tree_->for_each_meeting(grown(Box{centre, centre}, distance), [&](std::size_t i) {
      if ((points_[i] - centre).norm() <= distance) found.push_back(i);
    });
    return found;
  }

  std::span<const Point> points_;
  double tolerance_;
  std::optional<BoxTree> tree_;
  std::vector<bool> is_taken_;
};

std::vector<Hole> find_holes(std::span<const Contour> curves, const DrillPoints& points,
                             double tolerance, std::vector<Warning>& warnings) {
  if (curves.empty()) return {};
  std::vector<std::optional<Hole>> circles;
  std::vector<Box> boxes;
  for (const Contour& curve : curves) {
    circles.push_back(as_hole(curve, tolerance));
    boxes.push_back(curve.bounding_box());
  }
  const BoxTree tree(boxes);
  std::vector<Hole> holes;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    if (!circles[i]) continue;
    const Hole& hole = *circles[i];
    bool is_repeat = false;
    const bool has_points = points.lie_within(hole);
    bool encloses = has_points;
    tree.for_each_meeting(boxes[i], [&](std::size_t other) {
      if (other == i || !curves[other].is_closed()) return;
      if (circles[other] && (circles[other]->centre - hole.centre).norm() <= tolerance &&
          std::abs(circles[other]->outer_radius - hole.outer_radius) <= tolerance) {
        is_repeat = is_repeat || other < i;
        return;
      }
      const std::vector<double> samples =
          sample_arc_lengths(curves[other], curves[other].length() / 8);
      encloses = encloses || std::all_of(samples.begin(), samples.end(), [&](double s) {
                   return (curves[other].point_at(s) - hole.centre).norm() < hole.outer_radius;
                 });
    });
    if (is_repeat) continue;
    if (!encloses) {
      holes.push_back(hole);
      continue;
    }
    warnings.push_back({WarningKind::skipped_input, hole.centre,
                        "the circle of diameter " + to_text(2 * hole.outer_radius, 4) + " at " +
                            to_text(hole.centre, 6) +
                            (has_points ? " has points" : " has other paths") +
                            " in it, and is not drilled"});
  }
  if (const auto others = std::count(circles.begin(), circles.end(), std::nullopt); others > 0) {
    warnings.push_back({WarningKind::skipped_input,
                        {},
                        "only circles are drilled: left out " +
                            counted(static_cast<std::size_t>(others), "other path")});
  }
  return holes;
}

double helix_pitch(double radius, const ToolpathOptions& options, const MoveBuilder& builder) {
  double pitch = options.peck.value_or(infinity);
  if (options.pass_depth || options.passes) pitch = std::min(pitch, -builder.levels().front());
  if (options.ramp_angle > 0) {
    pitch = std::min(pitch, std::max(2 * pi * radius * std::tan(options.ramp_angle),
                                     least_ramp_pitch_in_diameters * options.tool_diameter));
  }
  return pitch < infinity ? pitch : default_pitch_in_diameters * options.tool_diameter;
}

/// `radius` is that of the last helix.
void bore_hole(const Point& centre, double radius, const ToolpathOptions& options,
               MoveBuilder& builder) {
  const double diameter = options.tool_diameter;
  if (options.peck && radius < narrow_helix_in_diameters * diameter) builder.drill(centre);
  const double first = std::min(radius, widest_coreless_helix(diameter));
  const double step = std::min(options.stepover.value_or(widest_coreless_helix(diameter)),
                               widest_helix_step_in_diameters * diameter);
  require(radius / step < most_passes &&
              options.depth < most_passes * helix_pitch(first, options, builder),
          "the tool or its steps are too small for a hole of this size");
  const int steps = radius > first ? step_count(radius - first, step) : 0;
  for (int i = 0; i <= steps; ++i) {
    const double helix = i == steps ? radius : first + (radius - first) * i / steps;
    builder.bore(centre, helix, helix_pitch(helix, options, builder));
  }
}

}  // namespace

double drill_holes(std::span<const Contour> curves, const ToolpathOptions& options,
                   MoveBuilder& builder, UncutList& uncut, std::vector<Warning>& warnings) {
  const double tool_radius = 0.5 * options.tool_diameter + options.stock_to_leave;
  // As for a slot, a hole may be narrower than the tool by the tolerance.
  const double allowance = 0.5 * options.tolerance;
  std::vector<Hole> holes;
  std::vector<Pass> centres;
  double deviation = 0;
  DrillPoints points(options.drill_points, options.tolerance);
  for (const Hole& hole : find_holes(curves, points, options.tolerance, warnings)) {
    points.take_centre_of(hole);
    if (tool_radius - hole.outer_radius > allowance) {
      uncut.add_whole({hole.centre, 2 * hole.outer_radius},
                      "the tool is wider than the circle of diameter " +
                          to_text(2 * hole.outer_radius, 4) + " at " + to_text(hole.centre, 6) +
                          ", which is not drilled");
      continue;
    }
    deviation = std::max(deviation, tool_radius - hole.outer_radius);
    holes.push_back(hole);
    centres.push_back({.point = hole.centre});
  }
  for (const Point& point : points.take_rest()) {
    holes.push_back({point, 0, 0});
    centres.push_back({.point = point});
  }
  visit_nearest_first(centres, {}, builder.position(), [&](std::size_t i) {
    const double helix_radius = holes[i].inner_radius - tool_radius;
    if (options.tool_diameter == 0 || helix_radius <= options.tolerance) {
      builder.drill(holes[i].centre);
    } else {
      bore_hole(holes[i].centre, helix_radius, options, builder);
    }
  });
  return deviation;
}

}  // namespace phspline::detail
