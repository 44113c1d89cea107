// Cutting a polyline into sections that can be fitted independently. The rules are our own.
//
//  1. Cut at each constrained vertex: the ends, corners and pins.
//  2. Cut near both ends of each edge that is meant to be straight, with the edge's direction as
//     the tangent, so that the section between is one exact line. The cuts are set back from the
//     vertices, to leave room for rounding them off. A fit with arcs takes no room where a curve
//     leaves the edge along its tangent, since a fillet's arc must start just there.
//  3. A closed polyline begins at its first vertex if that is constrained, or else at a corner, or
//     else at its first cut. If it has none, it is cut near its first vertex.
//  4. Drop the cuts of step 2 wherever one line fits all the way between two corners.
//
// An edge is meant to be straight if it is long and its neighbours are much shorter or meet it at
// corners, or if it is so long that rounding off its vertices leaves much of it over. In either
// case the polyline must leave its line by more than the points' errors explain, since a coarse
// grid puts the points of a gentle curve exactly in line (analysis/straight_runs.hpp).

#include "fitting/approximate/sections.hpp"

#include <utility>

#include "fitting/analysis/straight_runs.hpp"

namespace phspline::detail {

namespace {

// Lengths in units of the tolerance.
constexpr double shortest_lone_edge = 20;  ///< From here on, being isolated is proof enough.
constexpr double least_setback = 1.5;      ///< Less room would force a needlessly tight turn.
constexpr double setback_from_apex = 2;    ///< Room to get from an apex back on to the edge.

/// A chord of a dense curve leaves the line of its neighbours by less than this many tolerances.
constexpr double dense_curve_offset = 2;

/// A fillet that takes the length l of both edges at a small turn a passes l a / 4 from the vertex.
/// With l a as this many tolerances, it uses 3/4 of the tolerance.
constexpr double fillet_setback_times_turn = 3;

/// A fillet with continuous curvature is flatter at its ends, and passes only 11 l a / 112 from the
/// vertex. So it can be this much longer, which lowers its curvature in proportion.
constexpr double g2_fillet_lengthening = 2.5;

/// An edge this many times as long as its neighbour is not just another chord of the same curve.
constexpr double lone_edge_ratio = 3;

/// Parts of an edge's length. It is a chord of a curve if rounding off its vertices would take the
/// first. It is not worth a line of its own if its setbacks take the second.
constexpr double curved_edge_share = 0.75;
constexpr double most_setback_share = 0.9;

template <int D>
class SectionCutter {
 public:
  SectionCutter(PreparedPolyline<D>& prepared, SegmentFamily family)
      : prepared_(prepared),
        family_(family),
        tolerance_(rest_of_tolerance(prepared.tolerance, prepared.error)),
        polyline_(std::move(prepared.vertices), prepared.closed),
        edges_(polyline_.edge_count()) {}

  SectionedPolyline<D> cut() && {
    std::size_t edge = 0;
    for (const auto& [index, constraint] : prepared_.constraints) {
      cut_straight_edges(std::exchange(edge, index), index);
      cuts_.push_back({polyline_.s(index), constraint.apex.value_or(vertex_at(index)), constraint});
    }
    cut_straight_edges(edge, edges_);
    if (polyline_.is_closed()) choose_seam();
    drop_cuts_within_lines();
    find_smooth_ranges();
    return {std::move(polyline_), std::move(cuts_)};
  }

 private:
  [[nodiscard]] Vec<D> vertex_at(std::size_t index) const {
    return to_vec(polyline_.vertex(index));
  }
  [[nodiscard]] Vec<D> edge_at(std::size_t index) const { return to_vec(polyline_.edge(index)); }

  /// The point of the polyline that is so far along it from a vertex.
  [[nodiscard]] Vec<D> beyond(std::size_t vertex, double distance) const {
    return to_vec(polyline_.at(polyline_.s(vertex) + distance));
  }

  [[nodiscard]] double length_of(std::size_t edge) const {
    return polyline_.s(edge + 1) - polyline_.s(edge);
  }
  [[nodiscard]] std::size_t before(std::size_t edge) const {
    return edge > 0 ? edge - 1 : edges_ - 1;
  }
  [[nodiscard]] std::size_t after(std::size_t edge) const {
    return edge + 1 < edges_ ? edge + 1 : 0;
  }

