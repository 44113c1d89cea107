#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include "phspline/cam/toolpath.hpp"
#include "phspline/curve/contour.hpp"
#include "phspline/threads.hpp"

// Times are seconds. Unlike a feed, a speed is per second.

namespace phspline {

struct MotionOptions {
  double speed = 0;  ///< The most.

  /// The limit on the size of the acceleration vector.
  double acceleration = 0;

  /// In its place, a limit for each of x and y.
  std::optional<Vector> axis_acceleration{};

  /// On the third derivative of the arc length. `axis_jerk` bounds the sideways jerk too.
  std::optional<double> jerk{};

  /// Between setpoints. A kink so slight that it jolts by under 0.2% of the acceleration in one
  /// period, and of `axis_jerk`, is passed without a stop.
  double period = 0.001;

  /// How far the line between two setpoints may be from the path.
  std::optional<double> chord_error{};

  double start_speed = 0;
  double end_speed = 0;

  /// If positive, corners are rounded within this, as by `blend_corners`, and not stopped at.
  /// With quintic blends or a limit on the jerk, wider is not always faster. Blends of 7, 5, 3, 2,
  /// 1.5 and 1 times a power of ten are then tried downwards, until one is 30% slower than the
  /// best.
  double blend = 0;

  /// The step to which the path's numbers were rounded, such as `LoadReport::resolution`. A kink
  /// that this explains, as between a line and the arc that was drawn tangent to it, is no corner:
  /// it is rounded off by two short arcs, and passed at speed.
  double resolution = 0;

  /// How far those arcs may be from the path. If not set, `resolution`.
  std::optional<double> kink_tolerance{};

  /// On the third derivatives of x and of y. A jump in curvature makes the acceleration jump, so it
  /// is passed slowly enough for that to change by at most the limit times `period` in any period.
  std::optional<Vector> axis_jerk{};

  /// With 5, `blend` is that of `blend_corners_quintic`, which also rounds jumps in curvature and
  /// the kinks that `resolution` explains.
  int blend_degree = 3;

  Threads threads = Threads::automatic;  ///< For trying several blends at once.
};

struct MotionState {
  double time = 0;
  double arc_length = 0;
  Point position = Point::Zero();
  Vector velocity = Vector::Zero();
  Vector acceleration = Vector::Zero();
};

/// For how long each limit is the one that holds the motion back. They add up to the duration.
struct BindingTimes {
  double speed = 0;
  double acceleration = 0;  ///< While speeding up or braking.
  double cornering = 0;     ///< The acceleration limit too, when it nearly all goes sideways.
  double jerk = 0;
  double chord_error = 0;
};

/// The motion along a path. It is an immutable value.
class MotionPlan {
 public:
  /// Plans in time linear in the segments. The limits hold at every instant, since each part is
  /// planned for bounds on its curvature. Without a jerk limit, the duration was found within 1%
  /// of the least possible. With one, it is the least on a straight path, and some 3% over on
  /// curves.
  /// @throws InvalidArgument for a limit that is not between 1e-30 and 1e30, or a start or end
  /// speed that the path leaves no room for.
  MotionPlan(const Contour& path, const MotionOptions& options);

  // Moving copies, so that no plan is ever empty.
  MotionPlan(const MotionPlan&) = default;
  MotionPlan& operator=(const MotionPlan&) = default;

  /// With its kinks rounded off and its corners blended, if that was asked for.
  [[nodiscard]] const Contour& path() const noexcept;
  [[nodiscard]] const MotionOptions& options() const noexcept;

  /// The tolerance that `path` was blended within, which is at most `MotionOptions::blend`.
  [[nodiscard]] double blend_used() const noexcept;

  [[nodiscard]] double duration() const noexcept;
  [[nodiscard]] const BindingTimes& binding() const noexcept;

  /// At how many corners it comes to rest. The two ends do not count.
  [[nodiscard]] std::size_t stop_count() const noexcept;

  /// At how many jumps in curvature it slows down to keep `MotionOptions::axis_jerk`.
  [[nodiscard]] std::size_t slowed_jump_count() const noexcept;

  /// Before 0 it is the first state, and from `duration()` on the last, exactly at the path's end.
  /// It never allocates or locks, and takes two binary searches and a bounded Newton iteration.
  [[nodiscard]] MotionState at(double time) const noexcept;

 private:
  friend class Interpolator;
  struct Data;

  /// Where the last state was found, and so where the search for the next begins.
  struct Cursor {
    std::size_t phase = 0;
    std::size_t piece = 0;
  };

  std::shared_ptr<const Data> data_;
};

/// The setpoints of a plan, one each period. Each is computed from its own time, so none drifts.
class Interpolator {
 public:
  explicit Interpolator(const MotionPlan& plan) noexcept;

  /// From the start up to and with the end. A motion that ends at speed has a shorter last period.
  [[nodiscard]] std::uint64_t setpoint_count() const noexcept { return count_; }
  [[nodiscard]] bool is_done() const noexcept { return step_ >= count_; }

  /// The very bits of `MotionPlan::at`, and as fit for a real-time loop, but faster, since it goes
  /// on from the last setpoint where that would search. From the last on, it gives the end.
  MotionState next() noexcept;

 private:
  MotionPlan plan_;
  std::uint64_t count_;
  std::uint64_t step_ = 0;
  MotionPlan::Cursor cursor_;
};

/// The path with each corner replaced by one or two PH cubics that stay within `tolerance` of it.
/// The seam of a closed path stays, and so does a corner that doubles straight back.
/// @throws InvalidArgument unless the tolerance is positive and well above the rounding.
[[nodiscard]] Contour blend_corners(const Contour& path, double tolerance);

/// The same by PH quintics, which keep the curvature continuous and so round its jumps too. A run
/// of edges that are too short to be blended one by one is fitted as a whole.
[[nodiscard]] Contour blend_corners_quintic(const Contour& path, double tolerance);

/// The seconds that a toolpath takes at this acceleration if the machine stops between moves and at
/// corners, with the wait for the spindle. `rapid_feed` is per minute.
[[nodiscard]] double cycle_time(const Toolpath& toolpath, double acceleration,
                                double rapid_feed = 3000);

}  // namespace phspline
