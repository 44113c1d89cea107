// Two fits of one curve are within two deviations of each other, and a third allows for the digits
// of a copy that was subdivided or transformed. So splines within three deviations are conflated.
// They may have been two curves after all, and then one may be four deviations from its own. Where
// that is more than the tolerance, the drawing is read again at a quarter of it. Most drawings have
// no such splines, and are fitted once, with the whole tolerance.

#include "io/drawing/shared_curves.hpp"

#include <algorithm>

#include "io/drawing/conflation.hpp"

namespace phspline::io::detail {

namespace {

constexpr double deviations_between_fits = 3;

/// In millimetres: what two decimals can make of no width. A coarse tolerance must not make one
/// edge of two that are further apart.
constexpr double widest_shared_sliver = 0.01;

template <typename Path>
Conflation conflate_fits(const std::vector<Path>& paths, DrawingReport& report) {
  if (report.deviation == 0) return {};
  // Where a path comes that near to itself, it is as a rule the cusp of a leaf or a letter.
  const double width = deviations_between_fits * report.deviation;
  Conflation conflation = conflate(paths, width, [](const NearEdges& edges) {
    return edges.has_spline && edges.first_path != edges.second_path;
  });
  if (conflation.slivers.empty()) return {};
  // The widths are sampled, so they count twice.
  report.deviation +=
      std::min(width, 2 * conflation.slivers.front().width + conflation.largest_move);
  report.largest_snap = std::max(report.largest_snap, conflation.slivers.front().width);
  return conflation;
}

}  // namespace

void share_fitted_curves(std::vector<Strand>& strands, DrawingReport& report) {
  for (auto& [place, segments] : conflate_fits(strands, report).changes)
    strands[place].segments = std::move(segments);
  std::erase_if(strands, [](const Strand& strand) { return strand.segments.empty(); });
}

void share_fitted_curves(std::span<std::vector<Contour>* const> lists, DrawingReport& report) {
  std::vector<Contour> paths;
  std::vector<Contour*> places;
  for (std::vector<Contour>* list : lists) {
    paths.insert(paths.end(), list->begin(), list->end());
    for (Contour& path : *list) places.push_back(&path);
  }
  for (auto& [place, segments] : conflate_fits(paths, report).changes) {
    if (segments.empty()) continue;
    *places[place] =
        Contour(std::move(segments), {paths[place].is_closed(), paths[place].rounding()});
  }
}

std::optional<double> tolerance_for_sharing(const DrawingReport& report, double tolerance) {
  if (report.largest_snap == 0 ||
      (report.deviation <= tolerance && report.largest_snap <= widest_shared_sliver))
    return std::nullopt;
  return std::min(tolerance, widest_shared_sliver) / (1 + deviations_between_fits);
}

Drawing read_with_room_to_share(const DrawingOptions& options,
                                const std::function<Drawing(const DrawingOptions&)>& read) {
  Drawing drawing = read(options);
  const std::optional<double> tolerance = tolerance_for_sharing(drawing.report, options.tolerance);
  if (!tolerance) return drawing;
  DrawingOptions finer = options;
  finer.tolerance = *tolerance;
  return read(finer);
}

}  // namespace phspline::io::detail
