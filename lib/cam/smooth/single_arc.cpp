// The arc between two given points that best follows a polyline. The method is our own.
//
// Put the ends at (−c, 0) and (c, 0). The circles through them have one parameter: h, half of the
// arc's turn. The power of a point (x, y) with respect to such a circle, over its diameter, is
//
//     a sin h − y cos h,   where a = (x² + y² − c²) / 2c.
//
// Near the circle that is the signed distance from it. It is linear in (cos h, sin h), and stays
// finite as the arc becomes straight.
//
// 1. Least squares on the vertices give h in closed form. If they were taken from a circle, this
//    finds that circle.
// 2. Changing h by a small angle δ changes each distance in proportion to tan δ. So each vertex,
// and
//    the point of each edge that sags furthest, allows an interval of tan δ. If the intervals have
//    nothing in common, there is no such arc.
// 3. Take the value nearest to 0 in the middle half of what they have in common.

#include "cam/smooth/single_arc.hpp"

namespace phspline::detail {

namespace {

/// A polyline under this many times its chord turns by less than 180°, where the ratio is π/2.
/// Above it, the polyline bulges too far for there to be any doubt about the side.
constexpr double flat_length_ratio = 1.3;

/// An arc this many times as long as the polyline goes the wrong way round its circle.
constexpr double wrong_way_length_ratio = 2;

/// The polyline in the frame of its chord.
class ChordFrame {
 public:
  ChordFrame(std::span<const Point3> points, const ArcPlane& plane)
      : points_(points),
        plane_(plane),
        start_(plane.project(points.front())),
        chord_(to_complex(plane.project(points.back()) - start_)),
        half_chord_(0.5 * magnitude(chord_)),
        rotation_(std::conj(chord_) / (2 * half_chord_)) {}

  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] Complex chord() const { return chord_; }
  [[nodiscard]] double half_chord() const { return half_chord_; }

  [[nodiscard]] Complex vertex(std::size_t i) const {
    return times(to_complex(plane_.project(points_[i]) - start_), rotation_) - half_chord_;
  }

  /// (a, y). Its cross product with (cos h, sin h) is the distance, and its dot product the rate at
  /// which that changes with h.
  [[nodiscard]] Complex coefficients(Complex point) const {
    return {(dot(point, point) - half_chord_ * half_chord_) / (2 * half_chord_), point.imag()};
  }

 private:
  std::span<const Point3> points_;
  ArcPlane plane_;
  Point start_;
  Complex chord_;
  double half_chord_;
  Complex rotation_;
};

struct LeastSquaresArc {
  Complex half_turn;  ///< (cos h, sin h).
  double polyline_length;
};

/// Step 1. The direction that is most nearly parallel to all the coefficients has half the angle of
/// the sum of their squares.
std::optional<LeastSquaresArc> least_squares_arc(const ChordFrame& frame) {
  Complex squares = 0;
  double length = 0;
  double area = 0;
  Complex last = frame.vertex(0);
  for (std::size_t i = 1; i < frame.size(); ++i) {
    const Complex vertex = frame.vertex(i);
    const Complex coefficients = frame.coefficients(vertex);
    squares += times(coefficients, coefficients);
    length += magnitude(vertex - last);
    area += cross(std::exchange(last, vertex), vertex);
  }
  if (squares == 0.0) return std::nullopt;
  // The two roots are the two arcs of one circle.
  const Complex root = half_angle(unit(squares));
  const bool is_flat = length < flat_length_ratio * 2 * frame.half_chord();
  return LeastSquaresArc{(is_flat ? root.real() : root.imag() * area) > 0 ? root : -root, length};
}

/// Steps 2 and 3.
std::optional<Complex> adjusted_half_turn(const ChordFrame& frame, Complex half_turn,
                                          double tolerance) {
  double low = -1;
  double high = 1;
  const auto narrow = [&](Complex point) {
    const Complex coefficients = frame.coefficients(point);
    const double distance = cross(coefficients, half_turn);
    const double rate = dot(coefficients, half_turn);
    if (rate != 0) {
      const double centre = -distance / rate;
      const double half_width = tolerance / std::abs(rate);
      low = std::max(low, centre - half_width);
      high = std::min(high, centre + half_width);
    }
    return distance;
  };
  Complex from = frame.vertex(0);
  double from_distance = 0;
  for (std::size_t i = 1; i < frame.size() && low <= high; ++i) {
    const Complex to = frame.vertex(i);
    const double to_distance = narrow(to);
    // Along an edge the distance is a parabola, with this leading coefficient.
    const double leading = half_turn.imag() * dot(to - from, to - from) / (2 * frame.half_chord());
    const double change = to_distance - std::exchange(from_distance, to_distance);
    if (std::abs(change) < std::abs(leading))
      narrow(from + 0.5 * (1 - change / leading) * (to - from));
    from = to;
  }
  if (!(low <= high)) return std::nullopt;
  const double quarter = 0.25 * (high - low);
  return times(half_turn, unit(Complex(1, std::clamp(0.0, low + quarter, high - quarter))));
}

}  // namespace

std::optional<SpatialMove> propose_arc(std::span<const Point3> points, const ArcPlane& plane,
                                       const ReplacementRules& rules) {
  if (plane.project(points.front()) == plane.project(points.back())) return std::nullopt;
  const ChordFrame frame(points, plane);
  const std::optional<LeastSquaresArc> first = least_squares_arc(frame);
  if (!first) return std::nullopt;
  const std::optional<Complex> half_turn =
      adjusted_half_turn(frame, first->half_turn, rules.tolerance);
  if (!half_turn) return std::nullopt;

  const double turn = 2 * std::arg(*half_turn);
  const double radius = frame.half_chord() / std::abs(half_turn->imag());
  if (!is_printable_arc(radius, turn, 2 * frame.half_chord(), rules.grid) ||
      std::abs(turn) > most_move_turn ||
      radius * std::abs(turn) > wrong_way_length_ratio * first->polyline_length)
    return std::nullopt;
  // Rounding the centre parts the radii by at most √2 steps, which every controller allows.
  const Complex centre =
      0.5 * (frame.chord() + left_of(frame.chord()) * (half_turn->real() / half_turn->imag()));
  return SpatialMove{turn > 0 ? 3 : 2,
                     points.back(),
                     plane,
                     {rules.grid.point(rules.grid.round(to_point(centre))), Vector::Zero()},
                     static_cast<double>(points.size() - 1)};
}

}  // namespace phspline::detail
