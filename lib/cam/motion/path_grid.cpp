// Cutting a segment into grid intervals, and the margins that make limits which are imposed at the
// grid points hold between them too.
//
// Within an interval of length L, the tangential acceleration a is constant, so the squared speed u
// is linear in the arc length s, with u' = 2a. With the unit tangent T and normal N, the
// acceleration vector is f = a T + u κ N.
//
// A planar segment is first cut at its inflections and the extremes of its curvature, so that the
// ends of an interval tell most about it. In space the curvature vector also turns about the
// tangent, so there the margins come from bounds on the derivatives.

#include "cam/motion/path_grid.hpp"

#include <algorithm>
#include <utility>

#include "cam/motion/path_derivatives.hpp"
#include "curve/segment_evaluator.hpp"

namespace phspline::detail {

namespace {

// An interval may turn by this many radians, and the centripetal acceleration along it may change
// by this fraction of its limit. With these, the margins below cost under 1% of the duration.
constexpr double most_interval_turn = 0.025;
constexpr double most_centripetal_change = 0.06;

/// The margin for limits on the axes is the larger of the two, so their grid is finer.
constexpr double axis_spacing_factor = 0.6;

/// A centripetal acceleration under this fraction of the limit leaves √(1 − 0.07²) = 99.75% of the
/// limit for the tangential one, so such an interval gains nothing from being cut.
constexpr double negligible_centripetal_load = 0.07;

/// If the centripetal acceleration changes by under this fraction of its limit, all of that change
/// is taken as the curvature's deviation from a line. That costs under 0.1% of the speed, and saves
/// finding a closer bound on most short segments.
constexpr double negligible_curvature_change = 0.002;

/// In space, an interval is halved until its bounds cost at most this fraction of the limit.
constexpr double most_bound_margin = 0.003;

// Next to a cusp the curvature is unbounded, and no interval is ever fine enough.
constexpr int most_refinements = 12;
constexpr int most_parts_per_refinement = 8;
constexpr double least_parameter_step = 1e-7;

// An interval ends at a cusp if its curvature grows by this factor within this parameter step.
constexpr double cusp_curvature_ratio = 1e4;
constexpr double cusp_parameter_step = 1e-6;

/// Only an interval at a cusp, which cannot be refined, has a margin that would leave less.
constexpr double least_usable_fraction = 0.05;

/// For a limit on the size of f, given the least and the largest of the two end curvatures.
///
/// u and the bound on κ are both linear, so their product is a parabola, which can rise above its
/// values at the ends. Either of two bounds on that may be the smaller:
/// - If u κ ≤ n at both ends, then u κ ≤ n (κ0 + κ1)² / (4 κ0 κ1) between them. The worst case has
///   u = n / κ at both ends, and is reached in the middle.
/// - The parabola is at most |Δu Δκ| / 4 = c |a| above its chord, with c = L |Δκ| / 2. Adding c |a|
///   to the normal part of f is a shear, which lengthens a vector by at most the factor
///   c/2 + √(1 + c²/4). That is under both 1 + c and 1 + c/2 + 4c².
///
/// On a long and gentle interval both are poor. But there u κ is under the fraction `load` of the
/// limit at any speed, which leaves √(1 − load²) of it for a.
double vector_usable_fraction(double length, double least, double most, double load) {
  const double by_ratio = most == 0 ? 1 : (least + most) * (least + most) / (4 * least * most);
  const double spread = length * (most - least);  // This is 2c.
  const double by_shear = 1 + std::min(0.5 * spread, 0.25 * spread + spread * spread);
  return std::max(1 / std::min(by_ratio, by_shear), std::sqrt(1 - load * load));
}

/// For limits on the axes. The allowed accelerations form a box, which is convex, so the line
/// between f at the two ends lies in it, and f is within L² max|f''| / 8 of that line. `excess`
/// bounds that distance, as a fraction of the largest |f|. It follows from
///
///     f'' = 5a r''' + u r⁽⁴⁾.
double axis_usable_fraction(double excess, const MotionLimits& limits) {
  return std::max(1 - excess * limits.largest_acceleration / limits.acceleration,
                  least_usable_fraction);
}

/// That excess in the plane, if κ is linear. Then T' = κ N and N' = −κ T give
///
///     f'' = −κ² (5a T + u κ N) + κ' (5a N − 3u κ T),
///
/// and both |a| and |u κ| are at most |f|.
double planar_axis_excess(double length, double least, double most) {
  const double turn = length * most;
  return (5.0 + 1.0) / 8 * turn * turn + (5.0 + 3.0) / 8 * length * (most - least);
}

class GridBuilder {
 public:
  GridBuilder(const PathPiece& piece, const MotionLimits& limits, std::vector<GridInterval>& grid)
      : piece_(piece),
        limits_(limits),
        spacing_(limits.axes ? axis_spacing_factor : 1),
        grid_(grid) {}

