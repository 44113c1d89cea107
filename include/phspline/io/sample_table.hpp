#pragma once

#include <cstddef>
#include <iosfwd>
#include <span>

#include "phspline/curve/contour.hpp"

namespace phspline::io {

/// Writes the line `path,s,x,y,tx,ty,curvature`.
void write_sample_header(std::ostream& out);

/// Writes a row under that header for each arc length, with the digits that read back exactly.
void write_samples(std::ostream& out, std::size_t path, const Contour& curve,
                   std::span<const double> arc_lengths);

}  // namespace phspline::io
