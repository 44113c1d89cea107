#pragma once

#include <span>
#include <vector>

#include "curve/band_matrix.hpp"
#include "fitting/approximate/quintic_residuals.hpp"
#include "fitting/approximate/quintic_span.hpp"

namespace phspline::detail {

/// Shapes a chain of quintics to the polyline. It moves the inner knots, and turns free tangents at
/// the two ends. One optimiser can serve many chains in turn, and then allocates only once.
class QuinticOptimiser {
 public:
  explicit QuinticOptimiser(const FitTarget& target) : target_(target) {}

  /// Begins with one quintic between each two knots. False if one of them is not fit for use, and
  /// then nothing else may be called.
  bool start(std::span<const FitKnot> knots);

  /// Lowers the weighted sum of the squared residuals, until it stalls, the steps are used up, or
  /// `peak_distance` is under `good_enough`.
  void minimise(int most_steps, double good_enough = 0);

  /// Gives more weight to the larger distances. Alternating this with `minimise` lowers the
  /// largest.
  void reweight();

  /// In a G2 fit, makes the curvature continuous to rounding. After a failure, `start` again.
  bool match_curvatures();

  /// Estimates in tolerances: the largest distance, and the weighted root mean square.
  [[nodiscard]] double peak_distance() const;
  [[nodiscard]] double mean_distance() const;

  /// Sets `spans` to the chain as it is now. They are not yet proven.
  void copy_spans(std::vector<QuinticSpan>& spans) const;

 private:
  struct Chain {
    std::vector<FitKnot> knots;
    std::vector<SampledQuintic> quintics;
  };

  enum class Freedom { slide, shift, turn, curvature, start_size, end_size };

  struct Unknown {
    Freedom freedom;
    std::size_t knot;  ///< For a root size, the knot at which its quintic starts.
  };

  /// The units in which a knot moves.
  struct KnotScale {
    double length;
    double curvature;
  };

  enum class Goal { fit, match_curvatures };

  void list_unknowns();
  [[nodiscard]] QuinticChange change_of(const Chain& chain, const Unknown& unknown,
                                        std::size_t quintic) const;
  void linearise(const Chain& chain, Goal goal);
  double solve_step(double damping);
  double limit_step();
  bool take_step(Chain& chain);
  bool measure(Chain& chain) const;
  [[nodiscard]] double objective(const Chain& chain) const;
  [[nodiscard]] double curvature_mismatch() const;

  const FitTarget& target_;
  /// The knots' points are kept relative to the first. Far from the origin, their rounding would be
  /// too coarse to match the curvatures of a nearly straight chain.
  Complex origin_;
  Complex last_point_;  ///< The caller's own, to the bit.

  Chain chain_;
  Chain trial_;
  std::vector<QuinticResiduals> weights_;  ///< For the squares of each quintic's residuals.
  std::vector<Unknown> unknowns_;          ///< In order along the chain.
  std::vector<KnotScale> scales_;
  BandMatrix normal_;  ///< With `right_side_`, the normal equations.
  std::vector<double> right_side_;
  std::vector<double> step_;  ///< Their solution.
  double damping_ = 0;
};

}  // namespace phspline::detail
