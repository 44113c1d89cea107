#pragma once

#include <cstddef>
#include <span>
#include <utility>

#include "query/segment_index.hpp"

namespace phspline::detail {

struct Disc {
  Complex centre = 0;
  double radius = 0;
};

/// The furthest that a point of `disc` is outside `other`.
inline double overhang(const Disc& disc, const Disc& other) {
  return magnitude(disc.centre - other.centre) + disc.radius - other.radius;
}

/// A place on a loop. Segment i of the loop is [i, i + 1] in `u`, which may run on for a second
/// lap.
struct LoopPlace {
  std::size_t loop = 0;
  double u = 0;
};

/// The part of a loop between two values of `u`.
struct LoopStretch {
  std::size_t loop = 0;
  double from = 0;
  double to = 0;

  [[nodiscard]] LoopPlace at(double share) const { return {loop, from + share * (to - from)}; }
};

struct BoundaryPoint {
  double u = 0;
  Complex point = 0;
  Complex normal = 0;  ///< Of unit length, into the region.
};

/// The `u` at which a closed path reaches furthest in a direction.
double furthest_along(const Contour& loop, const Vector& direction);

/// The loops round a region, as its inscribed discs see them. They have the region on their left,
/// do not touch each other, and have no reflex corners.
class Boundary {
 public:
  explicit Boundary(std::span<const Contour> loops);

  [[nodiscard]] std::span<const Contour> loops() const { return list_.paths; }
  [[nodiscard]] double lap(std::size_t loop) const;
  [[nodiscard]] BoundaryPoint at(const LoopPlace& place) const;

  /// The normal just before a joint, where `at` gives the one just after it.
  [[nodiscard]] Complex normal_before(const LoopPlace& joint) const;

  /// The largest disc in the region that touches at `place`, and another place where it touches.
  /// It is found sooner if `guess` is near that one.
  [[nodiscard]] std::pair<Disc, LoopPlace> largest_disc(const LoopPlace& place,
                                                        const LoopPlace& guess) const;

  /// Whether no loop enters the disc.
  [[nodiscard]] bool is_clear(const Disc& disc) const;

  [[nodiscard]] BoundaryPoint nearest(const LoopStretch& stretch, Complex point) const;
  [[nodiscard]] BoundaryPoint furthest(const LoopStretch& stretch, Complex point) const;

  /// Whether the stretch, which leads from one disc to another, stays within the tolerance of the
  /// edge of their convex hull.
  [[nodiscard]] bool follows_hull(const LoopStretch& stretch, const Disc& from, const Disc& to,
                                  double tolerance) const;

  /// Distances that differ by less than this may differ by rounding.
  [[nodiscard]] double noise() const { return noise_; }

  /// The most that a largest disc may cross the loops by.
  [[nodiscard]] double disc_error() const { return 4 * margin_; }

 private:
  [[nodiscard]] const Segment& segment_at(std::size_t loop, double whole) const;
  [[nodiscard]] BoundaryPoint extreme(const LoopStretch& stretch, Complex point, double sign) const;

  PathList list_;
  double noise_;
  double margin_;
};

}  // namespace phspline::detail
