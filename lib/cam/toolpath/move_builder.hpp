#pragma once

#include <span>
#include <vector>

#include "cam/toolpath/planned_pass.hpp"

namespace phspline::detail {

/// Turns passes into moves: down, along, over the tabs, and on to the next.
///
/// Throughout, `z` is the level being cut, and `top` the height down to which the same pass has
/// been cut before: 0 for the first level.
class MoveBuilder {
 public:
  MoveBuilder(const ToolpathOptions& options, const Obstacles& obstacles,
              std::vector<Warning>& warnings);

  [[nodiscard]] const Point& position() const { return position_; }
  [[nodiscard]] bool has_moved() const { return !toolpath_.moves.empty(); }

  /// The z of each level, falling. For a laser all are 0.
  [[nodiscard]] const std::vector<double>& levels() const { return levels_; }

  [[nodiscard]] PlannedPass plan(const Pass& pass, const Point& from) const {
    return plan_pass(pass, from, obstacles_, options_, warnings_);
  }

  /// Cuts the pass at every level, from the place nearest to the tool.
  void cut(const Pass& pass);

  /// Cuts it at every level, there and back again, so that the tool stays down.
  void cut_zigzag(Zigzag zigzag);

  /// Cuts one level of a pass of a pocket. The tool comes down unless a link has brought it there.
  void cut_level(const PlannedPass& pass, double top, double z);

  /// Feeds along the path without changing height.
  void link(const Contour& path) { feed_along(MoveKind::cut, path, z_); }

  /// Goes straight down to the full depth, in pecks.
  void drill(const Point& centre);

  /// The same, with the z of each peck.
  void drill(const Point& centre, std::span<const double> bottoms);

  /// Comes to just above the surface at the point, unless the tool is down there.
  void go_over(const Point& point) { approach(point, 0, 0); }

  /// The height changes evenly on the way, and the feed is lowered to keep to the plunge feed.
  void feed_along(MoveKind kind, const Contour& path, double z);
  void plunge(double z);

  /// Goes down to the full depth on a helix, by at most `pitch` a turn, and once round the bottom.
  void bore(const Point& centre, double radius, double pitch);

  [[nodiscard]] Toolpath finish() &&;

 private:
  void cut_loop(const PlannedPass& loop, double& start, double top, double z);
  void enter_on_helix(const PlannedPass& pass, double top, double z);
  void follow(const PlannedPass& loop, double from, double length, double top, double z,
              MoveKind kind);
  void descend_along(const Contour& path, double top, double z);
  void approach(const Point& point, double clearance, double top);
  void rapid_down_to(double top);
  double ramp_length(double drop, double available, const Point& where);
  [[nodiscard]] Contour milling_circle(const Point& centre, double radius) const;
  [[nodiscard]] bool is_down_at(const Point& point) const;

  void rapid(const Point& point, double z);

  const ToolpathOptions& options_;
  const Obstacles& obstacles_;
  std::vector<Warning>& warnings_;
  bool is_laser_;
  double plunge_feed_;
  std::vector<double> levels_;
  Toolpath toolpath_;
  Point position_ = Point::Zero();
  double z_;
};

/// The radius of the widest helix that leaves no core standing, with a tenth to spare.
inline double widest_coreless_helix(double tool_diameter) {
  return 0.45 * tool_diameter;
}

/// The z of the equal passes that the options ask for, falling to `-depth`.
std::vector<double> levels_down_to(double depth, const ToolpathOptions& options);

/// The fewest equal steps, each at most `most`, that make up `total`. It is at least 1.
int step_count(double total, double most);

}  // namespace phspline::detail
