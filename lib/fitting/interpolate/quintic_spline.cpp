// The spline of PH quintics through the vertices of one stretch.
//
// The curve's derivative is w², and its curvature is continuous if w and w' are. So w is a
// quadratic B-spline over the chord lengths, with one complex unknown z for each span. At a knot, w
// is the mean of the z on its two sides, weighted towards the shorter span.
//
// 1. Start each z at the square root of its chord's direction, on the same side as the one before.
// 2. Each quintic must span its chord. That is one quadratic equation in three neighbouring z.
//    Solve them all by Newton's method (simd/quintic_newton.cpp). Of their very many solutions,
//    this start leads to the one without loops.
// 3. Where a span turns by more than 180°, raise the tension at its two knots, and go back to 2.
//
// Tension lowers the speed at a knot, and moves its tangent towards the bisector of the chords.
// Let M = (1 - m) z₀ + m z₁ at a knot between spans of the lengths h₀ and h₁, and let w be α M on
// the first side and β M on the second. The two curvatures are then 4 (z₀ × z₁) / |M|⁴ times
// m / (α³ h₀) and (1 - m) / (β³ h₁). So they agree for any m, if α : β is chosen to suit. As the
// tension rises the spans cease to affect each other, and the curve nears the polygon with rounded
// corners, which has no loop. The price is a peak of curvature at the knot.
//
// Steps 1 and 2 follow G. Albrecht and R. T. Farouki, "Construction of C² Pythagorean-hodograph
// interpolating splines by the homotopy method", Advances in Computational Mathematics 5 (1996),
// 417-442, for the equations, and R. T. Farouki, B. K. Kuspa, C. Manni and A. Sestini, "Efficient
// solution of the complex quadratic tridiagonal system for C² PH quintic splines", Numerical
// Algorithms 27 (2001), 35-60, for Newton's method. The start and this form of tension are our own.

#include "fitting/interpolate/quintic_spline.hpp"

#include <algorithm>
#include <numeric>

#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

/// Roots that are at right angles to within this belong to chords that double back. That always
/// counts as a turn to the left, so that rounding cannot choose.
constexpr double doubling_back_margin = 1e-8;

/// 1 if the root lies on the side of `previous`, and -1 if its negative does.
double continuing_sign(Complex root, Complex previous) {
  return std::copysign(1.0, dot(previous, root) + doubling_back_margin * cross(previous, root));
}

/// w at an end of the stretch.
Complex end_value(Complex derivative, Complex chord_root) {
  const Complex root = half_angle(unit(derivative));
  const double cosine = dot(unit(derivative), times(chord_root, chord_root));
  return std::sqrt(end_speed(cosine)) * continuing_sign(root, chord_root) * root;
}

}  // namespace

QuinticSpline::QuinticSpline(const Polyline& polyline, const Stretch& stretch)
    : stretch_(stretch), count_(static_cast<std::size_t>(stretch.last - stretch.first)) {
  // The kernels run over both ends of a column, and must find finite numbers there.
  constexpr std::size_t margin = simd::QuinticColumns::margin;
  const std::size_t stride = simd::column_stride(count_ + 2 * margin);
  const std::size_t size = simd::QuinticColumns::count * stride + simd::max_lanes;
  memory_.reset(new double[size]);
  double* next = simd::first_aligned(memory_.get()) + margin;
  for (double** column : {&rows_.length, &rows_.root_x, &rows_.root_y, &rows_.start_previous,
                          &rows_.start_own, &rows_.end_own, &rows_.end_next, &rows_.z_x, &rows_.z_y,
                          &rows_.step_x, &rows_.step_y, &rows_.squared_miss}) {
    *column = next;
    std::fill_n(next - margin, margin, 1.0);
    std::fill_n(next + count_ - 1, margin + 2, 1.0);
    next += stride;
  }

  std::vector<Point> copy;
  for (std::size_t span = 0; span < count_; span += simd::QuinticSpans::capacity) {
    const std::size_t spans = std::min(simd::QuinticSpans::capacity, count_ - span);
    const Vertex vertex = stretch.first + static_cast<Vertex>(span);
    const double* xy = kernel_points(polyline, vertex, vertex + static_cast<Vertex>(spans), copy);
    simd::take_chord_roots(xy, span, spans, rows_);
  }
  release_tension();
}

