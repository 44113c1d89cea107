#pragma once

#include <pugixml.hpp>

#include "io/drawing/pen.hpp"

namespace phspline::io::detail {

/// The attribute as a length in pixels, or `fallback`. `whole` is what 100% stands for.
double svg_length(const pugi::xml_node& element, const char* name, double whole,
                  double fallback = 0);

/// Draws a path or a basic shape, and tells whether the element is one.
bool draw_svg_shape(const pugi::xml_node& element, const Vector& viewport, Pen& pen);

}  // namespace phspline::io::detail
