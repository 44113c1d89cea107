#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "phspline/query/sample.hpp"
#include "phspline/space/curve.hpp"

// Batch forms of `point_at` and `state_at`, on the vector kernels. All is as in the plane: see
// "phspline/query/sample.hpp" and "phspline/query/flatten.hpp".

namespace phspline::space {

using phspline::Steps;

void sample(const Curve& curve, std::span<const double> arc_lengths, std::span<Point> out);
void sample(const Curve& curve, std::span<const double> arc_lengths, std::span<State> out);

void sample(const Curve& curve, const Steps& steps, std::span<Point> out);
void sample(const Curve& curve, const Steps& steps, std::span<State> out);

void sample_evenly(const Curve& curve, std::span<Point> out);
void sample_evenly(const Curve& curve, std::span<State> out);

[[nodiscard]] std::size_t sample_count(const Curve& curve, double step);

/// A polyline that is everywhere within `tolerance` of the curve. Its vertices lie on the curve and
/// include every knot.
/// @throws InvalidArgument unless `tolerance` is finite and well above `curve.rounding()`.
[[nodiscard]] std::vector<Point> flatten(const Curve& curve, double tolerance);

/// The arc lengths of the vertices that `flatten` gives.
[[nodiscard]] std::vector<double> flattening_arc_lengths(const Curve& curve, double tolerance);

}  // namespace phspline::space
