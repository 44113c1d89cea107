#pragma once

// Checking a fit against the caller's own points, whatever was done to them on the way.
//
// The fit's bound is proven in steps, each of which trusts the one before. This check shares
// nothing with them. On the flattened result, it gives each point the earliest place that is near
// enough and not before the last point's. If the points can be matched in order at all, they can be
// matched so, since an earlier place never rules out a later point.

#include <optional>
#include <span>

#include "curve/vectors.hpp"

namespace phspline::detail {

/// Whether a polyline passes within `reach` of each point, in their order and within one lap. A
/// closed one ends with its first vertex again.
template <int D>
bool passes_in_order(std::span<const Vec<D>> vertices, bool closed, std::span<const Vec<D>> points,
                     double reach) {
  const std::size_t edges = vertices.size() - 1;
  // The least part of the edge, from `from` on, at which it is within reach of the point.
  const auto earliest_on = [&](std::size_t edge, double from,
                               const Vec<D>& point) -> std::optional<double> {
    while (edge >= edges) edge -= edges;
    const Vec<D> along = vertices[edge + 1] - vertices[edge];
    const Vec<D> ray = point - vertices[edge];
    if ((ray - from * along).squaredNorm() <= reach * reach) return from;
    const double square = along.squaredNorm();
    const double nearest = ray.dot(along) / square;
    const double spare = reach * reach - (ray - nearest * along).squaredNorm();
    if (!(nearest > from && spare >= 0)) return std::nullopt;
    const double part = std::max(nearest - std::sqrt(spare / square), from);
    return part <= 1 ? std::optional(part) : std::nullopt;
  };
  const auto passes_from = [&](std::size_t edge, std::size_t end) {
    std::optional<double> part = 0;
    for (const Vec<D>& point : points) {
      for (part = earliest_on(edge, *part, point); !part; part = earliest_on(edge, 0, point)) {
        if (++edge == end) return false;
      }
    }
    return true;
  };
  if (!closed) return passes_from(0, edges);
  // The first point may be matched on any pass of the curve, and the last a lap after it.
  for (std::size_t first = 0; first < edges; ++first) {
    if (!earliest_on(first, 0, points.front())) continue;
    std::size_t end = first + 1;
    while (end < first + edges && earliest_on(end, 0, points.front())) ++end;
    if (passes_from(first, end + edges)) return true;
    first = end;
  }
  return false;
}

}  // namespace phspline::detail
