#pragma once

#include <set>
#include <vector>

#include "fitting/denoise/smoother.hpp"

namespace phspline::detail {

/// Where a curve is cut into sides, by the index of the first sample after each cut, rising.
using Cuts = std::vector<std::size_t>;

/// What holds for every corner of one curve.
struct CornerRules {
  double least_turn = 0;

  /// Samples that are corners for certain. Each belongs to both of its sides.
  std::set<std::size_t> given{};

  /// Whether a corner must also hold against sides whose roughness varies, which can bend round a
  /// tight fillet themselves.
  bool is_strict = false;
};

/// The cuts that are worth trying: the given corners, and the peaks of the curve's curvature.
template <int D>
Cuts candidate_cuts(const SmoothFit<D>& curve, const CornerRules& rules);

/// The candidates that the evidence supports, each moved to where its two sides meet. The samples'
/// weights are inverse variances, and each side's fit starts from `smoothing`.
template <int D>
Cuts choose_corners(const Samples<D>& samples, const Smoothing& smoothing, const CornerRules& rules,
                    Cuts candidates);

/// The sides between the cuts, whose roughness may vary. On a closed curve, the first begins at the
/// first cut.
template <int D>
std::vector<SmoothFit<D>> fit_sides(const Samples<D>& samples, const Smoothing& smoothing,
                                    const CornerRules& rules, const Cuts& cuts);

/// Where one side ends and the next begins.
template <int D>
struct Apex {
  Apex(const SmoothFit<D>& before, const SmoothFit<D>& after);

  Vec<D> point;
  Vec<D> arriving;  ///< Of unit length, as is `leaving`.
  Vec<D> leaving;
  double turn;
};

}  // namespace phspline::detail
