#pragma once

// The planner works in three axes. A planar path lies at z = 0, and asks nothing of the third.

#include <cstdint>
#include <optional>

#include "curve/dimension.hpp"
#include "phspline/cam/space_motion.hpp"

namespace phspline::detail {

/// The limit that holds a motion back, in the order of the members of `space::BindingTimes`.
enum class Binding : std::uint8_t {
  speed,
  acceleration,
  cornering,
  jerk,
  chord_error,
  speed_limit,
  dwell
};

struct EndSpeeds {
  double start = 0;
  double end = 0;
};

/// The limits along a line.
struct LineLimits {
  double acceleration;
  double jerk;  ///< It may be infinite.

  /// About the distance in which the motion can double its speed, from the squared speed `u`.
  [[nodiscard]] double speed_scale(double u) const {
    return std::max(u / acceleration, std::sqrt(u * std::sqrt(u) / jerk));
  }
};

/// The limits of `MotionOptions` on the squared speed u, in the form that the planner uses.
struct MotionLimits {
  /// For a path in the first `axis_count` axes.
  /// @throws InvalidArgument for an option that is out of range.
  MotionLimits(const space::MotionOptions& options, int axis_count);

  [[nodiscard]] bool limits_jerk() const { return path_jerk < infinity || axis_jerk; }

  /// The part of its limit that an acceleration uses, and a jerk of the axes.
  [[nodiscard]] double acceleration_use(const Vec<3>& vector) const {
    return axes ? vector.cwiseAbs().cwiseQuotient(*axes).maxCoeff() : vector.norm() / acceleration;
  }
  [[nodiscard]] double jerk_use(const Vec<3>& vector) const {
    return axis_jerk ? vector.cwiseAbs().cwiseQuotient(*axis_jerk).maxCoeff() : 0;
  }

  /// Along a line with this unit tangent.
  [[nodiscard]] LineLimits along(const Vec<3>& tangent) const {
    return {axes ? 1 / acceleration_use(tangent) : acceleration,
            std::min(path_jerk, 1 / jerk_use(tangent))};
  }

  /// Along a line in any direction.
  [[nodiscard]] LineLimits least() const {
    return {acceleration, axis_jerk ? std::min(path_jerk, axis_jerk->minCoeff()) : path_jerk};
  }

  /// What holds back a motion that is at the squared speed `allowed`, which its place allows.
  [[nodiscard]] Binding binding_of_speed(double allowed) const {
    return allowed < squared_speed ? Binding::speed_limit : Binding::speed;
  }

  /// Which limit holds back a motion that is not changing its speed as fast as it could.
  [[nodiscard]] Binding binding_at(double u, double allowed, double curvature,
                                   double curvature_nearby) const;

  double squared_speed;         ///< The most that is allowed anywhere.
  double acceleration;          ///< The size that is allowed in every direction.
  double largest_acceleration;  ///< The size that is allowed in some direction.
  std::optional<Vec<3>> axes;

  /// The largest centripetal acceleration u κ that keeps the chord error. It may be infinite.
  double centripetal;

  double path_jerk;  ///< It may be infinite.
  std::optional<Vec<3>> axis_jerk;
  double period;
  EndSpeeds ends;
  Threads threads;
};

/// @throws InvalidArgument, which names `what`, unless the value is fit to be a limit.
void check_motion_limit(double value, const char* what);

/// The squared speed, from the cubed speed.
inline double squared_cube_root(double cube) {
  const double root = std::cbrt(cube);
  return root * root;
}

}  // namespace phspline::detail
