#include "support/shapes.hpp"

#include <algorithm>
#include <cmath>

namespace phspline::test {

Vector heading(double angle) {
  return {std::cos(angle), std::sin(angle)};
}

Frame flower_at(double angle) {
  const double r = 50 + 10 * std::cos(5 * angle) + 4 * std::sin(11 * angle);
  const double dr = -50 * std::sin(5 * angle) + 44 * std::cos(11 * angle);
  const double ddr = -250 * std::cos(5 * angle) - 484 * std::sin(11 * angle);
  return {r * heading(angle), (dr * heading(angle) + r * heading(angle + pi / 2)).normalized(),
          (r * r + 2 * dr * dr - r * ddr) / std::pow(r * r + dr * dr, 1.5)};
}

Points flower(int count) {
  Points points;
  for (int i = 0; i < count; ++i) points.push_back(flower_at(2 * pi * i / count).point);
  return points;
}

double distance_to_flower(const Point& point) {
  double low = std::atan2(point.y(), point.x()) - 0.02;
  double high = low + 0.04;
  for (int i = 0; i < 45; ++i) {
    const double middle = 0.5 * (low + high);
    const Frame frame = flower_at(middle);
    (frame.tangent.dot(point - frame.point) > 0 ? low : high) = middle;
  }
  return (point - flower_at(low).point).norm();
}

double flower_peak_curvature() {
  double peak = 0;
  for (int i = 0; i < 20'000; ++i)
    peak = std::max(peak, std::abs(flower_at(pi * i / 10'000).curvature));
  return peak;
}

Contour rectangle(const Point& low, const Point& high) {
  return Contour::polyline(Points{low, {high.x(), low.y()}, high, {low.x(), high.y()}}, true);
}

Points circle(int count, double radius) {
  Points points;
  for (int i = 0; i < count; ++i) points.emplace_back(radius * heading(2 * pi * i / count));
  return points;
}

Points mapped(Points points, const Similarity& map) {
  for (Point& point : points) point = map(point);
  return points;
}

double Random::uniform(double low, double high) {
  return low + (high - low) * 0x1p-53 * static_cast<double>(engine_() >> 11U);
}

int Random::integer(int low, int high) {
  return static_cast<int>(std::floor(uniform(low, high + 1)));
}

Point Random::point(double size) {
  const double x = uniform(-size, size);
  return {x, uniform(-size, size)};
}

PhCubic Random::cubic() {
  const Point start = point(5);
  const double angle = uniform(-pi, pi);
  const double half_turn = uniform(-2.6, 2.6);
  const double size = uniform(0.7, 3);
  return {start, std::polar(size, angle), std::polar(uniform(0.7, 3), angle + half_turn)};
}

Segment Random::segment() {
  const int kind = integer(0, 4);
  const Point start = point(5);
  const Point end = point(5);
  if (kind < 2) return Segment::arc(start, end, kind * uniform(-2.5, 2.5));
  Segment curved = cubic().part(0, 0.5);
  if (kind == 2) return curved;
  const auto pieces = curved.offset_left(uniform(-6, 6));
  return pieces[static_cast<std::size_t>(integer(0, static_cast<int>(pieces.size()) - 1))];
}

Points Random::walk(int count, double most_turn) {
  Points points{point(10)};
  double angle = uniform(-pi, pi);
  while (std::ssize(points) < count) {
    angle += uniform(-most_turn, most_turn);
    points.emplace_back(points.back() + std::exp(uniform(-2, 2)) * heading(angle));
  }
  return points;
}

}  // namespace phspline::test
