#include <cmath>

#include "phspline/space.hpp"
#include "scaling/inputs.hpp"
#include "scaling/jobs.hpp"
#include "workloads.hpp"

namespace phspline::bench {

namespace {

/// The walk, with each step rising or falling by up to its length.
std::vector<space::Point> climbing_walk(std::size_t size) {
  std::vector<space::Point> points;
  double z = 0;
  for (const Point& point : walk(size))
    points.emplace_back(point.x(), point.y(), z += std::sin(point.x() + 2 * point.y()));
  return points;
}

space::Curve curve_in_relief(std::size_t size) {
  return space::interpolate(spiral_in_relief(size)).curve;
}

}  // namespace

std::vector<Job> space_jobs() {
  const auto interpolated = [](const std::vector<space::Point>& points) {
    return space::interpolate(points).curve.segment_count();
  };
  return {
      job("interpolate-space", 100'000, spiral_in_relief, interpolated),
      job("interpolate-space-rough", 20'000, climbing_walk, interpolated),
      job("frames", 100'000, curve_in_relief,
          [](const space::Curve& curve) {
            std::vector<space::Frame> frames(curve.segment_count());
            space::sample_evenly(space::Frames(curve), frames);
            return frames.size();
          }),
      job("nearest-space", 20'000, curve_in_relief,
          [](const space::Curve& curve) {
            const space::CurveIndex index(curve);
            double sum = 0;
            for (const double s : curve.knot_arc_lengths())
              sum += index.nearest(curve.point_at(s) + space::Vector(0.1, 0.2, 0.3)).distance;
            return sum;
          }),
  };
}

}  // namespace phspline::bench
