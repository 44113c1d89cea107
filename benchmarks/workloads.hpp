#pragma once

#include <cstddef>
#include <vector>

#include "phspline/curve/point.hpp"

namespace phspline::bench {

/// r(a) = 50 + 10 cos 5a + 4 sin 11a, sampled evenly in a.
std::vector<Point> flower(std::size_t count);

/// The flower at 2,000 points a turn, its radius growing by 0.5 a turn.
std::vector<Point> spiral(std::size_t count);

}  // namespace phspline::bench
