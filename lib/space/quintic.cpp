#include "phspline/space/quintic.hpp"

#include <algorithm>

#include "curve/bernstein.hpp"
#include "curve/invalid_segment.hpp"
#include "space/checks.hpp"
#include "space/spinor.hpp"

namespace phspline::detail {

namespace {

double largest_speed_coefficient(const SpinorRoot& w) {
  return std::max({dot(w.w0, w.w0), dot(w.w1, w.w1), dot(w.w2, w.w2)});
}

}  // namespace

ArcLengthDerivatives arc_length_derivatives(const SpinorRoot& w, double t) {
  // In units of the speed, which keeps its powers in range.
  const double speed = dot(w.at(t), w.at(t));
  const double scale = 1 / std::sqrt(speed);
  const Spinor value = scale * w.at(t);
  const Spinor slope = scale * w.derivative(t);
  const Spinor bend = 2 * scale * w.quadratic_term();
  const Vec<3> tangent = square_of(value);
  const Vec<3> curvature = curvature_vector(value, slope);
  const Vec<3> jerk = 2 * (square_of(slope) + times(value, bend)) -
                      2 * (dot(slope, slope) + dot(value, bend)) * tangent -
                      6 * dot(value, slope) * curvature;
  return {tangent, curvature / speed, jerk / speed / speed};
}

bool stops_in_space(const SpinorRoot& w) {
  const double lost = least_root_ratio * least_root_ratio * largest_speed_coefficient(w);
  const Bernstein<5> speed = w.speed_polynomial();
  // The coefficients are themselves rounded by about that much.
  if (least_coefficient(speed) > 64 * lost) return false;
  const auto vanishes = [&](double t) { return dot(w.at(t), w.at(t)) <= lost; };
  const FixedVector<double, 3> extremes = sign_changes(bernstein_derivative(speed));
  return vanishes(0) || vanishes(1) || std::any_of(extremes.begin(), extremes.end(), vanishes);
}

}  // namespace phspline::detail

