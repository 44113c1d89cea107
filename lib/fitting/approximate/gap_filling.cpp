// Bridging the gaps between sparse samples. A fit follows its polyline, so without this it would
// follow the chords between the samples, and turn sharply at each.
//
// A gap gets the ordinary cubic with a tangent at each end that the five samples round it suggest.
//
//  1. Estimate the curvature at each vertex from its turn. Where it runs evenly through a vertex
//     and its neighbours, the samples resolve the curve. Take the tangent of the quartic through
//     the five, by chord length, which is as accurate as a C2 spline's.
//  2. Elsewhere, as at the nose of a sparse airfoil, take that of the conic if they are convex.
//  3. There, also keep the tangent between its two chords, and its angle with each under twice the
//     turn at that chord's other end. A gap then bends only the way the polyline does, and one in a
//     straight run not at all.
//
// Step 3 carries over to angles the limiting of slopes in F. N. Fritsch and R. E. Carlson,
// "Monotone piecewise cubic interpolation", SIAM Journal on Numerical Analysis 17 (1980).

#include "fitting/approximate/gap_filling.hpp"

namespace phspline::detail {

namespace {

/// The middle one of three curvatures departs from the line through the others by some part of the
/// largest. At the nose of an airfoil with the usual stations that is about 0.25.
constexpr double most_resolved_departure = 0.15;

/// An edge that is shorter than its neighbour by this factor tells little about the direction.
constexpr double unreliable_length_ratio = 4;

/// In radians. An arc with this angle at both ends begins to stray from its chord.
constexpr double widest_gap_angle = 0.6;

template <int D>
class GapBridger {
  /// A vertex, and the edge that begins there.
  struct Sample {
    Vec<D> direction = Vec<D>::Zero();
    double length = 0;
    double turn = 0;  ///< The distance between the two directions, or NaN at a corner or an end.
    Vec<D> curvature = Vec<D>::Zero();
    Vec<D> slope = Vec<D>::Zero();  ///< Of the curvature, along the edge. Both may be NaN too.
  };

 public:
  GapBridger(const SparseSamples<D>& given, bool closed, double tolerance)
      : given_(given),
        tolerance_(tolerance),
        samples_(given.points.size()),
        edges_(std::ssize(samples_) - (closed ? 0 : 1)) {
    const auto each = [&](const auto& set) {
      for (Vertex i = 0; i < std::ssize(samples_); ++i)
        set(i, samples_[static_cast<std::size_t>(i)]);
    };
    each([&](Vertex i, Sample& here) {
      here.length = ray(i, 1).norm();
      here.direction = ray(i, 1) * (1 / here.length);
    });
    for (const std::size_t corner : given.corners) samples_[corner].turn = std::nan("");
    if (given.start_tangent) samples_[0].turn = std::nan("");
    each([&](Vertex i, Sample& here) {
      const Vec<D> turn = here.direction - at(i - 1).direction;
      here.curvature = turn * (2 / (at(i - 1).length + here.length) + here.turn);
      here.turn += turn.norm();
    });
    // Each curvature belongs at the centroid of its three vertices.
    each([&](Vertex i, Sample& here) {
      here.slope = (at(i + 1).curvature - here.curvature) * (3 / length_round(i));
    });
  }

  [[nodiscard]] std::vector<Gap<D>> bridge() const {
    std::vector<Gap<D>> gaps;
    const double negligible = negligible_gap_height * tolerance_;
    std::pair<Vertex, Vec<D>> latest(-1, Vec<D>::Zero());
    for (Vertex i = 0; i < edges_; ++i) {
      const Sample& here = at(i);
      if (here.length < shortest_gap * tolerance_ ||
          (here.turn + at(i + 1).turn) * here.length <= 8 * negligible)
        continue;
      HermiteCubic<D> cubic{given_.points[static_cast<std::size_t>(i)], ray(i, 1),
                            latest.first == i ? latest.second : tangent(i), tangent(i + 1)};
      latest = {i + 1, cubic.last};
      choose_end_tangents(i, cubic);
      cubic.take_speeds_of_arc();
      keep_convex(cubic);
      if (const double steps = cubic.steps_within(negligible); steps > 1)
        gaps.push_back({static_cast<std::size_t>(i), cubic, steps});
    }
    return gaps;
  }

