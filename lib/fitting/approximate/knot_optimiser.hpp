#pragma once

// Shaping a chain of spans to the polyline by least squares, for every kind of span.
//
// Each inner knot slides along the curve, shifts across it and turns, and in a G2 fit it also has a
// curvature. All are measured in units of the chords beside it. Each span adds the unknowns of its
// shape. A span depends only on consecutive unknowns, so the equations are banded, and a step takes
// time linear in the length of the chain. The derivatives are finite differences.
//
//  1. `minimise` takes Levenberg-Marquardt steps (D. W. Marquardt, "An algorithm for least-squares
//     estimation of nonlinear parameters", J. Soc. Indust. Appl. Math. 11 (1963), 431-441). Very
//     different quintics follow nearly the same curve, so the minimum lies in a long, narrow,
//     curved valley, and a good step along it ends up on its side. So before a step is refused, a
//     second, strongly damped one may bring it back down. That saves a tenth of a G2 fit's
//     quintics.
//  2. `reweight` multiplies each weight by its distance. Repeating steps 1 and 2 tends to the fit
//     with the least largest distance. This is Lawson's algorithm (C. L. Lawson, "Contributions to
//     the theory of linear least maximum approximation", thesis, UCLA, 1961).
//  3. In those steps, a jump between a span and its knot is only penalised. `match` removes what is
//     left by Newton's method, with the steps that change the distances least.
//
// The minimum is only a local one, and the distances are only samples. The caller proves the
// result.

#include <numeric>
#include <span>
#include <vector>

#include "curve/band_matrix.hpp"
#include "fitting/approximate/span_samples.hpp"

namespace phspline::detail {

/// No unknown changes by more in one step. Beyond that the linear model means nothing.
inline constexpr double longest_knot_step = 0.25;

/// The damping starts at 1. It falls after a good step, and rises after a bad one. The corrector
/// has far more, so that it moves only across the valley.
inline constexpr double knot_damping_decay = 5;
inline constexpr double knot_damping_growth = 2;
inline constexpr double corrector_damping = 30;

/// A step is not worth taking if it promises less than this part of the objective, or less than the
/// square of a tenth of the tolerance.
inline constexpr double least_relative_gain = 0.02;
inline constexpr double least_knot_gain = 0.01;

/// Keeps a sample from losing its weight for good, since its distance may grow again.
inline constexpr double least_reweighting = 0.1;

/// Makes the jumps outweigh all else, and yet leaves the equations half of their digits.
inline constexpr double matching_weight = 1e6;

/// A span may shrink by at most this factor. A short one can hide any turn from the samples, and
/// would become a kink.
inline constexpr double most_span_shrink = 6;

/// Step 1 may end at that limit or the one on the speeds, so step 3 may pass both by this factor.
inline constexpr double matching_headroom = 1.5;

/// Moves the inner knots of a chain, and turns free tangents at its two ends. One optimiser can
/// serve many chains in turn, and then allocates only once.
template <typename Span>
class KnotOptimiser {
  static constexpr int dimension = Span::dimension;
  using Knot = typename Span::Knot;
  using Target = BasicFitTarget<dimension>;
  using Value = PointOf<dimension>;

 public:
  explicit KnotOptimiser(const Target& target) : target_(target) {}

  /// Begins with one span between each two knots. False if one of them is not fit for use, and then
  /// nothing else may be called.
  bool start(std::span<const Knot> knots) {
    origin_ = knots.front().point;
    last_point_ = knots.back().point;
    chain_.resize(knots.size() - 1);
    unknowns_.clear();
    for (std::size_t i = 0; i < knots.size(); ++i) {
      const bool is_inner = i > 0 && i < chain_.size();
      const auto add_if = [&](bool is_free, int first, int end) {
        for (int freedom = first; is_free && freedom < end; ++freedom)
          unknowns_.push_back({i, freedom});
      };
      add_if(is_inner, 0, first_turn);
      add_if(is_inner || knots[i].has_free_tangent, first_turn, first_bend);
      add_if(is_inner && target_.is_g2(), first_bend, first_shape);
      if (i == chain_.size()) break;
      add_if(target_.family != SegmentFamily::arcs, first_shape, Freedoms::RowsAtCompileTime);
      Span& span = chain_[i].span = {knots[i], knots[i + 1]};
      span.from.point -= origin_;
      span.to.point -= origin_;
      guess_shape(target_, span);
      chain_[i].shortest = magnitude(span.to.point - span.from.point) / most_span_shrink;
    }
    weights_.assign(chain_.size(), Residuals::Ones());
    damping_ = 1;
    return measure(chain_, 1);
  }

