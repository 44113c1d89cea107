#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "phspline/curve/contour.hpp"
#include "phspline/warning.hpp"

// Lengths are millimetres and feeds are per minute. The surface of the stock is at z = 0.

namespace phspline {

enum class Operation {
  engrave,  ///< The tool's centre follows the curves.
  profile,  ///< Its edge follows the outlines of their region.
  pocket,   ///< It clears their region.

  /// It makes a hole at each circle: straight down, or on helices if the circle is wider than the
  /// tool. With no diameter it goes straight down at every centre, as a twist drill must. It also
  /// goes straight down at the `drill_points`.
  drill,

  /// It fills their region with parallel lines. With a diameter, its edge stays in the region.
  /// Unless it is a laser, it stays down, and goes along the outlines from one line to the next.
  hatch,

  /// A V-bit follows the medial axis of their region, just deep enough for its cone to touch the
  /// outlines. A `depth`, or the cone's `tool_diameter`, is a limit that may leave a flat floor.
  vcarve,
};

/// The side of the region that a profile is cut on. Outside the region is inside its holes.
enum class Side { outside, inside };

/// For a spindle that turns clockwise, seen from above.
enum class Milling { climb, conventional };

/// The point of the curves' bounding box that becomes X0 Y0.
enum class Origin { kept, lower_left, centre };

enum class Coolant { off, flood, mist };

/// What does the cutting.
struct Head {
  double spindle_speed = 10'000;  ///< Turns a minute.
  double spin_up = 2;             ///< Seconds to wait for it.

  /// If set, the head is a laser with this S word, and never moves in z.
  std::optional<double> laser_power{};

  std::optional<int> tool_number{};
  Coolant coolant = Coolant::off;

  /// A laser is lit by M4, under which GRBL scales the power with the speed, so that corners do not
  /// burn. Otherwise it is lit by M3.
  bool dynamic_power = false;
};

/// Bridges that hold each piece that a profile would cut loose. They are spaced evenly over the
/// stretches that a saw can reach. Every pass rises over them, a neighbour's too, and a laser goes
/// dark.
struct Tabs {
  std::size_t count = 0;

  /// In place of a count: as many as keep them at most this far apart.
  std::optional<double> spacing{};

  double width = 4;
  double height = 1;  ///< Above the full depth. A laser's tabs have the whole thickness.

  /// In the curves' coordinates. Each puts a tab at the nearest place of any profile, and a profile
  /// that gets one of these gets none by count or spacing.
  std::vector<Point> positions{};
};

struct ToolpathOptions {
  Operation operation = Operation::profile;
  double tool_diameter = 0;  ///< For a laser, the kerf.
  double depth = 0;          ///< Positive. A laser and a V-carving need none.
  double feed = 0;
  Side side = Side::outside;
  Milling milling = Milling::climb;

  /// Between a pocket's rings, up to the diameter. If not set, 45% of it. The floor of a V-carving
  /// is cleared only if it is set, and otherwise gets a warning.
  std::optional<double> stepover{};

  /// Left on the walls, and then taken off if there is a `finishing_pass`.
  double stock_to_leave = 0;
  bool finishing_pass = false;

  /// The most that one pass goes down. If not set, the whole depth.
  std::optional<double> pass_depth{};

  double safe_height = 5;

  /// The tool never comes down faster than this, on a ramp either. If not set, a third of the feed.
  std::optional<double> plunge_feed{};

  /// The slope at which the tool enters along its path. With 0 it plunges, and so it does, with a
  /// warning, where there is no room.
  double ramp_angle = 0;

  /// Of the quarter circles that lead onto and off a wall. They shrink where there is no room.
  double lead_radius = 0;

  Tabs tabs{};
  Origin origin = Origin::kept;
  Head head{};

  /// A slot or a hole that is narrower than the tool by at most this is still cut, along its
  /// middle.
  double tolerance = 0.01;

  /// Leave out the open paths, with a warning. They still count for the origin.
  bool closed_only = false;

