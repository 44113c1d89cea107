// Cutting a polyline into sections that can be fitted independently. The rules are our own.
//
//  1. Cut at each constrained vertex: the ends, corners and pins.
//  2. Cut near both ends of each edge that is meant to be straight, with the edge's direction as
//     the tangent, so that the section between is one exact line. The cuts are set back from the
//     vertices, to leave room for rounding them off. A fit with arcs takes no room where a curve
//     leaves the edge along its tangent, since a fillet's arc must start just there.
//  3. A closed polyline begins at its first vertex if that is constrained, or else at a corner, or
//     else at its first cut. If it has none, it is cut near its first vertex.
//  4. Give each pin the tangent of the smoothed polyline, which both of its sections then share.
//  5. Drop the cuts of step 2 wherever one line fits all the way between two cuts of step 1.
//
// An edge is meant to be straight if it is long and its neighbours are much shorter or meet it at
// corners, or if it is so long that rounding off its vertices leaves much of it over. In either
// case the polyline must leave its line by more than the points' errors explain, since a coarse
// grid puts the points of a gentle curve exactly in line (analysis/straight_runs.hpp).

#include "fitting/approximate/sections.hpp"

#include <utility>

#include "fitting/analysis/straight_runs.hpp"
#include "fitting/approximate/candidate_knots.hpp"
#include "fitting/approximate/fit_span.hpp"

namespace phspline::detail {

namespace {

// Lengths in units of the tolerance.
constexpr double shortest_straight_edge = 8;  ///< Nobody could tell whether a shorter one is.
constexpr double shortest_lone_edge = 20;     ///< From here on, being isolated is proof enough.
constexpr double least_setback = 1.5;         ///< Less room would force a needlessly tight turn.
constexpr double setback_from_apex = 2;       ///< Room to get from an apex back on to the edge.

/// A chord of a dense curve leaves the line of its neighbours by less than this many tolerances.
constexpr double dense_curve_offset = 2;

/// A fillet that takes the length l of both edges at a small turn a passes l a / 4 from the vertex.
/// With l a as this many tolerances, it uses 3/4 of the tolerance.
constexpr double fillet_setback_times_turn = 3;

/// A fillet with continuous curvature is flatter at its ends, and passes only 11 l a / 112 from the
/// vertex. So it can be this much longer, which lowers its curvature in proportion.
constexpr double g2_fillet_lengthening = 2.5;

/// In tolerances. A curve is followed until it is the first distance from an edge's line. Half way
/// there, it may be the second distance further from the line than a tangent circle is.
constexpr double clear_of_edge = 4;
constexpr double tangent_circle_slack = 0.25;

/// An edge this many times as long as its neighbour is not just another chord of the same curve.
constexpr double lone_edge_ratio = 3;

/// Parts of an edge's length. It is a chord of a curve if rounding off its vertices would take the
/// first. It is not worth a line of its own if its setbacks take the second.
constexpr double curved_edge_share = 0.75;
constexpr double most_setback_share = 0.9;

/// The smoothing round a pin reaches across at most this many other cuts, to keep the time linear.
constexpr std::size_t most_cuts_in_window = 15;

/// A place where one section ends and the next begins.
struct SectionCut {
  double s;
  Complex point;
  KnotConstraint constraint;
  bool ends_straight_edge = false;
};

class SectionCutter {
 public:
  SectionCutter(const FitTarget& target, const KnotConstraints& constraints, double point_error)
      : target_(target),
        polyline_(target.polyline),
        constraints_(constraints),
        edges_(polyline_.edge_count()),
        point_error_(point_error) {}

  std::vector<FitSection> cut() && {
    std::size_t edge = 0;
    for (const auto& [vertex, constraint] : constraints_) {
      cut_straight_edges(std::exchange(edge, vertex), vertex);
      cuts_.push_back(
          {polyline_.s(vertex), constraint.apex.value_or(polyline_.vertex(vertex)), constraint});
    }
    cut_straight_edges(edge, edges_);
    if (polyline_.is_closed()) choose_seam();
    for (std::size_t i = 0; i < cuts_.size(); ++i) estimate_tangent_if_pin(i);
    if (polyline_.is_closed()) {
      cuts_.push_back(cuts_.front());
      cuts_.back().s += polyline_.length();
    }
    drop_cuts_within_lines();

    std::vector<FitSection> sections;
    for (std::size_t i = 0; i + 1 < cuts_.size(); ++i) {
      const SectionCut& from = cuts_[i];
      const SectionCut& to = cuts_[i + 1];
      sections.push_back({knot(from, from.constraint.leaving), knot(to, to.constraint.arriving),
                          from.constraint.is_corner});
    }
    return sections;
  }

