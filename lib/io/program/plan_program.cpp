#include <algorithm>
#include <optional>

#include "curve/invalid_segment.hpp"
#include "io/program/move_shapes.hpp"
#include "io/program/program_reader.hpp"

namespace phspline::io {

using namespace detail;

namespace {

space::MotionPlan plan_program_path(const ProgramPath& path, space::MotionOptions options) try {
  const space::Curve curve(path.segments);
  const std::span<const double> knots = curve.knot_arc_lengths();
  for (std::size_t i = 0; i < path.speeds.size(); ++i) {
    if (path.speeds[i] >= options.speed) continue;
    if (i == 0 || path.speeds[i] != path.speeds[i - 1])
      options.speed_limits.push_back({knots[i], 0, path.speeds[i]});
    options.speed_limits.back().to = knots[i + 1];
  }
  for (const auto& [index, dwell] : path.stops) options.stops.push_back({knots[index], dwell});
  return {curve, options};
} catch (const phspline::detail::InvalidSegment& error) {
  phspline::detail::fail_on_own_segment(error);
}

}  // namespace

ProgramPlanResult plan_program(const File& program, const space::MotionOptions& options) {
  if (options.start_speed != 0 || options.end_speed != 0 || !options.speed_limits.empty() ||
      !options.stops.empty())
    throw InvalidArgument("a program begins and ends at rest, and has its own feeds and stops");
  ProgramMoves moves = read_program_moves(program, options.blend > 0);
  space::MotionOptions general = options;
  if (general.resolution == 0) general.resolution = moves.resolution;
  if (!general.kink_tolerance)
    general.kink_tolerance = std::max(general.resolution, move_tolerance);

  std::vector<std::optional<space::MotionPlan>> plans(moves.paths.size());
  for_each_index(
      plans.size(), [&](std::size_t i) { plans[i] = plan_program_path(moves.paths[i], general); },
      options.threads);

  ProgramPlanResult result{.warnings = std::move(moves.warnings)};
  ProgramPlanReport& report = result.report;
  report.move_count = moves.move_count;
  report.left_out_lines = std::move(moves.left_out_lines);
  for (std::size_t i = 0; i < plans.size(); ++i) {
    const ProgramPath& path = moves.paths[i];
    report.duration += result.plans.emplace_back(*plans[i]).duration();
    for (std::size_t j = 0; j < path.segments.size(); ++j)
      report.duration_at_feed +=
          path.segments[j].length() / std::min(path.speeds[j], options.speed);
    for (const auto& [index, dwell] : path.stops) {
      report.duration_at_feed += dwell;
      if (index > 0 && index < path.segments.size()) ++report.programmed_stop_count;
    }
  }
  return result;
}

}  // namespace phspline::io
