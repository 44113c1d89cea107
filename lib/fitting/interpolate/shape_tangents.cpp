// Tangents for a curve that bends only the way the polygon through its points does.
//
// The tangent at a vertex divides the polygon's turn there into an arriving angle, with the chord
// before, and a leaving angle, with the chord after. A span can be convex exactly when its two
// angles have one sign. So a tangent between its two chords adds no inflection, and the work lies
// in choosing an accurate one.
//
// 1. Estimate the curvature at each vertex from its turn. Where three such values in a row are far
//    from linear, as at the nose of a sparse airfoil, the points do not resolve the curvature.
// 2. There, aim for the tangent of the conic through five points, if they are convex. It is exact
//    for circles, ellipses and parabolas at any spacing, and always lies between the two chords.
// 3. Elsewhere, aim for equal curvatures on the two sides of the vertex, to first order in the
//    angles. These are the equations of the C2 cubic spline, and as accurate on dense points.
// 4. Limit each angle, so that it keeps its sign, and is neither large nor tiny beside the turn at
//    the span's other end. A collinear vertex thus makes both its spans straight. Only beside an
//    inflection that the points resolve may a tangent leave its two chords, as the true curve's
//    does.
// 5. Solve steps 2 to 4 together by Jacobi sweeps, in which a limited tangent disturbs no other.
//
// shape_span.cpp then keeps each convex span convex. One case has no answer but a spike: a turn
// between two vertices that are all but collinear. If it is no corner (polygon_shape.cpp), its two
// spans inflect.
//
// Step 4 carries over to angles the limiting of slopes in F. N. Fritsch and R. E. Carlson,
// "Monotone piecewise cubic interpolation", SIAM Journal on Numerical Analysis 17 (1980). The rest
// is our own.

#include "fitting/interpolate/shape_tangents.hpp"

#include "fitting/interpolate/polygon_shape.hpp"

namespace phspline::detail {

namespace {

/// The middle one of three curvatures departs from the line through the others by some part of the
/// largest. Up to the first part the points resolve the curvature, and from the second they do not.
/// At the nose of an airfoil with the usual stations it is about 0.25.
constexpr double resolved_departure = 0.1;
constexpr double unresolved_departure = 0.2;

/// On a convex cubic graph, neither end's angle is more than twice the other's.
constexpr double most_angle_ratio = 2;

/// An angle keeps at least this part of what a circle through three points would give it. At zero,
/// its span could not be convex.
constexpr double least_angle_share = 0.2;

/// A convex span with angles in a higher ratio has a spike, so the smaller takes more of its turn.
/// At the nose of a 2% airfoil with a station at 2.5%, they are in about this one.
constexpr double lopsided_ratio = 16;

/// An arc with this angle at both ends begins to stray from its chord. A span gets a larger one
/// only as its half of a sharp turn, or if it is not much longer than its neighbour.
constexpr double straying_angle = 35 * pi / 180;

/// A convex span grows without bound as its angles near 180°, so no inner angle exceeds the first
/// of these. The second, the default corner angle, holds where a straight span is at stake.
constexpr double widest_shape_angle = 0.5 * pi;
constexpr double widest_angle_beside_line = 0.75 * pi;

/// The two angles of a span with a free end stay within this ratio, which one cubic can serve.
constexpr double most_free_end_ratio = 1.8;

/// Each sweep at least halves the error, so these leave a millionth of the first guess's.
constexpr int shape_sweeps = 20;

/// What is known at one vertex. Angles are positive for a turn to the left.
struct ShapeVertex {
  double turn = 0;
  double chord_length = 0;  ///< Of the span that begins here.
  double curvature = 0;
  double unresolved = 1;  ///< From 0 to 1: see step 1.

