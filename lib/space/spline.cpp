// The spline of PH quintics through the vertices of one stretch in space.
//
// It is that of fitting/interpolate/quintic_spline.cpp, with a spinor z for each span. But each
// chord gives three equations and each z four unknowns, so one phase a span must be chosen:
//
// 1. Carry a root S of each chord's direction along the polygon, each nearest to the one before.
//    Round a closed polygon they come back with another phase, which is undone across the seam.
// 2. Let z = x ∘ S, for a vector x that starts as the chord's direction. That depends on no axis,
//    and on points in any plane it gives the planar spline.
// 3. Solve for the x by Newton's method. The Jacobian is tridiagonal in 3 × 3 blocks. Two cheaper
//    kinds of step come first, and are enough for dense points: relaxation on the vector kernels
//    (simd/space_relaxation.cpp), and steps with the Jacobian of a straight polygon, whose blocks
//    are numbers. A step moves only the spans near one that still misses its chord.
// 4. Where a span turns by more than 180°, raise the tension at its knots, and go back to 3.
//
// The equations are those of R. T. Farouki, C. Manni and A. Sestini, "Spatial C² PH quintic
// splines", Curve and Surface Design: Saint-Malo 2002. The choice of phases is our own.

#include "space/spline.hpp"

#include <algorithm>
#include <numeric>
#include <type_traits>
#include <utility>

#include <Eigen/LU>

#include "phspline/error.hpp"
#include "simd/space_relaxation.hpp"
#include "simd/tridiagonal.hpp"

