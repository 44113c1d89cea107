#pragma once

// The options of operations by name, for the program's flags and the keywords of other languages.

#include "phspline/cam/smooth.hpp"
#include "phspline/io/settings.hpp"
#include "phspline/offset/offset.hpp"

namespace phspline::io {

/// All but `trim`, which the program has the other way round, as `--raw`.
void declare_offset_settings(Settings& settings, OffsetOptions& options);

void declare_smooth_settings(Settings& settings, SmoothOptions& options);

}  // namespace phspline::io
