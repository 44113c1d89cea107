#pragma once

// What the pictures have in common.

#include <span>

#include "io/plot/canvas.hpp"
#include "phspline/curve/contour.hpp"
#include "phspline/warning.hpp"

namespace phspline::io::detail {

void draw_curve(Canvas& canvas, const Contour& curve, const Stroke& stroke);

/// Draws the markers and counts them in the legend, if there are any.
void draw_places(Canvas& canvas, std::span<const Point> places, const std::string& noun,
                 const Marker& marker);

void draw_warnings(Canvas& canvas, std::span<const Warning> warnings);

Box box_of_paths(std::span<const Contour> paths);
double length_of_paths(std::span<const Contour> paths);

}  // namespace phspline::io::detail
