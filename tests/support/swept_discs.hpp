#pragma once

// What a disc sweeps as it moves and grows, held against an outline by brute force. It knows the
// outline only as the edges that halving its Bézier curves gives.

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <numbers>
#include <span>
#include <vector>

#include "support/brute_force.hpp"

namespace phspline::test {

using PlanePoint = std::complex<double>;

/// The centre and the radius change evenly.
struct DiscSweep {
  PlanePoint from;
  PlanePoint to;
  double first_radius;
  double last_radius;

  /// How far the point is outside all of the discs.
  [[nodiscard]] double gap(PlanePoint point) const {
    const double length = std::sqrt(std::norm(to - from));
    const double growth = last_radius - first_radius;
    double share = growth > 0 ? 1 : 0;
    if (length > std::abs(growth)) {
      const PlanePoint local = (point - from) * std::conj(to - from) / length;
      const double lead = growth / std::sqrt(length * length - growth * growth);
      share = std::clamp((local.real() + lead * std::abs(local.imag())) / length, 0.0, 1.0);
    }
    return std::sqrt(std::norm(from + share * (to - from) - point)) - first_radius - share * growth;
  }
};

inline double gap_to(std::span<const DiscSweep> sweeps, PlanePoint point) {
  double least = std::numeric_limits<double>::infinity();
  for (const DiscSweep& sweep : sweeps) least = std::min(least, sweep.gap(point));
  return least;
}

class SweptOutline {
 public:
  /// It is flattened within `error`. Each measure looks at about `samples` places, and all corners.
  SweptOutline(std::span<const Contour> paths, double error, std::size_t samples)
      : samples_(samples) {
    for (const Contour& outline : offset(paths, 0).contours) {
      box_.extend(outline.bounding_box());
      Points ring = flattened_by_halving(outline, error);
      ring.push_back(ring.front());
      for (std::size_t i = 1; i < ring.size(); ++i)
        edges_.push_back({place(ring[i - 1]), place(ring[i]), 0, 0});
    }
    if (edges_.empty()) return;
    // A hairline is no part that a disc has to reach.
    const std::vector<Contour> walls = offset(paths, -2e-7 * box_.size().maxCoeff()).contours;
    double length = 0;
    for (const Contour& wall : walls) length += wall.length();
    for (const Contour& wall : walls) {
      const int count = 3 + static_cast<int>(static_cast<double>(samples) * wall.length() / length);
      for (int i = 0; i < count; ++i)
        probes_.push_back(place(wall.point_at(wall.length() * (i + 0.37) / count)));
      for (const std::size_t corner : wall.corners())
        probes_.push_back(place(wall.segment(corner).start()));
    }
  }

  static PlanePoint place(const Point& point) { return {point.x(), point.y()}; }
  [[nodiscard]] const Box& box() const { return box_; }

  /// Negative outside.
  [[nodiscard]] double clearance(PlanePoint point) const {
    bool is_inside = false;
    for (const DiscSweep& edge : edges_) {
      const PlanePoint from = edge.from - point;
      const PlanePoint to = edge.to - point;
      if ((from.imag() > 0) != (to.imag() > 0) &&
          (from.real() * to.imag() > from.imag() * to.real()) == (to.imag() > 0))
        is_inside = !is_inside;
    }
    return (is_inside ? 1 : -1) * gap_to(edges_, point);
  }

  /// The most that a disc crosses the outline by.
  [[nodiscard]] double gouge(std::span<const DiscSweep> sweeps) const {
    double worst = 0;
    const std::size_t count = sweeps.empty() ? 0 : samples_;
    for (std::size_t i = 0; i < count; ++i) {
      const DiscSweep& sweep = sweeps[i * sweeps.size() / count];
      const double share = std::fmod(static_cast<double>(i) * std::numbers::phi, 1);
      const double radius = sweep.first_radius + share * (sweep.last_radius - sweep.first_radius);
      if (radius >= 0)
        worst = std::max(worst, radius - clearance(sweep.from + share * (sweep.to - sweep.from)));
    }
    return worst;
  }

  /// The most that the discs miss a place on it by.
  [[nodiscard]] double miss(std::span<const DiscSweep> sweeps) const {
    double worst = 0;
    for (const PlanePoint probe : probes_) worst = std::max(worst, gap_to(sweeps, probe));
    return worst;
  }

 private:
  std::size_t samples_;
  Box box_;
  std::vector<DiscSweep> edges_;
  std::vector<PlanePoint> probes_;
};

}  // namespace phspline::test
