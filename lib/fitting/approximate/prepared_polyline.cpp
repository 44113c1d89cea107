// Making the caller's points into the polyline that a fit is measured against.
//
//  1. Check the points, and settle the tolerance.
//  2. Drop repeated points. If the last one repeats the first, the polyline is closed.
//  3. Record the knots that the caller forces: the ends, pins, corners and end tangents.
//  4. Add the corners that the points show (corners.cpp).
//  5. If the points are samples of a curve, fill the wide gaps between them (gap_filling.cpp).
//  6. Merge edges that are collinear to within rounding, so that a straight edge is one edge
//     however many points it was given by.

#include "fitting/approximate/prepared_polyline.hpp"

#include "curve/checks.hpp"
#include "curve/rounding.hpp"
#include "fitting/analysis/noisy_corners.hpp"
#include "fitting/approximate/corners.hpp"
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

/// The part of the tolerance that merging collinear edges may use up.
constexpr double merging_share = 1.0 / 64;

/// A vertex that is inserted into an edge stays this part of the edge away from its ends, so that
/// both new edges have a direction.
constexpr double least_part_of_split_edge = 0.02;

/// A knot goes to a corner's apex only if that is this many tolerances from the polyline or less,
/// which leaves the rest of the tolerance to the segments that meet there.
constexpr double furthest_apex = 0.75;

/// Corners are looked for at the scale of the tolerance, or of this many times the points' error if
/// that is more. The search allows each vertex to be 0.4 of its scale off the curve.
constexpr double least_corner_scale = 2.5;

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