  void build() {
    Node last = node_at(0);
    if (piece_.planar() == nullptr) return refine(last, node_at(1), 0);
    const SegmentCuts cuts = monotone_cuts(*piece_.planar());
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      // At an inflection or a cusp, the sign is mere rounding.
      if (limits_.axes) turns_left_ = piece_.planar()->curvature(0.5 * (cuts[i - 1] + cuts[i])) > 0;
      const Node next = node_at(cuts[i]);
      refine(std::exchange(last, next), next, 0);
    }
  }

 private:
  struct Node {
    double t;
    double s;
    double size;  ///< Of the curvature. It is infinite or huge at a cusp.
  };

  [[nodiscard]] Node node_at(double t) const {
    const double s = t == 0   ? piece_.start
                     : t == 1 ? piece_.end
                              : std::min(piece_.start + piece_.arc_length(t), piece_.end);
    return {t, s, piece_.curvature(t)};
  }

  /// The fraction of its limit that the centripetal acceleration can reach at this curvature.
  [[nodiscard]] double load_of(double curvature) const {
    return std::min(
        piece_.squared_speed * curvature / std::min(limits_.acceleration, limits_.centripetal),
        1.0);
  }

  [[nodiscard]] bool is_negligible(double curvature) const {
    return curvature == 0 || (load_of(curvature) < negligible_centripetal_load && !limits_.axes);
  }

  void refine(const Node& from, const Node& to, int depth) {
    if (!(to.s > from.s)) return;
    const double most = std::max(from.size, to.size);
    const double load = load_of(most);
    const double turn = (to.s - from.s) * most;
    const double change = std::isfinite(most) ? load * std::abs(to.size - from.size) / most : 1;
    const double coarseness =
        is_negligible(most)
            ? 0
            : std::max(turn / most_interval_turn, change / most_centripetal_change) / spacing_;
    int parts = 2;
    if (coarseness > 1 && depth < most_refinements && to.t - from.t >= least_parameter_step) {
      parts = static_cast<int>(std::min(coarseness, most_parts_per_refinement - 1.0)) + 1;
      ++depth;
    } else if (piece_.planar() != nullptr) {
      return add_planar_interval(from, to, load);
    } else if (add_space_interval(from, to)) {
      return;
    }
    Node last = from;
    for (int part = 1; part <= parts; ++part) {
      const Node next = part == parts ? to : node_at(from.t + (to.t - from.t) * part / parts);
      refine(std::exchange(last, next), next, depth);
    }
  }

  /// The sizes of the curvature to plan with. The motion stops at a cusp. At the distance s from it
  /// u grows as s and κ falls only as 1/√s, so u κ is largest at the interval's other end.
  [[nodiscard]] std::array<double, 2> finite_curvatures(const Node& from, const Node& to) const {
    std::array sizes{from.size, to.size};
    const auto [least, most] = std::minmax(from.size, to.size);
    // Only an offset has cusps, and only at its ends.
    const bool may_end_at_cusp =
        distance_of(*piece_.planar()) != 0 && (from.size > to.size ? from.t == 0 : to.t == 1);
    if (may_end_at_cusp && most > cusp_curvature_ratio * least &&
        to.t - from.t < cusp_parameter_step)
      sizes.fill(least);
    if (!std::isfinite(sizes[0] + sizes[1])) sizes.fill(std::min(least, 1 / (to.s - from.s)));
    return sizes;
  }

