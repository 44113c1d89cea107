// Every boolean takes these steps. The first three are explained in arrangement.cpp.
//
//  1. Make the arrangement of all the regions' paths.
//  2. Find which regions cover each face.
//  3. Trace the boundary of the faces that the operation keeps, and drop loops without width.
//  4. Find the nesting and the sources of the loops (region_result.cpp).
//
// A union of many regions takes the first three for groups of neighbours, and then for their
// unions.

#include <numeric>

#include "curve/invalid_segment.hpp"
#include "region/overlay.hpp"

namespace phspline {

using namespace detail;

namespace {

/// In tolerances. A loop thinner than this is dropped. Where rounding makes the two sides of a cusp
/// cross, the loop between the crossing and the tip is wider, and so the tip is kept.
constexpr double least_loop_width = 0.5;

/// So many regions are united in one arrangement. If all overlap, their crossings are still few.
constexpr std::size_t regions_at_once = 8;

/// The regions of one arrangement.
struct Operands {
  void add_region(FillRule rule) { rules.push_back(rule); }

  /// Adds a closed chain to the last region. Its labels are still to be added.
  void add_chain(std::span<const Segment> segments) {
    chains.append(segments, true);
    regions.resize(chains.segments.size(), static_cast<Index>(rules.size() - 1));
  }

  SegmentChains chains{};
  std::vector<Index> regions{};  ///< For each segment, its region,
  std::vector<Index> labels{};   ///< and the place of its path among all the input's paths.
  std::vector<FillRule> rules{};
};

class Overlay {
 public:
  void add(const Region& region) {
    check_closed(region.paths);
    scale_.include(region.paths);
    for (std::size_t i = 0; i < region.paths.size(); ++i) sources_.push_back({rules_.size(), i});
    paths_.insert(paths_.end(), region.paths.begin(), region.paths.end());
    path_ends_.push_back(static_cast<Index>(paths_.size()));
    rules_.push_back(region.rule);
  }

  RegionResult select(const InsideTest& is_inside) && {
    Operands operands;
    for (Index region = 0; region < rules_.size(); ++region) add_operand(region, operands);
    return finish(boundary_of(std::move(operands), is_inside));
  }

  RegionResult unite_all() && {
    std::vector<Placed> regions;
    for (Index region = 0; region < rules_.size(); ++region) {
      Box box;
      for (Index i = first_path(region); i < path_ends_[region]; ++i)
        box.extend(paths_[i].bounding_box());
      if (!box.empty()) regions.push_back({box.centre(), region});
    }
    std::vector<LabelledChain> loops = union_of(regions);
    if (regions.size() > regions_at_once) {
      // A touch that survives is found again in each later arrangement.
      std::vector<Point>& points = report_.junctions;
      std::sort(points.begin(), points.end(), [](const Point& a, const Point& b) {
        return std::pair(a.x(), a.y()) < std::pair(b.x(), b.y());
      });
      points.erase(std::unique(points.begin(), points.end()), points.end());
    }
    return finish(std::move(loops));
  }

 private:
  struct Placed {
    Point centre;
    Index region;
  };

  [[nodiscard]] Index first_path(Index region) const {
    return region == 0 ? 0 : path_ends_[region - 1];
  }

  void add_operand(Index region, Operands& operands) const {
    operands.add_region(rules_[region]);
    for (Index i = first_path(region); i < path_ends_[region]; ++i) {
      operands.add_chain(paths_[i].segments());
      operands.labels.resize(operands.regions.size(), i);
    }
  }

  std::vector<LabelledChain> boundary_of(Operands operands, const InsideTest& is_inside) {
    if (operands.regions.empty()) return {};
    const PieceList pieces(std::move(operands.chains), region_tolerance(scale_));
    const Arrangement arrangement(pieces);
    const auto covers = [&](Index region, int winding) {
      return is_filled(operands.rules[region], winding);
    };
    FaceBoundary boundary = trace_boundary(
        arrangement, classify_by_winding(arrangement, operands.regions, covers, is_inside),
        operands.labels, scale_.rounding);
    std::erase_if(boundary.loops, [&](const LabelledChain& loop) {
      return is_sliver(loop.segments, least_loop_width * pieces.tolerance());
    });
    const std::vector<Point> junctions = arrangement.junctions();
    report_.junctions.insert(report_.junctions.end(), junctions.begin(), junctions.end());
    report_.largest_snap += boundary.largest_snap;
    return std::move(boundary.loops);
  }

