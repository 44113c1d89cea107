#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "phspline/space/curve.hpp"
#include "phspline/threads.hpp"

namespace phspline::detail {
class SpaceTree;
}

namespace phspline::space {

struct Nearest {
  std::size_t path = 0;
  double arc_length = 0;
  Point point = Point::Zero();
  double distance = 0;
};

/// Paths with a spatial index, for repeated queries. It is an immutable value that holds its paths.
/// Building takes O(n log n) for n segments.
class CurveIndex {
 public:
  /// @throws InvalidArgument if there are no paths.
  explicit CurveIndex(std::span<const Curve> paths);
  CurveIndex(const Curve& path) : CurveIndex(std::span(&path, 1)) {}

  // Moving copies, so that no index is ever empty.
  CurveIndex(const CurveIndex&) = default;
  CurveIndex& operator=(const CurveIndex&) = default;

  [[nodiscard]] std::span<const Curve> paths() const;

  /// The nearest point, from every root of the foot equation. Of several that are equally near, any
  /// one. Never allocates.
  /// @throws InvalidPoint unless the query is finite, and its squared distance too.
  [[nodiscard]] Nearest nearest(const Point& query) const;

  /// @throws InvalidArgument if `out` has another size.
  void nearest(std::span<const Point> queries, std::span<Nearest> out,
               Threads threads = Threads::automatic) const;

 private:
  std::shared_ptr<const detail::SpaceTree> tree_;
};

}  // namespace phspline::space
