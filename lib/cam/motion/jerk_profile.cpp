// The fastest motion along any section, under limits on the jerk.
//
// 1. Cut the section into cells, with bounds on the path's derivatives in each (jerk_grid.cpp).
// 2. Cap the speed where the curvature jumps (curvature_jumps.cpp).
// 3. Next to a stop the squared speed u grows as the distance to the power 4/3, which no polynomial
//    does. So the cell there is driven at constant jerk.
// 4. Elsewhere, take u to be a quadratic B-spline in the arc length. The acceleration along the
//    path, u'/2, is then continuous. The spline's coefficients are the unknowns.
// 5. State constraints on them that make the limits hold throughout each cell (cell_limits.cpp).
// 6. Start from a slow motion, and shorten its duration under those (interior_point.cpp). The
//    number of steps is bounded, and each takes linear time.
// 7. Check the constraints. If one is exceeded, scale u down: that lowers every load at least in
//    proportion. So the limits do not depend on how well step 6 has converged.
// 8. Turn each cell into a phase.
//
// Bounding 1 / √u by its tangent makes each step a convex problem. The bounds that hold between
// grid points, the stop cells and the treatment of jumps are our own.

#include "cam/motion/cell_limits.hpp"

namespace phspline::detail {

namespace {

/// A span of the spline takes as many cells as make it this part of the speed scale. Shorter ones
/// gain nothing, and their second differences would make the equations ill-conditioned.
constexpr double least_span_in_speed_scales = 0.02;

/// The optimiser aims at this part of the limits, so that its last residuals do not exceed them,
/// nor the small step that makes the end speeds exact.
constexpr double aimed_fraction = 1 - 5e-4;

/// The first guess is slowed until it uses no more of any limit than this.
constexpr double first_guess_use = 0.7;

/// It stops when the duration is within about this fraction of the least, times the cells' size.
constexpr double duration_tolerance = 5e-4;
constexpr double least_gap_in_tolerances = 0.5;
constexpr int most_optimiser_steps = 200;

/// A step that changes the duration by under this part of the tolerance is blocked, and so are all
/// that would follow it.
constexpr double blocked_step_gain = 1e-6;

/// An end speed is a cap that the objective pulls towards, which keeps every step feasible. The
/// pull has these weights in turn, relative to the duration, until it reaches the cap. A heavy one
/// takes many more steps, and is needed only for a speed that is near the highest possible.
constexpr std::array end_speed_weights{0.5, 5.0, 50.0, 500.0};

/// By how much rounding may exceed a limit.
constexpr double limit_rounding = 1e-9;

/// A jump in curvature, or the acceleration, is reported as binding from this part of its limit on.
constexpr double reported_fraction = 0.9;

/// The optimiser only nears a cap, so the speed is reported as binding from this part of that on.
constexpr double reported_cap_fraction = 0.99;

/// The spline u, on the cells that are no stop cells. Span i has the unknowns i to i + 2, of which
/// the second is its middle Bernstein coefficient. The very first and last unknown are not used.
class SquaredSpeedSpline {
 public:
  SquaredSpeedSpline(const JerkGrid& grid, const MotionLimits& limits, double tolerance)
      : grid_(grid), limits_(limits), tolerance_(tolerance) {
    bool is_full = true;
    for (std::size_t i = grid.first_free(); i < grid.last_free(); ++i) {
      const JerkCell& cell = grid.cells[i];
      if (is_full) spans_.push_back({i, i, 0});
      spans_.back().last = i + 1;
      spans_.back().length += cell.length;
      is_full = spans_.back().length >= least_span_in_speed_scales * cell.speed_scale[1];
    }
    if (!is_full && spans_.size() > 1) {
      const Span rest = spans_.back();
      spans_.pop_back();
      spans_.back().last = rest.last;
      spans_.back().length += rest.length;
    }
    cells_.reserve(grid.cells.size());
    for_each_cell([&](std::size_t /*span*/, std::size_t i, const CellMotion& motion) {
      cells_.emplace_back(grid.cells[i], motion, limits);
    });
  }

  /// Steps 6 and 7. Returns null, or why the end speeds cannot be had.
  const char* optimise() {
    const EndSpeeds& ends = grid_.ends;
    bool has_start = false;
    for (const double weight : end_speed_weights) {
      start_slowly(weight);
      shorten_duration();
      state(1);
      if (largest_use_ > 1) scale(1 / largest_use_);
      has_start = takes_end_speed(1, ends.start);
      if (has_start && takes_end_speed(spans_.size(), ends.end)) return nullptr;
    }
    return has_start ? cannot_reach_under_jerk_limit : cannot_brake_under_jerk_limit;
  }

