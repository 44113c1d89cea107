#include "phspline/curve/ph_quintic.hpp"

#include "curve/bernstein.hpp"
#include "curve/curvature_extremes.hpp"
#include "curve/invalid_segment.hpp"
#include "curve/number_text.hpp"
#include "curve/rounding.hpp"

namespace phspline {

using namespace detail;

namespace {

using QuinticHodograph = std::array<Complex, 5>;

Complex square_root_or_zero(Complex z) {
  return z == 0.0 ? z : square_root(z);
}

/// The roots whose square could be `hodograph`. Dividing by a small coefficient would magnify its
/// rounding, so each of the three in turn is taken to be the largest, and gives the other two.
std::array<QuinticRoot, 4> candidate_roots(const QuinticHodograph& hodograph) {
  const Complex first = square_root_or_zero(hodograph[0]);
  const Complex last = square_root_or_zero(hodograph[4]);
  const Complex middle = 3.0 * hodograph[2];
  const auto from_middle = [&](Complex product_of_ends) {
    QuinticRoot w{};
    // The second and third round start from better ends than the roots of short legs.
    for (int round = 0; round < 3; ++round) {
      w.w1 = square_root_or_zero(0.5 * (middle - product_of_ends));
      w.w0 = hodograph[1] / w.w1;
      w.w2 = hodograph[3] / w.w1;
      product_of_ends = w.w0 * w.w2;
    }
    return w;
  };
  const Complex after_first = hodograph[1] / first;
  const Complex before_last = hodograph[3] / last;
  return {{{first, after_first, (middle - 2.0 * after_first * after_first) / first},
           {(middle - 2.0 * before_last * before_last) / last, before_last, last},
           from_middle(first * last),
           from_middle(-first * last)}};
}

/// The tangent's angle from the start, at the start, at each inflection and at the end.
FixedVector<double, 4> extreme_headings(const QuinticRoot& w) {
  FixedVector<double, 4> headings;
  headings.push_back(0);
  for (const double t : inflections_of(w)) headings.push_back(turning_up_to(w, t));
  headings.push_back(turning_up_to(w, 1));
  return headings;
}

}  // namespace

PhQuintic::PhQuintic(const Point& start, Complex w0, Complex w1, Complex w2)
    : PhQuintic(start, w0, w1, w2, start + to_point(QuinticRoot{w0, w1, w2}.chord())) {
  if (!is_finite(to_complex(end_)) || !std::isfinite(length()) || length() == 0)
    throw InvalidSegment("a PH quintic must be finite, with a length other than zero");
  if (stops(root_of(*this)))
    throw InvalidSegment("a curved PH quintic must not stop: its curvature would be infinite");
}

PhQuintic PhQuintic::line(const Point& start, const Point& end) {
  return PhQuintic(PhCubic::line(start, end));
}

std::optional<PhQuintic> PhQuintic::from_bezier(const QuinticBezierPoints& control,
                                                double relative_tolerance) {
  QuinticHodograph given;
  double size = 0;
  for (std::size_t i = 0; i < given.size(); ++i) {
    given.at(i) = 5.0 * to_complex(control.at(i + 1) - control.at(i));
    size += magnitude(given.at(i)) / 5;
  }
  double largest = 0;
  for (const Point& point : control) largest = std::max(largest, largest_part(to_complex(point)));
  if (!std::isfinite(size) || size == 0) return std::nullopt;

  // The last leg that a candidate implies magnifies the rounding of the others up to this much.
  constexpr double rounding_growth = 32;
  double least_miss = relative_tolerance * size + rounding_growth * coordinate_rounding(largest);
  std::optional<PhQuintic> best;
  for (const QuinticRoot& w : candidate_roots(given)) {
    const QuinticHodograph implied = w.hodograph();
    double miss = 0;
    for (std::size_t i = 0; i < given.size(); ++i)
      miss += magnitude(implied.at(i) - given.at(i)) / 5;
    if (!(miss <= least_miss) || stops(w)) continue;
    least_miss = miss;
    best = PhQuintic(control.front(), w.w0, w.w1, w.w2, control.back());
  }
  return best;
}

QuinticBezierPoints PhQuintic::to_bezier() const {
  const QuinticHodograph legs = root_of(*this).hodograph();
  return {start_,
          start_ + to_point(legs[0] / 5.0),
          start_ + to_point((legs[0] + legs[1]) / 5.0),
          end_ - to_point((legs[4] + legs[3]) / 5.0),
          end_ - to_point(legs[4] / 5.0),
          end_};
}

Point PhQuintic::point(double t) const {
  if (t <= 0.5) return start_ + to_point(t * root_of(*this).restricted(0, t).chord());
  return end_ - to_point((1 - t) * root_of(*this).restricted(t, 1).chord());
}

Vector PhQuintic::derivative(double t) const {
  const Complex w = root_of(*this).at(t);
  return to_point(times(w, w));
}

Vector PhQuintic::tangent(double t) const {
  Complex w = root_of(*this).at(t);
  // Only a straight quintic can stop, and it goes on in the same direction.
  for (const Complex other : {w0_, w1_, w2_}) w = w == 0.0 ? other : w;
  w = unit(w);
  return to_point(times(w, w));
}

Vector PhQuintic::normal(double t) const {
  return to_point(left_of(to_complex(tangent(t))));
}

double PhQuintic::speed(double t) const {
  const Complex w = root_of(*this).at(t);
  return dot(w, w);
}

double PhQuintic::curvature(double t) const {
  if (is_straight()) return 0;
  const Complex w = root_of(*this).at(t);
  return 2 * (cross(w, root_of(*this).derivative(t)) / dot(w, w)) / dot(w, w);
}

Frame PhQuintic::frame(double t) const {
  return {point(t), tangent(t), curvature(t)};
}

double PhQuintic::length() const {
  return root_of(*this).length();
}

double PhQuintic::arc_length(double t) const {
  return root_of(*this).arc_length(t);
}

std::array<double, 6> PhQuintic::arc_length_polynomial() const {
  return root_of(*this).arc_length_polynomial();
}

double PhQuintic::parameter_at(double arc_length) const {
  return root_of(*this).parameter_at(arc_length);
}

FixedVector<double, 4> PhQuintic::parameters_parallel_to(const Vector& direction) const {
  return parameters_along(root_of(*this), to_complex(direction));
}

FixedVector<double, 2> PhQuintic::inflections() const {
  return inflections_of(root_of(*this));
}

CurvatureExtremes PhQuintic::curvature_extremes() const {
  return curvature_extremes_of(curvature_range(), root_of(*this));
}

CurvatureRange PhQuintic::curvature_range() const {
  return curvature_range_of(*this, root_of(*this));
}

double PhQuintic::turning_angle() const {
  return turning_up_to(root_of(*this), 1);
}

double PhQuintic::absolute_turning_angle() const {
  const FixedVector<double, 4> headings = extreme_headings(root_of(*this));
  double sum = 0;
  for (std::size_t i = 1; i < headings.size(); ++i) sum += std::abs(headings[i] - headings[i - 1]);
  return sum;
}

bool PhQuintic::is_loop() const {
  if (root_of(*this).is_acute()) return false;
  const FixedVector<double, 4> headings = extreme_headings(root_of(*this));
  const auto [least, most] = std::minmax_element(headings.begin(), headings.end());
  return *most - *least > pi + 4 * angle_rounding;
}

bool PhQuintic::is_straight() const {
  return root_of(*this).is_straight();
}

double PhQuintic::bending_energy() const {
  return bending_energy_of(root_of(*this), 1, 0);
}

double PhQuintic::area_term(const Point& origin) const {
  const double triangle = 0.5 * cross(to_complex(start_ - origin), to_complex(end_ - start_));
  // Between the chord and the curve: half the integral of (r - start) × r'. The integral of a
  // polynomial is the mean of its Bernstein coefficients.
  const QuinticHodograph hodograph = root_of(*this).hodograph();
  std::array<Complex, 6> control{};
  for (std::size_t i = 0; i < hodograph.size(); ++i)
    control.at(i + 1) = control.at(i) + hodograph.at(i) / 5.0;
  double sum = 0;
  for (const double coefficient : bernstein_product(control, hodograph, cross)) sum += coefficient;
  return triangle + sum / 20;
}

Box PhQuintic::bounding_box() const {
  Box box{start_.cwiseMin(end_), start_.cwiseMax(end_)};
  for (const double t : parameters_parallel_to(Vector::UnitX())) box.extend(point(t));
  for (const double t : parameters_parallel_to(Vector::UnitY())) box.extend(point(t));
  return box;
}

PhQuintic PhQuintic::part(double from, double to) const {
  if (!(from >= 0 && from <= 1 && to >= 0 && to <= 1) || from == to)
    throw InvalidSegment("a PH quintic has no part from " + to_text(from) + " to " + to_text(to));
  if (from > to) return part(to, from).reversed();
  if (from == 0 && to == 1) return *this;
  const QuinticRoot w = root_of(*this).restricted(from, to).scaled(std::sqrt(to - from));
  return {point(from), w.w0, w.w1, w.w2, point(to)};
}

std::pair<PhQuintic, PhQuintic> PhQuintic::split(double t) const {
  return {part(0, t), part(t, 1)};
}

PhQuintic PhQuintic::reversed() const {
  return {end_, left_of(w2_), left_of(w1_), left_of(w0_), start_};
}

PhQuintic PhQuintic::transformed(const Similarity& map) const {
  const Complex root = square_root(map.factor());
  const auto image = [&](Complex z) { return times(root, map.mirrors() ? std::conj(z) : z); };
  return {map(start_), image(w0_), image(w1_), image(w2_), map(end_)};
}

}  // namespace phspline
