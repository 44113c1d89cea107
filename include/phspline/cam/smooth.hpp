#pragma once

#include <cstddef>
#include <iosfwd>
#include <optional>
#include <vector>

#include "phspline/cam/gcode.hpp"

namespace phspline {

/// How the moves that replace a run meet each other.
enum class MoveContinuity {
  g0,  ///< Perhaps at a slight angle, for the fewest moves. They end on points of the old moves.
  g1,  ///< With a common tangent, except at corners.
};

struct SmoothOptions {
  /// In millimetres, both ways between the old moves and the new, their rounding included.
  double tolerance = 0.01;

  Machine machine = Machine::linuxcnc;

  /// Moves that extrude never become G5, along which printers extrude unevenly.
  MoveStyle moves = MoveStyle::arcs;

  /// If not set, `best` for the first 10,000 moves and `fast` after them.
  std::optional<Effort> effort{};

  /// As in `FitOptions`.
  double corner_angle = FitOptions().corner_angle;

  /// If not set, `g1`, or `g0` for Klipper, whose chords meet at an angle in any case.
  std::optional<MoveContinuity> continuity{};

  /// Also replace moves that change Z or are made under G18 or G19: by straight ramps, helices, and
  /// arcs in the XZ and YZ planes if the machine has them. Where the path climbs at a changing rate
  /// and no such arc follows it, its slope may change from move to move, even under `g1`.
  bool three_dimensional = false;

  /// The machine cuts an arc into floor(length / this) chords, and those must keep the tolerance
  /// too. In millimetres. If not set it is 1 for Klipper, and other machines follow the arc itself.
  std::optional<double> arc_chord{};
};

/// Each feed move of the program counts once: as replaced, or under the first reason for leaving
/// it.
struct SmoothReport {
  std::size_t lines_read = 0;
  std::size_t lines_written = 0;
  std::size_t moves_replaced = 0;
  std::size_t moves_written = 0;  ///< In their place.

  // The feed moves that were left as they are because they could not be followed safely.
  std::size_t with_expressions = 0;
  std::size_t in_subroutines = 0;  ///< Or after a line that may have changed the modes.
  std::size_t compensated = 0;     ///< Or rotated, scaled or timed by G93.
  std::size_t from_unknown_position = 0;
  std::size_t not_understood = 0;  ///< The line is malformed, or the machine may skip it.

  // The feed moves that were left for other reasons.
  std::size_t not_straight = 0;      ///< Arcs, splines, canned cycles and probes.
  std::size_t with_other_words = 0;  ///< Or a comment, a checksum, a retraction, or ten decimals.
  std::size_t not_level = 0;         ///< They change Z, which needs `three_dimensional`.
  std::size_t in_other_plane = 0;    ///< Under G18 or G19, which needs `three_dimensional`.
  std::size_t beyond_machine = 0;    ///< It lacks arcs in this mode, or a line would be too long.
  std::size_t without_gain = 0;      ///< Nothing shorter was found within the tolerance.

  /// Of new moves that the controller, as it is shipped, may not carry out as meant.
  std::vector<Warning> warnings{};
};

/// @throws InvalidArgument for G5 on a machine without it or with `g0`, or a number out of range.
void check_smooth_options(const SmoothOptions& options);

/// Copies a program, replacing runs of G1 moves by fewer.
///
/// The new moves, as they are printed, and the old can be walked together without ever being
/// further apart than the tolerance. All other lines pass through byte for byte, and find the
/// machine in the same position and modes. A run ends where the feed, the power, the comment or the
/// rate of extrusion changes, and keeps its total extrusion. Memory does not grow with the program.
/// @throws InvalidArgument for bad options, a zero byte, as UTF-16 has, or a line over 1 MiB.
SmoothReport smooth_gcode(std::istream& in, std::ostream& out, const SmoothOptions& options = {});

}  // namespace phspline
