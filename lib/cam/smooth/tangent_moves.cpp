// Tangent-continuous moves in space, from the library's fitter for the plane.
//
// 1. Cut the polyline into steady climbs. Seen along the normal of some plane, each is a plane
// curve
//    whose height is a linear function of its length. A level run is one, and so are a ramp, a
//    helix, and a pass of a surfacing program at constant Y.
// 2. If a climb's points lie on one circle, as nearly as their digits can, give that circle back in
//    as few arcs as possible.
// 3. Otherwise fit its projection by `fit_arcs` or `fit`, and round the result (gcode_moves.cpp).
// 4. Let the height rise in proportion to the length, which makes the arcs helices.
// 5. Check the result. The errors of the fit, the height and a machine's chords are each given a
//    share of the tolerance beforehand, but only the check is relied on. If it fails, fit once more
//    with a smaller share.

#include "cam/smooth/replacement.hpp"
#include "cam/smooth/single_arc.hpp"
#include "curve/invalid_segment.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

// Shares of the tolerance. The height's error is at right angles to the fit's, so 0.3 of the one
// leaves √(1 − 0.3²) = 0.95 for the other. Joining nearly collinear lines, and flattening arcs that
// cannot be printed, each take the smallest share.
constexpr double height_share = 0.3;
constexpr double climbing_fit_share = 0.95;
constexpr double machine_chord_share = 0.5;
constexpr double printing_share = 0.01;
constexpr double second_attempt_share = 0.7;

/// Any two edges lie on a circle, and three do if they are symmetric.
constexpr std::size_t least_edges_of_circle = 4;

/// A circle is cut into arcs of at most about this turn. Nearer to a full one, the rounding of the
/// two ends would move the centre by over three times as much.
constexpr double most_circle_piece_turn = 2 * pi * 330 / 360;

/// In rounding steps: how far points, or centres, may be from the circle that they were taken from.
/// A point is off by 0.7, and the rounding of the ends moves the arc by up to three times that.
constexpr double circle_slack_in_steps = 3;

/// The fitter takes points that end where they began as closed, and may begin elsewhere. So the end
/// is moved by this many steps of the last decimal, which rounding takes back.
constexpr double opening_in_steps = 0.1;

/// The last point of the longest steady climb in this plane from `first`. Each point allows an
/// interval of slopes, and the climb can end at a point whose own slope all before it allow.
std::size_t end_of_climb(std::span<const Point3> points, std::size_t first, const ArcPlane& plane,
                         double tolerance) {
  double length = 0;
  double low = -infinity;
  double high = infinity;
  std::size_t end = first + 1;
  std::size_t level_end = first;
  for (std::size_t i = first + 1; i < points.size() && low <= high; ++i) {
    length += (plane.project(points[i]) - plane.project(points[i - 1])).norm();
    const double rise = points[i][plane.normal] - points[first][plane.normal];
    if (rise == 0 && level_end == i - 1) level_end = i;
    if (length == 0) {
      if (rise != 0) break;
      continue;
    }
    if (rise >= low * length && rise <= high * length) end = i;
    low = std::max(low, (rise - tolerance) / length);
    high = std::min(high, (rise + tolerance) / length);
  }
  // A floor stays exactly level, and is not tilted to take in the start of a ramp.
  return 2 * (level_end - first) > end - first ? level_end : end;
}

/// One steady climb, seen along its plane's normal.
class ProjectedClimb {
 public:
  ProjectedClimb(std::span<const Point3> points, const ArcPlane& plane,
                 const ReplacementRules& rules)
      : points_(points), plane_(plane), rules_(rules) {
    for (const Point3& point : points) {
      const Point seen = plane.project(point);
      lengths_.push_back(seen_.empty() ? 0 : lengths_.back() + (seen - seen_.back()).norm());
      seen_.push_back(seen);
      is_flat_ = is_flat_ && point[plane.normal] == points.front()[plane.normal];
    }
  }

  /// Step 2.
  [[nodiscard]] std::vector<SpatialMove> as_one_circle() const {
    const auto pieces =
        static_cast<std::size_t>(std::max(std::ceil(total_turn() / most_circle_piece_turn), 1.0));
    const double slack = circle_slack_in_steps * std::max(rules_.resolution, rules_.grid.quantum());
    std::vector<SpatialMove> moves;
    Point first_centre = Point::Zero();
    for (std::size_t first = 0; moves.size() < pieces;) {
      const double fraction = static_cast<double>(moves.size() + 1) / static_cast<double>(pieces);
      const auto last = static_cast<std::size_t>(std::lround(progress_at(fraction)));
      if (last < first + least_edges_of_circle) return {};
      std::optional<SpatialMove> arc =
          propose_arc(points_.subspan(first, last - first + 1), plane_, rules_);
      if (!arc) return {};
      const Point centre = seen_[first] + arc->handles[0];
      if (moves.empty()) first_centre = centre;
      if ((centre - first_centre).norm() > slack) return {};
      for (; first < last; ++first) {
        if (std::abs((seen_[first] - centre).norm() - arc->handles[0].norm()) > slack) return {};
      }
      arc->progress = static_cast<double>(last);
      moves.push_back(*arc);
    }
    return moves;
  }

