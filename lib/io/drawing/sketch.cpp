#include "io/drawing/sketch.hpp"

#include <map>

#include "curve/invalid_segment.hpp"
#include "curve/number_text.hpp"
#include "io/drawing/chaining.hpp"
#include "io/drawing/fill.hpp"
#include "io/drawing/shared_curves.hpp"

namespace phspline::io::detail {

namespace {

/// This comes before chaining, which may join a clipped strand to others.
void warn_of_clips(Sketch& sketch, double tolerance, std::vector<Warning>& warnings) {
  struct Clipped {
    std::vector<Contour> outlines{};
    Region filled{};
  };
  std::map<std::size_t, Clipped> by_clip;
  for (const Strand& strand : sketch.strands) {
    const Element& element = sketch.elements[strand.element];
    if (element.clip == no_clip || !(element.is_stroked || element.filling)) continue;
    Clipped& clipped = by_clip[element.clip];
    clipped.outlines.emplace_back(strand.segments, ContourOptions{.closed = strand.closed});
    if (element.filling && strand.closed) clipped.filled.paths.push_back(clipped.outlines.back());
  }
  for (const auto& [clip, clipped] : by_clip) {
    const std::optional<Point> place =
        sketch.clips.hidden_place(clip, clipped.outlines, clipped.filled, tolerance);
    if (!place) continue;
    return warnings.push_back({WarningKind::hidden_by_clip, place,
                               "a clip hides a part of the drawing, as at " +
                                   phspline::detail::to_text(*place) +
                                   ", which was read all the same; --fill painted applies clips"});
  }
}

/// Each closed path is cut on its own, which by the even-odd rule cuts the region of them all.
void apply_clips(Sketch& sketch, bool for_region, std::vector<DrawnPath>& paths) {
  std::vector<DrawnPath> shown;
  for (const DrawnPath& path : paths) {
    const Element& element = sketch.elements[path.element];
    const bool is_area = path.contour.is_closed() && (for_region || element.filling);
    for (const Contour& piece : is_area
                                    ? sketch.clips.area_within(element.clip, {{path.contour}}).paths
                                    : sketch.clips.line_within(element.clip, path.contour))
      shown.push_back({piece, path.element, path.labelled_as});
  }
  paths = std::move(shown);
}

}  // namespace

Drawing finish_drawing(Sketch sketch, const DrawingOptions& options,
                       std::optional<double> gap) try {
  Drawing drawing{{.units = Units::millimetres, .page = sketch.page}, {sketch.deviation}};
  if (options.fill != Fill::painted) warn_of_clips(sketch, options.tolerance, drawing.warnings);
  share_fitted_curves(sketch.strands, drawing.report);
  if (gap) chain_strands(sketch, *gap, options.keep_layers_apart, drawing);
  std::vector<DrawnPath> paths;
  paths.reserve(sketch.strands.size());
  for (Strand& strand : sketch.strands)
    paths.push_back({Contour(std::move(strand.segments), {.closed = strand.closed}), strand.element,
                     strand.element});
  resolve_fill(paths, sketch, options, drawing.report.notes);
  if (options.fill == Fill::painted) apply_clips(sketch, options.for_region, paths);
  add_paths(paths, sketch, drawing.curves);
  return drawing;
} catch (const phspline::detail::InvalidSegment& error) {
  fail_on_own_segment(error);
}

}  // namespace phspline::io::detail
