// Making analysed points into the polyline that a fit is measured against.
//
//  1. Record the knots that the caller forces: the ends, pins, corners and end tangents.
//  2. Add the corners that the analysis found. One that an edge cuts off gets a vertex of its own.
//  3. If the points are samples of a curve, fill the wide gaps between them (gap_filling.cpp).
//  4. Make each straight run one edge, however many points it was given by.

#include "fitting/approximate/prepared_polyline.hpp"

#include <utility>

#include "curve/checks.hpp"
#include "curve/vector_checks.hpp"
#include "fitting/analysis/sampling.hpp"
#include "fitting/approximate/gap_filling.hpp"

namespace phspline::detail {

namespace {

/// A fit may have to turn within a small part of the tolerance, and that must not be all rounding.
constexpr double least_tolerance_in_roundings = 128;

/// In diagonals of the bounding box. It is finer than a screen or a plot can show.
constexpr double default_tolerance_in_diagonals = 1e-4;

/// A knot goes to a corner's apex only if that is this many tolerances from the polyline or less,
/// which leaves the rest of the tolerance to the segments that meet there.
constexpr double furthest_apex = 0.75;

/// With more inserted vertices than this for each sample, the tolerance is so fine that a fit would
/// need a knot at every sample anyway. A thousand samples' worth is too little memory to save.
constexpr double most_vertices_per_gap = 64;

template <int D>
class PolylinePreparer {
 public:
  PolylinePreparer(const BasicPointAnalysis<D>& analysis, const PointsToFit<D>& given,
                   const FitScales& scales)
      : analysis_(analysis),
        given_(given),
        // A dropped repeat was within one rounding of its vertex, which the last point may replace.
        prepared_{.closed = analysis.is_closed(),
                  .rounding = scales.rounding,
                  .tolerance = scales.tolerance,
                  .precision = analysis.precision(),
                  .error = 2 * scales.rounding},
        is_in_run_(analysis.vertices().size()) {
    // A closed polyline gets its first vertex again later.
    prepared_.vertices.reserve(analysis.vertices().size() + 1);
    prepared_.vertices.resize(analysis.vertices().size());
    std::transform(
        analysis.vertices().begin(), analysis.vertices().end(), prepared_.vertices.begin(),
        [scale = analysis.scale()](const Vec<D>& vertex) { return from_vec<D>(scale * vertex); });
    if (!prepared_.closed) prepared_.vertices.back() = from_vec(analysis.points().back());
    for (const StraightRun& run : analysis.straight_runs()) {
      for (Vertex vertex = run.first + 1; vertex < run.last; ++vertex)
        is_in_run_[analysis.wrap(vertex)] = true;
      prepared_.error = 2 * scales.rounding + analysis.scale() * analysis.straightness();
    }
  }

  PreparedPolyline<D> prepare() && {
    add_callers_constraints();
    add_corners();
    // One end tangent serves for both sides, unless the seam has turned out to be a corner.
    if (prepared_.closed && has_tangent() && !prepared_.constraints[0].is_corner) {
      KnotConstraint<D>& seam = prepared_.constraints[0];
      seam.arriving = seam.leaving = seam.leaving ? seam.leaving : seam.arriving;
    }
    // A prescribed tangent bends the edge beside it, even if the samples are in line.
    std::vector<Gap<D>> gaps;
    if (given_.options.as == FitAs::points && (analysis_.has_gaps() || has_tangent()))
      gaps = gaps_to_fill();
    if (!gaps.empty() || !analysis_.straight_runs().empty()) fill_gaps_and_join_runs(gaps);
    return std::move(prepared_);
  }

 private:
  [[nodiscard]] bool has_tangent() const { return given_.start_tangent || given_.end_tangent; }

