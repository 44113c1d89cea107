#pragma once

// Regions of the plane, and the booleans on them.
//
// Shared edges, tangencies and coincident outlines are ordinary input. Places count as one place
// if they are nearer than about 5e-11 of the size, which is the extent of the whole input, plus 16
// times its `Contour::rounding`. What is thinner than that may vanish.
//
// The time is about n log n in the number of segments and of pairs of them that cross or come
// near. For a spline, near means within the height of a segment over its chord.

#include <cstddef>
#include <span>
#include <vector>

#include "phspline/curve/contour.hpp"
#include "phspline/error.hpp"
#include "phspline/query/nesting.hpp"
#include "phspline/warning.hpp"

namespace phspline {

/// Which points closed paths enclose. A point's winding number is how often the paths go round it,
/// with clockwise rounds counted as negative.
enum class FillRule {
  even_odd,  ///< Those with an odd winding number, so the paths' directions do not matter.
  nonzero,   ///< Those with any winding number but 0.
};

/// The points that closed paths enclose. The paths may cross themselves and each other.
struct Region {
  std::vector<Contour> paths{};
  FillRule rule = FillRule::even_odd;
};

enum class BooleanOp {
  unite,         ///< The points of either region.
  intersect,     ///< The points of both.
  subtract,      ///< The points of the first that are not in the second.
  exclusive_or,  ///< The points of exactly one.
};

/// Names an input path: `paths[path]` of the region with this place among the arguments.
struct PathSource {
  std::size_t region = 0;
  std::size_t path = 0;

  friend bool operator==(const PathSource&, const PathSource&) = default;
};

struct RegionReport {
  /// The places where input paths cross, touch, or begin or end to coincide. `unite` leaves out
  /// those that it never had to find, deep inside the union.
  std::vector<Point> junctions{};

  /// The furthest that the end of a piece was moved to meet the next piece.
  double largest_snap = 0;
};

struct RegionResult {
  /// The boundary, made of pieces of the input's segments. Outlines run counter-clockwise and holes
  /// clockwise, so either fill rule gives the same region. They may touch at points, and cross by
  /// no more than `report.largest_snap` and the tolerance. A path that is a whole contour of the
  /// result comes back as it is, or reversed.
  std::vector<Contour> contours{};

  /// For each contour. One of odd depth is a hole in its parent.
  std::vector<Nesting> nesting{};

  /// For each contour, the path that gave most of its length.
  std::vector<PathSource> sources{};

  /// For each segment of each contour, its path. Of paths that coincide there, it is the first.
  /// Lines of several paths that continue each other become one, with the path of the longer.
  std::vector<std::vector<PathSource>> segment_sources{};

  RegionReport report{};

  /// One of the kind `vanished` if the result is empty.
  std::vector<Warning> warnings{};
};

/// The pieces of a result do not fit together. The library checks this rather than return a partial
/// outline. No input is known to cause it, so it is a fault to be reported.
class StitchError : public InternalError {
 public:
  explicit StitchError(const Point& position);

  [[nodiscard]] const Point& position() const noexcept { return position_; }

 private:
  Point position_;
};

/// The boundary of a region under its fill rule.
/// @throws InvalidArgument for an open path, as do all the functions here.
[[nodiscard]] RegionResult resolve(const Region& region);

[[nodiscard]] RegionResult combine(const Region& first, const Region& second, BooleanOp op);

/// The union of any number of regions. Neighbours are united first, so that the time stays near
/// linear even if each region overlaps many others.
[[nodiscard]] RegionResult unite(std::span<const Region> regions);

/// The operation on any number of regions: the points of some, of all, of the first alone, or of an
/// odd number of them.
[[nodiscard]] RegionResult combine_all(std::span<const Region> regions, BooleanOp op);

/// Sorts closed paths, which may cross, into shapes: each outline with its holes. A path that lies
/// wholly within an outline is a hole in it, and one wholly within a hole is an outline again.
/// Within several outlines that cross, it is a hole only in the smallest.
[[nodiscard]] std::vector<Region> separate_shapes(std::span<const Contour> paths);

/// A region that is added to, or taken from, what came before it.
struct PaintStep {
  Region region{};
  bool erases = false;
};

/// The points for which the last step that covers them does not erase.
[[nodiscard]] RegionResult paint(std::span<const PaintStep> steps);

}  // namespace phspline
