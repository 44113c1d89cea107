// Planar curves and helices as curves in space.
//
// The planar w is the spinor (Re w, Im w), so PH cubics and quintics stay what they are. Any other
// curve is halved by arc length until G2 Hermite quintics follow each part. Their error is smooth,
// so it is measured at a few places, against the point at the same part of the length.

#include "phspline/space/lift.hpp"

#include <algorithm>
#include <functional>

#include "curve/checks.hpp"
#include "curve/segment_evaluator.hpp"
#include "space/checks.hpp"
#include "space/hermite.hpp"

namespace phspline::space {

using namespace detail;

namespace {

/// The error has at most one hump in each piece. Between samples a quarter of a piece apart, such a
/// hump hides under a tenth of its height.
constexpr double share_of_tolerance_at_samples = 0.8;

/// Measuring the error takes a few dozen roundings.
constexpr double least_tolerance_in_roundings = 32;

/// A curvature whose radius is under this part of the length belongs to a cusp, and is not matched.
constexpr double least_matched_radius = 1.0 / 16;

/// A curve's state at an arc length.
using StateAt = std::function<State(double)>;

void add_hermite_pieces(const StateAt& state_at, double from, double to, double tolerance,
                        std::vector<Quintic>& segments) {
  const State start = state_at(from);
  const State end = state_at(to);
  if (start.point == end.point) return;
  const SpinorRoot w = g1_hermite_spinors(end.point - start.point, start.tangent, end.tangent);
  const auto curvature = [&](const State& state, double t) {
    return least_matched_radius * (to - from) * magnitude(state.curvature) < 1
               ? state.curvature
               : curvature_vector(w.at(t), w.derivative(t));
  };
  const std::array<Quintic, 3> pieces = placed_pieces(
      start.point, g2_spinor_pieces(w, curvature(start, 0), curvature(end, 1)), end.point);

  const double scale = (to - from) / (pieces[0].length() + pieces[1].length() + pieces[2].length());
  double error = 0;
  double reached = from;
  for (const Quintic& piece : pieces) {
    for (const double t : {0.0, 0.25, 0.5, 0.75}) {
      const Point true_point = state_at(reached + scale * piece.arc_length(t)).point;
      error = std::max(error, magnitude(piece.point(t) - true_point));
    }
    reached += scale * piece.length();
  }
  if (error <= share_of_tolerance_at_samples * tolerance || 4 * (to - from) < tolerance) {
    segments.insert(segments.end(), pieces.begin(), pieces.end());
    return;
  }
  add_hermite_pieces(state_at, from, 0.5 * (from + to), tolerance, segments);
  add_hermite_pieces(state_at, 0.5 * (from + to), to, tolerance, segments);
}

Point level_point(const phspline::Point& point, double z = 0) {
  return {point.x(), point.y(), z};
}

}  // namespace

Curve lift(const Contour& curve, const LiftOptions& options) {
  const double z = options.z;
  if (!std::isfinite(z)) throw InvalidArgument("the height must be finite, not " + to_text(z));
  const double rounding = std::max(curve.rounding(), coordinate_rounding(std::abs(z)));
  const double least_tolerance = least_tolerance_in_roundings * rounding;
  const double tolerance = options.tolerance.value_or(
      std::max(1e-6 * magnitude(to_complex(curve.bounding_box().size())), 2 * least_tolerance));
  check_tolerance(tolerance, least_tolerance);

  std::vector<Quintic> segments;
  segments.reserve(curve.segment_count());
  for (std::size_t i = 0; i < curve.segment_count(); ++i) {
    const Segment segment = curve.segment(i);
    const auto state_at = [&](double s) {
      const phspline::Frame frame = segment.frame(segment.parameter_at(s));
      return State{level_point(frame.point, z), level_point(frame.tangent),
                   level_point(frame.curvature * frame.normal())};
    };
    if (!is_polynomial(segment)) {
      add_hermite_pieces(state_at, 0, segment.length(), tolerance, segments);
      continue;
    }
    QuinticRoot w = root_of(segment);
    // A straight cubic may stop on its way.
    if (segment.is_straight())
      w.w0 = w.w1 = w.w2 = std::sqrt(segment.length()) * half_angle(to_complex(segment.tangent(0)));
    const auto spinor = [](Complex value) { return Spinor{value.real(), value.imag()}; };
    segments.emplace_back(level_point(segment.start(), z), spinor(w.w0), spinor(w.w1), spinor(w.w2),
                          level_point(segment.end(), z));
  }
  return Curve(std::move(segments), {curve.is_closed(), rounding});
}

Curve helix(const Pose& axis, const Point& start, double turn, double rise, double tolerance) {
  const Vector up = checked_direction(axis.tangent, "axis");
  const Vector ray = part_across<3>(start - axis.point, up);
  const Vector ahead = area_vector(up, ray);
  const double radius = magnitude(ray);
  const double length = std::hypot(radius * turn, rise);
  // So many turns take gigabytes.
  constexpr double most_turn = 1e6;
  if (!std::isnormal(radius * turn) || !std::isfinite(length) || std::abs(turn) > most_turn) {
    throw InvalidArgument("there is no helix of the radius " + to_text(radius) + " that turns by " +
                          degrees_text(turn) + " and rises by " + to_text(rise));
  }
  const double rounding = coordinate_rounding(largest_coordinate(start) + length);
  check_tolerance(tolerance, least_tolerance_in_roundings * rounding);

  const bool closed = rise == 0 && std::abs(std::abs(turn) - 2 * pi) <= 2 * pi * angle_rounding;
  const auto state_at = [&](double s) {
    const double angle = closed && s == length ? 0 : turn * (s / length);
    const double sine = std::sin(angle);
    const double cosine = std::cos(angle);
    // From the start, so that a flat arc about a far centre keeps its digits.
    const double sagitta = 2 * std::pow(std::sin(0.5 * angle), 2);
    return State{start + (sine * ahead - sagitta * ray + rise * (s / length) * up),
                 (turn * (cosine * ahead - sine * ray) + rise * up) / length,
                 -(turn / length) * (cosine * ray + sine * ahead) * (turn / length)};
  };
  const double quarters = std::ceil(std::abs(turn) / (0.5 * pi) * (1 - angle_rounding));
  std::vector<Quintic> segments;
  for (int i = 0; i < quarters; ++i)
    add_hermite_pieces(state_at, i / quarters * length, (i + 1) / quarters * length, tolerance,
                       segments);
  return Curve(std::move(segments), {closed, rounding});
}

}  // namespace phspline::space