  /// The leaving angle that step 2 aims for, and the weight of that aim against step 3.
  double conic_angle = 0;
  double conic_weight = 0;
};

/// Steps 2 to 4 at one vertex: its leaving angle, from those of the vertices before and after it.
struct AngleRule {
  [[nodiscard]] double angle(double before, double after) const {
    const double side = turn < 0 ? -1 : 1;
    const auto least_beside = [&](double far_angle) {
      return side * far_angle > 0 ? std::min(side * far_angle / lopsided_ratio, 0.5 * side * turn)
                                  : -infinity;
    };
    const double aim = side * (constant - before_weight * before - after_weight * after);
    const double balanced = std::min(std::max(aim, least_beside(next_turn - after)),
                                     side * turn - least_beside(before));
    return std::min(std::max(side * balanced, lowest), highest);
  }

  double turn = 0;
  double next_turn = 0;
  double lowest = 0;
  double highest = 0;
  double constant = 0;
  double before_weight = 0;
  double after_weight = 0;
};

/// The leaving angle of the conic through five points at the middle one, if they are convex.
std::optional<double> conic_leaving_angle(const Polyline& polyline, Vertex vertex, double side) {
  // The points are a, b, the origin, c and d, in units that keep a product of three areas in range.
  const double scale = 1 / magnitude(polyline.chord(vertex));
  const auto point = [&](Vertex step) {
    return scale * (polyline[vertex + step] - polyline[vertex]);
  };
  const Complex a = point(-2);
  const Complex b = point(-1);
  const Complex c = point(1);
  const Complex d = point(2);
  const auto areas = [&](Complex p, Complex q, Complex r) {
    return std::max(side * cross(q - p, r - p), 0.0);
  };
  // Of the pencil of conics through b, the origin, c and d, take the one through a. Its gradient at
  // the origin gives these weights for the two chords.
  const double before = areas(0, c, d) * areas(a, 0, c) * areas(a, b, d);
  const double after = areas(a, b, 0) * areas(a, c, d) * areas(b, 0, d);
  if (!(before > 0 && after > 0)) return std::nullopt;
  return angle_between(after * c - before * b, c);
}

class ShapeSolver {
 public:
  ShapeSolver(const Polyline& polyline, const Stretch& stretch)
      : polyline_(polyline), stretch_(stretch) {
    const std::vector<double> turns = polygon_turns(polyline, stretch);
    last_ = turns.size() - 1;
    vertices_.resize(turns.size());
    for (std::size_t i = 0; i <= last_; ++i) {
      ShapeVertex& here = vertices_[i];
      here.turn = turns[i];
      if (i < last_) here.chord_length = magnitude(chord(i));
      here.curvature = 2 * here.turn / (here.chord_length + (i > 0 ? length(i - 1) : 0));
    }
    for (std::size_t i = 2; i + 2 <= last_; ++i) choose_aim(i);
  }

  void solve(std::vector<ShapeSpan>& spans) && {
    std::vector<AngleRule> rules(last_);
    leaving_.resize(last_ + 1);
    leaving_[0] = vertices_[0].turn;
    for (std::size_t i = 1; i < last_; ++i) {
      rules[i] = rule_at(i);
      leaving_[i] = std::clamp(circle_angle(i), rules[i].lowest, rules[i].highest);
    }
    const double first_estimate = angle_between(stretch_.first_derivative, chord(0));
    const double last_estimate = angle_between(chord(last_ - 1), stretch_.last_derivative);
    std::vector<double> next = leaving_;
    for (int sweep = 0; sweep <= shape_sweeps; ++sweep) {
      // A free end has no turn, so its arriving and leaving angles are opposite.
      if (is_free(0)) leaving_[0] = free_end_angle(first_estimate, arriving(1));
      if (is_free(last_)) leaving_[last_] = -free_end_angle(last_estimate, leaving_[last_ - 1]);
      if (sweep == shape_sweeps) break;
      for (std::size_t i = 1; i < last_; ++i)
        next[i] = rules[i].angle(leaving_[i - 1], leaving_[i + 1]);
      leaving_.swap(next);
    }
    for (std::size_t i = 0; i < last_; ++i) {
      if (vertex(i) >= 0 && vertex(i) < polyline_.span_count())
        spans[polyline_.wrap(vertex(i))] = span(i);
    }
  }

