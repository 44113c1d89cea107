#include "phspline/space.hpp"

#include <memory>

#include <benchmark/benchmark.h>

#include "contest.hpp"
#include "peers/cubic_spline.hpp"
#include "peers/gsl_curve.hpp"
#include "workloads.hpp"

namespace phspline::bench {

namespace {

constexpr std::size_t space_samples = 1'000'000;

Contest space_build_contest(const std::vector<space::Point>& points) {
  const space::InterpolateResult ours = space::interpolate(points);
  const GslCurve peer(points);
  // The two choose their end tangents differently, which shows for a few spans.
  for (std::size_t i = 20; i + 20 < points.size(); ++i) {
    const double middle = 0.5 * (ours.arc_length_of(i) + ours.arc_length_of(i + 1));
    require((ours.curve.point_at(ours.arc_length_of(i)) - peer.point(i, 0)).norm() < 1e-9 &&
                (ours.curve.point_at(middle) - peer.point(i, 0.5)).norm() < 1e-5,
            "build-space: the splines are the same curve");
  }
  return {"build-space",
          "GSL cspline",
          "point",
          points.size(),
          [points] { benchmark::DoNotOptimize(space::interpolate(points)); },
          [points] { benchmark::DoNotOptimize(GslCurve(points)); }};
}

Contest space_sample_contest(const space::Curve& curve, const BasicCubicSpline<3>& cubic) {
  const double step = curve.length() / space_samples;
  const auto out = std::make_shared<std::vector<space::Point>>(space_samples);
  const auto ours = [=] { space::sample(curve, Steps{0, step}, *out); };
  const auto peer = [=] { cubic.sample(step, out->front().data(), space_samples); };
  ours();
  const std::vector<space::Point> found = *out;
  peer();
  for (std::size_t i = 0; i < space_samples; i += 7) {
    require((found[i] - curve.point_at(static_cast<double>(i) * step)).norm() < 1e-9 &&
                (found[i] - (*out)[i]).norm() < 1e-3,
            "sample-space: both sample the same curve, and ours to 1e-9");
  }
  return {
      "sample-space", "hand-written cubic, Gauss and Newton", "sample", space_samples, ours, peer};
}

/// Our side's time includes building its frames.
Contest frames_contest(const space::Curve& curve, const BasicCubicSpline<3>& cubic) {
  static_assert(sizeof(space::Frame) == 9 * sizeof(double));
  const double step = curve.length() / space_samples;
  const space::Frames frames(curve);
  const space::Vector first = frames.normal_at(0);
  const auto out = std::make_shared<std::vector<space::Frame>>(space_samples);
  const auto ours = [=] { space::sample(space::Frames(curve), Steps{0, step}, *out); };
  const auto peer = [=] {
    cubic.sample_frames(step, first.data(), out->front().point.data(), space_samples);
  };
  ours();
  const std::vector<space::Frame> found = *out;
  peer();
  for (std::size_t i = 0; i < space_samples; i += 7) {
    require((found[i].normal - frames.normal_at(static_cast<double>(i) * step)).norm() < 1e-9 &&
                (found[i].normal - (*out)[i].normal).norm() < 0.02,
            "frames: both find the same normals, and ours to 1e-9");
  }
  return {"frames", "hand-written cubic, double reflection", "sample", space_samples, ours, peer};
}

}  // namespace

void add_space_contests(Contests& contests) {
  const std::vector<space::Point> points = spiral_in_relief(100'000);
  const space::Curve curve = space::interpolate(points).curve;
  const BasicCubicSpline<3> cubic(points.front().data(), points.size());
  contests.push_back(space_build_contest(points));
  contests.push_back(space_sample_contest(curve, cubic));
  contests.push_back(frames_contest(curve, cubic));
}

}  // namespace phspline::bench
