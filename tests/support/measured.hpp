#pragma once

// True shapes with known corners, and points as an instrument would report them.

#include "support/shapes.hpp"

namespace phspline::test {

struct Errors {
  double noise = 0;
  double resolution = 0;
  double outlier_part = 0;  ///< So many of the points are thrown 10 to 100 deviations off.
};

struct Measured {
  Points points{};
  std::vector<std::size_t> outliers{};
};

double gaussian(Random& random);
Measured measured(Points exact, const Errors& errors, Random& random);

/// A star-shaped outline about 100 across, with this many corners, which turn by 45° to 130°. Each
/// side is a line, an arc or an S-curve. Without corners it is a smooth curve with a few lobes.
Contour random_outline(int corners, Random& random);

/// A polygon about 100 across, whose corners are rounded by arcs of these radii.
Contour random_part(double least_radius, double most_radius, Random& random);

/// An open curve of length 250 that winds gently.
Contour random_road(Random& random);

/// By turns a smooth outline, one with corners, a part and a road.
Contour varied_shape(int round, Random& random);

/// Errors of this standard deviation that fade over so many points, as a filtered sensor's do.
Points with_correlated_noise(Points exact, double noise, double reach, Random& random);

bool has_warning(const std::vector<Warning>& warnings, WarningKind kind);

/// At equal steps from a random start, each moved along the curve by up to `jitter` steps. An open
/// curve is sampled from end to end.
Points samples_along(const Contour& curve, int count, double jitter, Random& random);

struct Distances {
  double root_mean_square = 0;
  double largest = 0;
};

/// From equal steps along the curve to the truth.
Distances distances_from(const Contour& truth, const Contour& curve);

/// The largest distance from a true corner to the nearest one of the curve.
double corner_error(const Contour& truth, const Contour& curve);

/// The sum of the sizes of the segments' turns, which a loop raises by 2π.
double total_turning(const Contour& curve);

/// Whether the curve passes within `bound` of every point in order, by brute force on fine steps.
bool passes_in_order(const Contour& curve, const Points& points, double bound);

}  // namespace phspline::test
