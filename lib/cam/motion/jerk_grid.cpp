// 1. Cut a stop cell off each end at which the motion is at rest.
// 2. Cut the segments until the path's derivatives are nearly linear in each cell.
// 3. Find the speed scale: the distance in which the speed can double. It is small at stops, tight
//    bends and jumps in curvature, and grows with the distance from them. Halve each cell until it
//    is a small part of that. A long line thus takes cells in proportion to its length's logarithm.
// 4. Lower the limits within a period's travel of each jump, and of each bend in which the chord
//    error binds (see chord_error.cpp for the reason).
//
// The constants here trade the planning time against the motion's duration. The limits hold
// whatever they are.

#include "cam/motion/jerk_grid.hpp"

#include <utility>

namespace phspline::detail {

namespace {

/// In radians. The tangent is then within 0.2% of linear.
constexpr double most_cell_turn = 0.12;

// As fractions of the limit in question, at the speed that could be held: how much the centripetal
// acceleration and the jerk may change within a cell, and how far they may be from linear. The
// chord error is imposed for a cell's largest curvature, so it needs the finest steps.
constexpr double most_acceleration_change = 0.15;
constexpr double most_chord_error_change = 0.04;
constexpr double most_jerk_change = 0.4;
constexpr double most_acceleration_gap = 0.004;
constexpr double most_jerk_gap = 0.006;

/// The jerk along the path is the speed times a constant in each cell, so it can be at its limit at
/// one end only. With cells of at most this part of the speed scale, that costs about 1%.
constexpr double most_cell_in_speed_scales = 0.14;

// A cell is not cut below these steps of the parameter, for its shape and for the speed scale.
constexpr double least_shape_step = 1e-8;
constexpr double least_scale_step = 1e-13;
constexpr int most_parts_per_cut = 4;

/// Under this part of its segment, a cell's length as a difference would be mostly rounding.
constexpr double least_subtracted_length = 1e-6;

// A stop cell takes this part of the distance for which the jerk would be at its limit. Under a
// loose limit it takes the second part of the distance to full speed, which delays that by 0.15%.
constexpr double stop_cell_ramp_fraction = 0.1;
constexpr double least_stop_cell_fraction = 3e-6;

/// A stop cell's limits assume the worst of its curvature, so it is shortened, by quarters, until
/// it turns by under this many radians.
constexpr double most_stop_cell_turn = 0.004;
constexpr int most_stop_cell_cuts = 12;

double part_length(const PathPiece& piece, double from, double to) {
  const double difference = piece.arc_length(to) - piece.arc_length(from);
  if (difference > least_subtracted_length * (piece.end - piece.start)) return difference;
  return (to - from) / 6 *
         (piece.speed(from) + 4 * piece.speed(0.5 * (from + to)) + piece.speed(to));
}

/// The highest squared speed V² at the inner end of a stop cell of length h.
///
/// At the fraction y of the way from the stop, a constant jerk gives v = V y^(2/3), the tangential
/// acceleration a = (2 V² / 3h) y^(1/3) and the jerk j = 2 V³ / 9h². With the bounds of
/// `derivative_bounds_at_stop`, every term of the acceleration a T + v² κ N and of the jerk
/// j T + 3 v a κ N + v³ r''' is largest at y = 1, even at a cusp.
double stop_cell_cap(const JerkCell& cell, const MotionLimits& limits) {
  const double h = cell.length;
  const double curvature = cell.bounds.curvature;
  const double acceleration = 2 / (3 * h);
  const double jerk = 2 / (9 * h * h);
  double square =
      limits.axes ? infinity : limits.acceleration / magnitude(Complex(acceleration, curvature));
  double cube = limits.path_jerk / jerk;
  for (const Eigen::Index axis : {0, 1, 2}) {
    // The tangent turns by at most the integral of the curvature's bound, which is 2 h κ.
    const double along = std::abs(cell.ends[0].first[axis]) + 2 * h * curvature;
    if (limits.axes)
      square = std::min(square, (*limits.axes)[axis] / (along * acceleration + curvature));
    if (!limits.axis_jerk) continue;
    cube =
        std::min(cube, cell.usable_jerk * (*limits.axis_jerk)[axis] /
                           (along * jerk + 3 * acceleration * curvature + cell.bounds.third[axis]));
  }
  return std::min({cell.cap, square, squared_cube_root(cube)});
}

class JerkGridBuilder {
 public:
  JerkGridBuilder(const PathSection& section, const MotionLimits& limits, double cell_size)
      : section_(section), limits_(limits), cell_size_(cell_size), grid_{.ends = section.ends} {}

