// Adds the third dimension to passes. For each level of a pass:
//
// 1. Approach: rise to the safe height, travel by a rapid, and come down by a rapid to just above
//    what is still uncut there. That is the surface, or the pass's own last level. The tool stays
//    down instead where the way is short and has been cut.
// 2. Descend: straight down, or on a ramp. A ramp goes round a loop, to and fro on an open path or
//    a lead, and round a helix in a pocket. Its feed is lowered until it sinks no faster than the
//    plunge feed.
// 3. Follow the pass, rising over each tab. A loop is followed all the way round from the foot of
//    its ramp, which takes the wedge that the ramp has left.
//
// A rapid is below the surface only when it is vertical, at a place where the tool has been at
// least as deep. That is why none passes through material.

#include "cam/toolpath/move_builder.hpp"

#include <algorithm>

#include "cam/toolpath/path_joiner.hpp"
#include "curve/plane.hpp"

namespace phspline::detail {

namespace {

/// A rapid stops this many millimetres above the surface, in case the stock is thicker than told.
constexpr double surface_clearance = 1;

/// It may come nearer to a floor that the tool has made itself, and where only chips can lie.
constexpr double floor_clearance = 0.5;

/// A ramp that would go round or to and fro more often than this is a plunge in all but name.
constexpr double most_ramp_laps = 100;

/// Rounding to printed numbers makes a ramp's moves a little steeper or flatter, so it aims at this
/// share of the plunge feed.
constexpr double ramp_feed_margin = 0.995;

/// Between two levels of a pocket, feeding further than this takes longer than rising and coming
/// down again, at usual feeds.
constexpr double longest_return_in_diameters = 2;

/// A lead's two quarter circles end two radii apart. This allows for rounding.
constexpr double lead_span_in_radii = 2.01;

/// Heights that differ by less than this many millimetres differ by rounding.
constexpr double height_rounding = 1e-9;

}  // namespace

int step_count(double total, double most) {
  // A quotient such as 0.9 / 0.3 may be rounded up to just over a whole number.
  constexpr double quotient_rounding = 1e-9;
  return std::max(1, static_cast<int>(std::ceil(total / most - quotient_rounding)));
}

std::vector<double> levels_down_to(double depth, const ToolpathOptions& options) {
  const int count = options.pass_depth ? step_count(depth, *options.pass_depth)
                                       : static_cast<int>(options.passes.value_or(1));
  std::vector<double> levels;
  for (int i = 1; i <= count; ++i) levels.push_back(i == count ? -depth : -depth * i / count);
  return levels;
}

MoveBuilder::MoveBuilder(const ToolpathOptions& options, const Obstacles& obstacles,
                         std::vector<Warning>& warnings)
    : options_(options),
      obstacles_(obstacles),
      warnings_(warnings),
      is_laser_(options.head.laser_power.has_value()),
      plunge_feed_(options.plunge_feed.value_or(options.feed / 3)),
      levels_(levels_down_to(options.depth, options)),
      toolpath_{{}, is_laser_ ? 0 : options.safe_height, options.head},
      z_(toolpath_.safe_height) {
  if (is_laser_) std::fill(levels_.begin(), levels_.end(), 0);
}

void MoveBuilder::cut(const Pass& pass) {
  if (!pass.path) {
    if (options_.ramp_angle > 0 && !is_laser_)
      warn_of_no_room(pass.point, "a ramp, so the tool plunges", warnings_);
    return drill(pass.point);
  }
  const PlannedPass planned = plan(pass, position_);
  if (!planned.is_loop) return cut_zigzag({{*planned.path, MoveKind::cut}});
  double start = 0;
  double top = 0;
  for (const double z : levels_) cut_loop(planned, start, std::exchange(top, z), z);
}

void MoveBuilder::cut_level(const PlannedPass& pass, double top, double z) {
  const auto has_arrived = [&] { return is_down_at(pass.start) && z_ == z; };
  if (!has_arrived() && options_.ramp_angle > 0) enter_on_helix(pass, top, z);
  if (pass.is_loop) {
    // The ramp begins early, so that the loop ends where the next link was planned to begin.
    const double length = pass.path->length();
    const double ramp =
        has_arrived() || pass.lead_in ? 0 : ramp_length(top - z, length, pass.start);
    double start = std::fmod(length - std::fmod(ramp, length), length);
    return cut_loop(pass, start, top, z);
  }
  if (!has_arrived()) approach(pass.start, pass.clearance, top);
  if (pass.path) {
    descend_along(*pass.path, top, z);
    feed_along(MoveKind::cut, *pass.path, z);
    return;
  }
  if (options_.ramp_angle > 0 && z < z_)
    warn_of_no_room(pass.start, "a ramp, so the tool plunges", warnings_);
  plunge(z);
}

void MoveBuilder::drill(const Point& centre) {
  std::vector<double> bottoms = levels_;
  if (options_.peck) {
    bottoms = {-options_.depth};
    for (int i = step_count(options_.depth, *options_.peck) - 1; i > 0; --i)
      bottoms.push_back(-i * *options_.peck);
    std::reverse(bottoms.begin(), bottoms.end());
  }
  drill(centre, bottoms);
}

void MoveBuilder::drill(const Point& centre, std::span<const double> bottoms) {
  approach(centre, 0, 0);
  for (const double z : bottoms) {
    if (const double top = z_; top < 0) {
      rapid(centre, std::min(surface_clearance, toolpath_.safe_height));
      rapid_down_to(top);
    }
    plunge(z);
  }
}

void MoveBuilder::bore(const Point& centre, double radius, double pitch) {
  const Contour circle = milling_circle(centre, radius);
  const Point start = circle.point_at(0);
  approach(start, 0, 0);
  plunge(0);
  const int turns = step_count(options_.depth, pitch);
  for (int turn = 1; turn <= turns; ++turn)
    feed_along(MoveKind::entry, circle,
               turn == turns ? -options_.depth : -options_.depth * turn / turns);
  feed_along(MoveKind::cut, circle, z_);
  // Rising while on the wall would score it.
  const double retreat = std::min(radius, widest_coreless_helix(options_.tool_diameter));
  feed_along(MoveKind::entry,
             Contour({Segment::line(start, start + retreat / radius * (centre - start))}), z_);
}

Toolpath MoveBuilder::finish() && {
  if (has_moved()) rapid(position_, toolpath_.safe_height);
  return std::move(toolpath_);
}

void MoveBuilder::cut_zigzag(Zigzag zigzag) {
  approach(zigzag.front().path.point_at(0), 0, 0);
  double top = 0;
  for (const double z : levels_) {
    // The first line of a hatch may be too short for a ramp.
    PathJoiner way_down(position_, negligible_length(options_.tolerance));
    if (options_.ramp_angle > 0 && zigzag.size() > 1) {
      for (const ZigzagLeg& leg : zigzag) way_down.follow(leg.path, 0, leg.path.length());
    }
    descend_along(way_down.path().value_or(zigzag.front().path), std::exchange(top, z), z);
    for (const ZigzagLeg& leg : zigzag) feed_along(leg.kind, leg.path, z);
    reverse_zigzag(zigzag);
  }
}

/// A loop without leads is joined at the arc length `start`, which its ramp then moves on.
void MoveBuilder::cut_loop(const PlannedPass& loop, double& start, double top, double z) {
  const double length = loop.path->length();
  if (loop.lead_in) {
    approach(loop.start, loop.clearance, top);
    descend_along(*loop.lead_in, top, z);
    feed_along(MoveKind::entry, *loop.lead_in, z);
  } else {
    approach(loop.path->point_at(start), loop.clearance, top);
    if (const double ramp = ramp_length(std::min(top, z_) - z, length, loop.start); ramp > 0) {
      follow(loop, start, ramp, top, z, MoveKind::entry);
      start = std::fmod(start + ramp, length);
    }
  }
  follow(loop, start, length, top, z, MoveKind::cut);
  if (loop.lead_out) feed_along(MoveKind::entry, *loop.lead_out, z_);
}

/// A pocket's innermost ring may be any size, down to a point. If a helix round its start is longer
/// than the ring, the tool comes down on that.
void MoveBuilder::enter_on_helix(const PlannedPass& pass, double top, double z) {
  const double room = distance_to(*obstacles_.walls, pass.start) - pass.clearance;
  const double radius =
      std::min(widest_coreless_helix(options_.tool_diameter), room - options_.tolerance);
  if (!(2 * pi * radius > (pass.path ? pass.path->length() : 0))) return;
  const PlannedPass circle{milling_circle(pass.start, radius)};
  const double length = circle.path->length();
  const double ramp = ramp_length(top - z, length, pass.start);
  if (ramp == 0) return;
  approach(circle.path->point_at(0), pass.clearance, top);
  follow(circle, 0, ramp, top, z, MoveKind::entry);
  follow(circle, std::fmod(ramp, length), length, top, z, MoveKind::cut);
  link(Contour({Segment::line(position_, pass.start)}));
}

/// Goes `length` round the loop from the arc length `from`. A cut is level, and an entry comes down
/// evenly from `top` to `z`.
void MoveBuilder::follow(const PlannedPass& loop, double from, double length, double top, double z,
                         MoveKind kind) {
  const double loop_length = loop.path->length();
  const double tab_top = is_laser_ ? 0 : options_.tabs.height - options_.depth;
  const bool meets_tabs = is_laser_ || z < tab_top;
  const double first_z = kind == MoveKind::cut ? z : std::min(top, z_);
  const double negligible = negligible_length(std::min(options_.tolerance, loop_length));
  // Each step goes as far as the seam, the edge of a tab, or the end.
  for (double done = 0; done < length - negligible;) {
    double s = std::fmod(from + done, loop_length);
    if (s > loop_length - negligible) s = 0;
    double end = std::min(loop_length, s + length - done);
    bool is_on_tab = false;
    for (const auto& [tab_from, tab_to] : loop.tabs) {
      if (!meets_tabs || tab_to <= s + negligible) continue;
      is_on_tab = tab_from <= s + negligible;
      end = std::min(end, is_on_tab ? tab_to : tab_from);
      break;
    }
    if (end > loop_length - negligible) end = loop_length;
    const auto height = [&](double distance) {
      const double level =
          distance >= length - negligible ? z : first_z + (z - first_z) * distance / length;
      return is_on_tab ? std::max(level, tab_top) : level;
    };
    const Contour piece = s == 0 && end == loop_length ? *loop.path : loop.path->part(s, end);
    const bool leaves_tab = done > 0 && !is_on_tab && height(done) < z_ - height_rounding;
    leaves_tab ? descend_along(piece, top, height(done)) : plunge(height(done));
    done += end - s;
    feed_along(is_on_tab ? MoveKind::tab : kind, piece, height(done));
  }
}

/// Comes down to `z` at the start of the path. A ramp goes along the path and back.
void MoveBuilder::descend_along(const Contour& path, double top, double z) {
  top = std::min(top, z_);
  const double ramp = ramp_length(top - z, path.length(), position_);
  plunge(ramp > 0 ? top : z);
  if (ramp == 0) return;
  const int legs = 2 * static_cast<int>(std::ceil(0.5 * ramp / path.length()));
  const Contour out = path.part(0, std::min(ramp / legs, path.length()));
  for (int leg = 1; leg <= legs; ++leg) {
    feed_along(MoveKind::entry, leg % 2 == 1 ? out : out.reversed(),
               leg == legs ? z : top + (z - top) * leg / legs);
  }
}

void MoveBuilder::approach(const Point& point, double clearance, double top) {
  if (is_down_at(point)) return;
  // At `top` a pocket is clear from wall to wall. Beside a profile, only the way between the two
  // leads of the pass is known to be waste.
  const double longest_link = lead_span_in_radii * options_.lead_radius +
                              (options_.operation == Operation::pocket
                                   ? longest_return_in_diameters * options_.tool_diameter
                                   : 0);
  if (top < 0 && z_ == top && (point - position_).norm() <= longest_link) {
    const Contour line({Segment::line(position_, point)});
    if (obstacles_.are_clear_of(line, clearance, options_.tool_diameter)) return link(line);
  }
  if (has_moved()) rapid(position_, toolpath_.safe_height);
  rapid(point, toolpath_.safe_height);
  rapid_down_to(top);
}

void MoveBuilder::rapid_down_to(double top) {
  rapid(position_, std::min(top < 0 ? top + floor_clearance : surface_clearance, z_));
}

/// Seen from above, on a path that is `available` long. It is 0 if the tool is to plunge.
double MoveBuilder::ramp_length(double drop, double available, const Point& where) {
  const double length =
      options_.ramp_angle > 0 && drop > 0 ? drop / std::tan(options_.ramp_angle) : 0;
  if (length <= most_ramp_laps * available) return length > options_.tolerance ? length : 0;
  warn_of_no_room(where, "a ramp, so the tool plunges", warnings_);
  return 0;
}

/// The material is outside the circle, so climb milling goes counter-clockwise.
Contour MoveBuilder::milling_circle(const Point& centre, double radius) const {
  return *with_milling({Contour::circle(centre, radius)}, options_.milling).path;
}

bool MoveBuilder::is_down_at(const Point& point) const {
  // A link and the pass after it may each have left out a negligible length.
  return has_moved() && toolpath_.moves.back().kind != MoveKind::rapid &&
         (point - position_).norm() <= 4 * negligible_length(options_.tolerance);
}

void MoveBuilder::feed_along(MoveKind kind, const Contour& path, double z) {
  double feed = options_.feed;
  if (const double drop = z_ - z; drop > height_rounding) {
    // The feed is along the slope, of which the share drop / hypot(length, drop) is downwards.
    const double limit = ramp_feed_margin * plunge_feed_ * std::hypot(path.length(), drop) / drop;
    // Whole numbers read better, and spare an F word on each piece of the ramp.
    feed = std::min(feed, limit > 1 ? std::floor(limit) : limit);
  }
  position_ = path.point_at(path.length());
  z_ = z;
  toolpath_.moves.push_back({kind, position_, z, feed, path});
}

void MoveBuilder::plunge(double z) {
  if (std::abs(z - z_) < height_rounding) return;
  z_ = z;
  toolpath_.moves.push_back({MoveKind::plunge, position_, z, plunge_feed_});
}

void MoveBuilder::rapid(const Point& point, double z) {
  if (has_moved() && point == position_ && z == z_) return;
  position_ = point;
  z_ = z;
  toolpath_.moves.push_back({MoveKind::rapid, point, z});
}

}  // namespace phspline::detail
