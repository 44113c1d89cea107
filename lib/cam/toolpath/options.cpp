#include "cam/toolpath/options.hpp"

#include <algorithm>

#include "cam/toolpath/carving_network.hpp"
#include "curve/plane.hpp"
#include "phspline/error.hpp"

namespace phspline {

using namespace detail;

namespace {

/// No length, feed or speed of a real machine comes near this. The bound also refuses infinity.
constexpr double largest_setting = 1e9;

/// One degree, but for rounding. A finer or a flatter cone is no V-bit.
constexpr double least_tool_angle = 0.0174;

bool is_positive_setting(double value) {
  return value > 0 && value < largest_setting;
}

bool is_zero_or_positive(double value) {
  return value == 0 || is_positive_setting(value);
}

bool are_moderate(const std::vector<Point>& points) {
  return std::all_of(points.begin(), points.end(),
                     [](const Point& point) { return point.norm() < largest_setting; });
}

void check_tool(const ToolpathOptions& options) {
  const Head& head = options.head;
  require(is_positive_setting(options.tool_diameter) ||
              (!follows_walls(options.operation) && options.tool_diameter == 0),
          "the tool's diameter must be positive");
  require(is_positive_setting(options.feed) && is_positive_setting(options.plunge_feed.value_or(1)),
          "the feeds must be positive");
  require(is_positive_setting(head.laser_power.value_or(head.spindle_speed)),
          "the spindle's speed or the laser's power must be positive");
  require(is_zero_or_positive(head.spin_up) && head.tool_number.value_or(0) >= 0,
          "the spin-up time and the tool's number cannot be negative");
  require(!head.dynamic_power || head.laser_power,
          "dynamic power is for a laser: M4 would turn a spindle backwards");
  require(options.operation != Operation::drill || !head.laser_power, "a laser cannot drill");
}

void check_depths(const ToolpathOptions& options) {
  const bool is_laser = options.head.laser_power.has_value();
  const auto is_a_step = [&](const std::optional<double>& step) {
    return !step || (is_positive_setting(*step) && options.depth < most_passes * *step);
  };
  require(is_positive_setting(options.depth) ||
              ((is_laser || options.operation == Operation::vcarve) && options.depth == 0),
          "the depth must be positive: it is measured down from the surface");
  require(is_positive_setting(options.safe_height), "the safe height must be above the surface");
  require(is_a_step(options.pass_depth),
          "the depth of a pass must be positive, and not a tiny part of the whole");
  require(is_a_step(options.peck), "a peck must be positive, and not a tiny part of the depth");
  require(!options.peck || !is_laser, "a laser cannot peck");
  require(!options.passes || !options.pass_depth, "passes take a count or a depth, not both");
  require(options.passes.value_or(1) > 0 &&
              static_cast<double>(options.passes.value_or(1)) < most_passes,
          "the count of passes must be positive, and under 100000");
  require(options.ramp_angle >= 0 && options.ramp_angle < 0.5 * pi,
          "the ramp's angle must be from 0 to under 90 degrees");
}

void check_passes(const ToolpathOptions& options) {
  require(is_positive_setting(options.tolerance), "the tolerance must be positive");
  require(is_positive_setting(options.stepover.value_or(1)) &&
              (options.stepover.value_or(0) <= options.tool_diameter ||
               options.operation == Operation::vcarve),
          "the stepover must be positive, and at most the tool's diameter");
  require(is_zero_or_positive(options.stock_to_leave) && is_zero_or_positive(options.lead_radius),
          "the stock to leave and the lead's radius cannot be negative");
  require(!options.finishing_pass ||
              (options.stock_to_leave > 0 && options.stock_to_leave <= options.tool_diameter),
          "a finishing pass needs stock to leave, of at most the tool's diameter");
  require(!options.finishing_pass || options.operation != Operation::pocket ||
              2 * options.stock_to_leave <= options.tool_diameter,
          "in a pocket, a finishing pass can take at most the tool's radius");
  require(options.operation != Operation::engrave ||
              (options.stock_to_leave == 0 && options.lead_radius == 0),
          "an engraving has no walls to leave stock on or lead onto");
  require(follows_walls(options.operation) ||
              (options.lead_radius == 0 && !options.finishing_pass && !options.dogbone),
          "only a profile or a pocket can have leads, a finishing pass or dogbones");
  require(options.operation != Operation::hatch ||
              (is_positive_setting(options.hatch_spacing.value_or(0)) &&
               std::isfinite(options.hatch_angle)),
          "a hatch needs a positive spacing and a finite angle");
  require(are_moderate(options.origin_extent), "the extent for the origin must be finite");
  require(options.drill_points.empty() || options.operation == Operation::drill,
          "only a drill can have points to drill at");
  require(are_moderate(options.drill_points), "the points to drill at must be finite");
}

void check_carving(const ToolpathOptions& options) {
  if (options.operation != Operation::vcarve)
    return require(options.tool_angle == 0, "only a V-carving has a tool's angle");
  require(options.tool_angle >= least_tool_angle && options.tool_angle <= pi - least_tool_angle,
          "a V-carving needs a tool's angle of 1 to 179 degrees");
  require(!options.head.laser_power, "a laser cannot carve");
  require(options.stock_to_leave == 0 && options.ramp_angle == 0 && !options.peck,
          "a V-carving leaves no stock, and has neither ramps nor pecks");
  if (!options.stepover) return;
  const double width = 2 * depth_limit(options) * std::tan(0.5 * options.tool_angle);
  require(*options.stepover >= options.tolerance && *options.stepover <= width,
          "the stepover must be from the tolerance to the width of the cone at the depth");
}

void check_tabs(const ToolpathOptions& options) {
  const Tabs& tabs = options.tabs;
  if (!has_any(tabs)) return;
  require(tabs.count == 0 || !tabs.spacing, "tabs take a count or a spacing, not both");
  require(options.operation == Operation::profile, "only a profile can have tabs");
  require(is_positive_setting(tabs.width) && is_positive_setting(tabs.spacing.value_or(1)) &&
              (options.head.laser_power ||
               (is_positive_setting(tabs.height) && tabs.height < options.depth)),
          "tabs need a positive width and spacing, and a height under the depth");
  require(are_moderate(tabs.positions), "the positions of tabs must be finite");
}

}  // namespace

void detail::require(bool holds, const std::string& otherwise) {
  if (!holds) throw InvalidArgument(otherwise);
}

void check(const ToolpathOptions& options) {
  check_tool(options);
  check_depths(options);
  check_passes(options);
  check_carving(options);
  check_tabs(options);
}

}  // namespace phspline
