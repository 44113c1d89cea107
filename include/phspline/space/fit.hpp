#pragma once

#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <vector>

#include "phspline/fitting/fit_quintic.hpp"
#include "phspline/space/curve.hpp"

namespace phspline::space {

using phspline::Continuity;
using phspline::Effort;
using phspline::FitAs;
using phspline::FitReport;

/// Each but the last is as in the planar `FitOptions`.
struct FitOptions {
  std::optional<double> tolerance{};
  bool closed = false;
  FitAs as = FitAs::points;
  Effort effort = Effort::fast;

  std::optional<Vector> start_tangent{};
  std::optional<Vector> end_tangent{};

  std::vector<std::size_t> pinned{};
  std::vector<std::size_t> corners{};
  double corner_angle = 25 * std::numbers::pi / 180;

  Threads threads = Threads::automatic;

  std::optional<double> resolution{};
  std::optional<double> noise{};
  bool denoise = false;
  std::vector<double> weights{};
  std::optional<double> cutoff{};

  /// With G2, the curvature vector too is continuous at every joint that is no corner.
  Continuity continuity = Continuity::g1;
};

struct FitResult {
  Curve curve;
  FitReport report{};
  std::vector<Warning> warnings{};  ///< Their positions have only x and y.
};

/// Few PH quintics within a proven tolerance of the points, in linear time. All is as for the
/// planar `fit_quintic`, which is what fits points that lie in any one plane.
/// @throws InvalidPoint for a point or tangent that is not finite, or a zero tangent.
/// @throws InvalidArgument for fewer than two distinct points, a bad option, or a tolerance under
/// about 500 units in the last place of the coordinates.
[[nodiscard]] FitResult fit(std::span<const Point> points, const FitOptions& options = {});

}  // namespace phspline::space
