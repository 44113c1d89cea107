// Moving a few consecutive knots so that the cubics or arcs between them fit the polyline.
//
// Each knot has three unknowns: it slides along the curve, shifts across it, and turns. The
// residuals are the distances from the polyline at evenly spaced parameters of each span, in units
// of the tolerance, and one penalty a span for uneven speed.
//
//  1. Minimise the sum of the squares of the residuals, which converges from a poor start.
//  2. Give up if they are still too large. Most windows end here, cheaply.
//  3. Minimise the sum of their eighth powers, which is nearly to minimise the largest.
//  4. Verify the spans, since the residuals are only samples.
//
// Steps 1 and 3 use the Levenberg-Marquardt method: D. W. Marquardt, "An algorithm for
// least-squares estimation of nonlinear parameters", J. Soc. Indust. Appl. Math. 11 (1963),
// 431-441.

#include "fitting/approximate/knot_optimiser.hpp"

#include <array>

#include "curve/band_matrix.hpp"

namespace phspline::detail {

namespace {

/// The error along a span has up to three lobes, and each needs a few samples to show its peak.
constexpr std::size_t samples_per_span = 12;
constexpr std::size_t residuals_per_span = samples_per_span + 1;
constexpr std::size_t most_unknowns = 3 * most_window_knots;
constexpr std::size_t most_residuals = (most_window_knots - 1) * residuals_per_span;

// Residuals, in units of the tolerance.
constexpr double good_residual = 0.85;        ///< Leaves room for a peak between two samples.
constexpr double hopeless_mean_square = 0.8;  ///< An error that swings by ±1 has about 0.5.
constexpr double hopeless_residual = 1.02;    ///< Above this, a proof is not worth trying.

constexpr int least_squares_steps = 6;
constexpr int minimax_steps = 20;        ///< A high power converges more slowly.
constexpr double stalled_ratio = 0.995;  ///< A step that leaves more of the objective is the last.

/// Marquardt's damping, which grows after each failed step, up to six times, and falls after a good
/// one.
constexpr double first_damping = 1e-3;
constexpr double damping_growth = 8;
constexpr double damping_decay = 6;
constexpr int most_damping_attempts = 6;

/// Small residuals keep this weight in step 3, so that the equations stay regular.
constexpr double least_minimax_weight = 1e-3;

/// The step of the finite differences, in units of the unknowns.
constexpr double difference_step = 1e-4;

/// The penalty for uneven speed is 1 at the first ratio, and a span is refused beyond the second.
constexpr double penalised_speed_ratio = 1.15 * fit_speed_ratio;
constexpr double widest_speed_ratio = 1.4 * fit_speed_ratio;

/// The derivatives of the residuals by one unknown. They are zero outside its rows.
struct JacobianColumn {
  std::size_t knot;
  std::size_t freedom;  ///< 0 to slide, 1 to shift and 2 to turn.
  std::size_t first_row;
  std::size_t end_row;
  std::array<double, most_residuals> slopes;
};

/// The three unknowns of one knot.
using KnotStep = std::array<double, 3>;

/// The sum of a b over the rows from `first` up to `end`, in two halves that need not wait for each
/// other.
double sum_over_rows(const double* a, const double* b, std::size_t first, std::size_t end) {
  std::array<double, 2> sums{};
  for (; first + 1 < end; first += 2) {
    sums[0] += a[first] * b[first];
    sums[1] += a[first + 1] * b[first + 1];
  }
  return sums[0] + sums[1] + (first < end ? a[first] * b[first] : 0);
}

struct SpanResiduals {
  std::array<double, residuals_per_span> values;  ///< The last is the penalty for uneven speed.
  std::array<Complex, samples_per_span> on_polyline;
  std::array<Complex, samples_per_span> tangents;
};

/// How a knot moves for its three unknowns. Their units make each change the residuals by about 1.
struct KnotMotion {
  double span_length;
  double curvature;
  double tolerance;

