#include "phspline/fitting/fit.hpp"

#include <benchmark/benchmark.h>

#include "contest.hpp"
#include "peers/two_geom.hpp"
#include "phspline/query/curve_index.hpp"
#include "workloads.hpp"

namespace phspline::bench {

void add_fit_contests(Contests& contests) {
  static constexpr double tolerance = 0.001;
  std::vector<Point> points = flower(20'000);
  points.push_back(Point(points.front()));
  const auto ours = [points](Effort effort) {
    return fit(points, {.tolerance = tolerance, .effort = effort, .threads = Threads::none});
  };
  const auto peer = [points] {
    return two_geom_fit(points.front().data(), points.size(), tolerance);
  };

  const TwoGeomPath theirs(peer());
  for (const Effort effort : {Effort::fast, Effort::best}) {
    const CurveIndex index(ours(effort).spline);
    for (std::size_t i = 0; i < points.size(); i += 7) {
      require(std::abs(index.nearest(points[i]).signed_distance) <= tolerance,
              "our fit is within the tolerance");
      require(theirs.distance(points[i].x(), points[i].y()) <= 1.01 * tolerance,
              "lib2geom's is too");
    }
    contests.push_back({effort == Effort::fast ? "fit" : "fit-best", "lib2geom bezier_fit_cubic_r",
                        "point", points.size(), [=] { benchmark::DoNotOptimize(ours(effort)); },
                        [=] { benchmark::DoNotOptimize(peer()); }});
  }

  constexpr std::size_t paths = 64;
  const auto many = [ours](Threads threads) {
    for_each_index(
        paths, [&](std::size_t /*path*/) { benchmark::DoNotOptimize(ours(Effort::fast)); },
        threads);
  };
  contests.push_back({"fit-threads", "the same on one thread", "point", paths * points.size(),
                      [=] { many(Threads::automatic); }, [=] { many(Threads::none); }});
}

}  // namespace phspline::bench
