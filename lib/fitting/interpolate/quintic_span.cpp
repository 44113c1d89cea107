// Changes the curvature at the ends of one span of a quintic spline, and keeps its tangents. That
// is needed where a tangent is prescribed, for the spline's two sides are then solved apart.
//
// 1. Try one quintic whose speed stays nearly even (curve/quintic_hermite.cpp).
// 2. If an end is to have no curvature, as at a straight run, try one quintic that is slow at that
//    end. Its curvature can then rise from zero within a short length.
// 3. Otherwise take w as a quadratic B-spline of three pieces. The short outer ones bring the
//    curvature from the wanted values to about the old ones, and the middle one makes up the chord.
// 4. Halve any piece that turns by more than 180°, which changes nothing of the curve.
//
// Step 3 always succeeds: the higher a wanted curvature, the shorter its piece, so the curve stays
// near the old one. Steps 2 and 3 are our own.

#include "fitting/interpolate/quintic_span.hpp"

#include "curve/quintic_hermite.hpp"

namespace phspline::detail {

namespace {

/// A curvature whose product with the span's length changes by less than this stays as it is.
constexpr double negligible_curvature_change = 1e-12;

/// In step 2, the coefficients of w stay within these multiples of the root of the chord. At the
/// lower, the curvature rises within about 1% of the span, which is as good as a jump.
constexpr double least_ramp_coefficient = 0.3;
constexpr double most_ramp_coefficient = 2;

/// An outer piece of step 3 takes at most this part of the parameter, and turns by about this angle
/// at most. Longer pieces make the curvature in the middle overshoot more.
constexpr double longest_outer_piece = 0.2;
constexpr double most_outer_piece_turn = 0.5;

/// Less would be asked only by an arc that is all but straight, and would leave a sliver.
constexpr double least_outer_piece_turn = 1e-3;

/// Each halving about halves the angle between coefficients, which is under 360° at first.
constexpr int most_halvings = 4;

QuinticRoot backwards(const QuinticRoot& w) {
  return {w.w2, w.w1, w.w0};
}

/// Step 2, for no curvature at the start.
std::optional<QuinticRoot> ramp_from_straight(const QuinticRoot& old, double wanted_end) {
  // In the frame of the start tangent and in units of the chord, w is (p, q, r u) with p, q and r
  // real. The end curvature gives q from r, and the chord's part across the start tangent gives p.
  const double length = magnitude(old.chord());
  const Complex frame = unit(old.w0);
  const Complex u = times(unit(old.w2), std::conj(frame));
  const double across = times(old.chord(), std::conj(times(frame, frame))).imag() / length;
  const double along = dot(old.chord(), times(frame, frame)) / length;
  if (!(u.imag() * wanted_end > 0 && u.real() > 0)) return std::nullopt;
  const auto quintic = [&](double r) {
    const double q = wanted_end * length * r * r * r / (4 * u.imag());
    return QuinticRoot{15 * across / (r * u.imag()) - 3 * q - 6 * r * u.real(), q, r * u};
  };
  const auto is_fast_enough = [&](double r) {
    return quintic(r).w0.real() >= least_ramp_coefficient;
  };
  const auto reaches = [&](double r) {
    return is_fast_enough(r) && quintic(r).chord().real() >= along;
  };

  // As r grows, p falls, and with it the chord's part along the start tangent. Bisect for that.
  double low = least_ramp_coefficient;
  double high = most_ramp_coefficient;
  if (!reaches(low) || reaches(high)) return std::nullopt;
  for (double r = 0.5 * (low + high); low < r && r < high; r = 0.5 * (low + high))
    (reaches(r) ? low : high) = r;
  const QuinticRoot w = quintic(low);
  if (!is_fast_enough(high) || w.w0.real() > most_ramp_coefficient) return std::nullopt;
  return QuinticRoot{times(frame, w.w0), times(frame, w.w1), times(frame, w.w2)}.scaled(
      std::sqrt(length));
}

std::optional<QuinticRoot> one_quintic(const QuinticRoot& old, double start, double end) {
  const std::optional<QuinticRoot> even =
      g2_hermite_root({old.chord(), unit(old.w0), unit(old.w2), start, end, old.length()});
  if (even && even->is_acute()) return even;
  if (start == 0) return ramp_from_straight(old, end);
  if (end != 0) return std::nullopt;
  const std::optional<QuinticRoot> ramp = ramp_from_straight(backwards(old), -start);
  return ramp ? std::optional(backwards(*ramp)) : std::nullopt;
}

/// An outer piece of step 3: its part of the parameter, and its middle coefficient.
struct OuterPiece {
  OuterPiece(const QuinticRoot& old, double curvature, double most_turn) {
    // The real part of w' / w stays. Its imaginary part is half the turn per unit of parameter.
    const double speed = dot(old.w0, old.w0);
    const Complex rate(2 * dot(old.w0, old.w1 - old.w0) / speed, 0.5 * curvature * speed);
    const double change = std::abs(curvature - start_curvature(old)) * speed;
    part = std::min(longest_outer_piece, most_turn / change);
    middle = times(old.w0, 1.0 + 0.5 * part * rate);
  }

