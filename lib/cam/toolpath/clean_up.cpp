// Cuts the uncut regions between two rings of a pocket whose stepover is above the tool's radius.
//
// 1. Probe the band between the rings, and find the stretches of its edge beside which the next
//    ring leaves something (uncut_probes.cpp). Then, for each stretch:
// 2. Probe it more finely, and drop the probes that an earlier clean-up reaches. So the second side
//    of a narrow neck needs nothing.
// 3. Try a spur from the next ring, just long enough to reach the probes that are left. It heads
//    for the furthest. From a corner it goes straight on if that does as well, since the machine
//    then stops once less.
// 4. Where no spur will do, make the stretch itself a pass. The band is narrower than the radius,
//    so the tool on its edge cuts all of it.
//
// The probes and the spurs are our own method.

#include "cam/toolpath/clean_up.hpp"

#include <algorithm>

#include "cam/toolpath/uncut_probes.hpp"
#include "curve/plane.hpp"
#include "query/box_tree.hpp"

namespace phspline::detail {

namespace {

/// Finer probes have a longer reach, and so need shorter spurs, or none.
constexpr int fine_probing = 4;

/// A longer stretch runs along a neck, where fine probes would cost much and gain little.
constexpr double longest_finely_probed_in_radii = 6;

/// A spur straight on saves a stop, which is worth a spur so many times as long.
constexpr double straight_spur_allowance = 2;

/// How far a tool must go along the ray to have passed within reach of every probe.
double length_to_reach_all(const std::vector<UncutProbe>& probes, const Pose& ray, double reach) {
  double length = 0;
  for (const UncutProbe& probe : probes)
    length = std::max(length, length_to_reach(probe.point, ray, reach));
  return length;
}

class CleanUpPlanner {
 public:
  CleanUpPlanner(std::vector<Pass>& next, double width, const Obstacles& obstacles,
                 const ToolpathOptions& options)
      : next_(next),
        obstacles_(obstacles),
        options_(options),
        radius_(0.5 * options.tool_diameter),
        index_(index_of_passes(next, point_size(options.tolerance))),
        coarse_(index_, width, 1, options),
        fine_(index_, width, fine_probing, options) {}

  std::vector<Pass> plan(const std::vector<Pass>& edge) && {
    std::vector<Pass> passes;
    std::vector<Pass> stretches;
    std::vector<Box> boxes;
    for (const Pass& loop : edge) {
      if (!loop.path) {
        passes.push_back(loop);
        continue;
      }
      for (const auto& [from, to] : coarse_.uncut_stretches(*loop.path)) {
        if (to - from <= point_size(options_.tolerance)) continue;
        const bool is_whole = to - from > loop.path->length() - radius_;
        stretches.push_back({.path = is_whole ? *loop.path : loop.path->part(from, to),
                             .clearance = loop.clearance});
        boxes.push_back(stretches.back().box());
      }
    }
    if (stretches.empty()) return passes;

    const BoxTree tree(boxes);
    std::vector<std::optional<CurveIndex>> cuts(stretches.size());  // What each stretch was given.
    for (std::size_t i = 0; i < stretches.size(); ++i) {
      const Contour& stretch = *stretches[i].path;
      const BandProber& prober =
          stretch.length() <= longest_finely_probed_in_radii * radius_ ? fine_ : coarse_;
      std::vector<UncutProbe> probes = prober.uncut_probes(stretch);
      tree.for_each_meeting(grown(boxes[i], radius_), [&](std::size_t other) {
        if (cuts[other]) drop_reached(probes, *cuts[other], prober.reach());
      });
      if (probes.empty()) continue;
      const std::optional<Contour> spur = add_spur(probes, prober.reach(), stretches[i]);
      if (!spur) passes.push_back(stretches[i]);
      cuts[i].emplace(spur.value_or(stretch));
    }
    return passes;
  }

 private:
  static void drop_reached(std::vector<UncutProbe>& probes, const CurveIndex& cut, double reach) {
    // Neighbours in the list are near each other, so one measurement often settles the next probes.
    Point measured_at = Point::Constant(infinity);
    double measured = 0;
    std::erase_if(probes, [&](const UncutProbe& probe) {
      if ((probe.point - measured_at).norm() >= std::abs(measured - reach)) {
        measured = distance_to(cut, probe.point);
        measured_at = probe.point;
      }
      return measured <= reach;
    });
  }

  /// Returns the spur's line, if there is one that reaches all the probes.
  std::optional<Contour> add_spur(const std::vector<UncutProbe>& probes, double reach,
                                  const Pass& stretch) {
    const Point furthest =
        std::max_element(probes.begin(), probes.end(), [](const auto& a, const auto& b) {
          return a.distance < b.distance;
        })->point;
    const Nearest root = index_.nearest(furthest);
    Pass& loop = next_[root.path];
    if (!loop.path || furthest == root.point) return std::nullopt;
    Vector direction = (furthest - root.point).normalized();
    double length = length_to_reach_all(probes, {root.point, direction}, reach);
    // There and back, it must not be longer than the stretch with a short link at each end.
    if (length > 0.5 * stretch.path->length() + radius_) return std::nullopt;

    // The direction in which the tool arrives at the root. The loops are given for climb milling.
    const double sense = options_.milling == Milling::climb ? 1 : -1;
    const double just_before = root.arc_length - sense * negligible_length(options_.tolerance);
    const Vector straight_on = sense * loop.path->frame_at(just_before).tangent;
    const double straight_length = length_to_reach_all(probes, {root.point, straight_on}, reach);
    if (straight_length <= straight_spur_allowance * length) {
      direction = straight_on;
      length = straight_length;
    }
    const Spur spur{root.point, root.point + std::max(length, options_.tolerance) * direction};
    const Contour line({Segment::line(spur.root, spur.tip)});
    if (!obstacles_.are_clear_of(line, stretch.clearance, options_.tool_diameter))
      return std::nullopt;
    loop.spurs.push_back(spur);
    return line;
  }

  std::vector<Pass>& next_;
  const Obstacles& obstacles_;
  const ToolpathOptions& options_;
  double radius_;
  CurveIndex index_;
  BandProber coarse_;
  BandProber fine_;
};

}  // namespace

std::vector<Pass> clean_up(const std::vector<Pass>& edge, std::vector<Pass>& next, double width,
                           const Obstacles& obstacles, const ToolpathOptions& options) {
  return next.empty() ? edge : CleanUpPlanner(next, width, obstacles, options).plan(edge);
}

}  // namespace phspline::detail