  /// Step 2, for the edges from `first` up to `end`. A quick test passes over nearly every edge of
  /// a dense curve: both its neighbours are of a like length, and stay near its line.
  void cut_straight_edges(std::size_t first, std::size_t end) {
    const double shortest = shortest_gap * tolerance_;
    const double most_offset = dense_curve_offset * tolerance_;
    const auto area_between = [&](std::size_t edge, std::size_t next) {
      return edge_at(edge).dot(edge_at(next)) > 0 ? squared_area(edge_at(edge), edge_at(next))
                                                  : infinity;
    };
    if (first == end) return;
    double length_before = length_of(before(first));
    double area_before = area_between(before(first), first);
    for (std::size_t edge = first; edge < end; ++edge) {
      const double length = length_of(edge);
      const double length_after = length_of(after(edge));
      const double area_after = area_between(edge, after(edge));
      const bool is_on_curve = length < lone_edge_ratio * std::min(length_before, length_after) &&
                               area_before < std::pow(most_offset * length_before, 2) &&
                               area_after < std::pow(most_offset * length_after, 2);
      if (length >= shortest && !is_on_curve) [[unlikely]]
        cut_if_straight(edge);
      length_before = length;
      area_before = area_after;
    }
  }

  /// Whether the polyline, going `way` from a vertex of the edge, leaves the edge's line no sooner
  /// than a tangent circle does. That has a quarter of its height half way, and a corner has half.
  [[nodiscard]] bool leaves_along_tangent(std::size_t edge, std::size_t vertex, double way,
                                          double first_distance) const {
    const auto height_at = [&](double distance) {
      return area_vector<D>(edge_at(edge).normalized(),
                            beyond(vertex, way * distance) - vertex_at(vertex))
          .norm();
    };
    // It is followed until it is well clear of the line.
    for (double half = std::max(first_distance, tolerance_); half < length_of(edge); half *= 2) {
      if (const double height = height_at(2 * half); height > 4 * tolerance_)
        return height_at(half) < (height + tolerance_) / 4;
    }
    return false;
  }

  struct EdgeEnd {
    double setback;    ///< How much of the edge it takes to round the vertex off.
    bool is_isolated;  ///< Nothing beyond the vertex suggests that the edge is a chord of a curve.
    bool is_cut;       ///< A section ends at the vertex already, and can end along the edge.
  };

  [[nodiscard]] EdgeEnd end_of(std::size_t edge, std::size_t vertex, std::size_t neighbour,
                               bool is_start) const {
    const double length = length_of(edge);
    const auto found =
        prepared_.constraints.find(polyline_.is_closed() && vertex == edges_ ? 0 : vertex);
    Vec<D> next = edge_at(neighbour);
    if (found != prepared_.constraints.end()) {
      const KnotConstraint<D>& constraint = found->second;
      const std::optional<Vec<D>>& tangent = is_start ? constraint.leaving : constraint.arriving;
      if (constraint.is_corner && !tangent && !constraint.apex) return {0, true, true};
      if (constraint.apex) return {setback_from_apex * tolerance_, true, false};
      if (tangent) next = *tangent * length;
      if (tangent && (next - edge_at(edge)).norm() <= 2 * prepared_.rounding)
        return {0, true, true};
    }
    const double lengthening = family_ == SegmentFamily::g2_quintics ? g2_fillet_lengthening : 1;
    const double fillet =
        lengthening * fillet_setback_times_turn * tolerance_ / turn_between(next, edge_at(edge));
    if (lone_edge_ratio * next.norm() > length)
      return {std::min(fillet, 0.5 * length), false, false};
    // A chord that is longer than the fillet is too far from its arc to be taken for one.
    if (family_ == SegmentFamily::arcs && found == prepared_.constraints.end() &&
        fillet > next.norm() && leaves_along_tangent(edge, vertex, is_start ? -1 : 1, next.norm()))
      return {0, true, false};
    const double room = std::max(0.5 * next.norm(), least_setback * tolerance_);
    return {std::min(fillet, room), true, false};
  }

