#pragma once

// What an instrument does besides moving along the curve. No point may repeat the one before it.
//
//   burst    Points that jump aside together, and back.
//   overrun  The points of a closed scan that pass over its start again.
//   pause    Points that turn back and forth round one place, as those of a probe at rest do.

#include <span>
#include <vector>

#include "curve/vectors.hpp"

namespace phspline::detail {

/// The indices from `first` up to, but without, `end`.
struct IndexRange {
  std::size_t first = 0;
  std::size_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - first; }
};

/// Whether each point is part of a burst. A lone outlier is a burst of one. The resolution is the
/// step that the points were rounded to, or 0.
template <int D>
std::vector<bool> find_bursts(std::span<const Vec<D>> points, bool closed, double resolution);

/// The points of a closed scan that make exactly one lap, from the middle of the overrun if they
/// can. They include the `needed` ones, and are all the points if no lap does.
template <int D>
IndexRange find_one_lap(std::span<const Vec<D>> points, const IndexRange& needed);

/// The pauses whose points are all within `radius` of their mean, in order.
template <int D>
std::vector<IndexRange> find_pauses(std::span<const Vec<D>> points, double radius);

/// How far along the curve each point is, roughly, although noise and pauses lengthen the polyline.
struct Progress {
  std::vector<double> places{};
  double lap = 0;   ///< The length of a closed curve, and 0 for an open one.
  double blur = 0;  ///< Over how many points the noise hides the direction.
};

template <int D>
Progress find_progress(std::span<const Vec<D>> points, bool closed);

}  // namespace phspline::detail
