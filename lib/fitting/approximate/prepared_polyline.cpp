// Making analysed points into the polyline that a fit is measured against.
//
//  1. Record the knots that the caller forces: the ends, pins, corners and end tangents.
//  2. Add the corners that the analysis found. One that an edge cuts off gets a vertex of its own.
//  3. If the points are samples of a curve, fill the wide gaps between them (gap_filling.cpp).
//  4. Make each straight run one edge, however many points it was given by.

#include "fitting/approximate/prepared_polyline.hpp"

#include "curve/checks.hpp"
#include "curve/rounding.hpp"
#include "fitting/approximate/gap_filling.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

/// A fit may have to turn within a small part of the tolerance, and that must not be all rounding.
constexpr double least_tolerance_in_roundings = 128;

/// In diagonals of the bounding box. The default is finer than a screen or a plot can show. More
/// than the largest changes nothing, and its square might overflow.
constexpr double default_tolerance_in_diagonals = 1e-4;
constexpr double largest_tolerance_in_diagonals = 4;

/// A vertex that is inserted into an edge stays this part of the edge away from its ends, so that
/// both new edges have a direction.
constexpr double least_part_of_split_edge = 0.02;

/// A knot goes to a corner's apex only if that is this many tolerances from the polyline or less,
/// which leaves the rest of the tolerance to the segments that meet there.
constexpr double furthest_apex = 0.75;

Box checked_box(std::span<const Point> points) {
  Box box;
  // Zero times an infinity or a NaN is a NaN, so one sum tests all the points without a branch.
  double zero_if_finite = 0;
  for (const Point& point : points) {
    box.extend(point);
    zero_if_finite += point.x() * 0 * point.y();
  }
  for (std::size_t i = 0; zero_if_finite != 0 && i < points.size(); ++i)
    checked_point(points[i], i);
  return box;
}

/// An open end counts as a corner, since no neighbour shares its tangent.
void constrain_ends(std::size_t point_count, const FitOptions& options,
                    PreparedPolyline& prepared) {
  KnotConstraints& constraints = prepared.constraints;
  const std::size_t last = prepared.closed ? 0 : prepared.vertices.size() - 1;
  if (!prepared.closed) constraints[0] = constraints[last] = {.is_corner = true};
  if (options.start_tangent) constraints[0].leaving = checked_tangent(*options.start_tangent, 0);
  if (options.end_tangent)
    constraints[last].arriving = checked_tangent(*options.end_tangent, point_count - 1);
  if (!prepared.closed || !(options.start_tangent || options.end_tangent)) return;
  KnotConstraint& seam = constraints[0];
  if (seam.arriving && seam.leaving &&
      magnitude(*seam.arriving - *seam.leaving) > smooth_joint_angle)
    seam.is_corner = true;
}

/// One end tangent serves for both sides, unless the seam has turned out to be a corner.
void share_seam_tangent(PreparedPolyline& prepared) {
  const auto found = prepared.constraints.find(0);
  if (!prepared.closed || found == prepared.constraints.end() || found->second.is_corner) return;
  KnotConstraint& seam = found->second;
  seam.arriving = seam.leaving = seam.leaving ? seam.leaving : seam.arriving;
}

/// The index that each of the analysis's vertices has, once apexes have been inserted.
class VertexIndices {
 public:
  void insert_after(std::size_t vertex) { inserted_after_.push_back(vertex); }

  [[nodiscard]] std::size_t operator()(std::size_t vertex) const {
    return vertex + static_cast<std::size_t>(
                        std::lower_bound(inserted_after_.begin(), inserted_after_.end(), vertex) -
                        inserted_after_.begin());
  }

 private:
  std::vector<std::size_t> inserted_after_;
};

/// The vertex that stands for a corner which the edge from `from` to `to` cuts off, and its knot.
std::pair<Complex, KnotConstraint> apex_vertex(Complex from, Complex to, Complex apex, FitAs as,
                                               double tolerance) {
  // The curve behind samples passes through the apex, so the polyline is made to. A design may not
  // be changed, so there the new vertex lies on the edge, and only the knot moves off it.
  const double part = std::clamp(dot(apex - from, to - from) / std::norm(to - from),
                                 least_part_of_split_edge, 1 - least_part_of_split_edge);
  const Complex vertex = as == FitAs::points ? apex : from + part * (to - from);
  const bool is_in_reach = magnitude(apex - vertex) < furthest_apex * tolerance;
  return {vertex, {.is_corner = true, .apex = is_in_reach ? apex : vertex}};
}

/// Step 2.
VertexIndices add_corners(const PointAnalysis& analysis, FitAs as, PreparedPolyline& prepared) {
  const auto is_decided_by_caller = [&](std::size_t vertex) {
    const auto found = prepared.constraints.find(vertex % prepared.vertices.size());
    return found != prepared.constraints.end() &&
           (found->second.is_corner || (found->second.leaving && found->second.arriving));
  };
  std::map<std::size_t, Complex> apexes;
  for (const Corner<2>& corner : analysis.corners()) {
    if (is_decided_by_caller(corner.vertex) ||
        (corner.apex && is_decided_by_caller(corner.vertex + 1)))
      continue;
    if (corner.apex) {
      apexes[corner.vertex] = analysis.scale() * to_complex(*corner.apex);
    } else {
      prepared.constraints[corner.vertex].is_corner = true;
    }
  }
  VertexIndices indices;
  if (apexes.empty()) return indices;
  const std::vector<Complex>& vertices = prepared.vertices;
  insert_vertices(prepared, [&](std::size_t i, PreparedPolyline& next) {
    const auto found = apexes.find(i);
    if (found == apexes.end()) return;
    const auto [vertex, knot] = apex_vertex(vertices[i], vertices[(i + 1) % vertices.size()],
                                            found->second, as, prepared.tolerance);
    next.constraints[next.vertices.size()] = knot;
    next.vertices.push_back(vertex);
    indices.insert_after(i);
  });
  return indices;
}

