// A primal-dual interior-point method, as in J. Nocedal and S. J. Wright, "Numerical Optimization",
// 2nd edition, chapter 19. Each constraint g ≤ 0 has a slack s > 0 and a multiplier z > 0.
//
// 1. Lower the barrier μ, the more the longer the last step was. μ times the number of constraints
//    is kept above the gain that the last step promised and did not take: a barrier that falls too
//    early leaves the unknowns stuck against the constraints.
// 2. Take Newton's step towards ∇f + Σ z ∇g = 0, g + s = 0 and s z = μ. Without s and z it is
//
//        (∇²f + Σ z ∇²g + Σ (z / s) ∇g ∇gᵀ) Δx = −∇f − Σ ∇g (μ + z (g + s)) / s.
//
//    The matrix has five diagonals, so a step takes linear time. ∇²g is left out for the limits on
//    jerk, where it is negative, so the matrix is positive definite.
// 3. Shorten the step so that the slacks and the unknowns stay positive, and no disc is left by
//    more than a little.
//
// The limits on jerk are not convex, so the optimum is a local one.

#include "cam/motion/interior_point.hpp"

#include <algorithm>
#include <cmath>

namespace phspline::detail {

namespace {

/// A step may use up this part of a slack or of a multiplier.
constexpr double fraction_to_boundary = 0.95;

/// An unknown may lose this part of itself, beyond which 1 / √u is far from its parabola.
constexpr double most_unknown_loss = 0.6;

/// After a full step the barrier falls to this part.
constexpr double fastest_barrier_decay = 0.2;

/// A step along the edge of a disc leaves it. That is mended by the next steps, and is let pass up
/// to this excess of the squared size, or the steps would be tiny.
constexpr double most_disc_excess = 0.02;

/// A multiplier may grow by this factor in a step. More comes only from a step that was not taken.
constexpr double most_multiplier_growth = 10;

/// A slack takes its constraint's true value unless that is under this part of it.
constexpr double least_slack_reset = 0.5;

}  // namespace

LocalEquations InteriorPoint::Terms::total() const {
  LocalEquations local;
  for (std::size_t i = 0; i < 6; ++i) local.matrix[i] = sum_of(sums_[i]);
  for (std::size_t i = 0; i < 3; ++i) local.right_side[i] = sum_of(sums_[6 + i]);
  return local;
}

void InteriorPoint::begin(std::size_t unknown_count) {
  system_.reset(unknown_count);
  groups_.clear();
  open_ = {};
  count_ = 0;
  disc_count_ = 0;
  objective_ = 0;
}

void InteriorPoint::close_group() {
  groups_.back().end = count_;
  groups_.back().discs_end = disc_count_;
  system_.add(groups_.back().first, open_.total());
  open_ = {};
}

void InteriorPoint::select(std::size_t first) {
  if (!groups_.empty()) close_group();
  groups_.push_back({first});
}

/// Only the first statement of the problem needs this, so it is kept out of its loops.
[[gnu::noinline]] void InteriorPoint::add_constraints() {
  constraints_.emplace_back();
}

void InteriorPoint::back_off() {
  for (Constraints& four : constraints_) four.margin += four.excess.max(0);
}

void InteriorPoint::start_multipliers() {
  barrier_ = objective_ / static_cast<double>(4 * count_);
  for (Constraints& four : constraints_) {
    four.slack = -four.excess;
    four.multiplier = barrier_ / four.slack;
  }
}

double InteriorPoint::add_constraints_to_system() {
  const double barrier = barrier_;
  const double last_step = last_step_;
  Four products = Four::Zero();
  std::size_t i = 0;
  std::size_t disc = 0;
  for (const Group& group : groups_) {
    Terms terms;
    // At the first step, the multipliers say nothing yet of how the discs bend the problem.
    for (; last_step > 0 && disc < group.discs_end; ++disc) {
      const Four curvature = 2 * constraints_[discs_[disc].constraints].multiplier;
      terms.add(discs_[disc].x, curvature, Four::Zero());
      terms.add(discs_[disc].y, curvature, Four::Zero());
    }
    for (; i < group.end; ++i) {
      Constraints& four = constraints_[i];
      four.excess += four.margin;
      const Four stepped = four.slack + last_step * four.slack_step;
      four.slack = (-four.excess > least_slack_reset * stepped).select(-four.excess, stepped);
      products += four.slack * four.multiplier;
      const Four inverse = four.slack.inverse();
      terms.add(four.gradient, four.multiplier * inverse,
                -(barrier + four.multiplier * (four.excess + four.slack)) * inverse);
    }
    system_.add(group.first, terms.total());
  }
  return sum_of(products);
}

double InteriorPoint::step_constraints() {
  const double barrier = barrier_;
  Four losses = Four::Constant(fraction_to_boundary);  // The most, as parts of the slack.
  std::size_t i = 0;
  for (const Group& group : groups_) {
    for (; i < group.end; ++i) {
      Constraints& four = constraints_[i];
      const Four step = -(four.excess + four.slack) - four.gradient.at(&change_[group.first]);
      const Four inverse = four.slack.inverse();
      losses = losses.max(-step * inverse);
      // Each multiplier takes as much of its own step as it can, so none holds back the rest.
      four.multiplier = ((barrier - four.multiplier * step) * inverse)
                            .max((1 - fraction_to_boundary) * four.multiplier)
                            .min(most_multiplier_growth * four.multiplier);
      four.slack_step = step;
    }
  }
  return fraction_to_boundary / losses.maxCoeff();
}

double InteriorPoint::shortened(double length, std::span<const double> unknowns) const {
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    const double most_loss = most_unknown_loss * unknowns[i];
    if (-length * change_[i] > most_loss) length = most_loss / -change_[i];
  }
  Four strain = Four::Zero();
  std::size_t i = 0;
  for (const Group& group : groups_) {
    for (; i < group.discs_end; ++i) {
      // Newton's step leaves out the square of the change.
      const double* const change = &change_[group.first];
      strain = strain.max((discs_[i].x.at(change).square() + discs_[i].y.at(change).square()) /
                          (constraints_[discs_[i].constraints].slack + most_disc_excess));
    }
  }
  return std::min(length, 1 / std::sqrt(strain.maxCoeff()));
}

void InteriorPoint::step(std::span<double> unknowns, double least_gap) {
  close_group();
  const auto count = static_cast<double>(4 * count_);
  if (last_step_ == 0) {
    start_multipliers();
  } else {
    const double left = 1 - last_step_;
    const double aim = std::max({std::max(fastest_barrier_decay, left * left) * barrier_ * count,
                                 left * promised_gain_, least_gap});
    barrier_ = std::min(barrier_, aim / count);
  }
  gap_ = std::max(add_constraints_to_system(), barrier_ * count);
  promised_gain_ = system_.solve(change_);
  last_step_ = shortened(step_constraints(), unknowns);
  for (std::size_t i = 0; i < unknowns.size(); ++i) unknowns[i] += last_step_ * change_[i];
}

}  // namespace phspline::detail
