#pragma once

#include <complex>

#include "phspline/curve/ph_cubic.hpp"

namespace phspline {

enum class SegmentKind {
  line,
  arc,
  cubic,   ///< A curved PH cubic itself.
  offset,  ///< A curved PH cubic carried at a distance.
};

/// A Bézier curve of degree 1 to 5. It has `weights`, all positive, only if it is rational.
struct RationalBezier {
  FixedVector<Point, 6> control{};
  FixedVector<double, 6> weights{};
};

/// The numbers that define a `Segment`, to the bit. With w(t) = w0 (1 - t) + w1 t, the direction of
/// travel is that of w², on every kind of segment.
struct SegmentForm {
  Point start = Point::Zero();
  Point end = Point::UnitX();
  std::complex<double> w0 = 1;
  std::complex<double> w1 = 1;

  /// The carried cubic has the derivative `base` w². It is 1 as a rule, -1 where an offset runs
  /// backwards between two cusps, and 0 for an arc, which is carried by its centre.
  int base = 1;

  /// From the carried cubic to the segment, positive to the left of travel. 0 for an arc.
  double distance = 0;

  friend bool operator==(const SegmentForm&, const SegmentForm&) = default;
};

/// A line, a circular arc, or a PH cubic carried at a distance, on the parameter interval [0, 1].
///
/// The offset of a segment is made of segments, so repeated offsets lose nothing. None has an
/// inflection or an inner cusp, and only a cubic itself can turn by more than 180°. Members that
/// `PhCubic` also has mean the same here. Nothing allocates.
class Segment {
 public:
  /// The most that one arc may turn. `Contour::arc_about` makes longer ones.
  static constexpr double max_arc_turn = 2.5;

  /// The line from (0, 0) to (1, 0).
  Segment() = default;

  Segment(const PhCubic& cubic) : form_{cubic.start(), cubic.end(), cubic.w0(), cubic.w1()} {}

  /// Unchecked until it goes into a `Contour`.
  explicit Segment(const SegmentForm& form) noexcept;

  /// @throws InvalidArgument if the points are equal or not finite.
  [[nodiscard]] static Segment line(const Point& start, const Point& end);

  /// The arc whose tangent turns by the signed angle `turn`; a line if that is zero.
  /// @throws InvalidArgument as `line` does, or for a turn beyond `max_arc_turn`.
  [[nodiscard]] static Segment arc(const Point& start, const Point& end, double turn);

  [[nodiscard]] SegmentKind kind() const;
  [[nodiscard]] const SegmentForm& form() const { return form_; }
  [[nodiscard]] const Point& start() const { return form_.start; }
  [[nodiscard]] const Point& end() const { return form_.end; }

  /// An arc's centre and radius.
  /// @throws InvalidArgument for another kind.
  [[nodiscard]] Point centre() const;
  [[nodiscard]] double radius() const;

  /// Exactly the same curve: of degree 1 for a line, 2 for an arc, 3 for a cubic, 5 for an offset.
  [[nodiscard]] RationalBezier to_bezier() const;

  [[nodiscard]] Point point(double t) const;
  [[nodiscard]] Vector tangent(double t) const;
  [[nodiscard]] Vector normal(double t) const;
  [[nodiscard]] double speed(double t) const;

  /// Infinite, or huge, at an end that is a cusp.
  [[nodiscard]] double curvature(double t) const;
  [[nodiscard]] Frame frame(double t) const;

  [[nodiscard]] double length() const { return arc_length(1); }
  [[nodiscard]] double arc_length(double t) const;
  [[nodiscard]] double parameter_at(double arc_length) const;
  [[nodiscard]] FixedVector<double, 2> parameters_parallel_to(const Vector& direction) const;
  [[nodiscard]] CurvatureExtremes curvature_extremes() const;
  [[nodiscard]] double turning_angle() const;
  [[nodiscard]] bool is_straight() const;
  [[nodiscard]] double area_term(const Point& origin = Point::Zero()) const;
  [[nodiscard]] Box bounding_box() const;

  [[nodiscard]] Segment part(double from, double to) const;
  [[nodiscard]] Segment reversed() const;
  [[nodiscard]] Segment transformed(const Similarity& map) const;

  /// The similar segment between two other points.
  /// @throws InvalidArgument if they are equal or not finite.
  [[nodiscard]] Segment with_ends(const Point& start, const Point& end) const;

  /// The exact offset, positive to the left, cut at its cusps. Pieces that shrink to a point are
  /// left out, so an arc moved onto its centre gives none.
  [[nodiscard]] FixedVector<Segment, 4> offset_left(double distance) const;

  /// q in the derivative w² (base + q / |w|⁴): the speed that the distance adds, times |w|².
  [[nodiscard]] double carry() const { return carry_; }

  friend bool operator==(const Segment&, const Segment&) = default;

 private:
  SegmentForm form_;
  double carry_ = 0;
};

}  // namespace phspline
