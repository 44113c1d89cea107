#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "curve/hermite_cubic.hpp"
#include "fitting/denoise/noise_estimate.hpp"

namespace phspline::detail {

/// Measured points, none of which repeats the one before it, and what is asked of their curve.
template <int D>
struct Measurements {
  std::vector<Vec<D>> points{};
  std::vector<double> weights{};  ///< None, or one above zero for each point.
  bool closed = false;
  NoisePrior prior{};  ///< In the units of the points.
  double corner_angle = 0;

  std::set<std::size_t> corners{};
  std::set<std::size_t> pinned{};

  /// Of unit length. On a closed curve both are at the first point, and differ only at a corner.
  std::optional<Vec<D>> start_tangent{};
  std::optional<Vec<D>> end_tangent{};

  /// The curve is to be followed within this, or within `conversion_share` of its standard error.
  std::optional<double> tolerance{};

  /// The fit must pass every point. So an overrun is kept, and the tolerance alone counts.
  bool is_for_every_point = false;
};

/// The part of a fair curve's standard error that its segments may add at their worst. Added in
/// squares, that makes the error under 5% larger.
inline constexpr double conversion_share = 0.3;

/// The shape behind measured points, as a fine polyline. A straight side is one edge.
template <int D>
struct FairCurve {
  std::vector<Vec<D>> vertices{};  ///< A closed one ends with its first again.
  std::vector<double> lengths{};   ///< The arc length at each.
  bool closed = false;
  std::vector<std::size_t> corners{};  ///< Indices of vertices.

  /// The vertex of each point that is pinned, a given corner, or has a given tangent.
  std::map<std::size_t, std::size_t> vertex_of_point{};

  /// The arc length beside each point. From `first_point` on and round, they rise as far as the
  /// noise leaves the points in order.
  std::vector<double> places{};
  std::size_t first_point = 0;

  /// Of the inverse variance of each point's error, with its share of what neighbours have in
  /// common. It is 0 for a point that was left out.
  std::vector<double> weights{};
  std::vector<std::size_t> outliers{};  ///< Rising.
  std::size_t overrun = 0;              ///< The number of points that were left out as that.

  /// Places without points, where the curve is a guess.
  std::vector<HermiteCubic<D>> gaps{};

  /// The spline swings wide between points that are far less evenly spaced than its knots, and so
  /// is of no use.
  bool makes_detours = false;

  double noise = 0;  ///< The standard deviation of a point of weight 1, rounding included.
  double largest_residual = 0;  ///< Of the points that were not left out.
  double median_residual = 0;
  double points_worth_one = 1;
  double degrees_of_freedom = 0;
  double standard_error = 0;  ///< The rms distance that is expected from the true shape.
  double tolerance = 0;       ///< Within which it is to be followed. The polyline is much finer.

  [[nodiscard]] Vec<D> point_at(double length) const;
};

/// There are at least three points.
template <int D>
FairCurve<D> fit_fair_curve(const Measurements<D>& measurements);

}  // namespace phspline::detail
