// From curves to the moves of a tool, in 2.5D: every cut lies at one of a few levels of depth.
//
// 1. Find the passes, which are the paths of the tool's centre seen from above. An engraving's are
//    the curves themselves. Those along the walls of a profile or a pocket are an offset of the
//    region (wall_passes.cpp, dogbone.cpp), and a pocket has further offsets inside them
//    (pocket.cpp). Holes and hatches have their own (drill.cpp, hatch.cpp).
// 2. Warn of what the passes do not reach (unreachable.cpp, uncut_list.cpp), and place tabs
//    (tab_placement.cpp).
// 3. Order the passes, holes first and otherwise the nearest next (order.cpp, profile.cpp).
// 4. Choose where the tool joins each closed pass, with its leads (planned_pass.cpp).
// 5. Add the third dimension: rapids, plunges, ramps, and rises over tabs (move_builder.cpp).
//
// Offsets are exact, so the moves still hold exact curves. Only the G-code writer approximates. The
// tool is a cylinder, and the stock a slab without end: clamps and earlier cuts are not known.
//
// A V-carving is the exception: its tool is a cone, and its depth varies (vcarve.cpp).

#include "phspline/cam/toolpath.hpp"

#include "cam/toolpath/dogbone.hpp"
#include "cam/toolpath/drill.hpp"
#include "cam/toolpath/hatch.hpp"
#include "cam/toolpath/options.hpp"
#include "cam/toolpath/order.hpp"
#include "cam/toolpath/pocket.hpp"
#include "cam/toolpath/profile.hpp"
#include "cam/toolpath/tab_placement.hpp"
#include "cam/toolpath/unreachable.hpp"
#include "cam/toolpath/vcarve.hpp"
#include "cam/toolpath/wall_passes.hpp"
#include "curve/invalid_segment.hpp"
#include "curve/number_text.hpp"

namespace phspline {

using namespace detail;

namespace {

Vector shift_for(const ToolpathOptions& options, std::span<const Contour> curves) {
  Box box;
  for (const Point& point : options.origin_extent) box.extend(point);
  if (box.empty()) {
    for (const Contour& curve : curves) box.extend(curve.bounding_box());
    for (const Point& point : options.drill_points) box.extend(point);
  }
  if (options.origin == Origin::kept || box.empty()) return Vector::Zero();
  return options.origin == Origin::centre ? Vector(-box.centre()) : Vector(-box.min);
}

/// Makes the moves of one operation, on curves whose origin is in its place.
class OperationMaker {
 public:
  OperationMaker(const ToolpathOptions& options, ToolpathResult& result)
      : options_(options),
        result_(result),
        uncut_(options),
        builder_(options, obstacles_, result.warnings) {}

  Toolpath make(std::span<const Contour> curves) && {
    switch (options_.operation) {
      case Operation::engrave: engrave(curves); break;
      case Operation::profile:
      case Operation::pocket: mill(region_of(curves)); break;
      case Operation::drill:
        result_.report.deviation =
            drill_holes(curves, options_, builder_, uncut_, result_.warnings);
        break;
      case Operation::hatch: hatch(region_of(curves)); break;
      case Operation::vcarve: carve(region_of(curves)); break;
    }
    std::move(uncut_).tell(result_);
    return std::move(builder_).finish();
  }

 private:
  [[nodiscard]] Offsetter region_of(std::span<const Contour> curves) const {
    for (std::size_t i = 0; i < curves.size(); ++i) {
      if (curves[i].is_closed()) continue;
      throw InvalidArgument("path " + std::to_string(i) + ", from " +
                            to_text(curves[i].point_at(0) - result_.report.shift, 6) +
                            ", is open, so it has no inside or outside");
    }
    return Offsetter(curves);
  }

  std::vector<Contour> outlines_of(const Offsetter& region) {
    OffsetResult outlines = region.offset(0);
    result_.warnings.insert(result_.warnings.end(), outlines.warnings.begin(),
                            outlines.warnings.end());
    return std::move(outlines.contours);
  }

  /// All but the first open path are begun at their nearer end.
  void engrave(std::span<const Contour> curves) {
    std::vector<Pass> passes;
    for (const Contour& curve : curves) passes.push_back({curve});
    const auto parents = enclosing_passes(passes, options_.tolerance);
    visit_nearest_first(passes, parents, builder_.position(), [&](std::size_t i) {
      const Contour& path = *passes[i].path;
      builder_.cut({builder_.has_moved() ? from_nearer_end(path, builder_.position()) : path});
    });
    note_loops_without_tabs(passes);
  }