  /// Sliding follows the circle of curvature, so that it hardly takes the knot off the curve.
  [[nodiscard]] FitKnot moved(FitKnot knot, const KnotStep& by) const {
    constexpr double slide_in_spans = 0.1;
    const double slide = slide_in_spans * span_length * by[0];
    const double turn = curvature * slide;
    knot.s += slide;
    knot.point += times(knot.tangent(),
                        {slide * (1 - turn * turn / 6), 0.5 * slide * turn + tolerance * by[1]});
    knot.tangent_root =
        unit(times(knot.tangent_root, {1, 0.5 * turn + 2 * tolerance / span_length * by[2]}));
    return knot;
  }
};

class KnotOptimiser {
 public:
  KnotOptimiser(const FitTarget& target, const KnotWindow& knots)
      : target_(target), are_arcs_(target.family == SegmentFamily::arcs), knots_(knots) {
    columns_.reserve(most_unknowns);
  }

  std::optional<std::vector<FitSpan>> run() {
    if (!measure(knots_, residuals_)) return std::nullopt;
    minimise(2, least_squares_steps);
    const auto samples = static_cast<double>((knots_.size() - 1) * samples_per_span);
    if (objective(residuals_, 2) > hopeless_mean_square * samples) return std::nullopt;
    minimise(8, minimax_steps);
    if (largest_residual() > hopeless_residual) return std::nullopt;
    std::vector<FitSpan> spans;
    for (std::size_t i = 0; i + 1 < knots_.size(); ++i) {
      const FitPieces pieces = pieces_after(knots_, i);
      if (!verify(target_, spans.emplace_back(FitSpan{knots_[i], knots_[i + 1], pieces})))
        return std::nullopt;
    }
    return spans;
  }

 private:
  using AllResiduals = std::array<SpanResiduals, most_window_knots - 1>;

  /// The span from knot `i`: one piece, or nothing. An arc is fixed by its start tangent and its
  /// end point, so it sets the next knot's tangent. Only before a fixed end does it become a biarc.
  [[nodiscard]] FitPieces pieces_after(KnotWindow& knots, std::size_t i) const {
    FitKnot from = knots[i];
    FitKnot to = knots[i + 1];
    const bool is_one_arc = are_arcs_ && (i + 2 < knots.size() || to.has_free_tangent);
    from.has_free_tangent = from.has_free_tangent && !are_arcs_;
    to.has_free_tangent = to.has_free_tangent || is_one_arc;
    const FitPieces pieces =
        to.s > from.s ? pieces_between(target_, from, to, widest_speed_ratio) : FitPieces();
    if (pieces.size() > (is_one_arc || !are_arcs_ ? 1 : 2)) return {};
    if (is_one_arc && !pieces.empty()) knots[i + 1].tangent_root = unit(pieces[0].w1);
    return pieces;
  }

  /// The piece on which a sample lies, and its parameter there.
  static std::pair<const FitPiece*, double> place_of(const FitPieces& pieces, std::size_t sample) {
    const std::size_t place = sample * pieces.size();
    return {&pieces[place / samples_per_span],
            static_cast<int>(place % samples_per_span) * (1.0 / samples_per_span)};
  }

  /// The cube makes it next to nothing until the ratio comes near its limit.
  [[nodiscard]] double speed_penalty(const FitPieces& pieces) const {
    if (are_arcs_) return 0;
    const double excess = std::log(std::norm(pieces[0].evaluator.w0) / std::norm(pieces[0].w1)) /
                          std::log(penalised_speed_ratio);
    return excess * excess * excess;
  }

  /// False if some span does not exist.
  bool measure(KnotWindow& knots, AllResiduals& all) const {
    const ArcLengthPolyline& polyline = target_.polyline;
    for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
      const FitPieces pieces = pieces_after(knots, i);
      if (pieces.empty()) return false;
      SpanResiduals& residuals = all.at(i);
      double s = knots[i].s;
      for (std::size_t sample = 0; sample < samples_per_span; ++sample) {
        const auto [piece, t] = place_of(pieces, sample);
        const Complex point = piece->point(t);
        const Complex tangent = residuals.tangents[sample] =
            piece->evaluator.direction(t) / std::norm(piece->evaluator.w(t));
        // Advance along the polyline as far as the curve did, and correct that once.
        s += dot(point - (sample == 0 ? point : residuals.on_polyline[sample - 1]), tangent);
        s = std::clamp(s + dot(point - polyline.at(s), tangent), knots[0].s,
                       knots[knots.size() - 1].s);
        residuals.on_polyline[sample] = polyline.at(s);
        residuals.values[sample] =
            cross(tangent, point - residuals.on_polyline[sample]) / target_.tolerance;
      }
      residuals.values.back() = speed_penalty(pieces);
    }
    return true;
  }

