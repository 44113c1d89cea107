#include "io/program/move_shapes.hpp"

#include <array>

#include "cam/gcode/gcode_arc.hpp"
#include "phspline/error.hpp"
#include "phspline/fitting/fit_quintic.hpp"
#include "phspline/space/lift.hpp"

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

/// In radians. Nearer to a whole turn, the ends of an arc no longer fix its centre well.
constexpr double widest_arc_part = 5;

/// More turns in one move can only be a slip, and would fill the memory.
constexpr double most_helix_turns = 10'000;

void append_up_to(const space::Curve& curve, const space::Point& end,
                  std::vector<space::Quintic>& segments) {
  for (std::size_t i = 0; i < curve.segment_count(); ++i) segments.push_back(curve.segment(i));
  const space::Quintic last = segments.back();
  segments.back() = {last.start(), last.w0(), last.w1(), last.w2(), end};
}

/// Rounding leaves the ends at slightly different radii, and a controller spirals from one to the
/// other. Here that is a few true helices, from one point of that spiral to the next.
void append_helix(const GcodeArc& arc, double turns, const space::Point& start,
                  const space::Point& end, std::vector<space::Quintic>& segments) {
  if (!(turns >= 1 && turns <= most_helix_turns && turns == std::floor(turns)))
    throw InvalidArgument("an arc's P must be a whole number of turns, from 1 to 10000");
  const double sweep = arc.sweep + std::copysign(2 * pi * (turns - 1), arc.sweep);
  const int parts = static_cast<int>(std::abs(sweep) / widest_arc_part) + 1;
  const Complex ray = arc.in_plane(start) - arc.centre;
  const double growth = magnitude(arc.in_plane(end) - arc.centre) / magnitude(ray);
  const Eigen::Index up = arc.axes[2];
  const auto placed = [&](Complex point, double height) {
    space::Point result;
    result[arc.axes[0]] = point.real();
    result[arc.axes[1]] = point.imag();
    result[up] = height;
    return result;
  };
  space::Point from = start;
  for (int part = 1; part <= parts; ++part) {
    const double share = static_cast<double>(part) / parts;
    const space::Point to =
        part == parts
            ? end
            : placed(arc.centre + ray * std::polar(std::lerp(1, growth, share), share * sweep),
                     std::lerp(start[up], end[up], share));
    const Complex centre = arc_centre(arc.in_plane(from), arc.in_plane(to), sweep / parts);
    append_up_to(space::helix({placed(centre, from[up]), space::Vector::Unit(up)}, from,
                              sweep / parts, to[up] - from[up], move_tolerance),
                 to, segments);
    from = to;
  }
}

space::Curve level_bezier(const std::array<Point, 4>& control, double z) {
  const ParametricCurve curve{[&](double t) -> Point {
                                const double r = 1 - t;
                                return r * r * (r * control[0] + 3 * t * control[1]) +
                                       t * t * (3 * r * control[2] + t * control[3]);
                              },
                              [&](double t) -> Vector {
                                const double r = 1 - t;
                                return 3 * (r * r * (control[1] - control[0]) +
                                            2 * r * t * (control[2] - control[1]) +
                                            t * t * (control[3] - control[2]));
                              }};
  return space::lift(fit_quintic(curve, {.tolerance = move_tolerance}, Continuity::g2).contour,
                     {.z = z});
}

}  // namespace

void MoveShapes::append(const GcodeLine& line, const GcodeState& state, const space::Point& start,
                        const space::Point& end, std::vector<space::Quintic>& segments) {
  if (state.motion == 2_g || state.motion == 3_g)
    return append_helix({line, state, start, end}, line.value('P', 1), start, end, segments);
  if (state.motion <= 1_g) {
    if (start != end) segments.push_back(space::Quintic::line(start, end));
    return;
  }
  if (start.z() != end.z() || state.plane != 17_g)
    throw InvalidArgument("a spline must be level, and under G17");
  const auto pair = [&](char x, char y) -> Vector {
    return *state.unit * Vector(line.value(x), line.value(y));
  };
  std::array<Point, 4> control{start.head<2>(), start.head<2>(), end.head<2>(), end.head<2>()};
  if (state.motion == 5_g) {
    // Without I and J, a spline carries on as the last one ended.
    control[1] += line.has_any(letters("IJ")) ? pair('I', 'J') : Vector(-last_handle_);
    last_handle_ = pair('P', 'Q');
    control[2] += last_handle_;
  } else {
    const Point apex = control[0] + pair('I', 'J');
    control[1] = (control[0] + 2 * apex) / 3;
    control[2] = (control[3] + 2 * apex) / 3;
  }
  append_up_to(level_bezier(control, start.z()), end, segments);
}

}  // namespace phspline::io::detail
