#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "phspline/curve/spline.hpp"
#include "phspline/space/quintic.hpp"

namespace phspline::detail {
struct SpaceCurveData;
}

namespace phspline::space {

using phspline::Bend;
using phspline::Location;

struct CurveOptions {
  bool closed = false;

  /// The `Curve::rounding` of the curve that the segments were taken from. With 0 it follows from
  /// their coordinates.
  double rounding = 0;
};

/// One or more PH quintics in space, end to end and addressed by arc length.
///
/// It is an immutable value like `Spline`, takes arc lengths by the same rules, and members of the
/// same name mean the same. Its corners are the joints where the tangent jumps.
class Curve {
 public:
  /// @throws InvalidArgument, naming the segment, for a gap, or one that stops or misses its end.
  explicit Curve(std::vector<Quintic> segments, const CurveOptions& options = {});

  // Moving copies, so that no curve is ever empty.
  Curve(const Curve&) = default;
  Curve& operator=(const Curve&) = default;

  /// Straight edges through the points. Repeats are merged, and a last point equal to the first
  /// closes it.
  /// @throws InvalidPoint, or InvalidArgument for fewer than two distinct points.
  [[nodiscard]] static Curve polyline(std::span<const Point> points, bool closed = false);

  [[nodiscard]] bool is_closed() const;
  [[nodiscard]] std::size_t segment_count() const;

  /// @throws InvalidArgument if there is no such segment.
  [[nodiscard]] Quintic segment(std::size_t index) const;

  [[nodiscard]] std::vector<Quintic> segments() const;
  [[nodiscard]] std::span<const std::size_t> corners() const;
  [[nodiscard]] double rounding() const;

  [[nodiscard]] double length() const;
  [[nodiscard]] std::span<const double> knot_arc_lengths() const;
  [[nodiscard]] double arc_length(const Location& location) const;
  [[nodiscard]] Location locate(double arc_length) const;

  // As the members of `Quintic`. Normals that do not twist come from `Frames`.
  [[nodiscard]] Point point_at(double arc_length) const;
  [[nodiscard]] Vector tangent_at(double arc_length) const;
  [[nodiscard]] double curvature_at(double arc_length) const;
  [[nodiscard]] double torsion_at(double arc_length) const;
  [[nodiscard]] State state_at(double arc_length) const;

  /// The least radius of curvature, exactly, and its place. Corners do not count.
  [[nodiscard]] Bend tightest_bend() const;
  [[nodiscard]] double max_curvature() const;

  /// The tight box.
  [[nodiscard]] Box bounding_box() const;

  [[nodiscard]] Curve part(double from, double to) const;
  [[nodiscard]] Curve reversed() const;
  [[nodiscard]] Curve transformed(const Similarity& map) const;

  /// This, with a line from its end to its start if those differ.
  [[nodiscard]] Curve closed() const;

  friend bool operator==(const Curve& first, const Curve& second);

 private:
  friend struct detail::SpaceCurveData;

  std::shared_ptr<const detail::SpaceCurveData> data_;
};

}  // namespace phspline::space
