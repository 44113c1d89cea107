#pragma once

#include <span>
#include <vector>

#include "fitting/analysis/corners.hpp"
#include "fitting/analysis/irregularities.hpp"
#include "fitting/analysis/polyline.hpp"
#include "fitting/analysis/straight_runs.hpp"

namespace phspline::detail {

struct AnalysisOptions {
  bool closed = false;
  VertexRole role = VertexRole::knots;
  double corner_angle = 0;

  /// How far the curve may be from the points. It is the scale of corners, pauses and gaps.
  double tolerance = 0;

  // The caller's points at which a straight run must end.
  std::span<const std::size_t> corners{};
  std::span<const std::size_t> pinned{};
  bool has_seam_tangent = false;

  /// Otherwise the caller has decided the shape, and there are no corners or straight runs to find.
  bool finds_shape = true;
};

/// All that is found out about a sequence of points before a curve is made of them. Everything is
/// indexed by the polyline's vertices, and is in their units.
template <int D>
class BasicPointAnalysis : public BasicPolyline<D> {
 public:
  /// @throws InvalidPoint, or InvalidArgument for too few points or an index out of range.
  BasicPointAnalysis(std::span<const Vec<D>> points, const PointErrors& errors,
                     const AnalysisOptions& options);

  /// Those that the points show, in order. The meeting of two straight runs may be missing.
  [[nodiscard]] const std::vector<Corner<D>>& corners() const { return corners_; }

  [[nodiscard]] const std::vector<StraightRun>& straight_runs() const { return straight_runs_; }

  /// Those that stay within `pause_share` of the tolerance, and hold none of the caller's points.
  [[nodiscard]] const std::vector<IndexRange>& pauses() const { return pauses_; }

  /// Whether samples are anywhere so far apart that their chord cuts across the curve behind them.
  [[nodiscard]] bool has_gaps() const { return has_gaps_; }

 private:
  void find_knot_corners(const CornerTest& test);
  void look_for_pauses(double radius, const std::vector<Vertex>& named);
  void look_for_gaps(double tolerance, const std::vector<Vertex>& corners);

  std::vector<Corner<D>> corners_;
  std::vector<StraightRun> straight_runs_;
  std::vector<IndexRange> pauses_;
  bool has_gaps_ = false;
};

using PointAnalysis = BasicPointAnalysis<2>;

/// The part of the tolerance that a pause may use up. The rest of the curve then needs at most
/// √2 times the segments, since their number grows with the fourth root of the accuracy.
inline constexpr double pause_share = 0.75;

/// In tolerances. Even an arc that turns by a radian stays within one tolerance of a shorter edge.
inline constexpr double shortest_gap = 8;

/// In tolerances. A curve that is this near to an edge needs no other vertices.
inline constexpr double negligible_gap_height = 1.0 / 16;

}  // namespace phspline::detail
