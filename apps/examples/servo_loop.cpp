// Two simulated axes follow a plan, with and without its velocity and acceleration fed forward.

#include <algorithm>
#include <iostream>

#include <phspline/phspline.hpp>

namespace {

using namespace phspline;

double following_error(const MotionPlan& plan, double feed_forward) {
  constexpr double stiffness = 40'000;
  constexpr double damping = 400;
  const double period = plan.options().period;
  Point position = plan.at(0).position;
  Vector velocity = Vector::Zero();
  double worst = 0;
  for (Interpolator interpolator(plan); !interpolator.is_done();) {
    const MotionState target = interpolator.next();
    worst = std::max(worst, (target.position - position).norm());
    const Vector drive = stiffness * (target.position - position) +
                         damping * (feed_forward * target.velocity - velocity) +
                         feed_forward * target.acceleration;
    position += period * (velocity + 0.5 * period * drive);
    velocity += period * drive;
  }
  return worst;
}

}  // namespace

int main() {
  const std::vector<Point> points{{0, 0}, {40, -5}, {70, 20}, {45, 45}, {25, 25}, {-5, 30}};
  const Spline lap = interpolate(points, {.closed = true, .tangents = Tangents::g2}).spline;
  const MotionPlan plan(lap, {.speed = 100, .acceleration = 500, .jerk = 10'000, .period = 0.001});
  std::cout << "lap time " << plan.duration() << " s, following error " << following_error(plan, 0)
            << " mm, or " << following_error(plan, 1) << " mm with feed-forward\n";
}
