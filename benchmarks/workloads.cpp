#include "workloads.hpp"

#include <cmath>
#include <numbers>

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

}  // namespace phspline::bench