  /// The value of a linear function of a span's unknowns.
  [[nodiscard]] double value_in(std::size_t span, const Vec<3>& gradient) const {
    return dot(gradient, Vec<3>(&unknowns_[span]));
  }

  /// Calls `visit(span, cell, motion)` for each cell, with their indices.
  void for_each_cell(const auto& visit) const {
    for (std::size_t span = 0; span < spans_.size(); ++span) {
      const CellMotion motion = motion_of(span);
      double offset = 0;
      for (std::size_t i = spans_[span].first; i < spans_[span].last; ++i) {
        visit(span, i, motion.after(offset));
        offset += grid_.cells[i].length;
      }
    }
  }

 private:
  /// The cells from `first` to `last - 1`.
  struct Span {
    std::size_t first;
    std::size_t last;
    double length;
  };

  /// Leaves the best motion that it has met, counting what step 7 would cost.
  void shorten_duration() {
    std::vector<double> best = unknowns_;
    double least = problem_.objective();
    double tolerance = 0;
    for (int step = 0; step < most_optimiser_steps; ++step) {
      const double before = problem_.objective();
      problem_.step(unknowns_, least_gap_in_tolerances * tolerance);
      tolerance = tolerance_ * state(aimed_fraction);
      const double excess = std::max(largest_use_ * aimed_fraction, 1.0);
      if (const double scaled = problem_.objective() * std::sqrt(excess); scaled < least) {
        least = scaled;
        best = unknowns_;
      }
      if (std::abs(before - problem_.objective()) < blocked_step_gain * tolerance) break;
      if (problem_.gap() > tolerance || std::abs(before - problem_.objective()) > tolerance)
        continue;
      if (excess == 1) break;
      problem_.back_off();
    }
    unknowns_ = std::move(best);
  }

  void start_slowly(double end_speed_weight) {
    problem_ = {};
    weigh_ends(0);
    unknowns_.assign(spans_.size() + 2, 1);
    for (std::size_t span = 0; span < spans_.size(); ++span) {
      const JerkCell& first = grid_.cells[spans_[span].first];
      const JerkCell& last = grid_.cells[spans_[span].last - 1];
      const double distance = 0.5 * (first.speed_scale[0] + last.speed_scale[1]);
      const LineLimits line = limits_.along(first.ends[0].first);
      unknowns_[span + 1] = std::min({first.steady_squared_speed, line.acceleration * distance,
                                      squared_cube_root(line.jerk * distance * distance)});
    }
    weigh_ends(end_speed_weight * state(aimed_fraction));
    for (state(aimed_fraction); largest_use_ > first_guess_use; state(aimed_fraction))
      scale(first_guess_use / std::sqrt(largest_use_));
  }

  void scale(double factor) {
    for (double& unknown : unknowns_) unknown *= factor;
  }

  /// Makes the speed at one end exact, and tells whether the limits still hold.
  bool takes_end_speed(std::size_t unknown, double speed) {
    if (speed == 0) return true;
    unknowns_[unknown] = speed * speed;
    state(1);
    return largest_use_ <= 1 + limit_rounding;
  }

  [[nodiscard]] CellMotion motion_of(std::size_t span) const {
    const double length = spans_[span].length;
    const Vec<3> middle = Vec<3>::UnitY();
    // How far u is from its middle coefficient at one end.
    const auto towards_span = [&](const Vec<3>& other, std::size_t index) -> Vec<3> {
      return length / (length + spans_[index].length) * (other - middle);
    };
    // A stop cell of length h hands over the acceleration 2u / 3h, and a moving end none.
    const auto towards_end = [&](double speed, const JerkCell& stop) -> Vec<3> {
      return (speed > 0 ? 0 : -2 * length / (2 * length + 3 * stop.length)) * middle;
    };
    const Vec<3> back = span > 0 ? towards_span(Vec<3>::UnitX(), span - 1)
                                 : towards_end(grid_.ends.start, grid_.cells.front());
    const Vec<3> ahead = span + 1 < spans_.size() ? towards_span(Vec<3>::UnitZ(), span + 1)
                                                  : towards_end(grid_.ends.end, grid_.cells.back());
    return {middle + back, -1 / length * back, 1 / (length * length) * (back + ahead)};
  }

