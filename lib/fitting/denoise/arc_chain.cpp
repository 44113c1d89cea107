// Least squares for a chain of tangent lines and arcs, by the Gauss-Newton method.
//
// Each arc has five unknowns of its own: its start, heading, curvature and length. That it ends
// where the next begins is a residual with a large weight, as in multiple shooting, so the normal
// equations are a band. A point belongs to the arc between whose end normals it lies.
//
// The distance from a circle is in the form of V. Karimäki, "Effective circle fitting for particle
// trajectories", Nucl. Instrum. Methods A 305 (1991), which stays accurate as the arc straightens.

#include "fitting/denoise/arc_chain.hpp"

#include <utility>

#include "curve/band_matrix.hpp"
#include "curve/vectors.hpp"

namespace phspline::detail {

namespace {

/// A joint weighs this many times as much as all the points together.
constexpr double joint_stiffness = 1e4;

/// A length that is held gives way only to the joints.
constexpr double held_length_share = 1e-4;

constexpr int most_chain_steps = 12;

/// Of the sum of squares. No choice between chains hangs on less.
constexpr double negligible_chain_gain = 0.1;

class ArcChainFitter {
  enum Unknown : std::size_t { x, y, heading, curvature, length, unknowns_of_arc };

  struct Term {
    std::size_t arc;
    Unknown unknown;
    double derivative;
  };

 public:
  ArcChainFitter(std::span<ChainArc> arcs, bool closed, std::span<const WeightedPoint> points)
      : arcs_(arcs),
        closed_(closed),
        points_(points),
        start_(arcs.front().start),
        end_(arcs.back().point_at(arcs.back().length)) {
    for (std::ptrdiff_t i = arcs.front().first; i < arcs.back().end; ++i)
      joint_weight_ += joint_stiffness * point(i).weight;
  }

  double fit(bool joins_exactly) {
    // With the lengths held, the problem is nearly linear.
    const double holding = held_length_share * joint_weight_;
    const auto settle = [&] {
      step(holding);
      share_points();
      return linearise(true);
    };
    linearise(true);
    double squares = settle();
    // Where two arcs are alike their joint could be anywhere, so only the lengths are damped.
    double damping = 0;
    for (int round = 0; round < most_chain_steps; ++round) {
      const std::vector<ChainArc> before(arcs_.begin(), arcs_.end());
      if (!(step(damping) > negligible_chain_gain)) {
        std::copy(before.begin(), before.end(), arcs_.begin());
        break;
      }
      share_points();
      linearise(true);
      if (const double next = settle(); next < squares) {
        damping /= 4;
        if (std::exchange(squares, next) - next < negligible_chain_gain) break;
      } else {
        std::copy(before.begin(), before.end(), arcs_.begin());
        linearise(true);
        damping =
            std::max(16 * damping, 16 * static_cast<double>(arcs_.size()) / total_square_length());
      }
    }
    // The points pull the joints apart a little. Without that pull, Newton's method closes them.
    for (int round = 0; joins_exactly && round < most_chain_steps; ++round) {
      linearise(false);
      step(holding);
    }
    return std::isfinite(squares) ? squares : infinity;
  }

 private:
  [[nodiscard]] const WeightedPoint& point(std::ptrdiff_t i) const {
    return points_[wrapped_index(i, points_.size())];
  }

  [[nodiscard]] double total_square_length() const {
    double sum = 0;
    for (const ChainArc& arc : arcs_) sum += arc.length * arc.length;
    return sum;
  }

  [[nodiscard]] std::size_t index_of(std::size_t arc, std::size_t unknown) const {
    return unknowns_of_arc * (closed_ ? folded_index(arc, arcs_.size()) : arc) + unknown;
  }

  double add_residual(double value, double weight, std::initializer_list<Term> terms) {
    for (const Term& a : terms) {
      const std::size_t row = index_of(a.arc, a.unknown);
      gradient_[row] += weight * a.derivative * value;
      for (const Term& b : terms) {
        if (const std::size_t column = index_of(b.arc, b.unknown); column >= row)
          normal_(row, column) += weight * a.derivative * b.derivative;
      }
    }
    return weight * value * value;
  }

  double add_points(std::size_t k, bool pulls) {
    const ChainArc& arc = arcs_[k];
    const Complex tangent = std::polar(1.0, arc.heading);
    double squares = 0;
    Eigen::Matrix4d normal = Eigen::Matrix4d::Zero();
    Eigen::Map<Eigen::Vector4d> gradient(&gradient_[index_of(k, x)]);
    for (std::ptrdiff_t i = arc.first; i < arc.end; ++i) {
      const Complex local = times(point(i).point - arc.start, std::conj(tangent));
      const double power = local.imag() - 0.5 * arc.curvature * std::norm(local);
      const double root = std::sqrt(std::max(1 - 2 * arc.curvature * power, 1e-6));
      const double distance = 2 * power / (1 + root);
      const Complex across = times(Complex(0, 1) - arc.curvature * local, tangent);
      const double by_curvature = arc.is_line ? 0 : 0.5 * (distance * distance - std::norm(local));
      const Eigen::Vector4d row =
          Eigen::Vector4d(-across.real(), -across.imag(), -local.real(), by_curvature) * (1 / root);
      const double weight = point(i).weight;
      normal += (weight * row) * row.transpose();
      if (pulls) gradient += weight * distance * row;
      squares += weight * distance * distance;
    }
    for (Eigen::Index a = 0; a < 4; ++a) {
      for (Eigen::Index b = a; b < 4; ++b)
        normal_(index_of(k, static_cast<std::size_t>(a)),
                index_of(k, static_cast<std::size_t>(b))) += normal(a, b);
    }
    return squares;
  }