  /// The two halves of the regions, on either side of a line across their longer extent.
  static std::array<std::span<Placed>, 2> halves_of(std::span<Placed> regions) {
    Box box;
    for (const Placed& placed : regions) box.extend(placed.centre);
    const Eigen::Index axis = box.size().x() >= box.size().y() ? 0 : 1;
    std::sort(regions.begin(), regions.end(), [axis](const Placed& a, const Placed& b) {
      return std::pair(a.centre[axis], a.region) < std::pair(b.centre[axis], b.region);
    });
    return {regions.first(regions.size() / 2), regions.subspan(regions.size() / 2)};
  }

  /// One arrangement of n regions that all overlap would have n² crossings, nearly all of them deep
  /// inside the union. Uniting each quarter of the regions first drops those edges early.
  std::vector<LabelledChain> union_of(std::span<Placed> regions) {
    Operands operands;
    if (regions.size() <= regions_at_once) {
      for (const Placed& placed : regions) add_operand(placed.region, operands);
    } else {
      double earlier_snap = 0;
      for (const std::span<Placed> half : halves_of(regions)) {
        for (const std::span<Placed> quarter : halves_of(half)) {
          operands.add_region(FillRule::nonzero);
          for (const LabelledChain& loop : union_of(quarter)) {
            operands.add_chain(loop.segments);
            operands.labels.insert(operands.labels.end(), loop.labels.begin(), loop.labels.end());
          }
          earlier_snap = std::max(earlier_snap, std::exchange(report_.largest_snap, 0));
        }
      }
      // An end that has moved before can move again.
      report_.largest_snap = earlier_snap;
    }
    return boundary_of(std::move(operands),
                       [](std::span<const Index> covering) { return !covering.empty(); });
  }

  RegionResult finish(std::vector<LabelledChain> loops) {
    RegionResult result = make_region_result(std::move(loops), paths_, sources_, scale_);
    result.report = std::move(report_);
    return result;
  }

  std::vector<Contour> paths_;  ///< Of all the regions.
  std::vector<PathSource> sources_;
  std::vector<Index> path_ends_;  ///< For each region, where its paths end.
  std::vector<FillRule> rules_;
  PathScale scale_;
  RegionReport report_;
};

}  // namespace

void detail::check_closed(std::span<const Contour> paths) {
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (!paths[i].is_closed())
      throw InvalidArgument("path " + std::to_string(i) + " is open, and so encloses no region");
  }
}

RegionResult resolve(const Region& region) {
  return unite(std::span(&region, 1));
}

RegionResult combine(const Region& first, const Region& second, BooleanOp op) {
  return combine_all(std::array{first, second}, op);
}

RegionResult combine_all(std::span<const Region> regions, BooleanOp op) try {
  Overlay overlay;
  for (const Region& region : regions) overlay.add(region);
  if (op == BooleanOp::unite) return std::move(overlay).unite_all();
  return std::move(overlay).select([&](std::span<const Index> covering) {
    switch (op) {
      case BooleanOp::unite: return !covering.empty();
      case BooleanOp::intersect: return covering.size() == regions.size();
      case BooleanOp::subtract: return covering.size() == 1 && covering.front() == 0;
      case BooleanOp::exclusive_or: return covering.size() % 2 == 1;
    }
    throw InvalidArgument("there is no such boolean operation");
  });
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

RegionResult unite(std::span<const Region> regions) {
  return combine_all(regions, BooleanOp::unite);
}

RegionResult paint(std::span<const PaintStep> steps) try {
  Overlay overlay;
  for (const PaintStep& step : steps) overlay.add(step.region);
  if (std::none_of(steps.begin(), steps.end(), [](const PaintStep& step) { return step.erases; }))
    return std::move(overlay).unite_all();
  return std::move(overlay).select([&](std::span<const Index> covering) {
    return !covering.empty() && !steps[covering.back()].erases;
  });
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

}  // namespace phspline
