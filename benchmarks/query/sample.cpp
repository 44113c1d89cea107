#include "phspline/query/sample.hpp"

#include <memory>

#include "contest.hpp"
#include "peers/cubic_spline.hpp"
#include "phspline/fitting/interpolate.hpp"
#include "workloads.hpp"

namespace phspline::bench {

void add_sample_contests(Contests& contests) {
  constexpr std::size_t count = 1'000'000;
  const std::vector<Point> points = spiral(100'000);
  const Spline spline = interpolate(points).spline;
  const CubicSpline cubic(points.front().data(), points.size());
  const double step = spline.length() / count;
  const auto out = std::make_shared<std::vector<Point>>(count);
  const auto ours = [=] { sample(spline, Steps{0, step}, *out); };
  const auto peer = [=] { cubic.sample(step, out->front().data(), count); };

  ours();
  const std::vector<Point> our_points = *out;
  peer();
  for (std::size_t i = 0; i < count; i += 7) {
    require((our_points[i] - spline.point_at(static_cast<double>(i) * step)).norm() < 1e-9,
            "our samples are right to 1e-9");
    require((our_points[i] - (*out)[i]).norm() < 1e-3, "both sample the same curve");
  }
  contests.push_back(
      {"sample", "hand-written cubic, Gauss and Newton", "sample", count, ours, peer});
}

}  // namespace phspline::bench