  [[nodiscard]] double largest_residual() const {
    double most = 0;
    for (std::size_t i = 0; i + 1 < knots_.size(); ++i) {
      for (std::size_t sample = 0; sample < samples_per_span; ++sample)
        most = std::max(most, std::abs(residuals_.at(i).values[sample]));
    }
    return most;
  }

  /// The residual to the power minus two, for the power 2 or 8.
  static double weight_of(double r, int power) {
    return power == 2 ? 1 : r * r * r * r * r * r + least_minimax_weight;
  }

  [[nodiscard]] double objective(const AllResiduals& all, int power) const {
    double sum = 0;
    for (std::size_t i = 0; i + 1 < knots_.size(); ++i) {
      for (const double r : all.at(i).values) sum += weight_of(r, power) * r * r;
    }
    return sum;
  }

  [[nodiscard]] KnotMotion motion_of(std::size_t i) const {
    const FitKnot& before = knots_[i > 0 ? i - 1 : i];
    const FitKnot& after = knots_[i + 1 < knots_.size() ? i + 1 : i];
    const double length = (after.s - before.s) / 2;
    // The curvature is the turn between two chords, each a quarter of a span long, over that
    // length.
    const auto at = [&](double part) { return target_.polyline.at(knots_[i].s + part * length); };
    return {length, 4 * angle_between(at(0) - at(-0.25), at(0.25) - at(0)) / length,
            target_.tolerance};
  }

  [[nodiscard]] bool is_inner(std::size_t knot) const {
    return knot > 0 && knot + 1 < knots_.size();
  }

  [[nodiscard]] bool may_turn(std::size_t knot) const {
    return are_arcs_ ? knot == 0 && knots_[0].has_free_tangent
                     : is_inner(knot) || knots_[knot].has_free_tangent;
  }

  /// By finite differences, with the points on the polyline held still.
  void differentiate(std::size_t knot, std::size_t freedom, JacobianColumn& column) const {
    KnotStep nudge{};
    nudge.at(freedom) = difference_step;
    KnotWindow moved = knots_;
    moved[knot] = motions_.at(knot).moved(knots_[knot], nudge);
    // A knot affects the two cubics beside it, but all the arcs that follow it.
    const std::size_t first = knot > 0 ? knot - 1 : 0;
    const std::size_t end = are_arcs_ ? knots_.size() - 1 : std::min(knot + 1, knots_.size() - 1);
    column.knot = knot;
    column.freedom = freedom;
    column.first_row = first * residuals_per_span;
    column.end_row = end * residuals_per_span;
    const double per_tolerance = 1 / target_.tolerance;
    for (std::size_t i = first; i < end; ++i) {
      double* const rows = &column.slopes.at(i * residuals_per_span);
      const FitPieces pieces = pieces_after(moved, i);
      if (pieces.empty()) {
        std::fill_n(rows, residuals_per_span, 0.0);
        continue;
      }
      const SpanResiduals& old = residuals_.at(i);
      for (std::size_t sample = 0; sample < samples_per_span; ++sample) {
        const auto [piece, t] = place_of(pieces, sample);
        const double distance =
            cross(old.tangents[sample], piece->point(t) - old.on_polyline[sample]);
        rows[sample] = (distance * per_tolerance - old.values[sample]) * (1 / difference_step);
      }
      rows[samples_per_span] = (speed_penalty(pieces) - old.values.back()) / difference_step;
    }
  }

