// Choosing which parts of a run to replace: steps 3 and 4 of the method in smooth.cpp.

#include "cam/smooth/move_run.hpp"

#include "cam/gcode/gcode_line.hpp"
#include "cam/gcode/machines.hpp"
#include "cam/smooth/replacement.hpp"
#include "fitting/analysis/corners.hpp"

namespace phspline::detail {

namespace {

/// An arc that rounds a joint with the turn θ, over the length L of the longer move, stands θ L / 8
/// above it. Where θ L is over this many tolerances, the move must be kept and its joint rounded by
/// an arc of its own, which adds a move.
constexpr double coarse_joint = 12;

/// A tangent fit that leaves more than this many tenths of the lines is tried again without the
/// coarse joints.
constexpr std::size_t poor_gain_tenths = 7;

ReplacementRules rules_for(const MoveRun& run, const SmoothOptions& options) {
  const Dialect& dialect = dialect_of(options.machine);
  const bool is_level = std::all_of(run.points.begin(), run.points.end(), [&](const Point3& point) {
    return point.z() == run.points.front().z();
  });
  const std::size_t planes = options.moves == MoveStyle::lines || !run.allows_arcs ? 0
                             : is_level || !dialect.has_upright_arcs               ? 1
                                                                     : arc_planes.size();
  return {{Grid::decimals_for(options.tolerance, run.unit), run.unit},
          options.tolerance / run.unit,
          resolution_of(run.decimals, run.unit) / run.unit,
          options.arc_chord.value_or(dialect.arc_chord) / run.unit,
          std::span(arc_planes).first(planes)};
}

/// Cuts the part before each move for which `is_cut` holds.
std::vector<RunPart> cut_part(const RunPart& whole, auto is_cut) {
  std::vector<RunPart> parts{{whole.first, whole.first + 1}};
  for (std::size_t i = whole.first + 1; i < whole.last; ++i) {
    if (is_cut(i)) parts.push_back({i, i});
    ++parts.back().last;
  }
  return parts;
}

class RunReplacer {
 public:
  RunReplacer(const MoveRun& run, const SmoothOptions& options, Effort effort)
      : run_(run), options_(options), effort_(effort), rules_(rules_for(run, options)) {}

  [[nodiscard]] std::vector<RunPart> replace() const {
    // A rounded point is off by up to half the diagonal of its cell.
    const double error = std::min(rules_.resolution, rules_.tolerance) / std::numbers::sqrt2;
    std::vector<bool> starts_at_corner(run_.points.size());
    for (const Corner<3>& corner :
         find_corners<3>(run_.points, false,
                         {VertexRole::knots, options_.corner_angle, rules_.tolerance, error}))
      starts_at_corner[corner.vertex] = true;
    const auto is_corner = [&](std::size_t i) { return starts_at_corner[i]; };
    const bool is_tangent = continuity_of(options_) == MoveContinuity::g1 && !rules_.planes.empty();
    std::vector<RunPart> parts;
    for (const RunPart& section : cut_part({0, run_.lines.size()}, is_corner)) {
      if (section.old_count() < 2) {
        parts.push_back(section);
      } else if (is_tangent) {
        for (RunPart& part : by_tangent_moves(section)) parts.push_back(std::move(part));
      } else {
        parts.push_back(by_fewest_moves(section, rules_));
      }
    }
    return parts;
  }

 private:
  [[nodiscard]] Point3 edge_of(std::size_t move) const {
    return run_.points[move + 1] - run_.points[move];
  }
  [[nodiscard]] double length_of(std::size_t move) const { return edge_of(move).norm(); }

  /// The turn into this move, less what the rounding of the three points can explain. Each point is
  /// off by up to √2 / 2 steps across the path, so a move of length L by the angle √2 steps / L.
  [[nodiscard]] double sure_turn_before(std::size_t move) const {
    const double before = length_of(move - 1);
    const double after = length_of(move);
    if (before == 0 || after == 0) return 0;
    const double turn = turn_between<3>(edge_of(move - 1), edge_of(move));
    const double step = std::min(rules_.resolution, rules_.tolerance);
    return std::max(turn - std::numbers::sqrt2 * step * (1 / before + 1 / after), 0.0);
  }