  void hatch(const Offsetter& region) {
    const std::vector<Contour> outlines = outlines_of(region);
    const double inset = 0.5 * options_.tool_diameter + options_.stock_to_leave;
    const std::vector<Contour> inner = inset > 0 ? region.offset(-inset).contours : outlines;
    const std::vector<Contour> paths = hatch_region(inner, options_, builder_, uncut_);
    if (inset == 0) return;
    std::vector<Pass> edges;
    edges.reserve(inner.size());
    for (const Contour& contour : inner) edges.push_back({contour});
    find_unreachable(outlines, edges, inset, options_.tolerance, uncut_);
    if (paths.empty()) return;
    // A wall that runs along the lines may be up to one spacing from the nearest.
    const CurveIndex index(paths);
    for (const Contour& outline : outlines) {
      uncut_.add_expected(
          reach_along(outline, index, inset, *options_.hatch_spacing).slight_shortfall);
    }
  }

  void carve(const Offsetter& region) {
    carve_shapes(carving_networks(region, outlines_of(region), options_, uncut_), options_,
                 builder_);
    result_.report.deviation = carving_share * options_.tolerance;
    result_.report.tool_angle = options_.tool_angle;
  }

  void mill(const Offsetter& region) {
    const std::vector<Contour> outlines = outlines_of(region);
    if (outlines.empty()) return;
    obstacles_.walls.emplace(outlines);
    const bool is_profile = options_.operation == Operation::profile;
    const double sign = is_profile && options_.side == Side::outside ? 1 : -1;
    const double radius = 0.5 * options_.tool_diameter;
    const bool finishes = options_.finishing_pass;
    const double distance = radius + (finishes ? 0 : options_.stock_to_leave);

    WallPasses last = wall_passes(region, sign * distance, options_);
    result_.report.deviation = last.deviation;
    if (options_.dogbone) add_dogbones(outlines, sign * distance, options_.tolerance, last.passes);
    std::vector<Pass> reaching = last.passes;
    for (Pass& pass : reaching) {
      if (pass.path) pass.path = with_spurs(*pass.path, pass.spurs, options_.tolerance);
    }
    find_unreachable(outlines, reaching, distance, options_.tolerance, uncut_);
    std::vector<Pass> rough;
    if (finishes)
      rough = wall_passes(region, sign * (radius + options_.stock_to_leave), options_).passes;

    if (is_profile) {
      obstacles_.tabs =
          place_tabs(last.passes, region, *obstacles_.walls, options_, result_.warnings);
      cut_walls(last.passes, rough, options_, builder_);
      note_loops_without_tabs(last.passes);
      return;
    }
    for (const Contour& outline : outlines) {
      require(outline.bounding_box().size().minCoeff() / options_.stepover.value_or(radius) <
                  most_passes,
              "the stepover is too small for a pocket of this size");
    }
    clear_pockets(region, finishes ? rough : last.passes, obstacles_, options_, builder_);
    if (finishes) cut_walls(last.passes, {}, options_, builder_);
  }

  void note_loops_without_tabs(const std::vector<Pass>& passes) {
    for (const Pass& pass : passes) {
      if (pass.path && pass.path->is_closed() && obstacles_.tabs.intervals_on(*pass.path).empty())
        result_.report.loops_without_tabs.push_back(*pass.path);
    }
  }

  const ToolpathOptions& options_;
  ToolpathResult& result_;
  Obstacles obstacles_;
  UncutList uncut_;
  MoveBuilder builder_;
};

void add_up_lengths(const std::vector<Move>& moves, ToolpathReport& report) {
  for (std::size_t i = 1; i < moves.size(); ++i) {
    const double level_length =
        moves[i].path ? moves[i].path->length() : (moves[i].end - moves[i - 1].end).norm();
    (moves[i].kind == MoveKind::rapid ? report.rapid_length : report.cutting_length) +=
        std::hypot(level_length, moves[i].z - moves[i - 1].z);
  }
}

}  // namespace

ToolpathResult make_toolpath(std::span<const Contour> curves, const ToolpathOptions& options) try {
  check(options);
  const Vector shift = shift_for(options, curves);
  ToolpathResult result{.report = {.tool_diameter = options.tool_diameter, .shift = shift}};
  std::vector<Contour> placed(curves.begin(), curves.end());
  const auto is_left_out = [&](const Contour& curve) {
    return options.closed_only && !curve.is_closed();
  };
  if (const std::size_t count = std::erase_if(placed, is_left_out); count > 0) {
    result.warnings.push_back(
        {WarningKind::skipped_input, {}, "left out " + counted(count, "open path")});
  }
  ToolpathOptions placed_options = options;
  if (options.origin != Origin::kept) {
    for (Contour& curve : placed) curve = curve.transformed(Similarity::translation(shift));
    for (Point& position : placed_options.tabs.positions) position += shift;
    for (Point& point : placed_options.drill_points) point += shift;
  }
  result.toolpath = OperationMaker(placed_options, result).make(placed);
  add_up_lengths(result.toolpath.moves, result.report);
  return result;
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

ToolpathResult make_toolpath(const Contour& curve, const ToolpathOptions& options) {
  return make_toolpath(std::span(&curve, 1), options);
}

}  // namespace phspline