  void cut_if_straight(std::size_t edge) {
    const double length = length_of(edge);
    const EdgeEnd start = end_of(edge, edge, before(edge), true);
    const EdgeEnd end = end_of(edge, edge + 1, after(edge), false);
    const bool is_lone =
        start.is_isolated && end.is_isolated && length >= shortest_lone_edge * tolerance_;
    // Otherwise an isolated end is no evidence either way, and the other end decides.
    const auto curved_length = [&](const EdgeEnd& side) {
      return side.is_isolated ? 0.5 * curved_edge_share * length : side.setback;
    };
    if (!is_lone && curved_length(start) + curved_length(end) >= curved_edge_share * length) return;
    if (start.setback + end.setback > most_setback_share * length) return;
    const auto is_distinct = [&](const EdgeEnd& side, std::size_t vertex, double way) {
      return side.is_cut ||
             leaves_line(vertex_at(vertex), edge_at(edge),
                         std::min(largest_error(prepared_.precision), prepared_.tolerance),
                         [&](double distance) { return beyond(vertex, way * distance); });
    };
    if (!is_distinct(start, edge, -1) || !is_distinct(end, edge + 1, 1)) return;

    // An end that is a cut already needs no other: its section will lie along the edge.
    const Vec<D> direction = edge_at(edge).normalized();
    const KnotConstraint<D> along{false, direction, direction};
    if (!start.is_cut)
      cuts_.push_back({polyline_.s(edge) + start.setback,
                       vertex_at(edge) + start.setback * direction, along, true});
    if (!end.is_cut)
      cuts_.push_back({polyline_.s(edge + 1) - end.setback,
                       vertex_at(edge + 1) - end.setback * direction, along, true});
  }

  /// Step 3. The polyline then begins at the first cut, so that no section crosses its seam.
  void choose_seam() {
    if (cuts_.empty()) cuts_.push_back({.s = 0, .point = vertex_at(0), .may_move = true});
    const auto corner = std::find_if(cuts_.begin(), cuts_.end(),
                                     [](const auto& cut) { return cut.constraint.is_corner; });
    if (!prepared_.constraints.contains(0) && corner != cuts_.end()) {
      for (auto cut = cuts_.begin(); cut != corner; ++cut) cut->s += polyline_.length();
      std::rotate(cuts_.begin(), corner, cuts_.end());
    }
    if (const double start = cuts_.front().s; start > 0) {
      polyline_ = polyline_.restarted(start);
      for (SectionCut<D>& cut : cuts_) cut.s = std::clamp(cut.s - start, 0.0, polyline_.length());
    }
    cuts_.push_back(cuts_.front());
    cuts_.back().s = polyline_.length();
  }

  /// Step 4.
  void drop_cuts_within_lines() {
    std::vector<SectionCut<D>> kept;
    std::size_t last_forced = 0;
    for (const SectionCut<D>& cut : cuts_) {
      if (!cut.ends_straight_edge) {
        if (kept.size() > last_forced + 1 && line_fits(kept[last_forced], cut))
          kept.resize(last_forced + 1, cut);
        last_forced = kept.size();
      }
      kept.push_back(cut);
    }
    cuts_ = std::move(kept);
  }

  [[nodiscard]] bool line_fits(const SectionCut<D>& from, const SectionCut<D>& to) const {
    if (!from.constraint.is_corner || from.constraint.leaving || !to.constraint.is_corner ||
        to.constraint.arriving)
      return false;
    const std::size_t first = polyline_.edge_at(from.s);
    const auto count = static_cast<Vertex>(polyline_.edge_at(to.s) - first) + 1;
    // The section's own proof needs a little to spare.
    return are_in_line<D>(count, 0.98 * tolerance_, [&](Vertex i) -> Vec<D> {
      return (i < count ? vertex_at(first + static_cast<std::size_t>(i)) : to.point) - from.point;
    });
  }

  /// Each reaches to the next corners, and at most half way round. The first of the two passes
  /// carries the corners across the seam.
  void find_smooth_ranges() {
    const double lap = polyline_.length();
    double low = -infinity;
    double high = infinity;
    for (int pass = 0; pass < 2; ++pass, low -= lap, high += lap) {
      for (std::size_t i = 0; i < cuts_.size(); ++i) {
        SectionCut<D>& early = cuts_[i];
        SectionCut<D>& late = cuts_[cuts_.size() - 1 - i];
        if (early.constraint.is_corner) low = early.s;
        if (late.constraint.is_corner) high = late.s;
        early.low = std::max(low, early.s - 0.5 * lap);
        late.high = std::min(high, late.s + 0.5 * lap);
      }
    }
  }

  const PreparedPolyline<D>& prepared_;
  SegmentFamily family_;
  double tolerance_;
  BasicArcLengthPolyline<D> polyline_;
  std::size_t edges_;
  std::vector<SectionCut<D>> cuts_;
};

}  // namespace

template <int D>
SectionedPolyline<D> cut_into_sections(PreparedPolyline<D>& prepared, SegmentFamily family) {
  if (prepared.closed) prepared.vertices.push_back(prepared.vertices.front());
  return SectionCutter<D>(prepared, family).cut();
}

template SectionedPolyline<2> cut_into_sections(PreparedPolyline<2>&, SegmentFamily);
template SectionedPolyline<3> cut_into_sections(PreparedPolyline<3>&, SegmentFamily);

}  // namespace phspline::detail