  /// The miss of arc k's end along a direction, from a point that may be the start of arc `next`.
  double add_end(std::size_t k, Complex direction, Complex target, std::size_t next, bool moves) {
    const ChainArc& arc = arcs_[k];
    const Complex end = arc.point_at(arc.length);
    const double turn = arc.curvature * arc.length;
    const Complex tangent = std::polar(1.0, arc.heading + turn);
    const Complex by_curvature = std::abs(turn) < 1e-5
                                     ? 0.5 * arc.length * arc.length * left_of(tangent)
                                     : (arc.length * tangent - (end - arc.start)) / arc.curvature;
    return add_residual(dot(end - target, direction), joint_weight_,
                        {{k, x, direction.real()},
                         {k, y, direction.imag()},
                         {k, heading, cross(end - arc.start, direction)},
                         {k, curvature, arc.is_line ? 0 : dot(by_curvature, direction)},
                         {k, length, dot(tangent, direction)},
                         {next, x, moves ? -direction.real() : 0},
                         {next, y, moves ? -direction.imag() : 0}});
  }

  double add_joint(std::size_t k, std::size_t next) {
    const ChainArc& arc = arcs_[k];
    const double squares = add_end(k, {1, 0}, arcs_[next].start, next, true) +
                           add_end(k, {0, 1}, arcs_[next].start, next, true);
    if (arcs_[next].begins_at_corner) return squares;
    const double kink =
        std::remainder(arc.heading + arc.curvature * arc.length - arcs_[next].heading, 2 * pi);
    return squares + add_residual(kink,
                                  joint_weight_ * std::pow(arc.length + arcs_[next].length, 2),
                                  {{k, heading, 1},
                                   {k, curvature, arc.is_line ? 0 : arc.length},
                                   {k, length, arc.curvature},
                                   {next, heading, -1}});
  }

  double linearise(bool points_pull) {
    gradient_.assign(unknowns_of_arc * arcs_.size(), 0);
    normal_.reset(gradient_.size(), unknowns_of_arc * (closed_ ? 3 : 2));
    double squares = 0;
    for (std::size_t k = 0; k < arcs_.size(); ++k) {
      squares += add_points(k, points_pull);
      if (closed_ || k + 1 < arcs_.size()) squares += add_joint(k, (k + 1) % arcs_.size());
    }
    if (!closed_) {
      const ChainArc& last = arcs_.back();
      const Complex first = std::polar(1.0, arcs_.front().heading);
      add_residual(dot(arcs_.front().start - start_, first), joint_weight_,
                   {{0, x, first.real()}, {0, y, first.imag()}});
      add_end(arcs_.size() - 1, std::polar(1.0, last.heading + last.curvature * last.length), end_,
              arcs_.size() - 1, false);
    }
    return squares;
  }

  /// Returns what the whole step would gain. No arc loses more than half its length in one.
  double step(double damping) {
    for (std::size_t k = 0; k < arcs_.size(); ++k)
      add_residual(0, damping + 16 / std::pow(arcs_[k].length, 2), {{k, length, 1}});
    std::vector<double> change = gradient_;
    normal_.factorise();
    normal_.solve(change);
    double part = 1;
    double gain = 0;
    for (std::size_t i = 0; i < change.size(); ++i) gain += change[i] * gradient_[i];
    for (std::size_t k = 0; k < arcs_.size(); ++k)
      part = std::min(part, 0.5 * arcs_[k].length / std::max(change[index_of(k, length)], 0.0));
    for (std::size_t k = 0; k < arcs_.size(); ++k) {
      const double* const own = &change[index_of(k, 0)];
      arcs_[k].start -= part * Complex(own[x], own[y]);
      arcs_[k].heading -= part * own[heading];
      arcs_[k].curvature -= part * own[curvature];
      arcs_[k].length -= part * own[length];
    }
    return gain;
  }

  void share_points() {
    for (std::size_t k = closed_ ? 0 : 1; k < arcs_.size(); ++k) {
      ChainArc& arc = arcs_[k];
      ChainArc& before = k > 0 ? arcs_[k - 1] : arcs_.back();
      if (arc.begins_at_corner || arcs_.size() == 1) continue;
      const Complex tangent = std::polar(1.0, arc.heading);
      const auto is_past = [&](std::ptrdiff_t i) {
        return dot(point(i).point - arc.start, tangent) > 0;
      };
      for (; arc.first < arc.end && !is_past(arc.first); ++arc.first) ++before.end;
      for (; before.first < before.end && is_past(arc.first - 1); --arc.first) --before.end;
    }
  }

  std::span<ChainArc> arcs_;
  bool closed_;
  std::span<const WeightedPoint> points_;
  Complex start_;
  Complex end_;
  double joint_weight_ = 0;
  BandMatrix normal_;
  std::vector<double> gradient_;
};

}  // namespace

Complex ChainArc::point_at(double distance) const {
  const double half_turn = 0.5 * curvature * distance;
  const double chord = half_turn == 0 ? distance : distance * std::sin(half_turn) / half_turn;
  return start + chord * std::polar(1.0, heading + half_turn);
}

void ChainArc::advance(double distance) {
  start = point_at(distance);
  heading += curvature * distance;
  length -= distance;
}

double fit_arc_chain(std::span<ChainArc> arcs, bool closed, std::span<const WeightedPoint> points,
                     bool joins_exactly) {
  return ArcChainFitter(arcs, closed, points).fit(joins_exactly);
}

}  // namespace phspline::detail