  [[nodiscard]] std::span<const Point3> points_of(const RunPart& part) const {
    return std::span(run_.points).subspan(part.first, part.old_count() + 1);
  }

  /// With the line that may have to follow, to restore the modes.
  [[nodiscard]] std::size_t line_count(const RunPart& part) const {
    if (part.moves.empty()) return part.old_count();
    const auto changes_plane = [&](const SpatialMove& move) {
      return move.code != 1 && move.plane.g_number != run_.plane;
    };
    const bool restores =
        (part.moves.back().code != 1 && dialect_of(options_.machine).has_modal_motion) ||
        std::any_of(part.moves.begin(), part.moves.end(), changes_plane);
    return part.moves.size() + (restores ? 1 : 0);
  }

  [[nodiscard]] std::size_t line_count(std::span<const RunPart> parts) const {
    std::size_t count = 0;
    for (const RunPart& part : parts) count += line_count(part);
    return count;
  }

  [[nodiscard]] RunPart by_fewest_moves(RunPart part, const ReplacementRules& rules) const {
    part.moves = fewest_moves(points_of(part), rules, effort_);
    if (part.moves.size() >= part.old_count()) part.moves.clear();
    return part;
  }

  /// A path that is no steady climb for long, such as a diagonal pass over a surface, has no
  /// tangent-continuous form in G-code. It may still need fewer lines.
  [[nodiscard]] std::vector<RunPart> by_tangent_moves(const RunPart& section) const {
    const std::vector<SteadyClimb> climbs = steady_climbs(points_of(section), rules_);
    std::vector<RunPart> parts;
    for (const SteadyClimb& climb : climbs) {
      for (RunPart& part :
           along_climb({section.first + climb.first, section.first + climb.last}, climb.plane))
        parts.push_back(std::move(part));
    }
    if (climbs.size() == 1) return parts;
    ReplacementRules without_arcs = rules_;
    without_arcs.planes = {};
    RunPart lines = by_fewest_moves(section, without_arcs);
    if (line_count(lines) < line_count(parts)) parts = {std::move(lines)};
    return parts;
  }

  [[nodiscard]] std::vector<RunPart> along_climb(RunPart whole, const ArcPlane& plane) const {
    std::vector<RunPart> pieces = cut_part(whole, [&](std::size_t i) {
      return sure_turn_before(i) * std::max(length_of(i - 1), length_of(i)) >
             coarse_joint * rules_.tolerance;
    });
    const bool is_mostly_coarse = 2 * pieces.size() > whole.old_count() + 1;
    if (!is_mostly_coarse) fit_tangent_moves(whole, plane);
    if (pieces.size() > 1 && 10 * line_count(whole) > poor_gain_tenths * whole.old_count()) {
      for (RunPart& piece : pieces) fit_tangent_moves(piece, plane);
      if (line_count(pieces) < line_count(whole)) return pieces;
    }
    return {std::move(whole)};
  }

  void fit_tangent_moves(RunPart& part, const ArcPlane& plane) const {
    if (part.old_count() < 2) return;
    const bool allows_splines = options_.moves == MoveStyle::splines && !run_.extrudes;
    part.moves = tangent_moves(points_of(part), plane, rules_, {allows_splines, effort_});
    if (line_count(part) >= part.old_count()) part.moves.clear();
  }

  const MoveRun& run_;
  const SmoothOptions& options_;
  Effort effort_;
  ReplacementRules rules_;
};

}  // namespace

MoveContinuity continuity_of(const SmoothOptions& options) {
  return options.continuity.value_or(
      dialect_of(options.machine).arc_chord > 0 ? MoveContinuity::g0 : MoveContinuity::g1);
}

std::vector<RunPart> replace_parts(const MoveRun& run, const SmoothOptions& options,
                                   Effort effort) {
  if (run.lines.size() < 2) return {{0, run.lines.size()}};
  return RunReplacer(run, options, effort).replace();
}

}  // namespace phspline::detail