  /// Step 1. An open end counts as a corner, since no neighbour shares its tangent.
  void add_callers_constraints() {
    const auto at = [&](std::size_t point) -> KnotConstraint<D>& {
      return prepared_.constraints[static_cast<std::size_t>(analysis_.vertex_of(point))];
    };
    for (const std::size_t point : given_.options.pinned) at(point) = {};
    for (const std::size_t point : given_.options.corners) at(point).is_corner = true;
    const std::size_t last = analysis_.point_count() - 1;
    if (!prepared_.closed) at(0).is_corner = at(last).is_corner = true;
    if (given_.start_tangent) at(0).leaving = unit_tangent(*given_.start_tangent, 0);
    if (given_.end_tangent)
      at(prepared_.closed ? 0 : last).arriving = unit_tangent(*given_.end_tangent, last);
    if (given_.start_tangent && at(0).arriving &&
        (*at(0).arriving - *at(0).leaving).norm() > smooth_joint_angle)
      at(0).is_corner = true;
  }

  /// Copies the vertices with their constraints, but for the unconstrained ones that `drops` names.
  /// After each, `append_after(i)` may append new ones.
  void rebuild(const auto& drops, const auto& append_after) {
    const std::vector<PointOf<D>> vertices = std::exchange(prepared_.vertices, {});
    const auto constraints = std::exchange(prepared_.constraints, {});
    prepared_.vertices.reserve(2 * vertices.size());
    auto constraint = constraints.begin();
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      const bool is_constrained = constraint != constraints.end() && constraint->first == i;
      if (is_constrained) prepared_.constraints[prepared_.vertices.size()] = constraint++->second;
      if (is_constrained || !drops(i)) prepared_.vertices.push_back(vertices[i]);
      append_after(i);
    }
  }

  /// Step 2.
  void add_corners() {
    const auto is_decided_by_caller = [&](std::size_t vertex) {
      const auto found = prepared_.constraints.find(vertex % prepared_.vertices.size());
      return found != prepared_.constraints.end() &&
             (found->second.is_corner || (found->second.leaving && found->second.arriving));
    };
    std::map<std::size_t, Vec<D>> apexes;
    for (const Corner<D>& corner : analysis_.corners()) {
      if (is_decided_by_caller(corner.vertex)) continue;
      if (!corner.apex) {
        prepared_.constraints[corner.vertex].is_corner = true;
      } else if (!is_decided_by_caller(corner.vertex + 1)) {
        apexes.emplace(corner.vertex, analysis_.scale() * *corner.apex);
      }
    }
    if (apexes.empty()) return;
    const std::vector<bool> was_in_run = std::exchange(is_in_run_, {});
    rebuild([](std::size_t) { return false; },
            [&](std::size_t i) {
              is_in_run_.push_back(was_in_run[i]);
              if (apexes.contains(i)) append_apex(static_cast<Vertex>(i), apexes.at(i));
            });
  }

  /// The curve behind samples passes through the apex, so the polyline is made to. A design may not
  /// be changed, so there the new vertex lies inside the edge, and only the knot moves off it.
  void append_apex(Vertex edge, const Vec<D>& apex) {
    const Vec<D> from = analysis_.scale() * analysis_.vertex_at(edge);
    const Vec<D> chord = analysis_.scale() * analysis_.between(edge, edge + 1);
    const double part = std::clamp((apex - from).dot(chord) / chord.squaredNorm(), 0.02, 0.98);
    const Vec<D> vertex = given_.options.as == FitAs::points ? apex : Vec<D>(from + part * chord);
    const bool is_in_reach = (apex - vertex).norm() < furthest_apex * prepared_.tolerance;
    prepared_.constraints[prepared_.vertices.size()] = {.is_corner = true,
                                                        .apex = is_in_reach ? apex : vertex};
    prepared_.vertices.push_back(from_vec(vertex));
    prepared_.is_unchanged = false;
    is_in_run_.push_back(false);
  }