  /// Sets the columns of the Jacobian, and the normal equations for the given power.
  void linearise(int power) {
    columns_.clear();
    for (std::size_t knot = 0; knot < knots_.size(); ++knot) {
      if (is_inner(knot) || may_turn(knot)) motions_.at(knot) = motion_of(knot);
      for (std::size_t freedom = 0; freedom < 3; ++freedom) {
        if (freedom < 2 ? is_inner(knot) : may_turn(knot))
          differentiate(knot, freedom, columns_.emplace_back());
      }
    }
    std::array<double, most_residuals> residuals{};
    std::array<double, most_residuals> weights{};
    for (std::size_t row = 0; row < (knots_.size() - 1) * residuals_per_span; ++row) {
      residuals[row] = residuals_[row / residuals_per_span].values[row % residuals_per_span];
      weights[row] = weight_of(residuals[row], power);
    }
    // A cubic depends on the six unknowns of its two knots.
    const std::size_t width = are_arcs_ ? columns_.size() : 5;
    normal_.reset(columns_.size(), width);
    right_side_.resize(columns_.size());
    std::array<double, most_residuals> weighted{};
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const JacobianColumn& column = columns_[i];
      for (std::size_t row = column.first_row; row < column.end_row; ++row)
        weighted[row] = weights[row] * column.slopes[row];
      right_side_[i] =
          -sum_over_rows(weighted.data(), residuals.data(), column.first_row, column.end_row);
      for (std::size_t j = i - std::min(i, width); j <= i; ++j) {
        normal_(i, j) = (power - 1) * sum_over_rows(weighted.data(), columns_[j].slopes.data(),
                                                    column.first_row, columns_[j].end_row);
      }
    }
  }

  /// The knots after the step of the damped normal equations, unless that is not finite.
  [[nodiscard]] std::optional<KnotWindow> stepped_knots() const {
    BandMatrix damped = normal_;
    for (std::size_t i = 0; i < columns_.size(); ++i)
      damped(i, i) = damped(i, i) * (1 + damping_) + damping_;
    damped.factorise();
    std::vector<double> solution = right_side_;
    damped.solve(solution);
    std::array<KnotStep, most_window_knots> steps{};
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (!std::isfinite(solution[i])) return std::nullopt;
      steps.at(columns_[i].knot).at(columns_[i].freedom) = solution[i];
    }
    KnotWindow stepped = knots_;
    for (std::size_t i = 0; i < knots_.size(); ++i) {
      if (is_inner(i) || may_turn(i)) stepped[i] = motions_.at(i).moved(knots_[i], steps.at(i));
    }
    return stepped;
  }

  void minimise(int power, int most_steps) {
    damping_ = first_damping;
    for (int step = 0; step < most_steps && largest_residual() > good_residual; ++step) {
      if (!improve(power)) break;
    }
  }

  /// One Levenberg-Marquardt step. Tells whether it lowered the objective by enough to go on.
  bool improve(int power) {
    linearise(power);
    const double before = objective(residuals_, power);
    for (int attempt = 0; attempt < most_damping_attempts; ++attempt, damping_ *= damping_growth) {
      std::optional<KnotWindow> trial = stepped_knots();
      if (!trial) return false;
      AllResiduals residuals;
      if (!measure(*trial, residuals) || !(objective(residuals, power) < before)) continue;
      knots_ = *trial;
      residuals_ = residuals;
      for (std::size_t i = 1; i + 1 < knots_.size(); ++i) {
        knots_[i].s = target_.polyline.project(knots_[i].point, knots_[i].tangent(), knots_[i].s,
                                               knots_[i - 1].s, knots_[i + 1].s);
      }
      damping_ /= damping_decay;
      return objective(residuals_, power) < stalled_ratio * before;
    }
    return false;
  }

  const FitTarget& target_;
  bool are_arcs_;
  KnotWindow knots_;
  AllResiduals residuals_{};
  std::array<KnotMotion, most_window_knots> motions_{};
  std::vector<JacobianColumn> columns_;  ///< In order along the curve.
  BandMatrix normal_;
  std::vector<double> right_side_;
  double damping_ = first_damping;
};

}  // namespace

std::optional<std::vector<FitSpan>> optimise_knots(const FitTarget& target,
                                                   const KnotWindow& knots) {
  return KnotOptimiser(target, knots).run();
}

}  // namespace phspline::detail
