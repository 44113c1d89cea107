#pragma once

#include <optional>

#include "offset/raw.hpp"
#include "query/segment_index.hpp"

namespace phspline::detail {

/// The points that an offset encloses with its source. The trimmed offset is its boundary.
///
/// As a rule these are the points within the distance. Behind a flat end they are not, and the band
/// is what the raw outline winds round.
class Band {
 public:
  Band(const PathList& source, const RawSettings& settings, const RawOffset& raw);

  /// Whether the point lies inside: deeper than `depth`, unless the ends are flat.
  [[nodiscard]] bool covers(const Point& point, double depth) const;

  /// Whether a place on the raw offset is further than `depth` from the boundary.
  [[nodiscard]] bool hides(const Frame& probe, double depth) const;

  /// A quick test that finds most of the segments that are wholly covered.
  [[nodiscard]] bool surely_covers(const Segment& segment, double depth) const;

 private:
  [[nodiscard]] bool is_in_a_mitre(const Point& point, double depth) const;
  [[nodiscard]] bool is_wound_round(const Point& point) const;

  const PathList& source_;
  double distance_;
  std::span<const Mitre> mitres_;
  std::optional<BoxTree> mitre_tree_;
  std::optional<SegmentIndex> outline_;  ///< Only for flat ends.
};

}  // namespace phspline::detail
