#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "phspline/curve/ph_cubic.hpp"

namespace phspline {

namespace detail {
struct SplineData;
}

/// A place on a curve, as a segment and that segment's own parameter in [0, 1].
struct Location {
  std::size_t segment = 0;
  double parameter = 0;
};

/// The tightest bend to one side. The radius is infinite if the curve never bends that way.
struct Bend {
  double radius = std::numeric_limits<double>::infinity();
  double arc_length = 0;
};

struct TightestBends {
  Bend left{};
  Bend right{};
};

struct SplineOptions {
  bool closed = false;

  /// The segments that begin at a corner. Segment 0 can do so only on a closed spline.
  std::vector<std::size_t> corners{};

  /// The `Spline::rounding` of the spline that the segments were taken from. With 0 it follows from
  /// their coordinates.
  double rounding = 0;
};

/// One or more PH cubics end to end, G1 except at its corners, and addressed by arc length.
///
/// It is immutable: copies share their data, and any number of threads may read it. The spans that
/// it returns last as long as any copy.
///
/// An arc length outside [0, `length()`] wraps round a closed spline. On an open one it throws
/// `InvalidArgument`, unless it is outside by rounding only. At a knot, the segment that begins
/// there answers; at `length()`, the last one.
class Spline {
 public:
  /// @throws InvalidArgument, naming the segment, for a gap or for a kink that is not a corner.
  explicit Spline(std::span<const PhCubic> segments, const SplineOptions& options = {});

  // Moving copies, so that no spline is ever empty.
  Spline(const Spline&) = default;
  Spline& operator=(const Spline&) = default;

  [[nodiscard]] bool is_closed() const;
  [[nodiscard]] std::size_t segment_count() const;

  /// @throws InvalidArgument if there is no such segment.
  [[nodiscard]] PhCubic segment(std::size_t index) const;

  [[nodiscard]] std::vector<PhCubic> segments() const;

  /// The segments that begin at a corner, in rising order.
  [[nodiscard]] std::span<const std::size_t> corners() const;

  /// The distance below which points of this spline cannot be told apart: a few units in the last
  /// place of the largest coordinate that went into it.
  [[nodiscard]] double rounding() const;

  [[nodiscard]] double length() const;

  /// The arc length at the start of each segment, and then `length()`. The sums are compensated,
  /// so their error does not grow with the number of segments.
  [[nodiscard]] std::span<const double> knot_arc_lengths() const;

  /// The length from the start to `location`: the inverse of `locate`.
  [[nodiscard]] double arc_length(const Location& location) const;
  [[nodiscard]] Location locate(double arc_length) const;

  [[nodiscard]] Point point_at(double arc_length) const;
  [[nodiscard]] Frame frame_at(double arc_length) const;

  /// The integral of squared curvature over arc length. Corners add nothing.
  [[nodiscard]] double bending_energy() const;

  /// The least radius of curvature on each side, exactly. Corners do not count.
  [[nodiscard]] TightestBends tightest_bends() const;

  /// The largest size of the curvature, exactly.
  [[nodiscard]] double max_curvature() const;

  /// The enclosed area, positive for a counter-clockwise spline. Where the spline crosses itself,
  /// each part counts with its winding number.
  /// @throws InvalidArgument if the spline is open.
  [[nodiscard]] double signed_area() const;

  /// The tight box.
  [[nodiscard]] Box bounding_box() const;

  /// The open spline between two arc lengths. On a closed spline it runs through the seam if `to`
  /// is not past `from`, so equal values give the whole, cut open there.
  /// @throws InvalidArgument if the part would be empty, or more than the whole.
  [[nodiscard]] Spline part(double from, double to) const;

  [[nodiscard]] Spline reversed() const;
  [[nodiscard]] Spline transformed(const Similarity& map) const;

  /// Whether the segments, the corners and closedness are exactly the same.
  friend bool operator==(const Spline& first, const Spline& second);

 private:
  friend struct detail::SplineData;
  explicit Spline(std::shared_ptr<const detail::SplineData> data) : data_(std::move(data)) {}

  std::shared_ptr<const detail::SplineData> data_;
};

}  // namespace phspline