  /// Adds a stop cell's time and cap to its neighbour's, or else the cap of an end speed and a pull
  /// towards it of so many seconds.
  void weigh_ends(double pull) {
    end_pull_ = pull;
    const auto weigh = [&](CellLimits& cell, Eigen::Index end, double speed, const JerkCell& stop) {
      cell.weights[end] = 2 * cell.weights[1] + (speed > 0 ? pull * speed : 3 * stop.length);
      cell.caps[end] =
          std::min({cell.caps[end], stop.cap, speed > 0 ? speed * speed : stop.jump_cap});
    };
    weigh(cells_.front(), 0, grid_.ends.start, grid_.cells.front());
    weigh(cells_.back(), 3, grid_.ends.end, grid_.cells.back());
  }

  /// States the problem for this fraction of the limits, and returns about the duration.
  double state(double fraction) {
    problem_.begin(unknowns_.size());
    largest_use_ = 0;
    auto cell = cells_.begin();
    for (std::size_t span = 0; span < spans_.size(); ++span) {
      problem_.select(span);
      for (std::size_t i = spans_[span].first; i < spans_[span].last; ++i, ++cell)
        largest_use_ = std::max(largest_use_, cell->state(&unknowns_[span], fraction, problem_));
    }
    return problem_.objective() -
           end_pull_ * (grid_.ends.start / std::sqrt(unknowns_[1]) +
                        grid_.ends.end / std::sqrt(unknowns_[spans_.size()]));
  }

  const JerkGrid& grid_;
  const MotionLimits& limits_;
  double tolerance_;  ///< As a fraction of the duration.
  std::vector<Span> spans_;
  std::vector<CellLimits> cells_;  ///< For those that are no stop cells.
  std::vector<double> unknowns_;
  InteriorPoint problem_;
  double largest_use_ = 0;  ///< Of any limit, when the problem was last stated.
  double end_pull_ = 0;     ///< The weight of each end speed in the objective, in seconds.
};

/// From the squared speed and the tangential acceleration in its middle.
Binding cell_binding(const JerkCell& cell, double u, double a, const MotionLimits& limits) {
  const PathDerivatives& path = cell.ends[0];
  const double allowed = cell.piece->squared_speed;
  if (u >= reported_cap_fraction * allowed) return limits.binding_of_speed(allowed);
  const double nearby = cell.cap < allowed ? limits.centripetal / cell.cap : 0;
  const Binding binding = limits.binding_at(u, allowed, path.curvature, nearby);
  const double use = limits.acceleration_use(a * path.first + u * path.second);
  return binding == Binding::acceleration && use < reported_fraction ? Binding::jerk : binding;
}

Phase stop_phase(const JerkCell& cell, double squared_speed, bool at_start) {
  const double speed = std::sqrt(squared_speed);
  const double time = 3 * cell.length / speed;
  const double jerk = 2 * speed / (time * time);
  return {time, cell.start, at_start ? 0 : speed, at_start ? 0 : -jerk * time, jerk, Binding::jerk};
}

}  // namespace

JerkLimitedMotion optimised_motion(const PathSection& section, const MotionLimits& limits,
                                   double cell_size) {
  const JerkGrid grid = make_jerk_grid(section, limits, cell_size);
  SquaredSpeedSpline spline(grid, limits, cell_size * duration_tolerance);
  if (const char* const refusal = spline.optimise()) return {.refusal = refusal};

  JerkLimitedMotion result{.has_jump_near_an_end = grid.has_jump_near_an_end};
  spline.for_each_cell([&](std::size_t span, std::size_t i, const CellMotion& motion) {
    const JerkCell& cell = grid.cells[i];
    const auto value = [&](const Vec<3>& gradient) { return spline.value_in(span, gradient); };
    const CellMotion middle = motion.after(0.5 * cell.length);
    const double exit = value(motion.after(cell.length).u);
    if (i == 1 && grid.ends.start == 0)
      result.phases.push_back(stop_phase(grid.cells.front(), value(motion.u), true));
    append_phases_over(
        cell.length,
        {0, cell.start, std::sqrt(value(motion.u)), value(motion.a), 0,
         cell_binding(cell, value(middle.u), value(middle.a), limits), value(motion.c)},
        result.phases);
    if (i + 2 == grid.cells.size() && grid.ends.end == 0)
      result.phases.push_back(stop_phase(grid.cells.back(), exit, false));
    if (exit >= reported_fraction * cell.jump_cap) ++result.slowed_jump_count;
  });
  return result;
}

}  // namespace phspline::detail