  double part;
  Complex middle;
};

std::array<QuinticRoot, 3> three_quintics(const QuinticRoot& old, double start, double end,
                                          double most_turn) {
  const OuterPiece first(old, start, most_turn);
  const OuterPiece last(backwards(old), -end, most_turn);
  const double part = 1 - first.part - last.part;
  const auto pieces = [&](Complex middle) {
    const Complex from = (part * first.middle + first.part * middle) / (part + first.part);
    const Complex to = (part * last.middle + last.part * middle) / (part + last.part);
    return std::array{QuinticRoot{old.w0, first.middle, from}.scaled(std::sqrt(first.part)),
                      QuinticRoot{from, middle, to}.scaled(std::sqrt(part)),
                      QuinticRoot{to, last.middle, old.w2}.scaled(std::sqrt(last.part))};
  };
  // The miss is a quadratic in x, for the middle coefficient (1 + x) w1. Three values give it.
  const auto miss = [&](double x) {
    const auto [a, b, c] = pieces((1 + x) * old.w1);
    return (a.chord() + b.chord() + c.chord() - old.chord()) / old.length();
  };
  const Complex constant = miss(0);
  const Complex linear = 0.5 * (miss(1) - miss(-1));
  const Complex quadratic = 0.5 * (miss(1) + miss(-1)) - constant;
  const Complex root = square_root(times(linear, linear) - 4.0 * times(quadratic, constant));
  const Complex nearer_x = -2.0 * constant / (linear + (dot(root, linear) < 0 ? -root : root));
  return pieces(times(1.0 + nearer_x, old.w1));
}

void add_acute_pieces(const QuinticRoot& w, int halvings, std::vector<QuinticRoot>& pieces) {
  if (w.is_acute() || halvings == most_halvings) return pieces.push_back(w);
  add_acute_pieces(w.restricted(0, 0.5).scaled(std::sqrt(0.5)), halvings + 1, pieces);
  add_acute_pieces(w.restricted(0.5, 1).scaled(std::sqrt(0.5)), halvings + 1, pieces);
}

}  // namespace

std::vector<QuinticRoot> with_end_curvatures(const std::vector<QuinticRoot>& pieces,
                                             std::optional<double> start,
                                             std::optional<double> end) {
  std::vector<QuinticRoot> made;
  double from = start.value_or(start_curvature(pieces.front()));
  for (const QuinticRoot& w : pieces) {
    // An inner joint takes the flatter side's curvature, so that a line stays one.
    const double own = end_curvature(w);
    const double next = &w == &pieces.back() ? end.value_or(own) : start_curvature(*(&w + 1));
    const double to = &w == &pieces.back() || std::abs(next) < std::abs(own) ? next : own;
    const double change = std::abs(from - start_curvature(w)) + std::abs(to - own);
    if (change * w.length() <= negligible_curvature_change) {
      add_acute_pieces(w, 0, made);
    } else if (const auto single = pieces.size() == 1 ? one_quintic(w, from, to) : std::nullopt) {
      made.push_back(*single);
    } else {
      // The middle piece undoes about thrice what an outer one turns, and an arc must stay convex.
      const double spare = pieces.size() > 1 ? 0.25 * std::abs(angle_between(w.w0, w.w2)) : pi;
      const double most_turn = std::clamp(spare, least_outer_piece_turn, most_outer_piece_turn);
      for (const QuinticRoot& piece : three_quintics(w, from, to, most_turn))
        add_acute_pieces(piece, 0, made);
    }
    from = to;
  }
  return made;
}

}  // namespace phspline::detail