  /// Lowers the weighted sum of the squared residuals, until it stalls, the steps are used up, or
  /// each span's largest distance plus its jumps is under `good_enough`.
  void minimise(int most_steps, double good_enough = 0) {
    double value = objective(chain_);
    for (int step = 0; step < most_steps; ++step) {
      const auto is_good = [&](const Link& link) {
        return link.samples.peak() + link.residuals.template tail<jump_rows>().norm() < good_enough;
      };
      if (good_enough > 0 && std::all_of(chain_.begin(), chain_.end(), is_good)) return;
      const double promised = solve_step(chain_, damping_);
      if (!(promised > least_relative_gain * value + least_knot_gain)) return;
      // About the damping at which the step would have been half as long.
      const double halving = std::max(
          damping_, promised / std::inner_product(step_.begin(), step_.end(), step_.begin(), 0.0));
      trial_ = chain_;
      bool is_usable = take_step(trial_);
      if (is_usable && is_quintic(target_.family) && !(objective(trial_) < value)) {
        solve_step(trial_, corrector_damping * halving);
        is_usable = take_step(trial_);
      }
      if (const double next = is_usable ? objective(trial_) : infinity; next < value) {
        std::swap(chain_, trial_);
        value = next;
        damping_ /= knot_damping_decay;
      } else {
        damping_ = knot_damping_growth * halving;
      }
    }
  }

  /// Gives more weight to the larger distances. Alternating this with `minimise` lowers the
  /// largest.
  void reweight() {
    double sum = 0;
    for (std::size_t i = 0; i < chain_.size(); ++i) {
      for (std::size_t k = 0; k < sample_count; ++k) {
        weights_[i].template segment<Samples::rows_each>(Samples::row_of(k)) *=
            std::max(chain_[i].samples.distance(k).norm(), least_reweighting);
      }
      sum += weights_[i].template head<distance_rows>().mean();
    }
    for (Residuals& weights : weights_)
      weights.template head<distance_rows>() *= static_cast<double>(chain_.size()) / sum;
  }

  /// Removes the jumps, down to rounding. After a failure, `start` again.
  bool match() {
    const auto has_jump = [&](const Link& link) { return !is_matched(target_, link.span); };
    // Newton's method needs about three steps. If it needs many, there is no solution nearby.
    for (int steps_left = 10; std::any_of(chain_.begin(), chain_.end(), has_jump); --steps_left) {
      if (steps_left == 0) return false;
      solve_step(chain_, 1, true);
      if (!take_step(chain_, matching_headroom)) return false;
    }
    return true;
  }

  /// Estimates in tolerances: the largest distance, and the weighted root mean square.
  [[nodiscard]] double peak_distance() const {
    double peak = 0;
    for (const Link& link : chain_) peak = std::max(peak, link.samples.peak());
    return peak;
  }
  [[nodiscard]] double mean_distance() const {
    return std::sqrt(objective(chain_) / static_cast<double>(chain_.size() * sample_count));
  }

  /// Sets `spans` to the chain as it is now. They are not yet proven.
  void copy_spans(std::vector<Span>& spans) const {
    spans.clear();
    for (const Link& link : chain_) {
      spans.push_back(link.span);
      spans.back().from.point += origin_;
      spans.back().to.point += origin_;
    }
    spans.back().to.point = last_point_;
  }

 private:
  /// The error along a span has up to five lobes, and each needs samples to show its peak.
  static constexpr std::size_t sample_count = 12;
  using Samples = SpanSamples<dimension, sample_count>;
  static constexpr int distance_rows = Samples::Distances::RowsAtCompileTime;
  using Penalties = decltype(penalties_of(std::declval<Target>(), std::declval<Span>()));
  using Residuals = Vec<distance_rows + Penalties::RowsAtCompileTime>;