 private:
  static FitKnot knot(const SectionCut& cut, const std::optional<Complex>& tangent) {
    return {cut.s, cut.point, tangent ? half_angle(*tangent) : 1, !tangent};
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
    const double shortest = shortest_straight_edge * target_.tolerance;
    const double most_offset = dense_curve_offset * target_.tolerance;
    const auto area_between = [&](std::size_t edge, std::size_t next) {
      const Complex arriving = polyline_.edge(edge);
      const Complex leaving = polyline_.edge(next);
      return dot(arriving, leaving) > 0 ? std::abs(cross(arriving, leaving)) : infinity;
    };
    if (first == end) return;
    double length_before = length_of(before(first));
    double area_before = area_between(before(first), first);
    for (std::size_t edge = first; edge < end; ++edge) {
      const double length = length_of(edge);
      const double length_after = length_of(after(edge));
      const double area_after = area_between(edge, after(edge));
      const bool is_on_curve = length < lone_edge_ratio * std::min(length_before, length_after) &&
                               area_before < most_offset * length_before &&
                               area_after < most_offset * length_after;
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
    const Complex direction = unit(polyline_.edge(edge));
    const auto height_at = [&](double distance) {
      return std::abs(cross(direction, polyline_.at(polyline_.s(vertex) + way * distance) -
                                           polyline_.vertex(vertex)));
    };
    for (double half = std::max(first_distance, target_.tolerance); half < length_of(edge);
         half *= 2) {
      if (const double height = height_at(2 * half); height > clear_of_edge * target_.tolerance)
        return height_at(half) < height / 4 + tangent_circle_slack * target_.tolerance;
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
    const auto found = constraints_.find(polyline_.is_closed() && vertex == edges_ ? 0 : vertex);
    Complex beyond = polyline_.edge(neighbour);
    if (found != constraints_.end()) {
      const KnotConstraint& constraint = found->second;
      const std::optional<Complex>& tangent = is_start ? constraint.leaving : constraint.arriving;
      if (constraint.is_corner && !tangent && !constraint.apex) return {0, true, true};
      if (constraint.apex) return {setback_from_apex * target_.tolerance, true, false};
      if (tangent) beyond = *tangent * length;
      if (tangent && magnitude(beyond - polyline_.edge(edge)) <= 2 * target_.rounding)
        return {0, true, true};
    }
    const double lengthening =
        target_.family == SegmentFamily::g2_quintics ? g2_fillet_lengthening : 1;
    const double fillet = lengthening * fillet_setback_times_turn * target_.tolerance /
                          std::abs(angle_between(beyond, polyline_.edge(edge)));
    if (lone_edge_ratio * magnitude(beyond) > length)
      return {std::min(fillet, 0.5 * length), false, false};
    // A chord that is longer than the fillet is too far from its arc to be taken for one.
    if (target_.family == SegmentFamily::arcs && found == constraints_.end() &&
        fillet > magnitude(beyond) &&
        leaves_along_tangent(edge, vertex, is_start ? -1 : 1, magnitude(beyond)))
      return {0, true, false};
    const double room = std::max(0.5 * magnitude(beyond), least_setback * target_.tolerance);
    return {std::min(fillet, room), true, false};
  }

  void cut_if_straight(std::size_t edge) {
    const double length = length_of(edge);
    const EdgeEnd start = end_of(edge, edge, before(edge), true);
    const EdgeEnd end = end_of(edge, edge + 1, after(edge), false);
    const bool is_lone =
        start.is_isolated && end.is_isolated && length >= shortest_lone_edge * target_.tolerance;
    // Otherwise an isolated end is no evidence either way, and the other end decides.
    const auto curved_length = [&](const EdgeEnd& side) {
      return side.is_isolated ? 0.5 * curved_edge_share * length : side.setback;
    };
    if (!is_lone && curved_length(start) + curved_length(end) >= curved_edge_share * length) return;
    if (start.setback + end.setback > most_setback_share * length) return;
    const auto is_distinct = [&](const EdgeEnd& side, std::size_t vertex, double way) {
      return side.is_cut ||
             leaves_line(to_vec(polyline_.vertex(vertex)), to_vec(way * polyline_.edge(edge)),
                         point_error_, [&](double distance) {
                           return to_vec(polyline_.at(polyline_.s(vertex) + way * distance));
                         });
    };
    if (!is_distinct(start, edge, -1) || !is_distinct(end, edge + 1, 1)) return;

    // An end that is a cut already needs no other: its section will lie along the edge.
    const Complex direction = unit(polyline_.edge(edge));
    const KnotConstraint along{false, direction, direction};
    if (!start.is_cut)
      cuts_.push_back({polyline_.s(edge) + start.setback,
                       polyline_.vertex(edge) + start.setback * direction, along, true});
    if (!end.is_cut)
      cuts_.push_back({polyline_.s(edge + 1) - end.setback,
                       polyline_.vertex(edge + 1) - end.setback * direction, along, true});
  }

  /// Step 3.
  void choose_seam() {
    const double lap = polyline_.length();
    if (cuts_.empty()) {
      const FitKnot seam = smoothed_knot_at(target_, 0, -0.5 * lap, 0.5 * lap);
      cuts_.push_back({0, seam.point, {false, seam.tangent(), seam.tangent()}});
    }
    const auto corner = std::find_if(
        cuts_.begin(), cuts_.end(), [](const SectionCut& cut) { return cut.constraint.is_corner; });
    if (constraints_.contains(0) || corner == cuts_.end()) return;
    for (auto cut = cuts_.begin(); cut != corner; ++cut) cut->s += lap;
    std::rotate(cuts_.begin(), corner, cuts_.end());
  }

  /// Step 4. The smoothing uses the polyline on both sides, as far as the next corners.
  void estimate_tangent_if_pin(std::size_t i) {
    SectionCut& cut = cuts_[i];
    if (cut.constraint.is_corner || cut.constraint.leaving) return;
    const double lap = polyline_.length();
    const std::size_t count = cuts_.size();
    double low = cut.s - 0.5 * lap;
    double high = cut.s + 0.5 * lap;
    for (std::size_t step = 1; step < count && step <= most_cuts_in_window; ++step) {
      const SectionCut& earlier = cuts_[(i + count - step) % count];
      const SectionCut& later = cuts_[(i + step) % count];
      if (earlier.constraint.is_corner || step == most_cuts_in_window)
        low = std::max(low, earlier.s - (step > i ? lap : 0));
      if (later.constraint.is_corner || step == most_cuts_in_window)
        high = std::min(high, later.s + (i + step >= count ? lap : 0));
    }
    const double shift = cut.s >= lap ? lap : 0;
    cut.constraint.arriving = cut.constraint.leaving =
        smoothed_knot_at(target_, cut.s - shift, low - shift, high - shift).tangent();
  }

  /// Step 5.
  void drop_cuts_within_lines() {
    std::vector<SectionCut> kept;
    std::size_t last_forced = 0;
    for (const SectionCut& cut : cuts_) {
      if (!cut.ends_straight_edge) {
        if (kept.size() > last_forced + 1 && line_fits(kept[last_forced], cut))
          kept.resize(last_forced + 1);
        last_forced = kept.size();
      }
      kept.push_back(cut);
    }
    cuts_ = std::move(kept);
  }

  [[nodiscard]] bool line_fits(const SectionCut& from, const SectionCut& to) const {
    if (from.constraint.leaving || to.constraint.arriving || from.point == to.point) return false;
    const Complex root = half_angle(unit(to.point - from.point));
    if (to.s <= polyline_.length())
      return verified_span(target_, {from.s, from.point, root}, {to.s, to.point, root}).has_value();
    // Only one section crosses the first vertex, so this copy is made at most once.
    const ArcLengthPolyline restarted = polyline_.restarted(from.s);
    return verified_span({restarted, target_.tolerance, target_.rounding, target_.family},
                         {0, from.point, root},
                         {std::min(to.s - from.s, restarted.length()), to.point, root})
        .has_value();
  }

  const FitTarget& target_;
  const ArcLengthPolyline& polyline_;
  const KnotConstraints& constraints_;
  std::size_t edges_;
  double point_error_;
  std::vector<SectionCut> cuts_;
};

}  // namespace

std::vector<FitSection> cut_into_sections(const FitTarget& target,
                                          const KnotConstraints& constraints, double point_error) {
  return SectionCutter(target, constraints, point_error).cut();
}

}  // namespace phspline::detail
