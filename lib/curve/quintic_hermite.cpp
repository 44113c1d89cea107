// Hermite interpolation by PH quintics.
//
// C1. The end derivatives give w0 and w2 up to their signs, and the chord is then a complex
// quadratic in w1. Only the relative sign of w0 and w2 matters, so there are four solutions. They
// are ranked by their absolute turning angle, as in R. T. Farouki and C. A. Neff, "Hermite
// interpolation by Pythagorean hodograph quintics", Mathematics of Computation 64 (1995).
//
// G1. The two end speeds are free. Both are set to an estimate of the length.
//
// G2. The two end speeds are the unknowns, and the two end curvatures the equations.
//  1. Write the speeds as L eˣ and L eʸ, for the estimated length L, and start from x = y = 0.
//  2. Take Newton steps of limited size. At each, w1 follows from the C1 problem.
//  3. Refuse a root far from the start, since its speed is too uneven to be of use.
// There need not be a root. Then w is taken as a quadratic B-spline of three pieces instead. The
// data give its first two and last two control values, and the chord is a quadratic in the middle
// one. A C1 function w has continuous curvature wherever it does not vanish.

#include "curve/quintic_hermite.hpp"

#include "curve/checks.hpp"
#include "curve/curvature_extremes.hpp"
#include "phspline/curve/quintic_hermite.hpp"
#include "phspline/error.hpp"

