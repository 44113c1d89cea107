#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "phspline/curve/contour.hpp"
#include "phspline/threads.hpp"

namespace phspline {

namespace detail {
class NearestFinder;
struct PathList;
}  // namespace detail

/// A place on one of an index's paths.
struct PathPlace {
  std::size_t path = 0;
  double arc_length = 0;
};

struct Nearest : PathPlace {
  Point point = Point::Zero();
  double signed_distance = 0;  ///< Positive if the query lies to the left of the path.
};

enum class Containment { outside, boundary, inside };

/// Paths with a spatial index, for repeated queries. It is an immutable value that holds its paths.
///
/// Building takes O(n log n) for n segments. Points count as one if they are nearer than
/// `tolerance()`.
class CurveIndex {
 public:
  /// @throws InvalidArgument if there are no paths, or their size is not from 1e-60 to 1e60.
  explicit CurveIndex(std::span<const Contour> paths);
  CurveIndex(const Contour& path) : CurveIndex(std::span(&path, 1)) {}
  CurveIndex(const Spline& path) : CurveIndex(Contour(path)) {}

  // Moving copies, so that no index is ever empty.
  CurveIndex(const CurveIndex&) = default;
  CurveIndex& operator=(const CurveIndex&) = default;

  [[nodiscard]] std::span<const Contour> paths() const;

  /// 1e-12 of the paths' size, plus a few times their rounding.
  [[nodiscard]] double tolerance() const;

  /// The nearest point, from every root of the foot equation, so also at a centre of curvature.
  /// Of several that are equally near, any one. Never allocates.
  /// @throws InvalidPoint unless both coordinates of the query are under 1e90 in size.
  [[nodiscard]] Nearest nearest(const Point& query) const;

  /// @throws InvalidArgument if `out` has another size.
  void nearest(std::span<const Point> queries, std::span<Nearest> out,
               Threads threads = Threads::automatic) const;

  /// Where the point lies in the region that the paths enclose by the even-odd rule.
  /// @throws InvalidArgument if a path is open.
  [[nodiscard]] Containment containment(const Point& query) const;

 private:
  friend struct detail::PathList;

  std::shared_ptr<const detail::PathList> list_;
  std::shared_ptr<const detail::NearestFinder> finder_;
  bool is_region_;
};

}  // namespace phspline
