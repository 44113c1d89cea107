#pragma once

#include <algorithm>
#include <cmath>

#include "support/shapes.hpp"

namespace phspline::test {

/// A random smooth outline about 100 across: two waves on a circle, squeezed along y.
class LobedShape {
 public:
  explicit LobedShape(Random& random)
      : lobes_(random.integer(2, 6)),
        ripples_(lobes_ + random.integer(3, 7)),
        lobe_height_(random.uniform(2, 12)),
        ripple_height_(random.uniform(0.5, 4)),
        phase_(random.uniform(0, 2 * pi)),
        squeeze_(random.uniform(0.6, 1)) {}

  /// The number of its shortest waves.
  [[nodiscard]] int ripples() const { return ripples_; }

  /// The point at an angle, and the derivative by that.
  [[nodiscard]] Pose at(double angle) const {
    const double ripple = ripples_ * angle + phase_;
    const double r =
        50 + lobe_height_ * std::cos(lobes_ * angle) + ripple_height_ * std::cos(ripple);
    const double rise = -lobe_height_ * lobes_ * std::sin(lobes_ * angle) -
                        ripple_height_ * ripples_ * std::sin(ripple);
    const Vector out = heading(angle);
    const Vector squeezed(1, squeeze_);
    return {r * out.cwiseProduct(squeezed),
            (rise * out + r * Vector(-out.y(), out.x())).cwiseProduct(squeezed)};
  }

  /// At equal angles, each moved by up to `jitter` steps.
  [[nodiscard]] Points points(int count, double jitter, Random& random) const {
    Points found;
    for (int i = 0; i < count; ++i)
      found.push_back(at(2 * pi * (i + random.uniform(-jitter, jitter)) / count).point);
    return found;
  }

  /// The largest distance from the shape of points that are near it.
  [[nodiscard]] double error_of(const Points& near) const {
    double largest = 0;
    for (const Point& point : near) {
      double angle = std::atan2(point.y() / squeeze_, point.x());
      for (int step = 0; step < 2; ++step) {
        const Pose foot = at(angle);
        angle += foot.tangent.dot(point - foot.point) / foot.tangent.squaredNorm();
      }
      largest = std::max(largest, (at(angle).point - point).norm());
    }
    return largest;
  }

 private:
  int lobes_;
  int ripples_;
  double lobe_height_;
  double ripple_height_;
  double phase_;
  double squeeze_;
};

/// So many points of a new such shape, unevenly spaced.
inline Points lobed_points(int count, Random& random) {
  return LobedShape(random).points(count, 0.3, random);
}

}  // namespace phspline::test