  /// The freedoms at a knot: to slide, to shift, turn and bend along each normal, and the shape of
  /// the span that follows.
  static constexpr int first_turn = dimension;
  static constexpr int first_bend = 2 * dimension - 1;
  static constexpr int first_shape = 3 * dimension - 2;
  static constexpr int shape_size = Span::Shape::RowsAtCompileTime;
  static constexpr int jump_rows = int{Penalties::RowsAtCompileTime} - shape_size;
  using Freedoms = Vec<first_shape + shape_size>;

  struct Unknown {
    std::size_t knot;
    int freedom;
  };

  struct Link {
    Span span;
    double shortest;  ///< Of its chord.
    Samples samples;
    Residuals residuals;
  };
  using Chain = std::vector<Link>;

  /// The knot at which a link starts, or the last one, changed by so much in each freedom.
  static Knot moved(const Chain& chain, std::size_t index, const Freedoms& by) {
    const bool is_inner = index > 0 && index < chain.size();
    Knot knot = index < chain.size() ? chain[index].span.from : chain.back().span.to;
    const Value tangent = tangent_of(knot);
    const auto normals = normals_across(tangent);
    const auto across = [&](int first) {
      Value sum = zero_vector<dimension>();
      for (const Value& normal : normals) sum += by[first++] * normal;
      return sum;
    };
    if (!is_inner) {
      if (!knot.has_free_tangent) return knot;
      return turned(knot, unit(tangent + across(first_turn)), curvature_vector_of(knot));
    }
    const Link& before = chain[index - 1];
    const double length = std::min(magnitude(knot.point - before.span.from.point),
                                   magnitude(chain[index].span.to.point - knot.point));
    // Sliding follows the circle of curvature, which hardly takes the knot off the curve.
    const Value turn = length * by[0] * before.samples.bend_into(chain[index].samples);
    const double square = dot(turn, turn);
    knot.s += length * by[0];
    knot.point += length * (by[0] * ((1 - square / 6) * tangent + 0.5 * turn) + across(1));
    return turned(knot, unit((1 - square / 3) * tangent + turn + across(first_turn)),
                  curvature_vector_of(knot) + across(first_bend) / length);
  }

  [[nodiscard]] Residuals residuals_of(const Span& span,
                                       const typename Samples::Distances& distances) const {
    Residuals residuals;
    residuals.template head<distance_rows>() = distances;
    residuals.template tail<Penalties::RowsAtCompileTime>() = penalties_of(target_, span);
    return residuals;
  }

  bool measure(Chain& chain, double headroom) const {
    for (std::size_t i = 0; i < chain.size(); ++i) {
      Link& link = chain[i];
      Knot& to = link.span.to;
      const double chord = magnitude(to.point - link.span.from.point);
      if (!(headroom * chord >= link.shortest && solve_form(target_, link.span))) return false;
      if (i + 1 < chain.size()) {
        to.s = chain[i + 1].span.from.s = target_.polyline.project(
            origin_ + to.point, tangent_of(to), to.s, link.span.from.s, chain.back().span.to.s);
      }
      if (!link.samples.take(target_, origin_, link.span, headroom * most_speed_ratio))
        return false;
      link.residuals = residuals_of(link.span, link.samples.distances());
    }
    return true;
  }

  [[nodiscard]] double objective(const Chain& chain) const {
    double sum = 0;
    for (std::size_t i = 0; i < chain.size(); ++i)
      sum += weights_[i].dot(chain[i].residuals.cwiseAbs2());
    return sum;
  }

