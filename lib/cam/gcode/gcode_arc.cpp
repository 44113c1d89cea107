#include "cam/gcode/gcode_arc.hpp"

#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

// LinuxCNC takes an arc whose two radii differ by up to about this many millimetres, or by this
// fraction. A larger difference is a fault in the program, not rounding.
constexpr double most_radius_error = 0.03;
constexpr double most_relative_radius_error = 1e-3;

// An arc is a full circle if its ends are this many millimetres, and radians, apart or less.
constexpr double full_circle_gap = 1e-9;
constexpr double full_circle_angle = 1e-6;

}  // namespace

Complex arc_centre(Complex from, Complex to, double sweep) {
  return 0.5 * (from + to + left_of(to - from) / std::tan(0.5 * sweep));
}

GcodeArc::GcodeArc(const GcodeLine& line, const GcodeState& state, const Vec<3>& start,
                   const Vec<3>& end) {
  const Eigen::Index normal = state.plane == 17_g ? 2 : state.plane == 18_g ? 1 : 0;
  axes = {(normal + 1) % 3, (normal + 2) % 3, normal};
  const Complex first = in_plane(start);
  const Complex last = in_plane(end);
  const double sense = state.motion == 3_g ? 1 : -1;
  if (line.has('R')) {
    const double radius = *state.unit * line.value('R');
    const double sine = 0.5 * magnitude(last - first) / std::abs(radius);
    if (!(sine > 0 && (sine - 1) * std::abs(radius) < most_radius_error))
      throw InvalidArgument("no arc of this radius joins its ends");
    const double short_way = 2 * std::asin(std::min(sine, 1.0));
    sweep = sense * (radius > 0 ? short_way : 2 * pi - short_way);
    centre = arc_centre(first, last, sweep);
    return;
  }
  const Vec<3> offsets(line.value('I'), line.value('J'), line.value('K'));
  const Vec<3> frame(state.shift(0), state.shift(1), state.shift(2));
  centre = (state.has_absolute_centres ? in_plane(frame) : first) + *state.unit * in_plane(offsets);
  const Complex from = first - centre;
  const Complex to = last - centre;
  const double mismatch = std::abs(magnitude(from) - magnitude(to));
  if (from == 0.0 ||
      (mismatch > most_radius_error && mismatch > most_relative_radius_error * magnitude(from)))
    throw InvalidArgument("the arc's centre is not equally far from its ends");
  sweep = sense * angle_between(from, to);
  if (sweep <= 0 || magnitude(last - first) < full_circle_gap)
    sweep += sweep < full_circle_angle ? 2 * pi : 0;
  sweep *= sense;
}

}  // namespace phspline::detail