namespace phspline::space {

using namespace detail;

Quintic::Quintic(const Point& start, const Spinor& w0, const Spinor& w1, const Spinor& w2)
    : Quintic(start, w0, w1, w2, start + SpinorRoot{w0, w1, w2}.chord()) {
  if (!is_finite(end_) || !std::isfinite(length()) || length() == 0)
    throw InvalidSegment("a PH quintic must be finite, with a length other than zero");
  if (stops_in_space(root_of(*this)))
    throw InvalidSegment("a PH quintic in space must not stop: it would have no tangent there");
}

Quintic Quintic::line(const Point& start, const Point& end) {
  const Vector chord = end - start;
  if (!has_direction(chord)) {
    throw InvalidSegment("there is no line from " + vector_text(start) + " to " + vector_text(end));
  }
  const Spinor root = any_root(chord);
  return {start, root, root, root, end};
}

BezierPoints Quintic::to_bezier() const {
  const std::array<Vector, 5> legs = root_of(*this).hodograph();
  return {start_,
          start_ + legs[0] / 5,
          start_ + (legs[0] + legs[1]) / 5,
          end_ - (legs[4] + legs[3]) / 5,
          end_ - legs[4] / 5,
          end_};
}

Point Quintic::point(double t) const {
  if (t <= 0.5) return start_ + t * root_of(*this).restricted(0, t).chord();
  return end_ - (1 - t) * root_of(*this).restricted(t, 1).chord();
}

Vector Quintic::derivative(double t) const {
  return square_of(root_of(*this).at(t));
}

Vector Quintic::tangent(double t) const {
  const Spinor w = root_of(*this).at(t);
  return square_of(w) / dot(w, w);
}

double Quintic::speed(double t) const {
  const Spinor w = root_of(*this).at(t);
  return dot(w, w);
}

double Quintic::curvature(double t) const {
  const Spinor w = root_of(*this).at(t);
  return 2 * magnitude(cross(w, root_of(*this).derivative(t)) / dot(w, w)) / dot(w, w);
}

State Quintic::state(double t) const {
  const SpinorRoot w = root_of(*this);
  return {point(t), tangent(t), curvature_vector(w.at(t), w.derivative(t))};
}

double Quintic::torsion(double t) const {
  // Im(k' / k) / σ - 2 g / σ².
  const SpinorRoot root = root_of(*this);
  const Spinor w = root.at(t);
  const double sigma = dot(w, w);
  const Complex k = cross(w, root.derivative(t)) / sigma;
  if (magnitude(k) <= 4 * angle_rounding) return 0;
  const Complex k_slope = 2.0 * cross(w, root.quadratic_term()) / sigma;
  return (cross(k, k_slope) / dot(k, k) - 2 * inner(w, root.derivative(t)).imag() / sigma) / sigma;
}

double Quintic::length() const {
  return root_of(*this).length();
}

double Quintic::arc_length(double t) const {
  return root_of(*this).arc_length(t);
}

double Quintic::parameter_at(double arc_length) const {
  return root_of(*this).parameter_at(arc_length);
}

double Quintic::tightest_parameter() const {
  const SpinorRoot root = root_of(*this);
  const SpinorRoot w = root.scaled(1 / std::sqrt(largest_speed_coefficient(root)));
  double tightest = 0;
  double most = curvature(0);
  const auto offer = [&](double t) {
    if (curvature(t) <= most) return;
    most = curvature(t);
    tightest = t;
  };
  // Beside a near-cusp a polynomial is far smaller than the rounding of its coefficients, unless
  // that place is an end. So the interval is cut at the extremes of the speed.
  double from = 0;
  const auto search_up_to = [&](double to) {
    const SpinorRoot part = w.restricted(from, to);
    const std::array<Complex, 3> k = part.turning_polynomial();
    const Bernstein<5> k_square =
        bernstein_product(k, k, [](Complex a, Complex b) { return dot(a, b); });
    const Bernstein<5> sigma = part.speed_polynomial();
    // The curvature is stationary where (|k|²)' σ = 4 |k|² σ'.
    for (const double t :
         sign_changes(bernstein_sum(1, bernstein_product(bernstein_derivative(k_square), sigma), -4,
                                    bernstein_product(k_square, bernstein_derivative(sigma)))))
      offer(from + t * (to - from));
    offer(from = to);
  };
  if (!w.is_acute()) {
    for (const double t : sign_changes(bernstein_derivative(w.speed_polynomial()))) search_up_to(t);
  }
  search_up_to(1);
  return tightest;
}

bool Quintic::is_straight() const {
  return root_of(*this).is_straight();
}

Box Quintic::bounding_box() const {
  Box box{start_.cwiseMin(end_), start_.cwiseMax(end_)};
  const std::array<Vector, 5> legs = root_of(*this).hodograph();
  for (Eigen::Index axis = 0; axis < 3; ++axis) {
    Bernstein<5> rate{};
    for (std::size_t i = 0; i < rate.size(); ++i) rate[i] = legs[i][axis];
    for (const double t : sign_changes(rate)) box.extend(point(t));
  }
  return box;
}

Quintic Quintic::part(double from, double to) const {
  if (!(from >= 0 && from <= 1 && to >= 0 && to <= 1) || from == to)
    throw InvalidSegment("a PH quintic has no part from " + to_text(from) + " to " + to_text(to));
  if (from > to) return part(to, from).reversed();
  if (from == 0 && to == 1) return *this;
  return quintic_of(point(from), root_of(*this).restricted(from, to).scaled(std::sqrt(to - from)),
                    point(to));
}

Quintic Quintic::reversed() const {
  return quintic_of(end_, reversed_root(root_of(*this)), start_);
}

Quintic Quintic::transformed(const Similarity& map) const {
  return {map(start_), map.image_of(w0_), map.image_of(w1_), map.image_of(w2_), map(end_)};
}

}  // namespace phspline::space
