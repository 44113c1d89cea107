#pragma once

#include <cstddef>
#include <iosfwd>
#include <optional>

#include "phspline/cam/gcode.hpp"

namespace phspline {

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
};

struct SmoothReport {
  std::size_t lines_read = 0;
  std::size_t lines_written = 0;
  std::size_t moves_replaced = 0;
  std::size_t moves_written = 0;  ///< In their place.

  // The feed moves that were left as they are because they could not be followed safely.
  std::size_t with_expressions = 0;
  std::size_t in_subroutines = 0;  ///< Or after one that may have changed the modes.
  std::size_t compensated = 0;     ///< Or rotated, scaled or timed by G93.
  std::size_t from_unknown_position = 0;
};

/// Copies a program, replacing runs of level G1 moves by fewer tangent-continuous ones.
///
/// All other lines pass through byte for byte, and find the machine in the same position and modes.
/// A run ends where the feed, the power, the comment or the rate of extrusion changes, and keeps
/// its total extrusion. Memory does not grow with the program.
/// @throws InvalidArgument for bad options, or input that is not text in ASCII or UTF-8.
SmoothReport smooth_gcode(std::istream& in, std::ostream& out, const SmoothOptions& options = {});

}  // namespace phspline
