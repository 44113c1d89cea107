// The spline of PH quintics through the vertices of one stretch in space.
//
// It is that of fitting/interpolate/quintic_spline.cpp, with a spinor z for each span. But each
// chord gives three equations and each z four unknowns, so one phase a span must be chosen:
//
// 1. Carry a root S of each chord's direction along the polygon, each nearest to the one before.
//    Round a closed polygon they come back with another phase, which is undone across the seam.
// 2. Let z = x ∘ S, for a vector x that starts as the chord's direction. That depends on no axis,
//    and on points in any plane it gives the planar spline.
// 3. Solve for the x by Newton's method. The Jacobian is tridiagonal in 3 × 3 blocks. On a straight
//    polygon each block is a multiple of the identity, and steps with those numbers cost a fifth as
//    much. They are taken first, for as long as they converge fast, as they do on dense points.
// 4. Where a span turns by more than 180°, raise the tension at its knots, and go back to 3.
//
// The equations are those of R. T. Farouki, C. Manni and A. Sestini, "Spatial C² PH quintic
// splines", Curve and Surface Design: Saint-Malo 2002. The choice of phases is our own.

#include "space/spline.hpp"

#include <algorithm>
#include <numeric>
#include <type_traits>

#include <Eigen/LU>

#include "phspline/error.hpp"
#include "simd/tridiagonal.hpp"

