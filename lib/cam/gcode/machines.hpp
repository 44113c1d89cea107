#pragma once

// What each controller accepts, from its documentation and source. docs/machines.md has the same
// facts for users.

#include <array>
#include <cstddef>
#include <limits>
#include <string>
#include <string_view>

#include "phspline/cam/gcode.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

/// Whether a controller knows a command.
enum class Support {
  yes,
  if_configured,  ///< Not as it is shipped, but it can be built or set up to.
  no,
};

/// The G-code of one controller.
struct Dialect {
  std::string_view name{};
  bool has_splines = false;        ///< G5.
  bool has_tool_change = false;    ///< M6, and G43 for the tool's length.
  bool has_tool_number = true;     ///< T.
  bool has_path_modes = false;     ///< G61 and G64.
  bool has_modal_motion = true;    ///< A line without a G word repeats the last kind of move.
  bool has_upright_arcs = true;    ///< Arcs in the planes G18 and G19.
  bool has_relative_arcs = true;   ///< Arcs under G91.
  bool has_dynamic_power = false;  ///< M4 scales a laser's power with its speed.
  bool rapids_need_feed = false;   ///< G0 runs at the last F.
  Support inches = Support::yes;   ///< G20.
  Support spindle = Support::yes;  ///< M3, M4 and M5.
  Support flood = Support::yes;    ///< M8.
  Support mist = Support::yes;     ///< M7.

  // What it must be built or set up with to take these, if anything.
  std::string_view arcs_need{};
  std::string_view splines_need{};
  std::string_view pause_needs{};

  bool resuming_restores_offsets = false;  ///< So the tool cannot be zeroed during a pause.
  bool may_flatten_helices = false;
  bool circles_in_cancelled_objects = false;  ///< It does not skip the arcs of an object of M486.

  /// The largest S as it is shipped, where that is a duty cycle and no speed.
  double full_power = std::numeric_limits<double>::infinity();

  /// If positive, the controller cuts an arc into floor(length / this) chords. In millimetres.
  double arc_chord = 0;

  double dwell_units = 1;  ///< Of G4's P, in a second.
  int largest_tool_number = std::numeric_limits<int>::max();
  std::size_t longest_line = 0;
  std::string_view modes{};  ///< What a program sets at its start, but for units and path mode.
  std::string_view pause = "M0";
  std::string_view ending{};
};

inline const Dialect& dialect_of(Machine machine) {
  // In the order of `Machine`.
  static constexpr std::array<Dialect, 4> dialects{{
      {.name = "LinuxCNC",
       .has_splines = true,
       .has_tool_change = true,
       .has_path_modes = true,
       .longest_line = 250,
       .modes = "G17 G40 G80 G90 G91.1 G94\n",
       .ending = "M2\n"},
      {.name = "GRBL",
       .has_dynamic_power = true,
       .mist = Support::if_configured,
       .largest_tool_number = 255,
       .longest_line = 79,
       .modes = "G17 G40 G90 G94\nG91.1\n",
       .ending = "M2\n"},
      // Marlin takes one command a line. Its M30 deletes a file, so a program ends by waiting for
      // the last move.
      {.name = "Marlin",
       .has_splines = true,
       .has_modal_motion = false,
       .has_upright_arcs = false,
       .rapids_need_feed = true,
       .inches = Support::if_configured,
       .spindle = Support::if_configured,
       .flood = Support::if_configured,
       .mist = Support::if_configured,
       .splines_need = "BEZIER_CURVE_SUPPORT",
       .pause_needs = "a display or EMERGENCY_PARSER",
       .may_flatten_helices = true,
       .circles_in_cancelled_objects = true,
       .full_power = 255,
       .dwell_units = 1000,
       .longest_line = 95,
       .modes = "G90\nG17\n",
       .ending = "M400\n"},
      // Klipper reads lines of any length, and skips a command for which it has no macro.
      {.name = "Klipper",
       .has_tool_number = false,
       .has_modal_motion = false,
       .has_upright_arcs = false,  // Its G18 turns the opposite way to all others.
       .has_relative_arcs = false,
       .rapids_need_feed = true,
       .inches = Support::no,
       .spindle = Support::if_configured,
       .flood = Support::if_configured,
       .mist = Support::if_configured,
       .arcs_need = "[gcode_arcs]",
       .pause_needs = "[pause_resume]",
       .resuming_restores_offsets = true,
       .full_power = 255,  // In the macros of its manual.
       .arc_chord = 1,
       .dwell_units = 1000,
       .longest_line = 250,
       .modes = "G90\n",
       .pause = "PAUSE",
       .ending = "M400\n"},
  }};
  return dialects.at(static_cast<std::size_t>(machine));
}

/// Throws `InvalidArgument` if the machine cannot take moves of this style.
inline void check_style(Machine machine, MoveStyle style) {
  if (style == MoveStyle::splines && !dialect_of(machine).has_splines) {
    throw InvalidArgument(std::string(dialect_of(machine).name) +
                          " has no G5, so it cannot take splines");
  }
}

}  // namespace phspline::detail