void QuinticSpline::release_tension() {
  tensions_.assign(knot_count(), 0);
  start_from_chords();
  simd::set_c2_weights(count_, rows_);
  set_weights(0);
  if (!stretch_.is_periodic) set_weights(count_);
  solve();
}

// NOLINTNEXTLINE(readability-make-member-function-const): it writes through the columns
void QuinticSpline::start_from_chords() {
  simd::start_from_chord_roots(count_, doubling_back_margin, rows_);
  if (stretch_.is_periodic) return;
  // The values of w at the two ends stand in the rows just outside, as constants.
  const Complex first = end_value(stretch_.first_derivative, chord_root(0));
  const Complex last = end_value(stretch_.last_derivative, chord_root(count_ - 1));
  rows_.z_x[-1] = first.real();
  rows_.z_y[-1] = first.imag();
  rows_.z_x[count_] = last.real();
  rows_.z_y[count_] = last.imag();
}

void QuinticSpline::set_weights(std::size_t knot) {
  const int tension = tensions_[knot];
  const std::size_t before = span_before(knot);
  InnerWeights weights{end_weights(tension, stretch_.last_is_clamped),
                       end_weights(tension, stretch_.first_is_clamped)};
  if (before < count_ && knot < count_)
    weights = inner_weights(tension, rows_.length[before], rows_.length[knot]);
  // w turns half as far as the tangent, so it may come back to the seam with the other sign.
  const bool is_seam = knot == 0 && stretch_.is_periodic;
  const double sign = is_seam ? continuing_sign(chord_root(0), chord_root(before)) : 1;
  if (before < count_) {
    rows_.end_own[before] = weights.before.own;
    rows_.end_next[before] = sign * weights.before.other;
  }
  if (knot < count_) {
    rows_.start_own[knot] = weights.after.own;
    rows_.start_previous[knot] = sign * weights.after.other;
  }
}

bool QuinticSpline::step_up(std::vector<std::size_t> knots, int limit) {
  std::sort(knots.begin(), knots.end());
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  std::erase_if(knots, [&](std::size_t knot) { return tensions_[knot] >= limit; });
  for (const std::size_t knot : knots) {
    ++tensions_[knot];
    set_weights(knot);
  }
  return !knots.empty();
}

std::vector<std::size_t> QuinticSpline::knots_of_wide_spans() const {
  std::vector<std::size_t> knots;
  // The kernel leaves the two ends to the test below.
  for (std::size_t span = 0; span < count_;
       span = span + 1 < count_ ? simd::find_obtuse_span(span + 1, count_ - 1, rows_) : count_) {
    QuinticRoot w = unit_root(span);
    // No tension can turn a prescribed tangent, so it is left out of the test.
    if (span == 0 && stretch_.first_is_clamped) w.w0 = chord_root(span);
    if (span + 1 == count_ && stretch_.last_is_clamped) w.w2 = chord_root(span);
    if (!w.is_acute()) knots.insert(knots.end(), {span, knot_after(span)});
  }
  return knots;
}

void QuinticSpline::solve() {
  do {
    while (!simd::solve_quintic_spline(count_, stretch_.is_periodic, rows_)) {
      // Under full tension each equation has next to no part of its neighbours' unknowns, and
      // Newton's method is that for a square root, which converges from this start.
      std::vector<std::size_t> all(knot_count());
      std::iota(all.begin(), all.end(), 0);
      if (!step_up(std::move(all), highest_tension))
        throw InternalError("the equations of the quintic spline could not be solved");
      start_from_chords();
    }
  } while (step_up(knots_of_wide_spans(), highest_tension));
}

bool QuinticSpline::raise_tension(std::vector<std::size_t> knots, int limit) {
  if (!step_up(std::move(knots), limit)) return false;
  solve();
  return true;
}

}  // namespace phspline::detail
