#pragma once

#include <optional>
#include <span>
#include <vector>

#include "cam/toolpath/pass.hpp"
#include "cam/toolpath/uncut_list.hpp"

namespace phspline::detail {

/// A stretch of an outline that the tool's edge does not touch.
struct UnreachedStretch {
  /// The arc lengths of the samples on either side, which it does touch. `to` may be past the seam.
  double from = 0;
  double to = 0;

  /// The samples between, and how much further than the tool's radius each is from a pass.
  std::vector<Point> points{};
  std::vector<double> shortfalls{};

  double length = 0;
  double turn = 0;   ///< Of the outline, from one end to the other. It is positive to the left.
  double swing = 0;  ///< The angle between its two most different directions.
};

struct OutlineReach {
  bool is_touched = false;  ///< If it is not, there are no stretches.
  std::vector<UnreachedStretch> stretches{};
  double slight_shortfall = 0;  ///< The largest outside the stretches.
};

/// What passes that should run at `radius` from the closed outline miss of it by over `noticed`.
OutlineReach reach_along(const Contour& outline, const CurveIndex& passes, double radius,
                         double noticed);

/// Lists the parts of the outlines that the passes, which should run at `radius` from them, stay
/// further away from.
void find_unreachable(std::span<const Contour> outlines, std::span<const Pass> passes,
                      double radius, double tolerance, UncutList& uncut);

}  // namespace phspline::detail
