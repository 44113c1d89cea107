// Hermite interpolation by PH quintics in space.
//
// C1. The end derivatives give w0 and w2 up to their phases, and the chord then gives w1 up to a
// third. One phase is common to all, so two are free. Each root is taken nearest to a root of the
// chord, or to the sum of the others. That depends on no axis, and gives an error of order 4, as in
// Z. Šír and B. Jüttler, "Spatial Pythagorean hodograph quintics and the approximation of pipe
// surfaces", Mathematics of Surfaces XI (2005), who start from the sum of the derivatives.
//
// G1. Both end speeds are set to an estimate of the length.
//
// G2. Take w as a quadratic B-spline of three pieces, whose curvature is continuous. The curvatures
// give the second and the last but one control value, and the chord is a quadratic in the middle
// one. The more a curvature must change, the shorter its piece, so the curve stays near the G1 one.

#include "space/hermite.hpp"

#include <algorithm>

#include "phspline/error.hpp"
#include "phspline/space/hermite.hpp"
#include "space/checks.hpp"

namespace phspline::detail {

namespace {

/// As in the plane, an outer piece changes the direction by about this angle at most. A longer one
/// makes the curvature in the middle overshoot.
constexpr double most_outer_turn = 0.5;

struct OuterPart {
  /// `slope` is w' at the end where w is `end`, by a parameter that runs inwards.
  OuterPart(const Spinor& end, const Spinor& slope, const Vec<3>& curvature, double longest) {
    const double speed = dot(end, end);
    const Vec<3> tangent = square_of(end) / speed;
    const Vec<3> turn = speed * (part_across(curvature, tangent) - curvature_vector(end, slope));
    part = std::min(longest, most_outer_turn / magnitude(turn));
    control = end + 0.5 * part * (slope + 0.5 * applied(turn, end));
  }

  double part;
  Spinor control;
};

}  // namespace

std::array<Spinor, 2> hermite_end_roots(const Vec<3>& chord, const Vec<3>& start_derivative,
                                        const Vec<3>& end_derivative) {
  const Spinor along = unit_spinor(any_root(chord));
  std::array roots{root_near(start_derivative, along), root_near(end_derivative, along)};
  // The other tangent then says in which plane the curve turns.
  const auto is_backward = [&](const Spinor& root) {
    return dot(along, unit_spinor(root)) < 0.5 * backward_angle;
  };
  if (is_backward(roots[0])) {
    roots[0] = root_near(start_derivative, roots[1]);
  } else if (is_backward(roots[1])) {
    roots[1] = root_near(end_derivative, roots[0]);
  }
  return roots;
}

SpinorRoot c1_hermite_spinors(const Vec<3>& chord, const Vec<3>& start_derivative,
                              const Vec<3>& end_derivative) {
  const auto [w0, w2] = hermite_end_roots(chord, start_derivative, end_derivative);
  return {w0, spinor_middle(w0, w2, chord, w0 + w2), w2};
}

SpinorRoot g1_hermite_spinors(const Vec<3>& chord, const Vec<3>& start_tangent,
                              const Vec<3>& end_tangent) {
  const double size = magnitude(chord);
  const Vec<3> direction = chord / size;
  // The length of the cubic graph over the chord with these end slopes, to second order.
  const auto slope = [&](const Vec<3>& tangent) -> Vec<3> {
    return turn_between(direction, tangent) * part_across(tangent, direction).normalized();
  };
  const Vec<3> a = slope(start_tangent);
  const Vec<3> b = slope(end_tangent);
  const double speed = size * (1 + (2 * a.dot(a) - a.dot(b) + 2 * b.dot(b)) / 30);
  return c1_hermite_spinors(chord, speed * start_tangent, speed * end_tangent);
}

std::array<SpinorRoot, 3> g2_spinor_pieces(const SpinorRoot& w, const Vec<3>& start_curvature,
                                           const Vec<3>& end_curvature, double longest_outer_part) {
  const OuterPart first(w.w0, 2.0 * (w.w1 - w.w0), start_curvature, longest_outer_part);
  // w(1 - t) gives the reversed curve mirrored in a point, whose curvature is the opposite.
  const OuterPart last(w.w2, 2.0 * (w.w1 - w.w2), -end_curvature, longest_outer_part);
  const std::array parts{first.part, 1 - first.part - last.part, last.part};
  // The middle control value's share in w at the two joints.
  const double u = parts[0] / (parts[0] + parts[1]);
  const double v = parts[2] / (parts[2] + parts[1]);
  const std::array<std::array<double, 3>, 3> shares{{{0, 0, u}, {u, 1, v}, {v, 0, 0}}};
  const auto pieces_with = [&](const Spinor& middle) {
    const Spinor from = (1 - u) * first.control + u * middle;
    const Spinor to = (1 - v) * last.control + v * middle;
    return std::array<SpinorRoot, 3>{
        {{w.w0, first.control, from}, {from, middle, to}, {to, last.control, w.w2}}};
  };

  // For the middle value c, the chord grows from that for 0 by weight c² + gradient ⋆ c.
  std::array<SpinorRoot, 3> pieces = pieces_with({});
  Vec<3> missing = w.chord();
  Spinor gradient;
  double weight = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const auto& [d0, d1, d2] = shares[i];
    missing -= parts[i] * pieces[i].chord();
    gradient = gradient + parts[i] * chord_gradient(pieces[i], d0, d1, d2);
    weight += parts[i] * QuinticRoot{d0, d1, d2}.length();
  }
  const Spinor shift = 0.5 / weight * gradient;
  const Spinor old_middle = w.restricted(parts[0], 1 - parts[2]).w1;
  pieces = pieces_with(root_near(missing / weight + square_of(shift), old_middle + shift) - shift);
  for (std::size_t i = 0; i < 3; ++i) pieces[i] = pieces[i].scaled(std::sqrt(parts[i]));
  return pieces;
}