/// Copies the points without repeats, and moves the caller's pins and corners to the vertices kept.
void take_distinct_points(std::span<const Point> points, const FitOptions& options,
                          PreparedPolyline& prepared) {
  std::map<std::size_t, bool> is_corner;
  for (const std::size_t point : options.pinned) is_corner[point] = false;
  for (const std::size_t point : options.corners) is_corner[point] = true;
  if (!is_corner.empty()) check_index(is_corner.rbegin()->first, points.size(), "point");

  std::vector<Complex>& vertices = prepared.vertices;
  const auto coincide = [square = prepared.rounding * prepared.rounding](Complex a, Complex b) {
    return dot(a - b, a - b) <= square;
  };
  // A closed polyline gets its first vertex again later.
  vertices.resize(points.size() + 1);
  Complex last = vertices[0] = to_complex(points[0]);
  std::size_t count = 1;
  std::size_t next = 1;
  const auto take_up_to = [&](std::size_t end) {
    for (; next < end; ++next) {
      if (!coincide(to_complex(points[next]), last))
        last = vertices[count++] = to_complex(points[next]);
    }
  };
  for (const auto& [point, is_a_corner] : is_corner) {
    take_up_to(point + 1);
    prepared.constraints[count - 1].is_corner |= is_a_corner;
  }
  take_up_to(points.size());
  vertices.resize(count);
  prepared.closed = options.closed;
  while (vertices.size() > 1 && coincide(vertices.back(), vertices.front())) {
    prepared.closed = true;
    vertices.pop_back();
    if (const auto constraint = prepared.constraints.extract(vertices.size()))
      prepared.constraints[0].is_corner |= constraint.mapped().is_corner;
  }
  if (vertices.size() < 2) refuse_too_few_points(points.size());
  if (!prepared.closed) vertices.back() = to_complex(points.back());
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

/// Gives each corner that an edge cuts off a vertex of its own. `apexes` is keyed by that edge.
void insert_apexes(const std::map<std::size_t, Complex>& apexes, FitAs as,
                   PreparedPolyline& prepared) {
  const std::vector<Complex>& vertices = prepared.vertices;
  prepared.insert_vertices([&](std::size_t i, PreparedPolyline& next) {
    const auto found = apexes.find(i);
    if (found == apexes.end()) return;
    // The curve behind samples passes through the apex, so the polyline is made to. A design may
    // not be changed, so there the new vertex lies on the edge, and only the knot moves off it.
    const Complex apex = found->second;
    const Complex edge = vertices[(i + 1) % vertices.size()] - vertices[i];
    const double part = std::clamp(dot(apex - vertices[i], edge) / std::norm(edge),
                                   least_part_of_split_edge, 1 - least_part_of_split_edge);
    const Complex vertex = as == FitAs::points ? apex : vertices[i] + part * edge;
    next.constraints[next.vertices.size()] = {
        .is_corner = true,
        .apex = magnitude(apex - vertex) < furthest_apex * prepared.tolerance ? apex : vertex};
    next.vertices.push_back(vertex);
  });
}

std::vector<DetectedCorner> corners_shown(std::span<const Point> points, const FitOptions& options,
                                          const PreparedPolyline& prepared) {
  const double error_scale = least_corner_scale * largest_error(prepared.precision);
  if (error_scale <= prepared.tolerance || options.as == FitAs::polyline ||
      !blurs_directions(prepared.precision, typical_spacing(points)))
    return detect_corners(prepared.vertices, prepared.closed,
                          std::max(prepared.tolerance, error_scale), options);
  // The tolerance makes the fit follow the samples' errors, but those are still no corners.
  std::vector<DetectedCorner> corners;
  for (const NoisyCorner& corner : find_noisy_corners(prepared.vertices, prepared.closed,
                                                      prepared.precision, options.corner_angle))
    corners.push_back({corner.nearest});
  return corners;
}

void constrain_corners(std::span<const DetectedCorner> corners, FitAs as,
                       PreparedPolyline& prepared) {
  const auto is_decided_by_caller = [&](std::size_t vertex) {
    const auto found = prepared.constraints.find(vertex % prepared.vertices.size());
    return found != prepared.constraints.end() &&
           (found->second.is_corner || (found->second.leaving && found->second.arriving));
  };
  std::map<std::size_t, Complex> apexes;

  for (const DetectedCorner& corner : corners) {
    if (is_decided_by_caller(corner.vertex) ||
        (corner.apex && is_decided_by_caller(corner.vertex + 1)))
      continue;
    if (corner.apex) {
      apexes[corner.vertex] = *corner.apex;
    } else {
      prepared.constraints[corner.vertex].is_corner = true;
    }
  }
  if (!apexes.empty()) insert_apexes(apexes, as, prepared);
}

void merge_collinear_edges(PreparedPolyline& prepared) {
  std::vector<Complex>& vertices = prepared.vertices;
  double drift = 0;  // How far the removals since the last vertex kept may have moved the edge.
  const double most_square = 4 * prepared.rounding * prepared.rounding;
  const auto try_to_remove = [&](Complex before, Complex vertex, Complex after) {
    // The vertex is area / |after - before| from the new edge. Rounding explains one unit of that
    // for the vertex, and one for the edge.
    const double area = std::abs(cross(vertex - before, after - vertex));
    const double square = std::norm(after - before);
    if (area * area > most_square * square || dot(vertex - before, after - vertex) <= 0)
      return false;
    // Each removal moves the edge a little, and at worst the moves add up.
    const double moved = drift + area / std::sqrt(square);
    if (moved > merging_share * prepared.tolerance) return false;
    drift = moved;
    prepared.error = std::max(prepared.error, drift);
    return true;
  };
  KnotConstraints renumbered;
  const std::size_t size = vertices.size();
  std::size_t kept = 1;
  std::size_t next = 1;
  Complex last = vertices[0];
  const auto keep_next = [&] {
    last = vertices[kept++] = vertices[next];
    drift = 0;
  };
  const auto merge_up_to = [&](std::size_t end) {
    for (; next < end; ++next) {
      if (!try_to_remove(last, vertices[next], vertices[next + 1 < size ? next + 1 : 0])) [[likely]]
        keep_next();
    }
  };
  for (const auto& [vertex, constraint] : prepared.constraints) {
    if (vertex > 0) {
      merge_up_to(vertex);
      keep_next();
      ++next;
    }
    renumbered.emplace_hint(renumbered.end(), kept - 1, constraint);
  }
  merge_up_to(size);
  vertices.resize(kept);

  // The first vertex of a closed polyline may lie inside a straight edge too.
  drift = prepared.error;
  const bool drops_seam = prepared.closed && kept > 2 && !renumbered.contains(0) &&
                          try_to_remove(vertices.back(), vertices[0], vertices[1]);
  if (drops_seam) vertices.erase(vertices.begin());
  prepared.constraints.clear();
  for (const auto& [vertex, kept_constraint] : renumbered) {
    prepared.constraints.emplace_hint(prepared.constraints.end(), vertex - (drops_seam ? 1 : 0),
                                      kept_constraint);
  }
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

PreparedPolyline prepare_polyline(std::span<const Point> points, const FitOptions& options,
                                  const FitScales& scales) {
  PreparedPolyline prepared{
      .rounding = scales.rounding,
      .tolerance = scales.tolerance,
      .precision = {options.resolution.value_or(0), options.noise.value_or(0)}};
  take_distinct_points(points, options, prepared);
  constrain_ends(points.size(), options, prepared);
  constrain_corners(corners_shown(points, options, prepared), options.as, prepared);
  share_seam_tangent(prepared);
  if (options.as == FitAs::points) fill_gaps(prepared, prepared.tolerance);
  merge_collinear_edges(prepared);
  // A dropped repeat was within one rounding of its vertex, which the last point may have replaced.
  prepared.error += 2 * prepared.rounding;
  return prepared;
}

}  // namespace phspline::detail
