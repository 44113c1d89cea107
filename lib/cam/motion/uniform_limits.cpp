#include "cam/motion/uniform_limits.hpp"

namespace phspline::detail {

UniformLimits::UniformLimits(const GridInterval& interval, const MotionLimits& limits)
    : curvature(std::max(interval.curvature_bound(0), interval.curvature_bound(1))),
      curvature_nearby(std::max(curvature, interval.curvature_nearby)),
      usable_fraction_(interval.usable_fraction) {
  for (std::size_t end = 0; end < 2 && limits.axes; ++end) {
    tangents_.extend(interval.tangent.at(end));
    curvature_vectors_.extend(interval.bend.at(end));
  }
}

double UniformLimits::cruise_squared_speed(const MotionLimits& limits) const {
  const space::Box& box = curvature_vectors_;
  const double by_acceleration =
      limits.axes
          ? limits.axes->cwiseQuotient(box.min.cwiseAbs().cwiseMax(box.max.cwiseAbs())).minCoeff()
          : limits.acceleration / curvature;
  return std::min(usable_fraction_ * by_acceleration, limits.centripetal / curvature_nearby);
}

double UniformLimits::tangential_acceleration(const MotionLimits& limits, double sign, double low,
                                              double high) const {
  if (!limits.axes) {
    const double most = usable_fraction_ * limits.acceleration;
    return std::sqrt(std::max((most - high * curvature) * (most + high * curvature), 0.0));
  }
  // On each axis, a T + u κ N must stay under the limit and above its negative.
  double allowed = infinity;
  for (const Eigen::Index axis : {0, 1, 2}) {
    const double most = usable_fraction_ * (*limits.axes)[axis];
    const double upwards = sign > 0 ? tangents_.max[axis] : -tangents_.min[axis];
    const double downwards = sign > 0 ? -tangents_.min[axis] : tangents_.max[axis];
    const double highest = curvature_vectors_.max[axis];
    const double lowest = curvature_vectors_.min[axis];
    if (upwards > 0)
      allowed = std::min(allowed, (most - std::max(low * highest, high * highest)) / upwards);
    if (downwards > 0)
      allowed = std::min(allowed, (most + std::min(low * lowest, high * lowest)) / downwards);
  }
  return std::max(allowed, 0.0);
}

}  // namespace phspline::detail
