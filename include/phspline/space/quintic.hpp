#pragma once

#include <array>
#include <optional>

#include "phspline/space/point.hpp"
#include "phspline/space/similarity.hpp"

namespace phspline::space {

/// The six control points of a quintic Bézier curve.
using BezierPoints = std::array<Point, 6>;

/// A Pythagorean-hodograph quintic in space, on the parameter interval [0, 1]. It is the only kind
/// of segment: lines and PH cubics are cases of it.
///
/// Its derivative is the square of the spinor w(t) = w0 (1 - t)² + 2 w1 t (1 - t) + w2 t², so its
/// speed |w|² and its arc length are polynomials. Nothing allocates.
class Quintic {
 public:
  /// The line from (0, 0, 0) to (1, 0, 0).
  Quintic() = default;

  /// @throws InvalidArgument if a value is not finite, or if the curve stops, with a speed under
  /// 1e-16 of the greatest.
  Quintic(const Point& start, const Spinor& w0, const Spinor& w1, const Spinor& w2);

  /// With the end pinned to the bit, so that neighbours can share it. Unchecked until the quintic
  /// goes into a `Curve`.
  Quintic(const Point& start, const Spinor& w0, const Spinor& w1, const Spinor& w2,
          const Point& end) noexcept
      : start_(start), end_(end), w0_(w0), w1_(w1), w2_(w2) {}

  /// The straight line, at constant speed.
  /// @throws InvalidArgument if the points are equal or not finite.
  [[nodiscard]] static Quintic line(const Point& start, const Point& end);

  /// The PH test: the quintic with these control points, if there is one. A control point may be
  /// off by the rounding of its coordinates plus `relative_tolerance` times the polygon's length.
  [[nodiscard]] static std::optional<Quintic> from_bezier(const BezierPoints& control,
                                                          double relative_tolerance = 1e-10);

  [[nodiscard]] BezierPoints to_bezier() const;

  [[nodiscard]] const Point& start() const { return start_; }
  [[nodiscard]] const Point& end() const { return end_; }
  [[nodiscard]] const Spinor& w0() const { return w0_; }
  [[nodiscard]] const Spinor& w1() const { return w1_; }
  [[nodiscard]] const Spinor& w2() const { return w2_; }

  /// Exactly `start()` at 0 and `end()` at 1.
  [[nodiscard]] Point point(double t) const;
  [[nodiscard]] Vector derivative(double t) const;
  [[nodiscard]] Vector tangent(double t) const;  ///< Of unit length.
  [[nodiscard]] double speed(double t) const;
  [[nodiscard]] double curvature(double t) const;  ///< Never negative.
  [[nodiscard]] State state(double t) const;

  /// Positive on a right-handed helix. It is 0 where the curvature is lost in rounding, and may be
  /// huge near there.
  [[nodiscard]] double torsion(double t) const;

  [[nodiscard]] double length() const;
  [[nodiscard]] double arc_length(double t) const;

  /// The inverse of `arc_length`. An argument outside [0, `length()`] gives the nearer end.
  [[nodiscard]] double parameter_at(double arc_length) const;

  /// The parameter at which the curvature is greatest.
  [[nodiscard]] double tightest_parameter() const;

  /// Whether the curvature is exactly zero everywhere, as on a `line`.
  [[nodiscard]] bool is_straight() const;

  /// The tight box.
  [[nodiscard]] Box bounding_box() const;

  /// The piece between two parameters, running backwards if `to` is the smaller.
  /// @throws InvalidArgument unless they differ and lie in [0, 1].
  [[nodiscard]] Quintic part(double from, double to) const;

  [[nodiscard]] Quintic reversed() const;
  [[nodiscard]] Quintic transformed(const Similarity& map) const;

  friend bool operator==(const Quintic&, const Quintic&) = default;

 private:
  Point start_ = Point::Zero();
  Point end_ = Point::UnitX();
  Spinor w0_{1, 0};
  Spinor w1_{1, 0};
  Spinor w2_{1, 0};
};

}  // namespace phspline::space