  JerkGrid build() && {
    cut_by_shape();
    std::vector<SlowZone> zones = limit_curvature_jumps(grid_.cells, limits_);
    const JerkCell& last = grid_.cells.back();
    for (const SlowZone& zone : zones) {
      grid_.has_jump_near_an_end |=
          zone.from < grid_.cells.front().start || zone.to > last.start + last.length;
    }
    set_speed_scales();
    cut_by_speed_scale();
    add_chord_error_zones(zones);
    for (const SlowZone& zone : zones) impose(zone);
    if (grid_.ends.start == 0)
      grid_.cells.front().cap = stop_cell_cap(grid_.cells.front(), limits_);
    if (grid_.ends.end == 0) grid_.cells.back().cap = stop_cell_cap(grid_.cells.back(), limits_);
    return std::move(grid_);
  }

 private:
  /// A cell of the current piece, without its bounds.
  [[nodiscard]] JerkCell cell_between(double from, double to) const {
    JerkCell cell{piece_,
                  {from, to},
                  piece_->start + piece_->arc_length(from),
                  part_length(*piece_, from, to),
                  {piece_->derivatives(from), piece_->derivatives(to)},
                  {}};
    cell.cap = piece_->squared_speed;
    return cell;
  }

  void cut_by_shape() {
    for (const PathPiece& piece : section_.pieces) {
      piece_ = &piece;
      double from =
          section_.from > piece.start ? piece.parameter_at(section_.from - piece.start) : 0;
      if (&piece == &section_.pieces.front() && grid_.ends.start == 0)
        from = grid_.cells.emplace_back(stop_cell(true)).parameters[1];
      if (&piece == &section_.pieces.back() && grid_.ends.end == 0) {
        const JerkCell last = stop_cell(false);
        append_by_shape(from, last.parameters[0]);
        grid_.cells.push_back(last);
      } else {
        append_by_shape(
            from, section_.to < piece.end ? piece.parameter_at(section_.to - piece.start) : 1);
      }
    }
  }

  [[nodiscard]] JerkCell stop_cell(bool at_start) const {
    // The jerk is at its limit until the acceleration is, or half of the speed is reached, or a
    // quarter of the time is over.
    const auto [acceleration, jerk] = limits_.along(piece_->tangent(at_start ? 0 : 1));
    const double ramp_time =
        std::min({acceleration / jerk, std::sqrt(std::sqrt(piece_->squared_speed) / jerk),
                  std::cbrt(section_.length() / (2 * jerk))});
    const double to_full_speed = std::min(section_.length(), piece_->squared_speed / acceleration);
    const double whole = piece_->arc_length(1);
    double length = cell_size_ *
                    std::max(stop_cell_ramp_fraction * jerk * ramp_time * ramp_time * ramp_time / 6,
                             least_stop_cell_fraction * to_full_speed);
    for (int cut = 0;; ++cut, length /= 4) {
      length = std::clamp(length, least_scale_step * whole, whole / 4);
      JerkCell cell = at_start ? cell_between(0, piece_->parameter_at(length))
                               : cell_between(piece_->parameter_at(whole - length), 1);
      const auto [from, to] = cell.parameters;
      cell.bounds =
          piece_->planar() != nullptr
              ? derivative_bounds_at_stop(*piece_->planar(), from, to, cell.length, at_start)
              : piece_->bounds(from, to);
      cell.steady_squared_speed = piece_->squared_speed;
      const double turn = length * (cell.bounds.curvature + length * cell.bounds.third.maxCoeff());
      if (turn <= most_stop_cell_turn || cut == most_stop_cell_cuts) return cell;
    }
  }

  /// Into about how many parts the cell should be cut.
  [[nodiscard]] double coarseness(const JerkCell& cell) const {
    if (!std::isfinite(cell.bounds.curvature)) return infinity;
    const auto& [first, last] = cell.ends;
    const double u = cell.steady_squared_speed;
    const double change = u * std::abs(last.curvature - first.curvature);
    const double bulge = std::max(limits_.axes ? limits_.acceleration_use(cell.bounds.fourth)
                                               : cell.bounds.curvature_bulge / limits_.acceleration,
                                  cell.bounds.curvature_bulge / limits_.centripetal);
    const double cube = u * std::sqrt(u);
    return std::max(
        {cell.length * cell.bounds.curvature / most_cell_turn,
         change / (most_acceleration_change * limits_.along(first.first).acceleration),
         change / (most_chord_error_change * limits_.centripetal),
         std::sqrt(u * cell.chord_gap(bulge) / most_acceleration_gap),
         cube * limits_.jerk_use(last.third - first.third) / most_jerk_change,
         std::sqrt(cube * cell.chord_gap(limits_.jerk_use(cell.bounds.fifth)) / most_jerk_gap)});
  }

  void append_by_shape(double from, double to) {
    JerkCell cell = cell_between(from, to);
    cell.bounds = piece_->bounds(from, to);
    cell.steady_squared_speed = steady_squared_speed(
        cell.ends[0], limits_, steady_squared_speed(cell.ends[1], limits_, piece_->squared_speed));
    const double wanted = coarseness(cell) / cell_size_;
    if (wanted <= 1 || to - from < least_shape_step) {
      // What is left without a bound touches a cusp, and is about as long as a rounding error.
      if (std::isfinite(wanted) && cell.length > 0) grid_.cells.push_back(cell);
      return;
    }
    // The bounds of a long cell are far too high, so it is only halved.
    const int parts = wanted < most_parts_per_cut ? static_cast<int>(wanted) + 1 : 2;
    double reached = from;
    for (int part = 1; part <= parts; ++part) {
      const double next = part == parts ? to : from + (to - from) * part / parts;
      append_by_shape(std::exchange(reached, next), next);
    }
  }

