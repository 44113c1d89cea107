#include "workloads.hpp"

#include <cmath>
#include <numbers>
#include <random>

namespace phspline::bench {

namespace {

std::vector<Point> petals(std::size_t count, std::size_t per_turn, double growth) {
  std::vector<Point> points;
  points.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double turns = static_cast<double>(i) / static_cast<double>(per_turn);
    const double a = 2 * std::numbers::pi * turns;
    const double r = 50 + 10 * std::cos(5 * a) + 4 * std::sin(11 * a) + growth * turns;
    points.emplace_back(r * std::cos(a), r * std::sin(a));
  }
  return points;
}

}  // namespace

std::vector<Point> flower(std::size_t count) {
  return petals(count, count, 0);
}

std::vector<Point> spiral(std::size_t count) {
  return petals(count, 2000, 0.5);
}

std::vector<Eigen::Vector3d> spiral_in_relief(std::size_t count) {
  std::vector<Eigen::Vector3d> points;
  for (const Point& point : spiral(count))
    points.emplace_back(point.x(), point.y(), 8 * std::sin(7 * std::atan2(point.y(), point.x())));
  return points;
}

std::vector<Point> walk(std::size_t steps) {
  std::mt19937_64 engine(1);
  std::normal_distribution<double> turn(0, 0.5);
  std::vector<Point> points{Point::Zero()};
  for (double heading = 0; points.size() <= steps;) {
    heading += turn(engine);
    const Point next = points.back() + Vector(std::cos(heading), std::sin(heading));
    points.push_back(next);
  }
  return points;
}

std::vector<Point> teeth(std::size_t count) {
  std::vector<Point> points;
  for (std::size_t i = 0; i < count; ++i) {
    const double a = 2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(count);
    const double r = i % 4 < 2 ? 100 : 103;
    points.emplace_back(r * std::cos(a), r * std::sin(a));
  }
  return points;
}

std::vector<Point> small_lap() {
  return closed({{0, 0}, {40, -5}, {70, 20}, {45, 45}, {25, 25}, {-5, 30}});
}

std::vector<Point> rounded(std::vector<Point> points, int decimals) {
  const double scale = std::pow(10, decimals);
  for (Point& point : points)
    point = {std::round(point.x() * scale) / scale, std::round(point.y() * scale) / scale};
  return points;
}

std::vector<Point> closed(std::vector<Point> points) {
  const Point first = points.front();
  points.push_back(first);
  return points;
}

}  // namespace phspline::bench