std::array<space::Quintic, 3> placed_pieces(const Vec<3>& start,
                                            const std::array<SpinorRoot, 3>& pieces,
                                            const Vec<3>& end) {
  const Vec<3> from = start + pieces[0].chord();
  const Vec<3> to = end - pieces[2].chord();
  return {quintic_of(start, pieces[0], from), quintic_of(from, pieces[1], to),
          quintic_of(to, pieces[2], end)};
}

}  // namespace phspline::detail

namespace phspline::space {

using namespace detail;

namespace {

/// A problem's chord and unit tangents.
struct CheckedEnds {
  CheckedEnds(const Pose& start, const Pose& end)
      : chord(checked_space_point(end.point, 1) - checked_space_point(start.point, 0)),
        start_tangent(unit_tangent(start.tangent, 0)),
        end_tangent(unit_tangent(end.tangent, 1)),
        size(magnitude(chord)) {
    // The solvers add up some hundred chords.
    if (!std::isfinite(1024 * size)) throw InvalidPoint(1, "its distance from the start overflows");
    if (size > 0 && !std::isnormal(epsilon * size))
      throw InvalidPoint(1, "its distance from the start is too small to be measured");
  }

  Vector chord;
  Vector start_tangent;
  Vector end_tangent;
  double size;
};

}  // namespace

std::optional<Quintic> solve_quintic_c1(const Pose& start, const Pose& end) {
  const CheckedEnds ends(start, end);
  if (ends.size == 0) return std::nullopt;
  const SpinorRoot w = c1_hermite_spinors(ends.chord, start.tangent, end.tangent);
  if (!std::isfinite(w.length()) || stops_in_space(w)) return std::nullopt;
  return quintic_of(start.point, w, end.point);
}

std::optional<Quintic> solve_quintic_g1(const Pose& start, const Pose& end) {
  const CheckedEnds ends(start, end);
  if (ends.size == 0) return std::nullopt;
  return quintic_of(
      start.point, g1_hermite_spinors(ends.chord, ends.start_tangent, ends.end_tangent), end.point);
}

FixedVector<Quintic, 3> solve_quintic_g2(const State& start, const State& end) {
  if (!is_finite(start.curvature)) throw InvalidPoint(0, "the curvature is not finite");
  if (!is_finite(end.curvature)) throw InvalidPoint(1, "the curvature is not finite");
  FixedVector<Quintic, 3> pieces;
  const std::optional<Quintic> g1 =
      solve_quintic_g1({start.point, start.tangent}, {end.point, end.tangent});
  if (!g1) return pieces;
  for (const Quintic& piece :
       placed_pieces(start.point, g2_spinor_pieces(root_of(*g1), start.curvature, end.curvature),
                     end.point)) {
    if (!std::isnormal(piece.length()))
      throw InvalidArgument("the curvatures are too large to join");
    pieces.push_back(piece);
  }
  return pieces;
}

}  // namespace phspline::space