  /// Sets up the normal equations for a step from `chain`.
  void linearise(const Chain& chain, bool is_matching) {
    // About the square root of ε, at which rounding and the second derivative spoil a slope alike.
    constexpr double nudge = 3e-8;
    std::array<Residuals, std::size_t{2 * first_shape + shape_size}> columns;
    // Those of the knot between two links serve both.
    std::array<Knot, std::size_t{first_shape}> nudged_knots;
    normal_.reset(unknowns_.size(), std::min(unknowns_.size(), columns.size()) - 1);
    right_side_.assign(unknowns_.size(), 0);
    std::size_t first = 0;  // The first unknown on which the link depends.
    for (std::size_t i = 0; i < chain.size(); ++i) {
      const Link& link = chain[i];
      Residuals weights = weights_[i];
      Residuals residuals = link.residuals;
      if (is_matching) {
        residuals.template head<distance_rows + shape_size>().setZero();
        weights.template tail<jump_rows>() *= matching_weight;
      }
      while (first < unknowns_.size() && unknowns_[first].knot < i) ++first;
      for (std::size_t row = first; row < unknowns_.size(); ++row) {
        const std::size_t knot = unknowns_[row].knot;
        const int freedom = unknowns_[row].freedom;
        if (knot > i + 1 || (knot > i && freedom >= first_shape)) break;
        Span span = link.span;
        if (freedom >= first_shape) {
          span.shape[freedom - first_shape] += nudge;
        } else {
          Knot& nudged = nudged_knots[static_cast<std::size_t>(freedom)];
          if (knot > i || i == 0) nudged = moved(chain, knot, nudge * Freedoms::Unit(freedom));
          Knot& end = knot > i ? span.to : span.from;
          end = nudged;
        }
        Residuals& column = columns[row - first] = Residuals::Zero();
        if (solve_form(target_, span)) {
          column = (1 / nudge) *
                   (residuals_of(span, link.samples.distances_of(span, target_.tolerance)) -
                    link.residuals);
        }
        const Residuals weighted = weights.cwiseProduct(column);
        right_side_[row] -= weighted.dot(residuals);
        for (std::size_t other = first; other <= row; ++other)
          normal_(row, other) += weighted.dot(columns[other - first]);
      }
    }
  }

  /// Sets the step from `chain`, with `damping` added to the diagonal of the normal equations.
  /// Returns the fall of the objective that it promises, before it is cut to the longest step.
  double solve_step(const Chain& chain, double damping, bool is_matching = false) {
    step_.clear();
    if (unknowns_.empty()) return 0;
    linearise(chain, is_matching);
    for (std::size_t i = 0; i < unknowns_.size(); ++i) normal_(i, i) += damping;
    normal_.factorise();
    step_ = right_side_;
    normal_.solve(step_);
    const double promised =
        std::inner_product(step_.begin(), step_.end(), right_side_.begin(), 0.0);
    double largest = longest_knot_step;
    for (const double value : step_) largest = std::max(largest, std::abs(value));
    for (double& value : step_) value *= longest_knot_step / largest;
    return promised;
  }

  /// Applies the step. False if the chain is then not fit for use.
  bool take_step(Chain& chain, double headroom = 1) {
    knots_.clear();
    for (std::size_t i = 0, next = 0; i <= chain.size(); ++i) {
      Freedoms by = Freedoms::Zero();
      for (; next < step_.size() && unknowns_[next].knot == i; ++next)
        by[unknowns_[next].freedom] = step_[next];
      if (!by.allFinite()) return false;
      knots_.push_back(moved(chain, i, by));
      if (i < chain.size()) chain[i].span.shape += by.template tail<shape_size>();
    }
    for (std::size_t i = 0; i < chain.size(); ++i) {
      chain[i].span.from = knots_[i];
      chain[i].span.to = knots_[i + 1];
    }
    return measure(chain, headroom);
  }

  const Target& target_;
  /// The knots' points are kept relative to the first. Far from the origin, their rounding would be
  /// too coarse for the derivatives, and to match the curvatures of a nearly straight chain.
  Value origin_ = zero_vector<dimension>();
  Value last_point_ = origin_;  ///< The caller's own, to the bit.

  Chain chain_;
  Chain trial_;
  std::vector<Knot> knots_;
  std::vector<Residuals> weights_;  ///< For the squares of each link's residuals.
  std::vector<Unknown> unknowns_;   ///< In order along the chain.
  BandMatrix normal_;               ///< With `right_side_`, the normal equations.
  std::vector<double> right_side_;
  std::vector<double> step_;  ///< Their solution.
  double damping_ = 0;
};

}  // namespace phspline::detail
