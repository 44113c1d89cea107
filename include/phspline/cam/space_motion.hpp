#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "phspline/cam/motion.hpp"
#include "phspline/space/curve.hpp"

// Motion along a curve in space. The planner is that of "phspline/cam/motion.hpp", and names that
// it has too mean the same here, with z as a third axis.

namespace phspline::space {

/// A lower speed between two arc lengths, such as the feed of a move.
struct SpeedLimit {
  double from = 0;
  double to = 0;
  double speed = 0;
};

/// A place at which the motion comes to rest, and for how long.
struct Stop {
  double arc_length = 0;
  double dwell = 0;
};

struct MotionOptions {
  double speed = 0;

  double acceleration = 0;
  std::optional<Vector> axis_acceleration{};

  std::optional<double> jerk{};
  std::optional<Vector> axis_jerk{};

  double period = 0.001;
  std::optional<double> chord_error{};

  double start_speed = 0;
  double end_speed = 0;

  /// If positive, corners and jumps in curvature are rounded within this by G2 quintics, and runs
  /// of short edges are fitted as a whole. Less is used where that is faster.
  double blend = 0;

  /// Without a blend, each joint whose kink this explains is still rounded in that way, within
  /// `kink_tolerance`.
  double resolution = 0;
  std::optional<double> kink_tolerance{};

  /// Both are by arc length on the curve as it is given, in any order. Where limits overlap, the
  /// lowest holds. No blend cuts across a stop.
  std::vector<SpeedLimit> speed_limits{};
  std::vector<Stop> stops{};

  Threads threads = Threads::automatic;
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
  double speed = 0;  ///< `MotionOptions::speed`.
  double acceleration = 0;
  double cornering = 0;
  double jerk = 0;
  double chord_error = 0;
  double speed_limits = 0;
  double dwell = 0;
};

/// The motion along a curve in space. It is an immutable value.
class MotionPlan {
 public:
  /// @throws InvalidArgument as in the plane, or for a speed limit or a stop that is off the curve.
  MotionPlan(const Curve& path, const MotionOptions& options);

  // Moving copies, so that no plan is ever empty.
  MotionPlan(const MotionPlan&) = default;
  MotionPlan& operator=(const MotionPlan&) = default;

  [[nodiscard]] const Curve& path() const noexcept;
  [[nodiscard]] const MotionOptions& options() const noexcept;
  [[nodiscard]] double blend_used() const noexcept;

  /// The speed that is allowed at an arc length of `path`.
  [[nodiscard]] double speed_limit_at(double arc_length) const noexcept;

  [[nodiscard]] double duration() const noexcept;
  [[nodiscard]] const BindingTimes& binding() const noexcept;

  /// `MotionOptions::stops` do not count.
  [[nodiscard]] std::size_t stop_count() const noexcept;
  [[nodiscard]] std::size_t slowed_jump_count() const noexcept;

  [[nodiscard]] MotionState at(double time) const noexcept;

 private:
  friend class Interpolator;
  struct Data;

  /// Where the last state was found, and so where the search for the next begins.
  struct Cursor {
    std::size_t phase = 0;
    std::size_t segment = 0;
  };

  std::shared_ptr<const Data> data_;
};

/// The setpoints of a plan, one each period.
class Interpolator {
 public:
  explicit Interpolator(const MotionPlan& plan) noexcept;

  [[nodiscard]] std::uint64_t setpoint_count() const noexcept { return count_; }
  [[nodiscard]] bool is_done() const noexcept { return step_ >= count_; }

  MotionState next() noexcept;

 private:
  MotionPlan plan_;
  std::uint64_t count_;
  std::uint64_t step_ = 0;
  MotionPlan::Cursor cursor_;
};

}  // namespace phspline::space
