#include "cam/toolpath/pass.hpp"

#include <algorithm>

#include "cam/toolpath/path_joiner.hpp"
#include "curve/plane.hpp"
#include "query/segment_index.hpp"

namespace phspline::detail {

void reverse_zigzag(Zigzag& zigzag) {
  std::reverse(zigzag.begin(), zigzag.end());
  for (ZigzagLeg& leg : zigzag) leg.path = leg.path.reversed();
}

double length_to_reach(const Point& point, const Pose& ray, double reach) {
  const Vector away = point - ray.point;
  const double along = away.dot(ray.tangent);
  const double aside = std::abs(cross(to_complex(ray.tangent), to_complex(away)));
  return along < 0 || aside > reach ? infinity : along - std::sqrt(reach * reach - aside * aside);
}

double distance_to(const CurveIndex& curves, const Point& point) {
  return std::sqrt(PathList::of(curves).index.nearest(point).squared_distance);
}

bool is_nearer_than(const CurveIndex& curves, const Point& point, double distance) {
  return PathList::of(curves).index.is_nearer_than(point, distance);
}

CurveIndex index_of_passes(std::span<const Pass> passes, double point_length) {
  std::vector<Contour> paths;
  for (const Pass& pass : passes) {
    paths.push_back(
        pass.path ? *pass.path
                  : Contour({Segment::line(pass.point, pass.point + Vector(point_length, 0))}));
  }
  return CurveIndex(paths);
}

std::vector<double> sample_arc_lengths(const Contour& path, double step) {
  // This bounds the work for a tool that is tiny beside the part, such as a laser's beam.
  constexpr double most_samples = 1e5;
  step = std::max(step, path.length() / most_samples);
  std::vector<double> samples{0};
  for (const double knot : path.knot_arc_lengths().subspan(1)) {
    const double from = samples.back();
    const int parts = 1 + static_cast<int>((knot - from) / step);
    for (int part = 1; part <= parts; ++part)
      samples.push_back(part == parts ? knot : from + (knot - from) * part / parts);
  }
  return samples;
}

Contour with_spurs(const Contour& path, std::span<const Spur> spurs, double tolerance) {
  if (spurs.empty()) return path;
  const CurveIndex index(path);
  std::vector<std::pair<double, std::size_t>> by_arc_length;
  for (std::size_t i = 0; i < spurs.size(); ++i)
    by_arc_length.emplace_back(index.nearest(spurs[i].root).arc_length, i);
  std::sort(by_arc_length.begin(), by_arc_length.end());

  PathJoiner joiner(path.point_at(0), negligible_length(tolerance));
  double done = 0;
  for (const auto& [s, spur] : by_arc_length) {
    joiner.follow(path, std::exchange(done, s), s);
    const Point root = joiner.end();
    joiner.line_to(spurs[spur].tip);
    joiner.line_to(root);
  }
  joiner.follow(path, done, path.length());
  return joiner.path().value_or(path);
}

Contour from_nearer_end(const Contour& path, const Point& position) {
  const auto away = [&](double s) { return (path.point_at(s) - position).norm(); };
  return !path.is_closed() && away(path.length()) < away(0) ? path.reversed() : path;
}

Pass with_milling(Pass pass, Milling milling) {
  if (pass.path && milling == Milling::conventional) pass.path = pass.path->reversed();
  return pass;
}

}  // namespace phspline::detail
