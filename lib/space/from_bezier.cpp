// The PH test in space.
//
// The first and last legs and the chord are Hermite data, whose quintics have two free phases. The
// second and fourth legs must then come out right. Levenberg-Marquardt steps look for such phases,
// from those of `solve_quintic_c1` and then from a grid. The phases of a nearly straight quintic
// are ill-determined, which defeats closed forms, but any that reproduce the legs will do.

#include <algorithm>

#include "space/checks.hpp"
#include "space/hermite.hpp"

namespace phspline::space {

using namespace detail;

namespace {

/// Where the legs depend on a phase to second order only, a step gains just a factor of 4.
constexpr int most_phase_steps = 60;

/// For central differences, whose rounding and truncation are then both near 1e-10.
constexpr double phase_difference = 1e-5;

/// In units of the length of the control polygon.
class PhaseSearch {
 public:
  explicit PhaseSearch(const std::array<Vector, 5>& legs)
      : legs_(legs),
        chord_((legs[0] + legs[1] + legs[2] + legs[3] + legs[4]) / 5),
        ends_(hermite_end_roots(chord_, legs[0], legs[4])) {}

  [[nodiscard]] SpinorRoot root(Complex phases) const {
    const Spinor w0 = std::polar(1.0, phases.real()) * ends_[0];
    const Spinor w2 = std::polar(1.0, phases.imag()) * ends_[1];
    return {w0, spinor_middle(w0, w2, chord_, ends_[0] + ends_[1]), w2};
  }

  [[nodiscard]] Vec<6> miss(Complex phases) const {
    const SpinorRoot w = root(phases);
    const Vector first = times(w.w0, w.w1) - legs_[1];
    const Vector last = times(w.w1, w.w2) - legs_[3];
    return Vec<6>{{first.x(), first.y(), first.z(), last.x(), last.y(), last.z()}};
  }

  [[nodiscard]] Complex descend(Complex phases, double enough) const {
    Vec<6> here = miss(phases);
    double damping = 1e-3;
    for (int step = 0; step < most_phase_steps && here.norm() > enough && damping < 1e3; ++step) {
      const auto slope = [&](Complex way) -> Vec<6> {
        return (miss(phases + phase_difference * way) - miss(phases - phase_difference * way)) /
               (2 * phase_difference);
      };
      const Vec<6> u = slope(1);
      const Vec<6> v = slope({0, 1});
      const double a = u.dot(u) + damping * here.norm();
      const double b = u.dot(v);
      const double d = v.dot(v) + damping * here.norm();
      const Complex next =
          phases - Complex(d * u.dot(here) - b * v.dot(here), a * v.dot(here) - b * u.dot(here)) /
                       (a * d - b * b);
      const Vec<6> there = miss(next);
      const bool is_better = there.norm() < here.norm();
      damping *= is_better ? 0.2 : 10;
      if (!is_better) continue;
      phases = next;
      here = there;
    }
    return phases;
  }

 private:
  std::array<Vector, 5> legs_;
  Vector chord_;
  std::array<Spinor, 2> ends_;
};

}  // namespace

std::optional<Quintic> Quintic::from_bezier(const BezierPoints& control,
                                            double relative_tolerance) {
  std::array<Vector, 5> legs;
  double size = 0;
  double largest = largest_coordinate(control[0]);
  for (std::size_t i = 0; i < legs.size(); ++i) {
    legs[i] = control[i + 1] - control[i];
    size += magnitude(legs[i]);
    largest = std::max(largest, largest_coordinate(control[i + 1]));
  }
  if (!std::isnormal(size) || !has_direction(legs[0]) || !has_direction(legs[4]) ||
      control[0] == control[5])
    return std::nullopt;
  const Vector even_leg = (control[5] - control[0]) / size;
  double off_line = 0;
  for (Vector& leg : legs) {
    leg *= 5 / size;
    off_line = std::max(off_line, magnitude(leg - even_leg));
  }
  // These legs are five times the polygon's, and the middle root magnifies their rounding.
  const double rounding = 5 * coordinate_rounding(largest) / size;
  const double allowed = 5 * relative_tolerance + 32 * rounding;
  if (off_line <= allowed) return line(control[0], control[5]);

  const PhaseSearch search(legs);
  constexpr std::array starts{0.0, pi / 4, -pi / 4, pi / 2, -pi / 2, pi};
  for (const double first : starts) {
    for (const double last : starts) {
      const Complex phases = search.descend({first, last}, rounding);
      if (!(search.miss(phases).norm() <= allowed) || stops_in_space(search.root(phases))) continue;
      return quintic_of(control[0], search.root(phases).scaled(std::sqrt(size)), control[5]);
    }
  }
  return std::nullopt;
}

}  // namespace phspline::space