namespace phspline::detail {

namespace {

/// In chords: several times the rounding of the equations. A miss within one unit in the last place
/// of the coordinates is enough too, up to the second limit.
constexpr double least_chord_miss = 2e-14;
constexpr double most_chord_miss = 1e-11;

/// A cheap step is worth its cost if it lowers the miss by this factor.
constexpr double least_cheap_gain = 8;

/// Several times what the roughest points need.
constexpr int most_spinor_steps = 24;

/// The squared cosine of 0.15 radians, the angle between the roots of a chord and a steep tangent.
constexpr double steep_root_cosine = 0.9777;

/// The matrix of x -> gradient ⋆ (x ∘ root).
Eigen::Matrix3d jacobian_block(const Spinor& gradient, const Spinor& root) {
  Eigen::Matrix3d block;
  block.col(0) = times(gradient, {root.alpha, -root.beta});
  block.col(1) = times(gradient, {root.beta, root.alpha});
  block.col(2) = times(gradient, {-left_of(root.beta), left_of(root.alpha)});
  return block;
}

}  // namespace

SpinorSpline::SpinorSpline(const BasicPolyline<3>& polyline, const BasicStretch<3>& stretch)
    : stretch_(stretch), rounding_(polyline.rounding()) {
  load_chords(polyline);
  const auto start_again = [&] {
    for (std::size_t i = 1; i <= span_count(); ++i) spans_[i].z = spans_[i].chord_root;
    join_across_seam();
  };
  bool is_solved = take_steps<double>(most_spinor_steps, least_cheap_gain);
  if (!is_solved) start_again();
  for (;; is_solved = false) {
    if (is_solved || take_steps<Eigen::Matrix3d>(most_spinor_steps, 0)) {
      if (!raise_tension(knots_of_wide_spans())) return;
      continue;
    }
    // Under full tension the equations are all but those of square roots, each by itself.
    std::vector<std::size_t> all(span_count() + 1);
    std::iota(all.begin(), all.end(), 0);
    if (!raise_tension(std::move(all)))
      throw InternalError("the equations of the quintic spline could not be solved");
    start_again();
  }
}

/// Steps 1 and 2.
void SpinorSpline::load_chords(const BasicPolyline<3>& polyline) {
  const Vertex first = stretch_.is_periodic ? 0 : stretch_.first;
  const Vertex last = stretch_.is_periodic ? polyline.size() : stretch_.last;
  const auto count = static_cast<std::size_t>(last - first);
  spans_.reserve(count + 2);
  const Spinor first_root = any_root(unit(polyline.chord(first)));
  spans_.push_back(
      {Vec<3>::Zero(), magnitude(polyline.chord(first - 1)), first_root, first_root, {}, {}});
  for (Vertex vertex = first; vertex < last + (stretch_.is_periodic ? 1 : 0); ++vertex) {
    const Vec<3> chord = polyline.chord(vertex);
    const double length = magnitude(chord);
    const Vec<3> direction = 1 / length * chord;
    Span& before = spans_.back();
    const Spinor root = root_near_unit(direction, before.chord_root);
    const double share = before.length / (before.length + length);
    before.end = {1 - share, share};
    spans_.push_back({direction, length, root, root, {share, 1 - share}, {}});
  }
  if (stretch_.is_periodic) {
    seam_phase_ = unit(inner(spans_[1].chord_root, spans_.back().chord_root));
    spans_.front().chord_root = std::conj(seam_phase_) * spans_[count].chord_root;
    return join_across_seam();
  }
  spans_.push_back(spans_.back());
  spans_[1].start = spans_[count].end = end_weights(0, true);
  spans_.front().z = end_value(stretch_.first_derivative, 1, 2);
  spans_.back().z = end_value(stretch_.last_derivative, count, count - 1);
}

Spinor SpinorSpline::end_value(const Vec<3>& derivative, std::size_t i, std::size_t inner) const {
  const Vec<3> tangent = unit(derivative);
  const Span& span = spans_[i];
  // A tangent against the chord does not say in which plane to turn, so the next chord does.
  const bool is_backward = magnitude(tangent + span.direction) < backward_angle;
  return root_near(end_speed(dot(tangent, span.direction)) * tangent,
                   spans_[is_backward ? inner : i].chord_root);
}

void SpinorSpline::join_across_seam() {
  if (!stretch_.is_periodic) return;
  spans_.back().z = seam_phase_ * spans_[1].z;
  spans_.front().z = std::conj(seam_phase_) * spans_[span_count()].z;
}

/// Step 3. Returns whether it has converged, with each step lowering the miss by `least_gain`.
template <typename Block>
bool SpinorSpline::take_steps(int most_steps, double least_gain) {
  const std::size_t count = span_count();
  std::vector<simd::TridiagonalRow<Block, Vec<3>>> rows;
  rows.reserve(count);
  double worst = infinity;
  for (int step = 0; step < most_steps; ++step) {
    const double worst_before = std::exchange(worst, 0);
    bool is_solved = true;
    rows.clear();
    for (std::size_t i = 1; i <= count; ++i) {
      const Span& span = spans_[i];
      const SpinorRoot w = unit_root(i);
      const Vec<3> miss = span.direction - w.chord();
      const double square = dot(miss, miss);
      if (!(square <= worst)) worst = std::isnan(square) ? infinity : square;
      is_solved = is_solved && (square <= least_chord_miss * least_chord_miss ||
                                (square <= most_chord_miss * most_chord_miss &&
                                 16 * square * span.length * span.length <= rounding_ * rounding_));
      if constexpr (std::is_same_v<Block, double>) {
        rows.push_back(
            {span.start.other, 1 + span.start.own + span.end.own, span.end.other, 1.5 * miss});
      } else {
        rows.push_back(
            {jacobian_block(chord_gradient(w, span.start.other, 0, 0), spans_[i - 1].chord_root),
             jacobian_block(chord_gradient(w, span.start.own, 1, span.end.own), span.chord_root),
             jacobian_block(chord_gradient(w, 0, 0, span.end.other), spans_[i + 1].chord_root),
             miss});
      }
    }
    if (is_solved) return true;
    if (!(least_gain * least_gain * worst < worst_before)) return false;
    if (stretch_.is_periodic) {
      simd::solve_cyclic_tridiagonal(rows);
    } else {
      simd::solve_tridiagonal(rows);
    }
    for (std::size_t i = 1; i <= count; ++i)
      spans_[i].z = spans_[i].z + applied(rows[i - 1].value, spans_[i].chord_root);
    join_across_seam();
  }
  return false;
}

/// Returns false if all these knots already have the highest tension. Knot k begins span k.
bool SpinorSpline::raise_tension(std::vector<std::size_t> knots) {
  if (knots.empty()) return false;
  const std::size_t count = span_count();
  tensions_.resize(count + 1);
  if (stretch_.is_periodic) std::replace(knots.begin(), knots.end(), count, std::size_t{0});
  std::sort(knots.begin(), knots.end());
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  std::erase_if(knots, [&](std::size_t knot) { return tensions_[knot] == highest_tension; });
  for (const std::size_t knot : knots) {
    const int tension = ++tensions_[knot];
    Span& before = spans_[knot == 0 ? count : knot];
    Span& after = spans_[knot + 1];
    if (knot == 0 && !stretch_.is_periodic) {
      after.start = end_weights(tension, stretch_.first_is_clamped);
    } else if (knot == count) {
      before.end = end_weights(tension, stretch_.last_is_clamped);
    } else {
      const InnerWeights weights = inner_weights(tension, before.length, after.length);
      before.end = weights.before;
      after.start = weights.after;
    }
  }
  return !knots.empty();
}

/// It also lists the steep spans.
std::vector<std::size_t> SpinorSpline::knots_of_wide_spans() {
  std::vector<std::size_t> knots;
  steep_.clear();
  for (std::size_t i = 1; i <= span_count(); ++i) {
    SpinorRoot w = unit_root(i);
    const Spinor& chord_root = spans_[i].chord_root;
    const auto is_gentle = [&](const Spinor& value) {
      const double along = dot(value, chord_root);
      return along * std::abs(along) > steep_root_cosine * dot(value, value);
    };
    if (is_gentle(w.w0) && is_gentle(w.w1) && is_gentle(w.w2)) continue;
    steep_.push_back(i - 1);
    // No tension can turn a prescribed tangent, so it is left out of the test.
    if (i == 1 && stretch_.first_is_clamped) w.w0 = chord_root;
    if (i == span_count() && stretch_.last_is_clamped) w.w2 = chord_root;
    if (!w.is_acute()) knots.insert(knots.end(), {i - 1, i});
  }
  return knots;
}

}  // namespace phspline::detail