 private:
  [[nodiscard]] const Sample& at(Vertex i) const {
    return samples_[wrapped_index(i, samples_.size())];
  }

  [[nodiscard]] Vec<D> ray(Vertex from, Vertex step) const {
    return given_.points[wrapped_index(from + step, samples_.size())] -
           given_.points[static_cast<std::size_t>(from)];
  }

  /// Of an edge and its two neighbours.
  [[nodiscard]] double length_round(Vertex i) const {
    return at(i - 1).length + at(i).length + at(i + 1).length;
  }

  /// Step 1. It is over 1 where the curvature is not resolved, and NaN near a corner or an end. A
  /// departure that moves the curve by less than the tolerance does not matter.
  [[nodiscard]] double departure(Vertex i) const {
    const double largest =
        std::max({at(i - 1).curvature.squaredNorm(), at(i).curvature.squaredNorm(),
                  at(i + 1).curvature.squaredNorm()});
    const double longer = std::max(at(i - 1).length, at(i).length);
    const double back = length_round(i - 1);
    const double ahead = length_round(i);
    const double square =
        ((at(i).slope - at(i - 1).slope) * (back * ahead * longer * longer)).squaredNorm();
    return square / (9 * (back + ahead) * (back + ahead) *
                     std::max(std::pow(most_resolved_departure * longer * longer, 2) * largest,
                              tolerance_ * tolerance_));
  }

  /// Beside a corner, it is that of the cubic through four samples, or of the circle through three.
  [[nodiscard]] Vec<D> quartic_tangent(Vertex i) const {
    const Sample& before = at(i - 1);
    const Sample& here = at(i);
    const double back = at(i - 2).length + before.length;
    const double ahead = here.length + at(i + 1).length;
    Vec<D> slope = (ahead * before.slope + back * here.slope) / (back + ahead);
    for (const Vec<D>& other : {before.slope, here.slope, Vec<D>(Vec<D>::Zero())}) {
      if (std::isnan(slope.x())) slope = other;
    }
    return (here.length * before.direction + before.length * here.direction) /
               (before.length + here.length) -
           before.length * here.length / 6 * slope;
  }

  /// Step 2. The samples are a, b, the origin, c and d. Of the conics through the last four, this
  /// takes the one through a. Its gradient at the origin gives weights for the two chords.
  [[nodiscard]] std::optional<Vec<D>> conic_tangent(Vertex i) const {
    const auto point = [&](Vertex step) -> Vec<D> {
      return ray(static_cast<Vertex>(wrapped_index(i, samples_.size())), step) / at(i).length;
    };
    const Vec<D> a = point(-2);
    const Vec<D> b = point(-1);
    const Vec<D> c = point(1);
    const Vec<D> d = point(2);
    const Vec<D> o = Vec<D>::Zero();
    const auto area = [&](const Vec<D>& p, const Vec<D>& q, const Vec<D>& r) {
      return std::max(area_vector(c, b).dot(area_vector<D>(q - p, r - p)), 0.0);
    };
    const double before = area(o, c, d) * area(a, o, c) * area(a, b, d);
    const double after = area(a, b, o) * area(a, c, d) * area(b, o, d);
    if (!(before > 0 && after > 0)) return std::nullopt;
    return (after * c - before * b) / (before + after);
  }