namespace phspline::detail {

namespace {

/// In chords: several times the rounding of the equations. A miss within the rounding of the points
/// is enough too, up to the second limit.
constexpr double least_chord_miss = 2e-14;
constexpr double most_chord_miss = 1e-11;

/// A cheap step is worth its cost if it lowers the miss by this factor.
constexpr double least_cheap_gain = 8;

/// Several times what the roughest points need.
constexpr int most_spinor_steps = 24;

/// On even points a step dies away by a factor of 0.27 a span, so to 2e-14 over this many. If it
/// has not, the next step sees to that.
constexpr Vertex step_reach = 24;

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
  const auto all_knots = [&] {
    std::vector<std::size_t> knots(span_count() + 1);
    std::iota(knots.begin(), knots.end(), 0);
    return knots;
  };
  const auto solve_afresh = [&] {
    for (std::size_t i = 1; i <= span_count(); ++i) spans_[i].z = spans_[i].chord_root;
    join_across_seam();
    return solve<Eigen::Matrix3d>(spans_near(all_knots(), 0), 0);
  };
  bool is_solved = solve<double>(relax(), least_cheap_gain) || solve_afresh();
  for (;;) {
    // Under full tension the equations are all but those of square roots, each by itself.
    std::vector<std::size_t> knots = is_solved ? knots_of_wide_spans() : all_knots();
    if (!raise_tension(knots)) break;
    is_solved = is_solved ? solve<Eigen::Matrix3d>(spans_near(knots, 1), 0) : solve_afresh();
  }
  if (!is_solved) throw InternalError("the equations of the quintic spline could not be solved");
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

bool SpinorSpline::is_small_miss(double square, std::size_t i) const {
  return square <= least_chord_miss * least_chord_miss ||
         (square <= most_chord_miss * most_chord_miss &&
          square * spans_[i].length * spans_[i].length <= rounding_ * rounding_);
}

/// Returns the spans that may still miss their chords.
std::vector<std::size_t> SpinorSpline::relax() {
  using simd::SpinorWindow;
  constexpr std::size_t margin = SpinorWindow::margin;
  const std::size_t count = span_count();
  // The steps at the two ends would move all the spans of a short stretch anyway.
  std::vector<std::size_t> unsolved(count > 2 * step_reach ? 0 : count);
  std::iota(unsolved.begin(), unsolved.end(), 1);
  if (!unsolved.empty()) return unsolved;

  SpinorWindow window{};
  const auto set = [](std::array<SpinorWindow::Column, 4>& to, std::size_t row, const Spinor& a) {
    to[0][row] = a.alpha.real();
    to[1][row] = a.alpha.imag();
    to[2][row] = a.beta.real();
    to[3][row] = a.beta.imag();
  };
  for (std::size_t first = 1; first <= count; first += SpinorWindow::capacity - 2 * margin) {
    const std::size_t size = std::min(SpinorWindow::capacity, count + 1 - first + 2 * margin);
    for (std::size_t row = margin; row < margin + size; ++row) {
      const auto place = static_cast<Vertex>(first + row) - static_cast<Vertex>(2 * margin);
      const std::size_t i = wrapped_index(place - 1, count) + 1;
      const Span& span = spans_[i];
      for (std::size_t axis = 0; axis < 3; ++axis)
        window.direction[axis][row] = span.direction.data()[axis];
      window.share_before[row] = span.start.other;
      window.share_after[row] = span.end.other;
      set(window.root, row, span.chord_root);
      set(window.z, row, span.chord_root);
      if (place == static_cast<Vertex>(i)) continue;
      const Spinor root = (place < 1 ? std::conj(seam_phase_) : seam_phase_) * span.chord_root;
      set(window.root, row, stretch_.is_periodic ? root : Spinor{});
      set(window.z, row, stretch_.is_periodic ? root : spans_[place < 1 ? 0 : count + 1].z);
    }
    simd::relax_spinors(window, size);
    for (std::size_t row = 2 * margin, i = first; row < size; ++row, ++i) {
      spans_[i].z = {{window.z[0][row], window.z[1][row]}, {window.z[2][row], window.z[3][row]}};
      const Vec<3> miss(window.miss[0][row], window.miss[1][row], window.miss[2][row]);
      if (!is_small_miss(dot(miss, miss), i)) unsolved.push_back(i);
    }
  }
  join_across_seam();
  return unsolved;
}

/// Both lists are in rising order.
std::vector<std::size_t> SpinorSpline::spans_near(const std::vector<std::size_t>& chosen,
                                                  Vertex reach) const {
  const auto count = static_cast<Vertex>(span_count());
  std::vector<std::size_t> near;
  Vertex next = stretch_.is_periodic ? -reach : 1;
  for (const std::size_t i : chosen) {
    const auto middle = static_cast<Vertex>(i);
    for (next = std::max(next, middle - reach);
         next <= middle + reach && (stretch_.is_periodic || next <= count); ++next)
      near.push_back(wrapped_index(next - 1, span_count()) + 1);
  }
  if (!std::is_sorted(near.begin(), near.end())) std::stable_sort(near.begin(), near.end());
  near.erase(std::unique(near.begin(), near.end()), near.end());
  return near;
}

/// One step for the chosen spans, with all others held fixed.
template <typename Block>
void SpinorSpline::take_step(const std::vector<std::size_t>& chosen) {
  const std::size_t count = span_count();
  std::vector<simd::TridiagonalRow<Block, Vec<3>>> rows;
  rows.reserve(chosen.size());
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    const std::size_t i = chosen[k];
    const Span& span = spans_[i];
    const bool follows = k > 0 ? chosen[k - 1] + 1 == i : i == 1 && chosen.back() == count;
    const bool leads =
        k + 1 < chosen.size() ? chosen[k + 1] == i + 1 : i == count && chosen[0] == 1;
    const double before = follows ? span.start.other : 0;
    const double after = leads ? span.end.other : 0;
    const SpinorRoot w = unit_root(i);
    const auto [x, y, z] = chord_miss(w, span.direction);
    if constexpr (std::is_same_v<Block, double>) {
      rows.push_back(
          {before, 1 + span.start.own + span.end.own, after, {-1.5 * x, -1.5 * y, -1.5 * z}});
    } else {
      rows.push_back(
          {jacobian_block(chord_gradient(w, before, 0, 0), spans_[i - 1].chord_root),
           jacobian_block(chord_gradient(w, span.start.own, 1, span.end.own), span.chord_root),
           jacobian_block(chord_gradient(w, 0, 0, after), spans_[i + 1].chord_root),
           {-x, -y, -z}});
    }
  }
  if (stretch_.is_periodic) {
    simd::solve_cyclic_tridiagonal(rows);
  } else {
    simd::solve_tridiagonal(rows);
  }
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    Span& span = spans_[chosen[k]];
    span.z = span.z + applied(rows[k].value, span.chord_root);
  }
  join_across_seam();
}

/// Step 3, if only the `suspects` may miss their chords. Returns whether it has converged, with
/// each step lowering the worst miss by `least_gain`.
template <typename Block>
bool SpinorSpline::solve(std::vector<std::size_t> suspects, double least_gain) {
  double worst = infinity;
  for (int step = 0; step < most_spinor_steps; ++step) {
    const double worst_before = std::exchange(worst, 0);
    std::vector<std::size_t> unsolved;
    for (const std::size_t i : suspects) {
      const auto [x, y, z] = chord_miss(unit_root(i), spans_[i].direction);
      const double square = x * x + y * y + z * z;
      if (!std::isfinite(square)) return false;
      if (is_small_miss(square, i)) continue;
      unsolved.push_back(i);
      worst = std::max(worst, square);
    }
    if (unsolved.empty()) return true;
    if (least_gain * least_gain * worst > worst_before) return false;
    take_step<Block>(spans_near(unsolved, step_reach));
    suspects = spans_near(unsolved, step_reach + 1);
  }
  return false;
}

/// Keeps the knots that were not yet at the highest tension, and returns whether there are any.
/// Knot k lies between `spans_[k]` and the next.
bool SpinorSpline::raise_tension(std::vector<std::size_t>& knots) {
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
