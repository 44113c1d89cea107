// In a frame whose origin is the middle point and whose x axis runs along the curve there, every
// circle and line near the points is y = a + b x + c (x² + y²). That is linear in a, b and c, and
// its residual is the distance from the circle up to a constant factor. So one weighted regression
// gives the circle, and its first two terms give the line.

#include "fitting/analysis/circle_fit.hpp"

namespace phspline::detail {

namespace {

/// Noise alone makes a circle fit a line's points better by this much once in 370 times.
constexpr double significant_bend = 9;

double chi_square_of(const Circle& circle, std::span<const PointGroup> groups) {
  double sum = 0;
  for (const PointGroup& group : groups) {
    const double distance = circle.distance(group.point);
    sum += distance * distance / group.variance;
  }
  return sum;
}

}  // namespace

double Circle::distance(Complex target) const {
  const Complex away = target - point;
  const double power = 2 * cross(tangent, away) - curvature * dot(away, away);
  return power / (1 + std::sqrt(std::max(1 - curvature * power, 0.0)));
}

Complex Circle::tangent_near(Complex target) const {
  return unit(tangent + curvature * left_of(target - point));
}

double Circle::arc_length_near(Complex target) const {
  const Complex away = times(target - point, std::conj(tangent));
  if (curvature == 0) return away.real();
  return std::atan2(curvature * away.real(), 1 - curvature * away.imag()) / curvature;
}

Complex Circle::point_at(double arc_length) const {
  const double half_turn = 0.5 * curvature * arc_length;
  const double chord = half_turn == 0 ? arc_length : arc_length * std::sin(half_turn) / half_turn;
  return point + chord * times(tangent, std::polar(1.0, half_turn));
}

CircleFit fit_line_or_circle(std::span<const PointGroup> groups) {
  const std::size_t quarter = groups.size() / 4;
  const Complex origin = groups[groups.size() / 2].point;
  const Complex chord = groups[groups.size() - 1 - quarter].point - groups[quarter].point;
  if (chord == 0.0) return {{origin}, infinity};
  const Complex axis = unit(chord);

  double weight = 0;
  Complex mean;
  double mean_square = 0;
  for (const PointGroup& group : groups) {
    const Complex z = times(group.point - origin, std::conj(axis));
    const double share = 1 / group.variance;
    weight += share;
    mean += share * z;
    mean_square += share * dot(z, z);
  }
  mean /= weight;
  mean_square /= weight;
  // The centred moments of x, y and s = x² + y².
  double xx = 0;
  double xy = 0;
  double xs = 0;
  double ss = 0;
  double sy = 0;
  for (const PointGroup& group : groups) {
    const Complex z = times(group.point - origin, std::conj(axis));
    const double share = 1 / group.variance;
    const double x = z.real() - mean.real();
    const double y = z.imag() - mean.imag();
    const double s = dot(z, z) - mean_square;
    xx += share * x * x;
    xy += share * x * y;
    xs += share * x * s;
    ss += share * s * s;
    sy += share * s * y;
  }

  const Circle line{origin + times(mean, axis), times(unit({xx, xy}), axis)};
  const CircleFit straight{line, chi_square_of(line, groups)};
  if (groups.size() <= 3 || straight.chi_square <= significant_bend) return straight;

  const double c = (sy - xs * xy / xx) / (ss - xs * xs / xx);
  const double b = (xy - c * xs) / xx;
  const double a = mean.imag() - b * mean.real() - c * mean_square;
  // The circle's point nearest to the origin lies along the equation's gradient there.
  const double gradient = std::sqrt(1 + b * b - 4 * a * c);
  const Complex tangent = unit({1, b});
  const Complex nearest = 2 * a / (gradient + std::sqrt(1 + b * b)) * left_of(tangent);
  const Circle circle{origin + times(nearest, axis), times(tangent, axis), 2 * c / gradient};
  const CircleFit bent{circle, chi_square_of(circle, groups)};
  return bent.chi_square < straight.chi_square - significant_bend ? bent : straight;
}

}  // namespace phspline::detail