/// Step 4.
void drop_vertices(const std::vector<bool>& is_dropped, PreparedPolyline& prepared) {
  KnotConstraints renumbered;
  std::size_t kept = 0;
  auto constraint = prepared.constraints.begin();
  for (std::size_t i = 0; i < prepared.vertices.size(); ++i) {
    const bool is_constrained = constraint != prepared.constraints.end() && constraint->first == i;
    if (is_constrained) renumbered.emplace_hint(renumbered.end(), kept, constraint++->second);
    if (is_constrained || !is_dropped[i]) prepared.vertices[kept++] = prepared.vertices[i];
  }
  prepared.vertices.resize(kept);
  prepared.constraints = std::move(renumbered);
}

}  // namespace

double fit_tolerance(const FitOptions& options, const Box& box, double rounding) {
  if (!(options.corner_angle >= 0 && options.corner_angle <= pi))
    throw InvalidArgument("the corner angle must be from 0 to pi radians");
  const double least = least_tolerance_in_roundings * rounding;
  const double diagonal = box.size().stableNorm();
  const double tolerance =
      options.tolerance.value_or(std::max(default_tolerance_in_diagonals * diagonal, 2 * least));
  check_tolerance(tolerance, least);
  check_moderate_size(diagonal);
  return std::min(tolerance, std::max(largest_tolerance_in_diagonals * diagonal, 2 * least));
}

FitScales checked_scales(std::span<const Point> points, const FitOptions& options) {
  if (points.empty()) refuse_too_few_points(0);
  const Box box = checked_box(points);
  const double rounding =
      coordinate_rounding(std::max(box.min.cwiseAbs().maxCoeff(), box.max.cwiseAbs().maxCoeff()));
  if (box.size().maxCoeff() <= rounding) refuse_too_few_points(points.size());
  return {box.size().stableNorm(), rounding, fit_tolerance(options, box, rounding),
          2 * least_tolerance_in_roundings * rounding};
}

PointAnalysis analyse_for_fit(std::span<const Point> points, const PointErrors& errors,
                              const FitOptions& options, double tolerance) {
  return {points,
          errors,
          {.closed = options.closed,
           .role = options.as == FitAs::points ? VertexRole::samples : VertexRole::design,
           .corner_angle = options.corner_angle,
           .tolerance = tolerance,
           .corners = options.corners,
           .pinned = options.pinned,
           .has_seam_tangent = options.start_tangent || options.end_tangent}};
}

PreparedPolyline prepare_polyline(const PointAnalysis& analysis, const FitOptions& options,
                                  const FitScales& scales) {
  // A dropped repeat was within one rounding of its vertex, which the last point may replace.
  PreparedPolyline prepared{.closed = analysis.is_closed(),
                            .rounding = scales.rounding,
                            .tolerance = scales.tolerance,
                            .precision = analysis.precision(),
                            .error = 2 * scales.rounding};
  // A closed polyline gets its first vertex again later.
  prepared.vertices.reserve(analysis.vertices().size() + 1);
  prepared.vertices.resize(analysis.vertices().size());
  std::transform(
      analysis.vertices().begin(), analysis.vertices().end(), prepared.vertices.begin(),
      [scale = analysis.scale()](const Point& vertex) { return scale * to_complex(vertex); });
  if (!prepared.closed) prepared.vertices.back() = to_complex(analysis.points().back());
  const auto constraint_at = [&](std::size_t point) -> KnotConstraint& {
    return prepared.constraints[static_cast<std::size_t>(analysis.vertex_of(point))];
  };
  for (const std::size_t point : options.pinned) constraint_at(point) = {};
  for (const std::size_t point : options.corners) constraint_at(point).is_corner = true;
  constrain_ends(analysis.point_count(), options, prepared);
  const VertexIndices index_of = add_corners(analysis, options.as, prepared);
  share_seam_tangent(prepared);

  std::vector<bool> is_in_run(prepared.vertices.size());
  for (const StraightRun& run : analysis.straight_runs()) {
    for (Vertex vertex = run.first + 1; vertex < run.last; ++vertex)
      is_in_run[index_of(analysis.wrap(vertex))] = true;
    prepared.error = 2 * scales.rounding + analysis.scale() * analysis.straightness();
  }
  // A prescribed tangent bends the edge beside it, even if the samples are in line.
  if (options.as == FitAs::points &&
      (analysis.has_gaps() || options.start_tangent || options.end_tangent))
    fill_gaps(prepared, is_in_run);
  prepared.is_unchanged = std::ssize(prepared.vertices) == analysis.size();
  if (!analysis.straight_runs().empty()) drop_vertices(is_in_run, prepared);
  return prepared;
}

}  // namespace phspline::detail
