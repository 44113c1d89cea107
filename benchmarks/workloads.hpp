#pragma once

#include <cstddef>
#include <vector>

#include "phspline/curve/point.hpp"

namespace phspline::bench {

/// r(a) = 50 + 10 cos 5a + 4 sin 11a, sampled evenly in a.
std::vector<Point> flower(std::size_t count);

/// The flower at 2,000 points a turn, its radius growing by 0.5 a turn.
std::vector<Point> spiral(std::size_t count);

/// The spiral with z = 8 sin 7a.
std::vector<Eigen::Vector3d> spiral_in_relief(std::size_t count);

/// Unit steps, with a turn before each by a Gaussian angle of 0.5 radians.
std::vector<Point> walk(std::size_t steps);

/// A polygon's vertices at equal angles, two at the radius 100 and then two at 103.
std::vector<Point> teeth(std::size_t count);

/// The six points of the README's example, and the first again.
std::vector<Point> small_lap();

/// The points as they would be read from a file with so many decimals.
std::vector<Point> rounded(std::vector<Point> points, int decimals);

/// The points, and the first again.
std::vector<Point> closed(std::vector<Point> points);

}  // namespace phspline::bench
