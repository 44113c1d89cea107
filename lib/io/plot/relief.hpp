#pragma once

#include <span>

#include "io/plot/canvas.hpp"
#include "phspline/cam/toolpath.hpp"

namespace phspline::io::detail {

struct PlottedCarving {
  std::span<const Move> moves;
  double tool_angle;
};

/// Draws the surface that V-bits leave within the box, lit from the upper left.
void draw_relief(Canvas& canvas, const Box& box, std::span<const PlottedCarving> carvings);

}  // namespace phspline::io::detail