  /// How far the curvature can be from the line between its two ends, as a function of the arc
  /// length. Being monotone, it stays between them. And any function stays within L²/8 times its
  /// largest second derivative of its chord.
  [[nodiscard]] double curvature_deviation(const Node& from, const Node& to, double least,
                                           double most, double load) const {
    const double change = most - least;
    if (load * change <= negligible_curvature_change * spacing_ * most) return change;
    const double length = to.s - from.s;
    return std::min(change,
                    length * length / 8 * second_derivative_bound(*piece_.planar(), from.t, to.t));
  }

  /// It is filled in place, since copying values that were just written stalls the processor.
  GridInterval& add_interval(const Node& from, const Node& to, const std::array<double, 2>& sizes,
                             double deviation, double load) {
    GridInterval& interval = grid_.emplace_back();
    interval.start = from.s;
    interval.length = to.s - from.s;
    interval.squared_speed = piece_.squared_speed;
    interval.curvature = sizes;
    interval.curvature_deviation = deviation;
    if (!limits_.axes) {
      interval.usable_fraction = vector_usable_fraction(
          interval.length, std::min(sizes[0], sizes[1]), std::max(sizes[0], sizes[1]), load);
    }
    return interval;
  }

  void add_planar_interval(const Node& from, const Node& to, double load) {
    const std::array<double, 2> sizes = finite_curvatures(from, to);
    const auto [least, most] = std::minmax(sizes[0], sizes[1]);
    const double deviation = curvature_deviation(from, to, least, most, load);
    GridInterval& interval = add_interval(from, to, sizes, deviation, load);
    if (!limits_.axes) return;
    // The true curvature is not quite linear, which adds this to u κ.
    const double nonlinearity = most == 0 ? 0 : load * deviation / most;
    interval.usable_fraction = axis_usable_fraction(
        planar_axis_excess(interval.length, least, most) + nonlinearity, limits_);
    for (std::size_t end = 0; end < 2; ++end) {
      const Vec<3>& tangent = interval.tangent[end] = piece_.tangent(end == 0 ? from.t : to.t);
      interval.bend[end] =
          (turns_left_ ? 1 : -1) * sizes[end] * Vec<3>(-tangent.y(), tangent.x(), 0);
    }
  }

  /// Returns false, and adds nothing, if the bounds on so long an interval cost too much.
  bool add_space_interval(const Node& from, const Node& to) {
    // A length that is mostly rounding can be halved no further, and nothing can be seen of it.
    const bool is_speck = to.s - from.s <= 16 * epsilon * to.s;
    const DerivativeBounds bounds = is_speck ? DerivativeBounds{} : piece_.bounds(from.t, to.t);
    if (!std::isfinite(bounds.curvature)) return false;
    const double sag = (to.s - from.s) * (to.s - from.s) / 8;
    const double deviation = std::min(sag * bounds.curvature_bulge, 2 * bounds.curvature);
    const double most = std::max(from.size, to.size) + deviation;
    const double nonlinearity = most == 0 ? 0 : load_of(most) * deviation / most;
    const double excess = nonlinearity + (limits_.axes ? 5 * sag * bounds.third.norm() : 0);
    const double cost = limits_.axes          ? 1 - axis_usable_fraction(excess, limits_)
                        : is_negligible(most) ? 0
                                              : excess;
    if (cost > most_bound_margin) return false;

    GridInterval& interval = add_interval(from, to, {from.size, to.size}, deviation, load_of(most));
    if (!limits_.axes) return true;
    interval.usable_fraction = 1 - cost;
    for (std::size_t end = 0; end < 2; ++end) {
      const PathDerivatives path = piece_.derivatives(end == 0 ? from.t : to.t);
      interval.tangent[end] = path.first;
      interval.bend[end] = path.second;
    }
    return true;
  }

  const PathPiece& piece_;
  const MotionLimits& limits_;
  double spacing_;
  std::vector<GridInterval>& grid_;
  bool turns_left_ = true;  ///< Between the two cuts that are being refined.
};

}  // namespace

void append_intervals(const PathPiece& piece, const MotionLimits& limits,
                      std::vector<GridInterval>& grid) {
  GridBuilder(piece, limits, grid).build();
}

}  // namespace phspline::detail
