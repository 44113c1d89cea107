#pragma once

#include <array>
#include <span>
#include <vector>

#include "cam/motion/five_diagonal_system.hpp"
#include "cam/motion/local_values.hpp"

namespace phspline::detail {

/// Minimises a sum of terms weight / √u over positive unknowns, under constraints that each involve
/// three consecutive unknowns. The caller states the problem at the current unknowns, always in the
/// same order, takes a step, and repeats.
class InteriorPoint {
 public:
  /// Forgets the problem as it was last stated, but not the progress on it.
  void begin(std::size_t unknown_count);

  /// What is added from now on depends on the unknowns `first` to `first + 2`.
  void select(std::size_t first);

  // These are inline, so that the caller's values stay in registers.

  void add_times(const Four& weights, const LocalValues& u) {
    const Four inverse = u.value.inverse();
    const Four times = weights * inverse.sqrt();
    objective_ += sum_of(times);
    open_.add(u.gradient, 0.75 * times * inverse * inverse, 0.5 * times * inverse);
  }

  /// Each of these may be at most 0.
  void add_limits(const Four& excess, const LinearForms& gradient) {
    if (count_ == constraints_.size()) [[unlikely]]
      add_constraints();
    Constraints& added = constraints_[count_++];
    added.excess = excess;
    added.gradient = gradient;
  }

  /// x² + y² may be at most 1. Both are linear in the unknowns. Returns that sum.
  Four add_discs(const LocalValues& x, const LocalValues& y) {
    Four square = x.value.square() + y.value.square();
    add_limits(square - 1, Four(2 * x.value) * x.gradient + Four(2 * y.value) * y.gradient);
    if (disc_count_ == discs_.size()) discs_.push_back({count_ - 1, x.gradient, y.gradient});
    ++disc_count_;
    return square;
  }

  [[nodiscard]] double objective() const { return objective_; }

  /// About how far the objective was above its least value at the last step.
  [[nodiscard]] double gap() const { return gap_; }

  /// The constraints must hold strictly at the first step. It aims at no less than `least_gap`,
  /// since slacks that shrink before the unknowns have settled only block the way.
  void step(std::span<double> unknowns, double least_gap);

  /// Tightens each constraint that is exceeded now, for all later steps. A constraint with a kink
  /// can keep Newton's method hopping from side to side, a little outside it on both.
  void back_off();

 private:
  struct Constraints {
    Four excess = Four::Zero();
    LinearForms gradient{Four::Zero(), Four::Zero(), Four::Zero()};
    Four slack = Four::Zero();
    Four multiplier = Four::Zero();
    Four margin = Four::Zero();  ///< From `back_off`.

    /// Newton's. The part of it that is taken is added at the next step.
    Four slack_step = Four::Zero();
  };

  /// The constraints up to `end` and the discs up to `discs_end` depend on the unknowns from
  /// `first` on.
  struct Group {
    std::size_t first;
    std::size_t end = 0;
    std::size_t discs_end = 0;
  };

  struct Discs {
    std::size_t constraints;
    LinearForms x;
    LinearForms y;
  };

  /// What some terms add to the equations of three consecutive unknowns.
  class Terms {
   public:
    Terms() { sums_.fill(Four::Zero()); }

    /// Adds `curvature` ∇g ∇gᵀ to the matrix, and `pull` ∇g to the right side.
    [[gnu::always_inline]] void add(const LinearForms& g, const Four& curvature, const Four& pull) {
      const Four first = curvature * g.by_first;
      const Four second = curvature * g.by_second;
      sums_[0] += first * g.by_first;
      sums_[1] += first * g.by_second;
      sums_[2] += second * g.by_second;
      sums_[3] += first * g.by_third;
      sums_[4] += second * g.by_third;
      sums_[5] += curvature * g.by_third * g.by_third;
      sums_[6] += pull * g.by_first;
      sums_[7] += pull * g.by_second;
      sums_[8] += pull * g.by_third;
    }

    [[nodiscard]] LocalEquations total() const;

   private:
    std::array<Four, 9> sums_;
  };

  void add_constraints();
  void close_group();
  void start_multipliers();

  /// Brings the slacks up to date, and adds the constraints to the equations of step 2. Returns the
  /// sum of the slacks times their multipliers.
  double add_constraints_to_system();

  /// Steps the multipliers, sets each `slack_step`, and returns the length that the slacks allow.
  double step_constraints();

  /// The rest of step 3.
  [[nodiscard]] double shortened(double length, std::span<const double> unknowns) const;

  std::vector<Constraints> constraints_;
  std::vector<Group> groups_;
  std::vector<Discs> discs_;
  FiveDiagonalSystem system_;
  std::vector<double> change_;  ///< Newton's step for the unknowns.
  Terms open_;                  ///< Of the last group, until it is closed.
  std::size_t count_ = 0;
  std::size_t disc_count_ = 0;
  double objective_ = 0;
  double gap_ = 0;
  double barrier_ = 0;
  double promised_gain_ = 0;  ///< Of the last step.
  double last_step_ = 0;      ///< As a fraction of Newton's. It is 0 before the first.
};

}  // namespace phspline::detail
