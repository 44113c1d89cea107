// The analysis of points. Interpolation, the fits and the denoiser all start from its result.
//
// 1. The errors: rounding and noise, from a sample of the points (error_model.cpp).
// 2. The repeats, and the few vertices that may be more than a point on a smooth curve
//    (polyline.cpp).
// 3. The corners (corners.cpp) and the straight runs (straight_runs.cpp).
// 4. For a fit, which has a tolerance: the pauses (irregularities.cpp) and the gaps.
//
// Steps 3 and 4 look at those few vertices alone where they can, so that exact points on a smooth
// curve cost next to nothing.

#include "fitting/analysis/point_analysis.hpp"

#include <algorithm>
#include <utility>

#include "curve/checks.hpp"
#include "fitting/analysis/sampling.hpp"

namespace phspline::detail {

namespace {

/// Exact straight runs show a corner by themselves, however slight. Inexact ones need the test.
double least_tested_turn(const PointErrors& errors, const AnalysisOptions& options) {
  // A fit's own pass finds its corners, and the candidates serve to find where it turns back.
  if (options.role != VertexRole::knots) return pi / 2;
  if (errors.precision == Precision()) return options.corner_angle;
  return std::min(options.corner_angle, least_inexact_corner);
}

}  // namespace

template <int D>
BasicPointAnalysis<D>::BasicPointAnalysis(std::span<const Vec<D>> points, const PointErrors& errors,
                                          const AnalysisOptions& options)
    : BasicPolyline<D>(points, options.closed, errors, least_tested_turn(errors, options)) {
  std::vector<Vertex> breakpoints;
  const auto add_breakpoints = [&](std::span<const std::size_t> named) {
    for (const std::size_t point : named) {
      check_index(point, this->point_count(), "point");
      breakpoints.push_back(this->vertex_of(point));
    }
  };
  add_breakpoints(options.corners);
  if (!options.finds_shape) return;

  const double tolerance = options.tolerance / this->scale();
  const CornerTest test{options.role, options.corner_angle, tolerance, this->point_error(),
                        this->rounding()};
  if (options.role == VertexRole::knots) {
    find_knot_corners(test);
  } else {
    corners_ = find_corners(this->vertices(), this->is_closed(), test);
  }
  std::vector<Vertex> named = breakpoints;
  for (const Corner<D>& corner : corners_) {
    breakpoints.push_back(static_cast<Vertex>(corner.vertex));
    if (corner.apex) breakpoints.push_back(static_cast<Vertex>(this->wrap(breakpoints.back() + 1)));
  }
  std::sort(breakpoints.begin(), breakpoints.end());
  if (options.role == VertexRole::samples) look_for_gaps(tolerance, breakpoints);

  add_breakpoints(options.pinned);
  named.insert(named.end(), breakpoints.end() - std::ssize(options.pinned), breakpoints.end());
  if (options.role != VertexRole::knots) look_for_pauses(pause_share * tolerance, named);

  if (options.has_seam_tangent) breakpoints.push_back(0);
  std::sort(breakpoints.begin(), breakpoints.end());
  straight_runs_ = find_straight_runs(
      *this, options.role == VertexRole::design ? 2 : fewest_spans_in_run, [&](Vertex vertex) {
        return !this->is_inner(vertex) ||
               std::binary_search(breakpoints.begin(), breakpoints.end(),
                                  static_cast<Vertex>(this->wrap(vertex)));
      });
}

template <int D>
void BasicPointAnalysis<D>::find_knot_corners(const CornerTest& test) {
  if (test.error == 0) {
    corners_ =
        find_corners_among(this->candidate_vertices(), this->vertices(), this->is_closed(), test);
    return;
  }
  CornerTest slight = test;
  slight.angle = std::min(test.angle, least_inexact_corner);
  // Errors turn longer chords less, and a slight corner counts only between long sides anyway.
  slight.scale = 1.5 * test.visible_scale();
  corners_ = typical_spacing(this->vertices()) > slight.scale
                 ? find_corners_among(this->candidate_vertices(), this->vertices(),
                                      this->is_closed(), slight)
                 : find_corners(this->vertices(), this->is_closed(), slight);
  std::erase_if(corners_, [&](const Corner<D>& corner) {
    return corner.turn <= test.angle &&
           !joins_straight_sides(*this, static_cast<Vertex>(corner.vertex));
  });
}

template <int D>
void BasicPointAnalysis<D>::look_for_pauses(double radius, const std::vector<Vertex>& named) {
  // Fewer are the odd hairpin or step of a design, which a fit can skip by itself.
  constexpr std::ptrdiff_t fewest_reversals = 3;
  const auto is_small_reversal = [&](std::size_t index) {
    const auto vertex = static_cast<Vertex>(index);
    const Vec<D> before = this->between(vertex - 1, vertex);
    const Vec<D> after = this->between(vertex, vertex + 1);
    return before.dot(after) < 0 && std::min(before.norm(), after.norm()) < 2 * radius;
  };
  if (std::count_if(this->candidate_vertices().begin(), this->candidate_vertices().end(),
                    is_small_reversal) < fewest_reversals)
    return;
  std::vector<std::size_t> bounds(named.begin(), named.end());
  bounds.insert(bounds.end(), {0, this->vertices().size() - 1});
  std::sort(bounds.begin(), bounds.end());
  for (std::size_t k = 0; k + 1 < bounds.size(); ++k) {
    for (const IndexRange& pause :
         find_pauses(this->vertices().subspan(bounds[k], bounds[k + 1] - bounds[k] + 1), radius))
      pauses_.push_back({bounds[k] + pause.first, bounds[k] + pause.end});
  }
}

/// A gap is a long edge beside a turn that is no corner.
template <int D>
void BasicPointAnalysis<D>::look_for_gaps(double tolerance, const std::vector<Vertex>& corners) {
  const double gap_square = std::pow(shortest_gap * tolerance, 2);
  // An arc that turns by a small angle over a length rises angle * length / 8 above its chord.
  const double harmless = std::pow(8 * negligible_gap_height * tolerance, 2);
  const Vertex start = this->is_closed() ? 0 : 1;
  Vec<D> after = this->between(start - 1, start);
  for (Vertex vertex = start; vertex < this->span_count() && !has_gaps_; ++vertex) {
    const Vec<D> before = std::exchange(after, this->between(vertex, vertex + 1));
    const double first = before.squaredNorm();
    const double second = after.squaredNorm();
    if (std::max(first, second) < gap_square) continue;
    if (squared_area(before, after) <= harmless * std::min(first, second) && before.dot(after) > 0)
        [[likely]]
      continue;
    has_gaps_ = !std::binary_search(corners.begin(), corners.end(), vertex);
  }
}

template class BasicPointAnalysis<2>;
template class BasicPointAnalysis<3>;

}  // namespace phspline::detail
