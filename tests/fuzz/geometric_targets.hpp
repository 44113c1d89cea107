#pragma once

// Targets whose bytes are settings and points. geometry_input.hpp has their layout.

#include <string_view>

namespace phspline::test {

void fuzz_quintic(std::string_view bytes);
void fuzz_quintic_hermite(std::string_view bytes);
void fuzz_interpolate(std::string_view bytes);
void fuzz_interpolate_quintic(std::string_view bytes);
void fuzz_fit(std::string_view bytes);
void fuzz_fit_quintic(std::string_view bytes);
void fuzz_denoise(std::string_view bytes);
void fuzz_offset(std::string_view bytes);
void fuzz_offset_quintic(std::string_view bytes);
void fuzz_boolean(std::string_view bytes);
void fuzz_carve(std::string_view bytes);

}  // namespace phspline::test
