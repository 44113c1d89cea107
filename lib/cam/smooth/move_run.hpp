#pragma once

#include <string>
#include <vector>

#include "cam/gcode/firmware_warnings.hpp"
#include "cam/smooth/spatial_move.hpp"
#include "phspline/cam/smooth.hpp"

namespace phspline::detail {

/// Consecutive G1 moves that share everything but their ends. Lengths are in the program's units.
struct MoveRun {
  struct Line {
    std::size_t end;      ///< Of its text, which begins where the last line's ends.
    double extruded;      ///< Up to and with this move.
    std::int64_t number;  ///< Its N word, or -1.
  };

  std::string text{};
  std::vector<Line> lines{};

  /// The start, and each move's end. An axis whose position is not known, or not needed, starts at
  /// 0.
  std::vector<Point3> points{};

  double unit = 1;  ///< In millimetres.
  bool is_relative = false;
  bool has_absolute_centres = false;
  bool allows_arcs = true;
  int plane = 17;    ///< The G number that is in force.
  int decimals = 0;  ///< The most that a point needs.

  bool extrudes = false;
  std::optional<double> first_extruder{};  ///< If E is absolute.
  int extruder_decimals = 0;

  std::string settings{};  ///< The F and S words of the first move.
  std::string comment{};
};

/// The moves of a run from `first` to `last - 1`, and what replaces them if anything does.
struct RunPart {
  std::size_t first;
  std::size_t last;
  std::vector<SpatialMove> moves{};

  [[nodiscard]] std::size_t old_count() const { return last - first; }
};

/// The continuity that the options ask for, or that suits their machine.
MoveContinuity continuity_of(const SmoothOptions& options);

/// Cuts the whole run into parts, and replaces those that get shorter.
std::vector<RunPart> replace_parts(const MoveRun& run, const SmoothOptions& options, Effort effort);

/// Appends the parts to `out`, and counts them. The plane is left as it was found, and so is the
/// motion mode if the machine has one. Returns whether the motion mode is left other than G1.
bool append_run(const MoveRun& run, std::span<const RunPart> parts, const SmoothOptions& options,
                std::string& out, SmoothReport& report, FirmwareWarnings& warnings);

}  // namespace phspline::detail
