#pragma once

// Numbers for messages, whatever the locale.

#include <string>

#include "curve/plane.hpp"

namespace phspline::detail {

std::string to_text(double value, int digits = 10);
std::string to_text(const Point& point, int digits = 10);
std::string degrees_text(double angle);

/// "1 span", "2 spans".
std::string counted(std::size_t count, const std::string& noun);

}  // namespace phspline::detail