  /// Steps 3 and 4, with this share of the tolerance.
  [[nodiscard]] std::vector<SpatialMove> fitted(double share,
                                                const TangentFitOptions& options) const {
    const Grid& grid = rules_.grid;
    const double usable =
        share * (is_flat_ ? 1 : climbing_fit_share) * (rules_.tolerance - grid.rounding_error());
    const double for_chords = rules_.arc_chord > 0 ? machine_chord_share * usable : 0;
    const std::vector<GcodeMove> planar = to_gcode_moves(
        segments_within((1 - 2 * printing_share) * usable - for_chords, options),
        grid.round(seen_.front()), grid,
        {printing_share * usable, printing_share * usable, rules_.arc_chord, for_chords});

    const double first_height = points_.front()[plane_.normal];
    const double rise = points_.back()[plane_.normal] - first_height;
    std::vector<SpatialMove> moves;
    for (const GcodeMove& move : planar) {
      const double fraction = move.length / planar.back().length;
      const double height =
          first_height + grid.quantum() * static_cast<double>(grid.round(fraction * rise));
      moves.push_back({move.code,
                       plane_.lift(grid.point(move.end), height),
                       plane_,
                       {grid.point(move.handles[0]), grid.point(move.handles[1])},
                       progress_at(fraction)});
    }
    if (!moves.empty()) moves.back().end = points_.back();
    return moves;
  }

 private:
  [[nodiscard]] std::vector<Segment> segments_within(double tolerance,
                                                     const TangentFitOptions& options) const {
    std::vector<Point> points = seen_;
    const double opening = opening_in_steps * rules_.grid.quantum();
    if ((points.front() - points.back()).norm() < opening) points.back().x() += opening;
    const FitOptions fitting{.tolerance = tolerance,
                             .as = FitAs::polyline,
                             .effort = options.effort,
                             .corners = {0},
                             .corner_angle = pi,
                             .threads = Threads::none,
                             .resolution = rules_.resolution,
                             .noise = 0};
    // G5 knows only the XY plane, and takes no Z.
    if (options.allows_splines && is_flat_ && plane_.g_number == arc_planes[0].g_number)
      return Contour(fit(points, fitting).spline).segments();
    return fit_arcs(points, fitting).contour.segments();
  }

  /// How many edges lie before this fraction of the length.
  [[nodiscard]] double progress_at(double fraction) const {
    const double length = fraction * lengths_.back();
    const auto next = std::upper_bound(lengths_.begin(), lengths_.end(), length);
    const auto edge = static_cast<double>(next - lengths_.begin() - 1);
    return next == lengths_.end() ? edge : edge + (length - next[-1]) / (*next - next[-1]);
  }

  /// The size of the angle that an arc through the points would turn by. The n edges of a regular
  /// polygon on it have only n − 1 turns between them.
  [[nodiscard]] double total_turn() const {
    double turn = 0;
    double turns = 0;
    Complex last = 0;
    for (std::size_t i = 1; i < seen_.size(); ++i) {
      const Complex edge = to_complex(seen_[i] - seen_[i - 1]);
      if (edge == 0.0) continue;
      if (last != 0.0) {
        turn += angle_between(last, edge);
        ++turns;
      }
      last = edge;
    }
    return turns == 0 ? 0 : std::abs(turn) * (turns + 1) / turns;
  }

  std::span<const Point3> points_;
  ArcPlane plane_;
  const ReplacementRules& rules_;
  std::vector<Point> seen_;
  std::vector<double> lengths_;  ///< Of `seen_`, up to each point.
  bool is_flat_ = true;
};

}  // namespace

std::vector<SteadyClimb> steady_climbs(std::span<const Point3> points,
                                       const ReplacementRules& rules) {
  std::vector<SteadyClimb> climbs;
  for (std::size_t first = 0; first + 1 < points.size(); first = climbs.back().last) {
    SteadyClimb longest{first, first, arc_planes[0]};
    for (const ArcPlane& plane : rules.planes) {
      const std::size_t last = end_of_climb(points, first, plane, height_share * rules.tolerance);
      if (last > longest.last) longest = {first, last, plane};
    }
    climbs.push_back(longest);
  }
  return climbs;
}

std::vector<SpatialMove> tangent_moves(std::span<const Point3> points, const ArcPlane& plane,
                                       const ReplacementRules& rules,
                                       const TangentFitOptions& options) {
  const auto passes = [&](const std::vector<SpatialMove>& moves) {
    return !moves.empty() && follows_within_tolerance(moves, points, rules);
  };
  const ProjectedClimb climb(points, plane, rules);
  if (!options.allows_splines) {
    if (std::vector<SpatialMove> arcs = climb.as_one_circle(); passes(arcs)) return arcs;
  }
  try {
    for (const double share : {1.0, second_attempt_share}) {
      std::vector<SpatialMove> moves = climb.fitted(share, options);
      if (moves.size() + 1 >= points.size()) break;
      if (passes(moves)) return moves;
    }
  } catch (const InvalidSegment& error) {
    fail_on_own_segment(error);
  } catch (const InvalidArgument&) {
    // The points go nowhere in this plane, or lie too far out for the fitter to hold the tolerance.
  }
  return {};
}

}  // namespace phspline::detail