namespace phspline {

namespace detail {

namespace {

/// The limits on x and y. Longer steps jump to roots that loop, and e^0.7 is a factor of 2.
constexpr double longest_g2_step = 0.3;
constexpr double most_log_speed = 0.7;

/// About 4 steps as a rule, but the convergence is only linear beside a double root.
constexpr int most_g2_steps = 40;

/// The rounding of a curvature times the length: w1 is good to a few ε, and the curvature is 4
/// times its cross product with an end value, over a squared speed of at least 1 / 4.
constexpr double g2_residual = 256 * epsilon;

}  // namespace

std::optional<QuinticRoot> g2_hermite_root(const G2HermiteData& data) {
  // In units of the length.
  const Complex chord = data.chord / data.length;
  const double wanted0 = data.start_curvature * data.length;
  const double wanted1 = data.end_curvature * data.length;
  double x = 0;
  double y = 0;
  for (int step = 0; step < most_g2_steps; ++step) {
    const Complex w0 = std::exp(0.5 * x) * data.start_root;
    const Complex w2 = std::exp(0.5 * y) * data.end_root;
    const Complex w1 = hermite_middle(w0, w2, chord);
    const double factor0 = 4 / (dot(w0, w0) * dot(w0, w0));
    const double factor1 = 4 / (dot(w2, w2) * dot(w2, w2));
    const double curvature0 = factor0 * cross(w0, w1);
    const double curvature1 = factor1 * cross(w1, w2);
    const double miss0 = curvature0 - wanted0;
    const double miss1 = curvature1 - wanted1;
    if (std::abs(miss0) + std::abs(miss1) <= g2_residual) {
      if (std::max(std::abs(x), std::abs(y)) > most_log_speed) break;
      return QuinticRoot{w0, w1, w2}.scaled(std::sqrt(data.length));
    }

    // How w1 must move with x and y to keep the chord.
    const Complex by_middle = -2.0 * (3.0 * (w0 + w2) + 4.0 * w1);
    const Complex w1_by_x = times(6.0 * w0 + 3.0 * w1 + w2, w0) / by_middle;
    const Complex w1_by_y = times(w0 + 3.0 * w1 + 6.0 * w2, w2) / by_middle;
    // An end's own speed enters its curvature with the power 1 / 2 - 2.
    const double a = factor0 * cross(w0, w1_by_x) - 1.5 * curvature0;
    const double b = factor0 * cross(w0, w1_by_y);
    const double c = factor1 * cross(w1_by_x, w2);
    const double d = factor1 * cross(w1_by_y, w2) - 1.5 * curvature1;
    const double dx = (b * miss1 - d * miss0) / (a * d - b * c);
    const double dy = (c * miss0 - a * miss1) / (a * d - b * c);
    if (!std::isfinite(dx + dy)) break;
    const double damping = std::min(1.0, longest_g2_step / std::max(std::abs(dx), std::abs(dy)));
    x += damping * dx;
    y += damping * dy;
  }
  return std::nullopt;
}

std::array<QuinticRoot, 3> g2_hermite_pieces(const G2HermiteData& data) {
  // The control values, in units of the length. With three pieces, w' is 6 (c1 - c0) at the start.
  const Complex c0 = data.start_root;
  const Complex c4 = data.end_root;
  const Complex c1 = times(c0, {1, data.start_curvature * data.length / 12});
  const Complex c3 = times(c4, {1, -data.end_curvature * data.length / 12});
  // The sum of the three chords is 33 c2² + linear c2 + constant, over 180.
  const Complex linear = 2.0 * (c0 + c4) + 25.0 * (c1 + c3);
  const Complex constant = 12.0 * (c0 * c0 + c4 * c4) + 14.0 * (c0 * c1 + c3 * c4) +
                           20.0 * (c1 * c1 + c3 * c3) + c1 * c3;
  const Complex root =
      std::sqrt(linear * linear - 132.0 * (constant - 180.0 * (data.chord / data.length)));
  const Complex c2 = ((dot(root, c0 + c4) < 0 ? -root : root) - linear) / 66.0;
  const Complex first_joint = 0.5 * (c1 + c2);
  const Complex second_joint = 0.5 * (c2 + c3);
  const double scale = std::sqrt(data.length / 3);
  return {QuinticRoot{c0, c1, first_joint}.scaled(scale),
          QuinticRoot{first_joint, c2, second_joint}.scaled(scale),
          QuinticRoot{second_joint, c3, c4}.scaled(scale)};
}

}  // namespace detail

using namespace detail;

namespace {

/// A problem in the frame of its chord. There straight data is exactly straight, and the principal
/// square roots of the tangents are the ones that do not loop.
struct ChordFrame {
  ChordFrame(const Pose& start, const Pose& end) : from(start.point), to(end.point) {
    const Complex chord = checked_point(to, 1) - checked_point(from, 0);
    const std::array tangents{checked_tangent(start.tangent, 0), checked_tangent(end.tangent, 1)};
    chord_length = magnitude(chord);
    if (!std::isfinite(chord_length))
      throw InvalidPoint(1, "its distance from the start overflows");
    // Scaled first, since a subnormal length has few digits.
    const Complex direction = chord_length > 0 ? unit(chord / largest_part(chord)) : tangents[0];
    rotation = half_angle(direction);
    start_root = std::sqrt(times(tangents[0], std::conj(direction)));
    end_root = std::sqrt(times(tangents[1], std::conj(direction)));
  }

  /// The length of the cubic graph over the chord with these end slopes, to second order. It is
  /// right for a circular arc to that order, and stays under 2.7 chords for any angles.
  [[nodiscard]] double estimated_length() const {
    if (!std::isnormal(chord_length))
      throw InvalidPoint(1, "its distance from the start is too small to be measured");
    const double a = 2 * std::arg(start_root);
    const double b = 2 * std::arg(end_root);
    return chord_length * (1 + (2 * a * a - a * b + 2 * b * b) / 30);
  }

  [[nodiscard]] PhQuintic placed(const QuinticRoot& w, const Point& start, const Point& end) const {
    return {start, times(rotation, w.w0), times(rotation, w.w1), times(rotation, w.w2), end};
  }

