// Files whose regions are to be combined. Each is loaded on its own, and then their outlines are
// treated as those of one file: fits of one curve are shared, and cracks are closed or reported.

#include <algorithm>

#include "io/drawing/shared_curves.hpp"
#include "io/mending.hpp"
#include "phspline/io/load.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// Returns what the sharing has cost.
DrawingReport load_sharing_curves(std::span<const File> files, const LoadOptions& options,
                                  std::vector<LoadResult>& results) {
  results.clear();
  DrawingReport report;
  for (const File& file : files) {
    results.push_back(load(file, options));
    report.deviation = std::max(report.deviation, results.back().report.deviation);
  }
  std::vector<std::vector<Contour>*> lists;
  lists.reserve(results.size());
  for (LoadResult& result : results) lists.push_back(&result.curves.paths);
  share_fitted_curves(lists, report);
  for (LoadResult& result : results) {
    if (report.largest_snap > 0) result.report.deviation = report.deviation;
  }
  return report;
}

double least_tolerance_of(const std::vector<LoadResult>& results) {
  double tolerance = results.front().report.tolerance;
  for (const LoadResult& result : results) tolerance = std::min(tolerance, result.report.tolerance);
  return tolerance;
}

/// Between two files any sliver is a crack: which side is kept depends on the operation.
void mend_between_files(const LoadOptions& options, std::vector<LoadResult>& results) {
  // The number of a path's file is kept as that of its region.
  Curves all;
  for (std::size_t file = 0; file < results.size(); ++file) {
    const Curves& curves = results[file].curves;
    for (std::size_t i = 0; i < curves.paths.size(); ++i) {
      if (!curves.paths[i].is_closed()) continue;
      all.add(curves.paths[i], curves.label(i), std::string(curves.name(i)));
      all.regions.push_back(file);
    }
  }
  const auto are_of_two_files = [&all](const NearEdges& edges) {
    return all.regions[edges.first_path] != all.regions[edges.second_path];
  };
  const double tolerance = least_tolerance_of(results);
  Mender mender(options, tolerance, results.back().notes, results.back().warnings);
  const std::vector<Contour> before = all.paths;
  if (options.reading.gap) mender.close_cracks(all, are_of_two_files);
  mender.warn_of_cracks(conflate(all.paths, tolerance, are_of_two_files));
  if (all.paths == before) return;
  for (std::size_t file = 0; file < results.size(); ++file) {
    const Curves old = std::move(results[file].curves);
    Curves& curves =
        results[file].curves = {.units = old.units, .page = old.page, .points = old.points};
    for (std::size_t i = 0; i < all.paths.size(); ++i) {
      if (all.regions[i] == file) curves.add(all.paths[i], all.label(i), std::string(all.name(i)));
    }
    for (std::size_t i = 0; i < old.paths.size(); ++i) {
      if (!old.paths[i].is_closed())
        curves.add(old.paths[i], old.label(i), std::string(old.name(i)));
    }
    results[file].points.clear();
  }
}

}  // namespace

std::vector<LoadResult> load_together(std::span<const File> files, const LoadOptions& options) {
  LoadOptions settled = options;
  settled.for_region = true;
  if (files.empty()) return {};
  if (files.size() == 1) return {load(files.front(), settled)};
  settled.keep_polygons_apart = false;
  std::vector<LoadResult> results;
  const DrawingReport report = load_sharing_curves(files, settled, results);
  const double tolerance = least_tolerance_of(results);
  if (const std::optional<double> finer =
          tolerance_for_sharing(report, options.tolerance_share * tolerance)) {
    double largest = 0;
    for (const LoadResult& result : results) largest = std::max(largest, result.report.tolerance);
    settled.tolerance_share = *finer / largest;
    (void)load_sharing_curves(files, settled, results);
  }
  mend_between_files(settled, results);
  return results;
}

}  // namespace phspline::io
