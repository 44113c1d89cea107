#pragma once

// What the blends by cubics (blend.cpp) and by quintics (quintic_blend.cpp) have in common.

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "curve/chain.hpp"
#include "curve/plane.hpp"
#include "phspline/curve/contour.hpp"

namespace phspline::detail {

/// The fitter needs a polyline, so this part of the tolerance goes to flattening the path.
inline constexpr double blend_flattening_share = 1.0 / 64;

/// The first guess aims at this part of the tolerance, leaving room for that and for the proof.
inline constexpr double blend_aim = 0.95;

/// Each attempt keeps this part of the setback, so the last has 1/4000 of the first.
inline constexpr double setback_shrink = 0.75;
inline constexpr int most_blend_attempts = 30;

/// The tangents of a shorter blend would be mostly rounding. So would a finer tolerance.
inline constexpr double least_setback_in_roundings = 1e4;
inline constexpr double least_blend_tolerance_in_roundings = 128;

/// In radians. A turn that all but reverses has no room for a blend.
inline constexpr double sharpest_blended_turn = pi - 1e-3;

/// What takes the place of the path between two arc lengths.
template <typename Path>
struct BlendOf {
  double from = 0;
  double to = 0;
  decltype(std::declval<Path>().segments()) segments{};
};

/// The blends are in order, and do not overlap. Each of the `places` is an arc length, and moves
/// along with the path. Within a blend it keeps its share of that.
template <typename Path>
Path with_blends(const Path& path, const std::vector<BlendOf<Path>>& blends,
                 std::span<double> places = {}) {
  if (blends.empty()) return path;
  // Cutting by arc length adds that length's own rounding. Two blends that meet to within a few
  // such roundings have nothing between them.
  const double rounding = path.rounding() + 4 * epsilon * path.length();
  decltype(path.segments()) segments;
  double reached = 0;
  const auto copy_up_to = [&](double s) {
    if (s - reached <= 4 * rounding) return;
    visit_part(path, reached, s,
               [&](std::size_t /*index*/, const auto& piece) { segments.push_back(piece); });
  };
  std::vector<std::size_t> firsts;  // The index of each blend's first segment.
  for (const BlendOf<Path>& blend : blends) {
    copy_up_to(blend.from);
    firsts.push_back(segments.size());
    segments.insert(segments.end(), blend.segments.begin(), blend.segments.end());
    reached = blend.to;
  }
  copy_up_to(path.length());
  Path result(std::move(segments), {path.is_closed(), rounding});

  const std::span<const double> knots = result.knot_arc_lengths();
  for (double& place : places) {
    const auto after =
        std::partition_point(blends.begin(), blends.end(),
                             [&](const BlendOf<Path>& blend) { return blend.from <= place; });
    if (after == blends.begin()) continue;
    const BlendOf<Path>& blend = after[-1];
    const std::size_t first = firsts[static_cast<std::size_t>(after - blends.begin()) - 1];
    const double end = knots[first + blend.segments.size()];
    place = place < blend.to
                ? std::lerp(knots[first], end, (place - blend.from) / (blend.to - blend.from))
                : std::min(end + (place - blend.to), result.length());
  }
  return result;
}

}  // namespace phspline::detail
