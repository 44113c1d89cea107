#include "fitting/denoise/cleaned_points.hpp"

#include "curve/checks.hpp"
#include "curve/rounding.hpp"
#include "fitting/analysis/sampling.hpp"

namespace phspline::detail {

Measurements<2> measurements_of(const PointAnalysis& analysis, const FitOptions& options,
                                std::vector<Point>& vertices) {
  vertices.assign(analysis.vertices().begin(), analysis.vertices().end());
  for (Point& vertex : vertices) vertex *= analysis.scale();
  if (!analysis.is_closed()) vertices.back() = analysis.points().back();
  const double resolution = analysis.precision().resolution;
  // Noise of several percent of the extent is beyond the estimate of scatter, but no shape turns
  // back at every other point.
  const bool is_random =
      analysis.scatter().is_random ||
      (vertices.size() >= fewest_points_with_noise && share_of_reversals<2>(vertices) > 0.4);
  Measurements<2> measurements{
      .points = vertices,
      .closed = analysis.is_closed(),
      .prior = {std::nullopt, resolution, options.cutoff.value_or(0), is_random},
      .corner_angle = options.corner_angle};
  // With a cutoff, even exact points have errors: their fine detail.
  if (options.noise && !(options.cutoff && *options.noise == 0))
    measurements.prior.deviation = standard_deviation({resolution, *options.noise});
  const auto vertex_of = [&](std::size_t point) {
    return static_cast<std::size_t>(analysis.vertex_of(point));
  };
  for (const std::size_t point : options.pinned) measurements.pinned.insert(vertex_of(point));
  for (const std::size_t point : options.corners) measurements.corners.insert(vertex_of(point));
  // A repeat is the same measurement again, and adds nothing.
  if (!options.weights.empty()) measurements.weights.resize(vertices.size());
  for (std::size_t point = 0; point < options.weights.size(); ++point) {
    double& weight = measurements.weights[vertex_of(point)];
    weight = std::max(weight, options.weights[point]);
  }

  std::optional<Vector>& start = measurements.start_tangent;
  std::optional<Vector>& end = measurements.end_tangent;
  if (options.start_tangent) start = to_point(checked_tangent(*options.start_tangent, 0));
  if (options.end_tangent)
    end = to_point(checked_tangent(*options.end_tangent, analysis.point_count() - 1));
  if (analysis.is_closed() && start && end && (*start - *end).norm() > smooth_joint_angle)
    measurements.corners.insert(0);
  return measurements;
}

CleanedPoints vertices_of(const FairCurve<2>& curve) {
  CleanedPoints cleaned{curve.vertices, curve.closed, curve.corners};
  if (curve.closed) cleaned.points.pop_back();
  for (const auto& [point, vertex] : curve.vertex_of_point) {
    cleaned.pinned.push_back(vertex % cleaned.points.size());
    if (point == 0 && curve.closed) cleaned.first = cleaned.pinned.back();
  }
  return cleaned;
}

CleanedPoints without_pauses(const PointAnalysis& analysis, const FitOptions& options) {
  CleanedPoints cleaned{.closed = analysis.is_closed()};
  std::vector<std::size_t> new_index(analysis.vertices().size());
  auto pause = analysis.pauses().begin();
  for (std::size_t vertex = 0; vertex < new_index.size();) {
    const bool is_pause = pause != analysis.pauses().end() && pause->first == vertex;
    const std::size_t size = is_pause ? pause++->size() : 1;
    const Spread<2> spread = spread_of(analysis.vertices().subspan(vertex, size));
    new_index[vertex] = cleaned.points.size();
    cleaned.points.emplace_back(analysis.scale() * spread.mean);
    cleaned.error = std::max(cleaned.error, analysis.scale() * spread.radius);
    vertex += size;
  }
  if (!cleaned.closed) cleaned.points.back() = analysis.points().back();
  const auto index_of = [&](std::size_t point) {
    return new_index[static_cast<std::size_t>(analysis.vertex_of(point))];
  };
  for (const std::size_t point : options.pinned) cleaned.pinned.push_back(index_of(point));
  for (const std::size_t point : options.corners) cleaned.corners.push_back(index_of(point));
  return cleaned;
}

}  // namespace phspline::detail
