#include "cam/motion/limits.hpp"

#include <string>

#include "curve/number_text.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

// Limits in this range can be squared and cubed without overflow or underflow.
constexpr double least_motion_limit = 1e-30;
constexpr double largest_motion_limit = 1e30;

/// The centripetal limit is imposed at the grid points alone. Between two whose curvatures have the
/// ratio r, u κ can be (1 + r)² / 4r times as large (see `vector_usable_fraction`). Near the limit
/// the grid keeps r under 1.07, which makes that 1.0012.
constexpr double chord_error_margin = 0.997;

// A limit is reported as binding from these fractions of it on. They do not affect the motion.
constexpr double binding_speed_fraction = 0.999;
constexpr double binding_centripetal_fraction = 0.9;

/// In a period T, the motion covers an arc of length v T, which stands κ (v T)² / 8 above its
/// chord. So a chord error e allows u κ = 8 e / T².
double centripetal_limit(const space::MotionOptions& options) {
  if (!options.chord_error) return infinity;
  return chord_error_margin * 8 * *options.chord_error / (options.period * options.period);
}

void check_motion(const space::MotionOptions& options) {
  check_motion_limit(options.speed, "the speed");
  if (options.axis_acceleration && options.acceleration != 0)
    throw InvalidArgument(
        "the acceleration is limited either as a vector or for each axis, not both");
  for (const double limit :
       options.axis_acceleration.value_or(Vec<3>::Constant(options.acceleration)))
    check_motion_limit(limit, "the acceleration");
  check_motion_limit(options.jerk.value_or(1), "the jerk");
  for (const double limit : options.axis_jerk.value_or(Vec<3>::Ones()))
    check_motion_limit(limit, "the jerk of an axis");
  check_motion_limit(options.period, "the period");
  check_motion_limit(options.chord_error.value_or(1), "the chord error");
  if (options.blend != 0) check_motion_limit(options.blend, "the blending tolerance");
  if (options.resolution != 0) check_motion_limit(options.resolution, "the resolution");
  check_motion_limit(options.kink_tolerance.value_or(1), "the tolerance for kinks");
  for (const double speed : {options.start_speed, options.end_speed}) {
    if (!(speed >= 0 && speed <= options.speed))
      throw InvalidArgument("the start and end speeds must be from 0 to the speed limit");
  }
}

}  // namespace

void check_motion_limit(double value, const char* what) {
  if (!(value > least_motion_limit && value < largest_motion_limit))
    throw InvalidArgument(what + (" must be positive and finite, not " + to_text(value)));
}

MotionLimits::MotionLimits(const space::MotionOptions& options, int axis_count)
    : squared_speed(options.speed * options.speed),
      acceleration(options.acceleration),
      largest_acceleration(options.acceleration),
      axes(options.axis_acceleration),
      centripetal(centripetal_limit(options)),
      path_jerk(options.jerk.value_or(infinity)),
      axis_jerk(options.axis_jerk),
      period(options.period),
      ends{options.start_speed, options.end_speed},
      threads(options.threads) {
  check_motion(options);
  if (!axes) return;
  acceleration = axes->minCoeff();
  largest_acceleration = axis_count == 2 ? axes->head<2>().norm() : axes->norm();
}

Binding MotionLimits::binding_at(double u, double allowed, double curvature,
                                 double curvature_nearby) const {
  if (u >= binding_speed_fraction * allowed) return binding_of_speed(allowed);
  if (u * std::max(curvature, curvature_nearby) >= binding_centripetal_fraction * centripetal)
    return Binding::chord_error;
  return u * curvature >= binding_centripetal_fraction * acceleration ? Binding::cornering
                                                                      : Binding::acceleration;
}

}  // namespace phspline::detail