  Point from;
  Point to;
  double chord_length;
  Complex rotation;
  Complex start_root;
  Complex end_root;
};

FixedVector<PhQuintic, 4> c1_solutions(const ChordFrame& frame, double speed0, double speed1) {
  FixedVector<PhQuintic, 4> solutions;
  std::array<double, 4> turning{};
  // The problem is solved at unit size, so that no square leaves the range of a double.
  const double size = std::max({frame.chord_length, speed0, speed1});
  const Complex w0 = std::sqrt(speed0 / size) * frame.start_root;
  for (const double sign : {1.0, -1.0}) {
    const Complex w2 = sign * std::sqrt(speed1 / size) * frame.end_root;
    const Complex middle = hermite_middle(w0, w2, frame.chord_length / size);
    for (const Complex w1 : {middle, -1.5 * (w0 + w2) - middle}) {
      const QuinticRoot w{w0, w1, w2};
      // On a line, w is real, and vanishes unless w0 and w2 agree and w1 is not too far opposed.
      const bool stops_on_a_line =
          w.is_straight() &&
          !(dot(w0, w2) > 0 && dot(w0, w1) > -magnitude(w0) * std::sqrt(dot(w0, w2)));
      const PhQuintic quintic = frame.placed(w.scaled(std::sqrt(size)), frame.from, frame.to);
      if (stops_on_a_line || stops(w) || stops(root_of(quintic)) ||
          !std::isfinite(quintic.length()))
        continue;
      solutions.push_back(quintic);
      std::size_t i = solutions.size() - 1;
      for (turning.at(i) = quintic.absolute_turning_angle();
           i > 0 && turning.at(i) < turning.at(i - 1); --i) {
        std::swap(solutions[i], solutions[i - 1]);
        std::swap(turning.at(i), turning.at(i - 1));
      }
    }
  }
  return solutions;
}

}  // namespace

FixedVector<PhQuintic, 4> solve_quintic_c1(const Pose& start, const Pose& end) {
  return c1_solutions(ChordFrame(start, end), magnitude(to_complex(start.tangent)),
                      magnitude(to_complex(end.tangent)));
}

std::optional<PhQuintic> solve_quintic_g1(const Pose& start, const Pose& end) {
  const ChordFrame frame(start, end);
  if (frame.chord_length == 0) return std::nullopt;
  const double speed = frame.estimated_length();
  const FixedVector<PhQuintic, 4> solutions = c1_solutions(frame, speed, speed);
  if (!solutions.empty()) return solutions[0];
  // A length is a sum over 15, and one that loops is several chords.
  if (!std::isfinite(256 * speed)) throw InvalidPoint(1, "its distance from the start overflows");
  throw InternalError("no PH quintic was found between two distinct points");
}

FixedVector<PhQuintic, 3> solve_quintic_g2(const Frame& start, const Frame& end) {
  const ChordFrame frame({start.point, start.tangent}, {end.point, end.tangent});
  if (!std::isfinite(start.curvature)) throw InvalidPoint(0, "the curvature is not finite");
  if (!std::isfinite(end.curvature)) throw InvalidPoint(1, "the curvature is not finite");
  FixedVector<PhQuintic, 3> pieces;
  if (frame.chord_length == 0) return pieces;
  const G2HermiteData data{frame.chord_length, frame.start_root, frame.end_root,
                           start.curvature,    end.curvature,    frame.estimated_length()};
  if (const std::optional<QuinticRoot> w = g2_hermite_root(data); w && !stops(*w)) {
    pieces.push_back(frame.placed(*w, frame.from, frame.to));
    return pieces;
  }
  Point reached = frame.from;
  for (const QuinticRoot& w : g2_hermite_pieces(data)) {
    const Complex chord = times(times(frame.rotation, frame.rotation), w.chord());
    const Point next = pieces.size() == 2 ? frame.to : Point(reached + to_point(chord));
    if (!std::isfinite(w.length())) throw InvalidArgument("the curvatures are too large to join");
    pieces.push_back(frame.placed(w, reached, next));
    reached = next;
  }
  return pieces;
}

}  // namespace phspline
