#pragma once

#include <optional>
#include <vector>

#include "phspline/warning.hpp"
#include "query/segment_index.hpp"

namespace phspline::detail {

/// Closed paths as the outlines of their even-odd region, which cross nowhere.
struct Region {
  /// @throws StitchError
  explicit Region(std::span<const Contour> paths);

  [[nodiscard]] bool encloses(const Point& point) const;

  std::optional<PathList> outlines;

  /// For each outline but the hairlines, which come last. Those are closed paths that only go there
  /// and back. They bound nothing, but an offset keeps its distance from them all the same.
  std::vector<bool> has_inside_on_left;

  std::vector<Warning> warnings;

 private:
  Region() = default;
  static bool is_hairline(const Contour& path);
  void resolve(const std::vector<Contour>& rings);
};

}  // namespace phspline::detail
