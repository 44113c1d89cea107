#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace phspline::io::detail {

/// A PNG as a data URL. `rgba` has four bytes for each pixel, row by row from the top.
std::string png_data_url(std::size_t width, std::string_view rgba);

}  // namespace phspline::io::detail
