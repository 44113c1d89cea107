// Draws a spline of PH quintics tighter, until it bends only the way its polygon does.
//
// A quintic that turns by under 180° is convex if its two end curvatures have one sign, and has one
// inflection if they differ. So it is enough that each knot's curvature has the sign of its turn.
//
// 1. Find the knots where it has not. Leave out those whose turn the errors of the points explain,
//    and those where the wrong sign only moves one of the polygon's inflections by a span.
// 2. A knot bends the wrong way because a neighbour that turns its own way overshoots. Raise the
//    tension there, which gathers that neighbour's turn nearer to itself, and solve again.
// 3. If some knots stay wrong, the tension round them was in vain. Begin again without them.
//
// Under enough tension every clear turn gets its sign, but the peak of curvature grows with the
// cube of the tension. So the tension is limited, and a knot that turns some twenty times less than
// its neighbours may stay wrong. The method is our own.

#include "fitting/interpolate/quintic_shape.hpp"

#include "fitting/interpolate/polygon_shape.hpp"

namespace phspline::detail {

namespace {

/// At this step w at a knot is down to a quarter, and its curvature some ten times what it was.
constexpr int highest_shape_tension = 9;

/// Tension at one knot can put the next in the wrong. The limit keeps the time linear even so.
constexpr int most_shape_rounds = 4 * highest_shape_tension;

/// A neighbour that turns at least this part as far as the other is tightened too. The part is well
/// under 1, so that symmetric points give a symmetric curve whatever their rounding.
constexpr double least_shared_push = 0.3;

class BendChecker {
 public:
  BendChecker(const Polyline& polyline, const QuinticSpline& spline)
      : stretch_(spline.stretch()),
        spline_(spline),
        turns_(polygon_turns(polyline, stretch_)),
        last_(spline.span_count()) {
    for (std::size_t knot = stretch_.is_periodic ? 0 : 1; knot < last_; ++knot) {
      const Vertex vertex = stretch_.first + static_cast<Vertex>(knot);
      if (std::abs(turns_[knot]) <= turn_uncertainty(polyline, vertex)) turns_[knot] = 0;
    }
    // A free end is to go on bending as its neighbour does.
    if (is_free_end(0)) turns_[0] = turns_[1];
    if (is_free_end(last_)) turns_[last_] = turns_[last_ - 1];
  }

  [[nodiscard]] std::vector<std::size_t> wrong_knots() const {
    std::vector<std::size_t> wrong;
    for (std::size_t knot = 0; knot < spline_.knot_count(); ++knot) {
      if (is_wrong(knot)) wrong.push_back(knot);
    }
    return wrong;
  }

  void leave_out(std::size_t knot) { turns_[knot] = 0; }

  [[nodiscard]] bool is_wrong(std::size_t knot) const {
    if (bend(knot) * turns_[knot] >= 0) return false;
    const auto shifts_inflection = [&](std::size_t other, std::size_t opposite) {
      return other <= last_ && opposite <= last_ && turns_[other] * turns_[knot] < 0 &&
             turns_[opposite] * turns_[knot] > 0 && bend(other) * turns_[other] > 0;
    };
    const auto [before, after] = neighbours(knot);
    return !shifts_inflection(before, after) && !shifts_inflection(after, before);
  }

  /// The neighbours that push a wrong knot hardest: those that turn furthest its own way. A
  /// free end is its own cause, for its tangent is only an estimate.
  void add_causes(std::size_t knot, std::vector<std::size_t>& causes) const {
    if (is_free_end(knot)) return causes.push_back(knot);
    const auto push = [&](std::size_t other) {
      return other <= last_ ? turns_[other] * turns_[knot] : -infinity;
    };
    const auto [before, after] = neighbours(knot);
    const double hardest = std::max(push(before), push(after));
    for (const std::size_t other : {before, after}) {
      if (other <= last_ && (hardest <= 0 || push(other) >= least_shared_push * hardest))
        causes.push_back(other);
    }
  }

 private:
  /// At an end, one of them is past `last_`.
  [[nodiscard]] std::pair<std::size_t, std::size_t> neighbours(std::size_t knot) const {
    return {spline_.span_before(knot), knot < last_ ? spline_.knot_after(knot) : knot + 1};
  }

  [[nodiscard]] bool is_free_end(std::size_t knot) const {
    return stretch_.is_free_end(stretch_.first + static_cast<Vertex>(knot));
  }

  /// A number with the sign of the curvature.
  [[nodiscard]] double bend(std::size_t knot) const {
    const QuinticRoot w = spline_.unit_root(std::min(knot, last_ - 1));
    return knot < last_ ? cross(w.w0, w.w1) : cross(w.w1, w.w2);
  }

  const Stretch& stretch_;
  const QuinticSpline& spline_;
  std::vector<double> turns_;
  std::size_t last_;
};

/// Steps 1 and 2. Returns the knots that are still wrong.
std::vector<std::size_t> tighten_wrong_knots(const BendChecker& checker, QuinticSpline& spline) {
  for (int round = 0; round < most_shape_rounds; ++round) {
    std::vector<std::size_t> causes;
    for (const std::size_t knot : checker.wrong_knots()) checker.add_causes(knot, causes);
    if (!spline.raise_tension(std::move(causes), highest_shape_tension)) break;
  }
  return checker.wrong_knots();
}

}  // namespace

std::vector<Vertex> tighten_to_shape(const Polyline& polyline, QuinticSpline& spline) {
  const BendChecker checker(polyline, spline);
  const std::vector<std::size_t> hopeless = tighten_wrong_knots(checker, spline);
  if (hopeless.empty()) return {};
  spline.release_tension();
  BendChecker lenient = checker;
  for (const std::size_t knot : hopeless) lenient.leave_out(knot);
  tighten_wrong_knots(lenient, spline);

  std::vector<Vertex> wrong;
  for (const std::size_t knot : checker.wrong_knots())
    wrong.push_back(spline.stretch().first + static_cast<Vertex>(knot));
  return wrong;
}

}  // namespace phspline::detail
