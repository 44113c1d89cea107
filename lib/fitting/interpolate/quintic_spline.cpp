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
#include <array>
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

/// Calls `visit(xy, vertex, spans)` on the spans from `first` up to `last`, at most `most` at a
/// time.
template <typename Visit>
void visit_points(const Polyline& polyline, Vertex first, Vertex last, std::size_t most,
                  Visit visit) {
  // The kernels read a vector ahead, so the vertices near the seam or the end are copied.
  constexpr auto lanes = static_cast<Vertex>(simd::max_lanes);
  std::array<Point, simd::QuinticSpans::capacity + simd::max_lanes + 1> copy;
  const std::span<const Point> vertices = polyline.vertices();
  for (Vertex vertex = first; vertex < last;) {
    std::size_t index = polyline.wrap(vertex);
    const Point* points = &vertices[index];
    Vertex spans = polyline.size() - 1 - lanes - static_cast<Vertex>(index);
    const bool is_copied = spans <= 0;
    if (is_copied) spans = simd::QuinticSpans::capacity;
    spans = std::min({spans, last - vertex, static_cast<Vertex>(most)});
    for (Vertex i = 0; is_copied && i <= spans + lanes; ++i) {
      copy[static_cast<std::size_t>(i)] = vertices[index];
      index = index + 1 < vertices.size() ? index + 1 : 0;
    }
    visit((is_copied ? copy.data() : points)->data(), vertex, static_cast<std::size_t>(spans));
    vertex += spans;
  }
}

}  // namespace

QuinticSpline::QuinticSpline(const Polyline& polyline, const Stretch& stretch)
    : polyline_(polyline),
      stretch_(stretch),
      count_(static_cast<std::size_t>(stretch.last - stretch.first)) {
  // The kernels run over both ends of a column, and must find finite numbers there.
  constexpr std::size_t margin = simd::QuinticColumns::margin;
  const std::size_t stride = simd::column_stride(count_ + 2 * margin);
  const std::size_t size = simd::QuinticColumns::count * stride + simd::max_lanes;
  // NOLINTNEXTLINE(*-avoid-c-arrays)
  memory_ = std::make_unique_for_overwrite<double[]>(size);
  double* next = simd::first_aligned(memory_.get()) + margin;
  for (double** column : {&rows_.length, &rows_.root_x, &rows_.root_y, &rows_.start_previous,
                          &rows_.start_own, &rows_.end_own, &rows_.end_next, &rows_.z_x, &rows_.z_y,
                          &rows_.step_x, &rows_.step_y, &rows_.squared_miss}) {
    *column = next;
    std::fill_n(next - margin, margin, 1.0);
    std::fill_n(next + count_ - 1, margin + 2, 1.0);
    next += stride;
  }

  load_chords();
  release_tension();
}

void QuinticSpline::release_tension() {
  tensions_.assign(count_ + 1, 0);
  simd::set_c2_weights(count_, rows_);
  set_weights(0);
  set_weights(count_);
  start_from_chords();
  solve();
}

void QuinticSpline::load_chords() {
  visit_points(polyline_, stretch_.first, stretch_.last, count_,
               [&](const double* xy, Vertex vertex, std::size_t spans) {
                 simd::take_chord_roots(xy, static_cast<std::size_t>(vertex - stretch_.first),
                                        spans, rows_);
               });
}

void QuinticSpline::visit_spans(Vertex first, Vertex last, simd::QuinticSpans& spans,
                                const std::function<void(Vertex, std::size_t)>& visit) const {
  visit_points(polyline_, first, last, simd::QuinticSpans::capacity,
               [&](const double* xy, Vertex vertex, std::size_t count) {
                 simd::finish_quintic_spans(xy, static_cast<std::size_t>(vertex - stretch_.first),
                                            count, rows_, spans);
                 visit(vertex, count);
               });
}

// NOLINTNEXTLINE(readability-make-member-function-const): it writes through the columns
void QuinticSpline::start_from_chords() {
  simd::start_from_chord_roots(count_, doubling_back_margin, rows_);
  const Complex previous = chord_root(count_ - 1);
  // The values of w at the two ends stand in the rows just outside, as constants.
  const Complex first =
      is_periodic() ? chord_root(0) : end_value(stretch_.first_derivative, chord_root(0));
  const Complex last = is_periodic() ? previous : end_value(stretch_.last_derivative, previous);
  rows_.z_x[-1] = first.real();
  rows_.z_y[-1] = first.imag();
  rows_.z_x[count_] = last.real();
  rows_.z_y[count_] = last.imag();
}

void QuinticSpline::set_weights(std::size_t knot) {
  const int tension = tensions_[knot];
  InnerWeights weights{end_weights(tension, stretch_.last_is_clamped),
                       end_weights(tension, stretch_.first_is_clamped)};
  if (knot > 0 && knot < count_)
    weights = inner_weights(tension, rows_.length[knot - 1], rows_.length[knot]);
  if (knot > 0) {
    rows_.end_own[knot - 1] = weights.before.own;
    rows_.end_next[knot - 1] = weights.before.other;
  }
  if (knot < count_) {
    rows_.start_own[knot] = weights.after.own;
    rows_.start_previous[knot] = weights.after.other;
  }
}

bool QuinticSpline::step_up(std::vector<std::size_t> knots, int limit) {
  // On a periodic stretch, all knots at the same vertex must keep the same tension.
  const std::size_t period = is_periodic() ? polyline_.vertices().size() : count_ + 1;
  for (std::size_t& knot : knots) knot %= period;
  std::sort(knots.begin(), knots.end());
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  std::erase_if(knots, [&](std::size_t knot) { return tensions_[knot] >= limit; });
  for (const std::size_t first : knots) {
    for (std::size_t knot = first; knot <= count_; knot += period) {
      ++tensions_[knot];
      set_weights(knot);
    }
  }
  return !knots.empty();
}

std::vector<std::size_t> QuinticSpline::knots_of_wide_spans() const {
  const auto [first, last] = useful_spans();
  std::vector<std::size_t> knots;
  // The kernel leaves the two ends to the test below.
  for (std::size_t span = first; span < last;
       span = span + 1 < last ? simd::find_obtuse_span(span + 1, last - 1, rows_) : last) {
    QuinticRoot w = unit_root(span);
    // No tension can turn a prescribed tangent, so it is left out of the test.
    if (span == 0 && stretch_.first_is_clamped) w.w0 = chord_root(span);
    if (span + 1 == count_ && stretch_.last_is_clamped) w.w2 = chord_root(span);
    if (!w.is_acute()) knots.insert(knots.end(), {span, span + 1});
  }
  return knots;
}

void QuinticSpline::solve() {
  do {
    while (!simd::solve_quintic_spline(count_, rows_)) {
      // Under full tension each equation has next to no part of its neighbours' unknowns, and
      // Newton's method is that for a square root, which converges from this start.
      std::vector<std::size_t> all(count_ + 1);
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