  /// Steps 1 to 3. It is NaN at a corner or an end.
  [[nodiscard]] Vec<D> tangent(Vertex i) const {
    const Sample& before = at(i - 1);
    const Sample& here = at(i);
    if (std::isnan(here.turn)) return here.curvature;
    Vec<D> aim = quartic_tangent(i);
    const double own = departure(i);
    // At an inflection, the true tangent does not lie between the chords.
    const bool inflects = before.curvature.dot(at(i + 1).curvature) < 0;
    if (own <= 1 && (inflects || (departure(i - 1) <= 1 && departure(i + 1) <= 1)))
      return aim.normalized();
    if (own > 1) aim = conic_tangent(i).value_or(aim);
    aim.normalize();

    // The turn is divided into an angle with the chord before, and one with the chord after.
    const double turn = turn_between(before.direction, here.direction);
    const Vec<D> back = part_across(before.direction, here.direction).normalized();
    double most_before = std::fmin(2 * before.turn, pi);
    double most_after = std::fmin(2 * at(i + 1).turn, pi);
    if (const double sum = most_before + most_after; sum < turn) {
      most_after = sum > 0 ? turn * (most_after / sum) : 0.5 * turn;
      most_before = turn - most_after;
    }
    // A long gap gets a wide angle only as its half of a sharp turn.
    const auto widest = [&](double ratio) {
      return std::min({std::max(widest_gap_angle, 0.5 * turn * (1 + ratio * ratio)), turn, pi / 2});
    };
    double angle = std::atan2(aim.dot(back), aim.dot(here.direction));
    angle = std::min(std::max(angle, turn - widest(here.length / before.length)),
                     widest(before.length / here.length));
    angle = std::min(std::max(angle, turn - most_before), most_after);
    // In space, the aim may also leave the plane of the two chords.
    const Vec<D> twist = part_across(part_across(aim, here.direction), back);
    return std::cos(angle) * here.direction + std::sin(angle) * back +
           std::min(twist.norm(), std::min(angle, turn - angle)) * twist.normalized();
  }

  /// Prescribed tangents, free ones at corners, and those that a short neighbour makes doubtful.
  void choose_end_tangents(Vertex i, HermiteCubic<D>& cubic) const {
    const Vec<D>& along = at(i).direction;
    // A much shorter edge dominates the tangent, yet its direction is known only to within
    // tolerance / length. The gap must not bulge on the strength of that.
    const auto doubt = [&](Vec<D>& end, double neighbour) {
      if (unreliable_length_ratio * neighbour >= at(i).length) return;
      end -= std::min(tolerance_ / neighbour, (end - along).norm()) * (end - along).normalized();
    };
    doubt(cubic.first, at(i - 1).length);
    doubt(cubic.last, at(i + 1).length);
    if (i == 0 && given_.start_tangent) cubic.first = *given_.start_tangent;
    if (i + 1 == edges_ && given_.end_tangent) cubic.last = *given_.end_tangent;

    // A free end mirrors the other, but for the change of curvature on the edge beyond that.
    const auto mirror = [&](const Vec<D>& other, const Vec<D>& slope) -> Vec<D> {
      if (other.hasNaN()) return along;
      const Vec<D> across = part_across(other, along);
      const Vec<D> change = part_across(slope, along) * (at(i).length * at(i).length / 6);
      if (change.hasNaN()) return other - 2 * across;
      return other - 2 * across +
             std::min(change.norm(), 0.5 * across.norm()) * change.normalized();
    };
    if (cubic.first.hasNaN()) cubic.first = mirror(cubic.last, at(i + 1).slope);
    if (cubic.last.hasNaN()) cubic.last = mirror(cubic.first, at(i - 1).slope);
  }

  /// A cubic whose inner control points lie no further than where its end tangents meet is convex.
  static void keep_convex(HermiteCubic<D>& cubic) {
    const auto turn = area_vector(cubic.first, cubic.last);
    const double ahead = area_vector(cubic.chord, cubic.last).dot(turn) / turn.squaredNorm();
    const double behind = area_vector(cubic.first, cubic.chord).dot(turn) / turn.squaredNorm();
    // Tangents that lean to the same side of the chord never meet ahead.
    if (!(ahead > 0 && behind > 0)) return;
    // A control point is a third of the derivative away. One at the end itself would make a corner.
    cubic.first *= std::clamp(3 * ahead, 0.25, 1.0);
    cubic.last *= std::clamp(3 * behind, 0.25, 1.0);
  }

  const SparseSamples<D>& given_;
  double tolerance_;
  std::vector<Sample> samples_;
  Vertex edges_;
};

}  // namespace

template <int D>
std::vector<Gap<D>> bridge_gaps(const SparseSamples<D>& samples, bool closed, double tolerance) {
  return GapBridger<D>(samples, closed, tolerance).bridge();
}

template std::vector<Gap<2>> bridge_gaps(const SparseSamples<2>&, bool, double);
template std::vector<Gap<3>> bridge_gaps(const SparseSamples<3>&, bool, double);

}  // namespace phspline::detail
