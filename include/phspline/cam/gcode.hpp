#pragma once

#include <cstddef>
#include <iosfwd>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "phspline/cam/toolpath.hpp"
#include "phspline/fitting/fit.hpp"
#include "phspline/units.hpp"

namespace phspline {

/// Toolpaths for Klipper are written as lines, since it would cut their arcs into coarse chords.
enum class Machine { linuxcnc, grbl, marlin, klipper };

/// What curves are written as. Lines stay G1 in all three, and G5 gives way to arcs where z
/// changes.
enum class MoveStyle {
  arcs,     ///< Tangent-continuous G2 and G3. Arcs of the path go out as they are.
  splines,  ///< G5, exact for a PH cubic. Controllers follow it only roughly, and GRBL not at all.
  lines,    ///< G1 alone.
};

struct GcodeOptions {
  Machine machine = Machine::linuxcnc;
  MoveStyle moves = MoveStyle::arcs;

  /// In millimetres, from the toolpath to the printed numbers, their rounding included.
  double tolerance = 0.01;

  Effort effort = Effort::best;
  Units units = Units::millimetres;

  /// If not set, four in millimetres and five in inches, or more if the tolerance needs them.
  std::optional<int> decimals{};

  /// For a comment at the top. It is cut down to harmless characters.
  std::string title{};

  /// The user's own G-code, as it is. The modes are set again after the header.
  std::string header{};
  std::string footer{};

  /// In millimetres a minute, for the machines whose G0 has no speed of its own.
  double rapid_feed = 3000;

  /// If positive, LinuxCNC may round off corners by this much to keep its speed (G64 P). It is part
  /// of the tolerance. With 0 it follows the path exactly (G61).
  double blend = 0;

  /// For fitting arcs or splines to the paths, which is most of the time that a program takes.
  Threads threads = Threads::automatic;
};

struct GcodeReport {
  std::size_t moves = 0;  ///< Of every kind, rapids included.
  std::size_t arcs = 0;
  std::size_t splines = 0;
  std::size_t tool_changes = 0;  ///< After the first tool.

  /// Of commands in the program that the controller, as it is shipped, may not carry out as meant.
  std::vector<Warning> warnings{};
};

/// One operation in a program of several.
struct ProgramSection {
  Toolpath toolpath{};
  std::string name{};  ///< For a comment. It is cut down as the title is.

  // In place of those in the `GcodeOptions`.
  std::optional<MoveStyle> moves{};
  std::optional<double> tolerance{};
};

/// @throws InvalidArgument for G5, G64 or inches on a machine without them, or a tolerance that the
/// decimals cannot hold.
void check(const GcodeOptions& options);

/// @throws InvalidArgument for a tool number at which the machine would stop.
void check_head(const Head& head, Machine machine);

/// Writes a whole program, which sets every mode that it relies on and ends with the tool off,
/// where the toolpath ends.
/// @throws InvalidArgument as `check` and `check_head` do, or for a coordinate with more digits
/// than a machine reads.
GcodeReport write_gcode(std::ostream& out, const Toolpath& toolpath,
                        const GcodeOptions& options = {});

/// The same for several toolpaths, one after another. Where the tool's number changes, LinuxCNC
/// gets M6, and the other machines stop the spindle and pause.
/// @throws InvalidArgument also if some are for a laser and some are not.
GcodeReport write_gcode_sections(std::ostream& out, std::span<const ProgramSection> sections,
                                 const GcodeOptions& options = {});

}  // namespace phspline