 private:
  [[nodiscard]] Vertex vertex(std::size_t i) const {
    return stretch_.first + static_cast<Vertex>(i);
  }
  [[nodiscard]] Complex chord(std::size_t i) const { return polyline_.chord(vertex(i)); }
  [[nodiscard]] double length(std::size_t i) const { return vertices_[i].chord_length; }
  [[nodiscard]] double arriving(std::size_t i) const { return vertices_[i].turn - leaving_[i]; }

  [[nodiscard]] bool is_free(std::size_t i) const { return stretch_.is_free_end(vertex(i)); }

  /// The leaving angle of the circle through three points, to first order.
  [[nodiscard]] double circle_angle(std::size_t i) const {
    return vertices_[i].turn * length(i) / (length(i - 1) + length(i));
  }

  void choose_aim(std::size_t i) {
    ShapeVertex& here = vertices_[i];
    const double before = vertices_[i - 1].curvature;
    const double after = vertices_[i + 1].curvature;
    // Each curvature belongs at the centroid of its three vertices, and these are as far apart.
    const double back = length(i - 2) + length(i - 1) + length(i);
    const double ahead = length(i - 1) + length(i) + length(i + 1);
    const double linear = (ahead * before + back * after) / (back + ahead);
    const double largest = std::max({std::abs(before), std::abs(here.curvature), std::abs(after)});
    if (largest == 0) return;
    const double departure = std::abs(here.curvature - linear) / largest;
    here.unresolved = std::clamp(
        (departure - resolved_departure) / (unresolved_departure - resolved_departure), 0.0, 1.0);
    if (here.unresolved == 0 || before * here.turn <= 0 || after * here.turn <= 0) return;
    if (const auto angle = conic_leaving_angle(polyline_, vertex(i), here.turn > 0 ? 1 : -1)) {
      here.conic_angle = *angle;
      here.conic_weight = here.unresolved;
    }
  }

  /// How far the angle at vertex i, on the span to `other`, may go against the turn at i. Of two
  /// ends that turn opposite ways only the flatter may, so the span never inflects in the wrong
  /// order.
  [[nodiscard]] double overrun(std::size_t i, std::size_t other) const {
    const ShapeVertex& here = vertices_[i];
    const ShapeVertex& there = vertices_[other];
    if (here.turn * there.turn > 0 || std::abs(here.curvature) >= std::abs(there.curvature))
      return 0;
    // A collinear vertex is an inflection only if its neighbours turn opposite ways.
    if (here.turn == 0 && there.turn * vertices_[2 * i - other].turn >= 0) return 0;
    return (1 - here.unresolved) * std::abs(there.turn) / most_angle_ratio;
  }

  /// The largest angle on the span to `other` that the angle at that far end can balance.
  [[nodiscard]] double largest_angle(std::size_t i, std::size_t other) const {
    if (is_free(other)) return pi;
    const bool is_inner = other > 0 && other < last_;
    const double gained = is_inner ? std::max(overrun(other, i), overrun(other, 2 * other - i)) : 0;
    return most_angle_ratio * (std::abs(vertices_[other].turn) + gained);
  }

  /// Step 4: the lowest and the highest leaving angle.
  [[nodiscard]] std::pair<double, double> limits_at(std::size_t i) const {
    const ShapeVertex& here = vertices_[i];
    const double turn = std::abs(here.turn);
    // A collinear vertex takes the side of the vertex before it. Either would do.
    const double side = (here.turn != 0 ? here.turn : vertices_[i - 1].turn) < 0 ? -1 : 1;
    double most_arriving = largest_angle(i, i - 1);
    double most_leaving = largest_angle(i, i + 1);
    if (const double sum = most_arriving + most_leaving; sum < turn) {
      most_leaving = sum > 0 ? turn * (most_leaving / sum) : 0.5 * turn;
      most_arriving = turn - most_leaving;
    }
    const auto keep_bounded = [&](double& most, double& other_side) {
      const double bound = other_side == 0 ? widest_angle_beside_line : widest_shape_angle;
      most = std::min(most, bound);
      other_side = std::max(other_side, turn - bound);
    };
    keep_bounded(most_leaving, most_arriving);
    keep_bounded(most_arriving, most_leaving);

    const double circle = std::abs(circle_angle(i));
    const auto least = [&](std::size_t other, double usual, double most) {
      const bool overruns = side * vertices_[other].turn < 0 && overrun(i, other) > 0;
      return overruns ? -overrun(i, other) : least_angle_share * std::min(usual, most);
    };
    const double low = std::max(least(i + 1, circle, most_leaving), turn - most_arriving);
    const double high =
        std::max(low, std::min(most_leaving, turn - least(i - 1, turn - circle, most_arriving)));

    // Within those limits, a long span is kept from swinging wide.
    const auto widest = [&](double length_ratio) {
      return std::max(straying_angle, 0.5 * turn * (1 + length_ratio * length_ratio));
    };
    const double from = std::clamp(turn - widest(length(i) / length(i - 1)), low, high);
    const double to = std::clamp(widest(length(i - 1) / length(i)), from, high);
    return side > 0 ? std::pair(from, to) : std::pair(-to, -from);
  }