  std::vector<Gap<D>> gaps_to_fill() {
    SparseSamples<D>& samples = prepared_.samples;
    samples.points.reserve(prepared_.vertices.size());
    for (const PointOf<D>& vertex : prepared_.vertices) samples.points.push_back(to_vec(vertex));
    for (const auto& [vertex, constraint] : prepared_.constraints) {
      if (constraint.is_corner) samples.corners.push_back(vertex);
      if (constraint.leaving) samples.start_tangent = constraint.leaving;
      if (constraint.arriving) samples.end_tangent = constraint.arriving;
    }
    std::vector<Gap<D>> gaps = bridge_gaps(samples, prepared_.closed, prepared_.tolerance);
    double steps = 0;
    StrayingGap<D> worst(prepared_.tolerance);
    for (const Gap<D>& gap : gaps) {
      steps += gap.steps;
      worst.add(gap.cubic);
    }
    worst.warn(prepared_.warnings);
    samples.are_all_needed =
        steps > most_vertices_per_gap * static_cast<double>(samples.points.size() + 1000);
    if (samples.are_all_needed) gaps.clear();
    return gaps;
  }

  /// Steps 3 and 4.
  void fill_gaps_and_join_runs(std::span<const Gap<D>> gaps) {
    for (const Gap<D>& gap : gaps)
      is_in_run_[gap.edge] = is_in_run_[(gap.edge + 1) % is_in_run_.size()] = false;
    prepared_.is_unchanged = prepared_.is_unchanged && gaps.empty();
    auto gap = gaps.begin();
    rebuild([&](std::size_t i) -> bool { return is_in_run_[i]; },
            [&](std::size_t i) {
              if (gap == gaps.end() || gap->edge != i) return;
              for (int step = 1; step < gap->steps; ++step)
                prepared_.vertices.push_back(from_vec(gap->cubic.point(step / gap->steps)));
              ++gap;
            });
  }

  const BasicPointAnalysis<D>& analysis_;
  const PointsToFit<D>& given_;
  PreparedPolyline<D> prepared_;
  std::vector<bool> is_in_run_;  ///< For each vertex, whether it lies inside a straight run.
};

}  // namespace

double fit_tolerance(const FitOptions& options, double diagonal, double rounding) {
  if (!(options.corner_angle >= 0 && options.corner_angle <= pi))
    throw InvalidArgument("the corner angle must be from 0 to pi radians");
  const double least = least_tolerance_in_roundings * rounding;
  const double tolerance =
      options.tolerance.value_or(std::max(default_tolerance_in_diagonals * diagonal, 2 * least));
  check_tolerance(tolerance, least);
  check_moderate_size(diagonal);
  // More than a few diagonals changes nothing, and its square might overflow.
  return std::min(tolerance, std::max(4 * diagonal, 2 * least));
}

template <int D>
FitScales checked_scales(const PointsToFit<D>& given) {
  Bounds<D> bounds;
  // Zero times an infinity or a NaN is a NaN, so one sum tests all the points without a branch.
  Vec<D> zero_if_finite = Vec<D>::Zero();
  for (const Vec<D>& point : given.points) {
    bounds.extend(point);
    zero_if_finite += 0 * point;
  }
  if (!zero_if_finite.allFinite()) check_finite(given.points);
  const double rounding = bounds.rounding();
  if (!((bounds.max - bounds.min).maxCoeff() > rounding))
    refuse_too_few_points(given.points.size());
  return {bounds.diagonal(), rounding, fit_tolerance(given.options, bounds.diagonal(), rounding),
          2 * least_tolerance_in_roundings * rounding};
}

template <int D>
PreparedPolyline<D> prepare_polyline(const BasicPointAnalysis<D>& analysis,
                                     const PointsToFit<D>& given, const FitScales& scales) {
  return PolylinePreparer<D>(analysis, given, scales).prepare();
}

template FitScales checked_scales(const PointsToFit<2>&);
template FitScales checked_scales(const PointsToFit<3>&);
template PreparedPolyline<2> prepare_polyline(const BasicPointAnalysis<2>&, const PointsToFit<2>&,
                                              const FitScales&);
template PreparedPolyline<3> prepare_polyline(const BasicPointAnalysis<3>&, const PointsToFit<3>&,
                                              const FitScales&);

}  // namespace phspline::detail
