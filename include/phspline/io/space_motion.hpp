#pragma once

#include <cstddef>
#include <iosfwd>
#include <span>
#include <string_view>
#include <vector>

#include "phspline/cam/space_motion.hpp"
#include "phspline/io/file.hpp"
#include "phspline/units.hpp"
#include "phspline/warning.hpp"

// Motion in three axes, from a G-code program and to files.

namespace phspline::io {

struct ProgramPlanReport {
  double duration = 0;  ///< The cycle time, in seconds. A tool change or a pause adds nothing.

  /// What it would be if the machine could change its velocity at once.
  double duration_at_feed = 0;

  std::size_t move_count = 0;  ///< Those that were planned.

  /// At how many places between two of those the program itself stops the machine.
  std::size_t programmed_stop_count = 0;

  /// The lines, from 1, of the moves to or from a place that the program does not give.
  std::vector<std::size_t> left_out_lines{};
};

struct ProgramPlanResult {
  /// In millimetres. A new one begins after moves that were left out.
  std::vector<space::MotionPlan> plans{};

  ProgramPlanReport report{};
  std::vector<Warning> warnings{};
};

/// The fastest motion through a whole G-code program. Each move keeps its programmed feed, and
/// rapids run at `options.speed`, which is the machine's most. The program's feeds, stops and
/// dwells become each plan's `speed_limits` and `stops`. If `resolution` is 0, it is that of the
/// program's decimals. Arcs, helices and splines are followed within 0.0001 mm.
/// @throws FileError, with the line, for what cannot be followed: a canned cycle, a fourth axis, a
/// subroutine, an expression, or a G code that is not known.
/// @throws InvalidArgument for a bad option, or if `options` has end speeds, speed limits or stops.
[[nodiscard]] ProgramPlanResult plan_program(const File& program,
                                             const space::MotionOptions& options);

/// As `write_setpoints`, with the columns `path,t,s,x,y,z,vx,vy,vz,ax,ay,az`.
void write_space_setpoints(std::ostream& out, std::span<const space::MotionPlan> plans,
                           Units units = Units::millimetres);

/// As `plot_motion`. The colours show what part of the allowed speed is reached at each place.
void plot_space_motion(std::ostream& out, std::string_view title,
                       std::span<const space::MotionPlan> plans);

}  // namespace phspline::io