  [[nodiscard]] AngleRule rule_at(std::size_t i) const {
    const ShapeVertex& here = vertices_[i];
    // A span of length h with the angles a and b has the end curvatures (4a - 2b) / h and
    // (4b - 2a) / h. Step 3 equates those of the two spans, and has what weight step 2 leaves it.
    const double scale = (1 - here.conic_weight) / (2 * (length(i - 1) + length(i)));
    const double before_weight = scale * length(i);
    const double after_weight = scale * length(i - 1);
    const double constant = 2 * before_weight * here.turn + after_weight * vertices_[i + 1].turn +
                            here.conic_weight * here.conic_angle;
    const auto [lowest, highest] = limits_at(i);
    return {here.turn, vertices_[i + 1].turn, lowest,      highest,
            constant,  before_weight,         after_weight};
  }

  /// The stretch's own estimate, kept near the angle at the span's other end.
  static double free_end_angle(double estimate, double other) {
    const double size = std::abs(other);
    const double most = std::min(most_free_end_ratio * size, std::max(size, straying_angle));
    const double angle =
        std::clamp(other < 0 ? -estimate : estimate, size / most_free_end_ratio, most);
    return std::copysign(std::min(angle, widest_shape_angle), other);
  }

  [[nodiscard]] Complex tangent(std::size_t i) const {
    // The neighbouring stretch has these very bits.
    if (i == 0 && !is_free(i)) return stretch_.first_derivative;
    if (i < last_) return times(chord(i) / length(i), std::polar(1.0, -leaving_[i]));
    return is_free(i) ? times(unit(chord(i - 1)), std::polar(1.0, arriving(i)))
                      : stretch_.last_derivative;
  }

  [[nodiscard]] ShapeSpan span(std::size_t i) const {
    // A span bends the way of its angles at its steeper end, and the other way at its flatter.
    const bool starts_steeper = std::abs(leaving_[i]) > std::abs(arriving(i + 1));
    const double steeper_turn = vertices_[starts_steeper ? i : i + 1].turn;
    return {{chord(i) / length(i), length(i), tangent(i), tangent(i + 1)},
            vertices_[i].turn * vertices_[i + 1].turn < 0 &&
                steeper_turn * (leaving_[i] + arriving(i + 1)) > 0,
            is_free(i),
            is_free(i + 1),
            std::min({length(i > 0 ? i - 1 : i), length(i), length(std::min(i + 1, last_ - 1))})};
  }

  const Polyline& polyline_;
  const Stretch& stretch_;
  std::size_t last_ = 0;
  std::vector<ShapeVertex> vertices_;
  std::vector<double> leaving_;
};

}  // namespace

std::vector<ShapeSpan> shape_spans(const Polyline& polyline,
                                   const std::vector<Stretch>& stretches) {
  std::vector<ShapeSpan> spans(static_cast<std::size_t>(polyline.span_count()));
  for (const Stretch& stretch : stretches) {
    // A sweep reaches one vertex further, and a rule a few, so no angle feels the unrolled ends.
    const Stretch open = stretch.unrolled(Vertex{2} * shape_sweeps);
    if (!stretch.is_straight) ShapeSolver(polyline, open).solve(spans);
  }
  return spans;
}

}  // namespace phspline::detail