  void set_speed_scales() {
    std::vector<JerkCell>& cells = grid_.cells;
    const auto at_end = [&](double speed, const PathDerivatives& path) {
      return std::min(limits_.along(path.first).speed_scale(speed * speed), section_.length() / 4);
    };
    double scale = at_end(grid_.ends.start, cells.front().ends[0]);
    for (JerkCell& cell : cells) {
      const LineLimits line = limits_.along(cell.ends[0].first);
      const double own = line.speed_scale(cell.steady_squared_speed);
      cell.speed_scale[0] = std::min(scale, own);
      scale = std::min({cell.speed_scale[0] + cell.length, own, line.speed_scale(cell.jump_cap)});
      cell.speed_scale[1] = scale;
    }
    scale = at_end(grid_.ends.end, cells.back().ends[1]);
    for (std::size_t i = cells.size(); i-- > 0;) {
      auto& [at_start, at_finish] = cells[i].speed_scale;
      at_finish = std::min(scale, at_finish);
      at_start = std::min(at_start, at_finish + cells[i].length);
      scale = at_start;
    }
  }

  void cut_by_speed_scale() {
    const std::size_t first = grid_.first_free();
    const std::size_t last = grid_.last_free();
    const std::vector<JerkCell> coarse = std::exchange(grid_.cells, {});
    for (std::size_t i = 0; i < coarse.size(); ++i) {
      if (i >= first && i < last) {
        append_by_speed_scale(coarse[i]);
      } else {
        grid_.cells.push_back(coarse[i]);
      }
    }
  }

  void append_by_speed_scale(const JerkCell& cell) {
    const auto [from, to] = cell.parameters;
    const auto [first_scale, last_scale] = cell.speed_scale;
    if (cell.length <= cell_size_ * most_cell_in_speed_scales * std::min(first_scale, last_scale) ||
        to - from < least_scale_step)
      return grid_.cells.push_back(cell);
    JerkCell front = cell;
    JerkCell back = cell;
    const double middle = 0.5 * (from + to);
    front.parameters[1] = back.parameters[0] = middle;
    front.ends[1] = back.ends[0] = cell.piece->derivatives(middle);
    front.length = part_length(*cell.piece, from, middle);
    back.length = part_length(*cell.piece, middle, to);
    back.start = cell.start + front.length;
    front.speed_scale[1] = back.speed_scale[0] =
        std::min(first_scale + front.length, last_scale + back.length);
    front.jump_cap = infinity;
    append_by_speed_scale(front);
    append_by_speed_scale(back);
  }

  void add_chord_error_zones(std::vector<SlowZone>& zones) const {
    if (limits_.largest_acceleration <= limits_.centripetal) return;
    for (std::size_t i = 0; i < grid_.cells.size(); ++i) {
      const JerkCell& cell = grid_.cells[i];
      const bool is_free = i >= grid_.first_free() && i < grid_.last_free();
      const double cap = limits_.centripetal /
                         (is_free ? std::max(cell.curvature_bound(0), cell.curvature_bound(1))
                                  : cell.bounds.curvature);
      const double travel = limits_.period * std::sqrt(cap);
      if (cap < limits_.squared_speed)
        zones.push_back({cell.start - travel, cell.start + cell.length + travel, cap});
    }
  }

  void impose(const SlowZone& zone) {
    auto cell = std::partition_point(grid_.cells.begin(), grid_.cells.end(), [&](const auto& one) {
      return one.start + one.length < zone.from;
    });
    for (; cell != grid_.cells.end() && cell->start <= zone.to; ++cell) {
      cell->cap = std::min(cell->cap, zone.cap);
      cell->usable_jerk = std::min(cell->usable_jerk, zone.usable_jerk);
    }
  }

  const PathSection& section_;
  const MotionLimits& limits_;
  double cell_size_;
  JerkGrid grid_;
  const PathPiece* piece_ = nullptr;  ///< The one that is being cut by its shape.
};

}  // namespace

double steady_squared_speed(const PathDerivatives& path, const MotionLimits& limits, double most) {
  const double u = std::min(
      {most, 1 / limits.acceleration_use(path.second), limits.centripetal / path.curvature});
  const double load = limits.jerk_use(path.third);
  return u * u * u * load * load > 1 ? squared_cube_root(1 / load) : u;
}

JerkGrid make_jerk_grid(const PathSection& section, const MotionLimits& limits, double cell_size) {
  return JerkGridBuilder(section, limits, cell_size).build();
}

}  // namespace phspline::detail