  /// In place of a `pass_depth`: so many equal passes. A laser just goes round so many times.
  std::optional<std::size_t> passes{};

  /// Where the tool goes straight down a hole, it comes out to clear the chips each time it is this
  /// much deeper. If not set, it does so after each pass. On a helix, it is the most for one turn.
  std::optional<double> peck{};

  /// In each inner corner of a profile or a pocket, the tool goes on until its edge touches the
  /// corner, so that a square part fits. That cuts into the walls on both sides. A corner may have
  /// a chamfer, or a fillet that is tighter than the tool.
  bool dogbone = false;

  /// Between the lines of a hatch, which needs it, and their angle from the x axis.
  std::optional<double> hatch_spacing{};
  double hatch_angle = 0;

  /// If there are any, `origin` refers to the box round these points, and not to that of the
  /// curves. So several toolpaths can share one origin.
  std::vector<Point> origin_extent{};

  /// For a drill, in the curves' coordinates. One that marks the centre of a circle adds no hole.
  std::vector<Point> drill_points{};

  /// The whole angle at the tip of a V-bit, which a V-carving needs.
  double tool_angle = 0;
};

enum class MoveKind {
  rapid,   ///< Above the stock or where it has been cut away, or with the laser off.
  plunge,  ///< Straight up or down, at a feed.
  entry,   ///< A ramp, a lead, or the way from one line of a hatch to the next.
  cut,
  tab,  ///< Over a tab, or across one with the laser off.
};

/// From where the last move ended.
struct Move {
  MoveKind kind{};
  Point end = Point::Zero();
  double z = 0;     ///< At the end. It changes evenly with the arc length.
  double feed = 0;  ///< 0 for a rapid.

  /// The exact way, seen from above. Rapids and plunges have none, and go straight.
  std::optional<Contour> path{};
};

/// The first move is a rapid at the safe height, from wherever the tool is, and the last ends
/// there.
struct Toolpath {
  std::vector<Move> moves{};
  double safe_height = 0;
  Head head{};
};

/// An outline, or a part of one, that the tool does not get to.
struct UncutPlace {
  Point position = Point::Zero();
  double extent = 0;  ///< The longer side of a rectangle round it.
};

struct ToolpathReport {
  double cutting_length = 0;  ///< Of all moves at a feed.
  double rapid_length = 0;    ///< From the first point on.
  double tool_diameter = 0;

  /// What was added to the curves' coordinates to put the origin where it was asked for.
  Vector shift = Vector::Zero();

  /// How far the tool cuts into the walls of narrow slots, or may cross or miss the outlines of a
  /// V-carving: 0, or at most half the tolerance.
  double deviation = 0;

  /// The closed passes of a profile or an engraving that have no tab. If the cut goes through the
  /// stock, what they enclose comes loose.
  std::vector<Contour> loops_without_tabs{};

  /// The largest first. The warnings name each, but only count the trivial ones.
  std::vector<UncutPlace> uncut{};

  /// The most that the tool misses a wall by where a machinist expects it to, if that is over the
  /// tolerance: in inner corners without dogbones, and between the lines of a hatch. It gets no
  /// warning.
  double expected_miss = 0;

  double tool_angle = 0;  ///< Of a V-bit.
};

struct ToolpathResult {
  Toolpath toolpath{};
  ToolpathReport report{};
  std::vector<Warning> warnings{};
};

/// @throws InvalidArgument for settings that make no sense.
void check(const ToolpathOptions& options);

/// The moves that machine the curves: holes before the outline round them, and otherwise the
/// nearest next. What the tool cannot reach gets a warning, and if that is everything there are no
/// moves.
/// @throws InvalidArgument as `check` does, or for an open path where a region is needed.
[[nodiscard]] ToolpathResult make_toolpath(std::span<const Contour> curves,
                                           const ToolpathOptions& options);
[[nodiscard]] ToolpathResult make_toolpath(const Contour& curve, const ToolpathOptions& options);

}  // namespace phspline
