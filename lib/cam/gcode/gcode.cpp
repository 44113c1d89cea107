// Writes toolpaths as a program.
//
// 1. Set every mode that the program relies on.
// 2. Before each toolpath, change the tool, the spindle's speed and the coolant if they differ from
//    those of the last.
// 3. Approximate each move's exact path by lines, arcs or cubics (printable_path.cpp), within the
//    tolerance less the rounding of the printed numbers and the controller's own blending.
// 4. Round those to moves that the controller will accept (gcode_moves.cpp), share the move's
//    change of Z among them by arc length, and print them (program_text.cpp).
// 5. Stop the tool, and end as the controller expects (machines.hpp).
//
// What a controller may not carry out as it is meant gets a warning (firmware_warnings.cpp).

#include "phspline/cam/gcode.hpp"

#include <algorithm>

#include "cam/gcode/firmware_warnings.hpp"
#include "cam/gcode/printable_path.hpp"
#include "cam/gcode/program_text.hpp"
#include "curve/checks.hpp"
#include "curve/number_text.hpp"

namespace phspline {

using namespace detail;

namespace {

/// Rounding may take this much of the tolerance, since curves need some of it.
constexpr double most_rounding_share = 0.9;

/// In steps of the last digit: P is rounded down, unless it is a whole step but for rounding.
constexpr double blend_round_down = 0.499;

/// GRBL reads only eight digits.
constexpr int most_printed_decimals = 7;

Grid grid_for(const GcodeOptions& options) {
  const double unit = millimetres_per(options.units);
  return {options.decimals.value_or(Grid::decimals_for(options.tolerance - options.blend, unit)),
          unit};
}

/// `options.tolerance` is the least that any of the toolpaths has.
class GcodeWriter {
 public:
  GcodeWriter(std::ostream& out, const GcodeOptions& options, bool is_laser)
      : options_(options),
        dialect_(dialect_of(options.machine)),
        grid_(grid_for(options)),
        text_(out, options, grid_, !is_laser),
        is_laser_(is_laser),
        warnings_(options.machine) {
    text_.add_comment("phspline " + options.title);
    set_modes();
    text_.add(options.header);
    if (!options.header.empty()) set_modes();
    if (options.units == Units::inches) warnings_.add_inches();
  }

  void write(const Toolpath& toolpath, const std::string& name, MoveStyle style, double tolerance) {
    if (!name.empty()) text_.add_comment(name);
    set_up(toolpath);
    PrintablePaths paths(grid_.millimetre(),
                         (tolerance - options_.blend) * grid_.millimetre() - grid_.rounding_error(),
                         options_.effort, options_.threads);
    // A controller that cuts arcs into chords of a fixed length would not keep the tolerance.
    if (style == MoveStyle::arcs && dialect_.arc_chord > 0) style = MoveStyle::lines;
    std::vector<const PrintablePaths::Path*> printable;
    double z = z_;
    for (const Move& move : toolpath.moves) {
      // G5 takes no Z.
      const MoveStyle own = style == MoveStyle::splines && move.z != z ? MoveStyle::arcs : style;
      if (move.path) printable.push_back(&paths.add(*move.path, own));
      z = move.z;
    }
    paths.convert_all();
    auto next_path = printable.begin();
    for (const Move& move : toolpath.moves) {
      if (is_laser_) switch_laser(move.kind != MoveKind::rapid && move.kind != MoveKind::tab);
      // The way from the last toolpath is travelled at the higher of their safe heights.
      if (&move == toolpath.moves.data() && move.kind == MoveKind::rapid)
        go_straight({MoveKind::rapid, move.end, std::max(z_, move.z)});
      move.path ? follow(move, **next_path++) : go_straight(move);
      z_ = move.z;
    }
  }

  GcodeReport finish() && {
    stop_tool();
    text_.add(options_.footer);
    text_.add(dialect_.ending);
    text_.flush();
    GcodeReport report = text_.report();
    report.tool_changes = tool_changes_;
    report.warnings = warnings_.list();
    return report;
  }

 private:
  void set_modes() {
    text_.add(options_.units == Units::inches ? "G20" : "G21");
    text_.add(dialect_.modes);
    if (!dialect_.has_path_modes) return;
    // P0 would let LinuxCNC blend without any bound, and without Q0 it would also merge lines.
    const double blend = options_.blend * grid_.millimetre();
    const std::int64_t steps = grid_.round(blend - blend_round_down * grid_.quantum());
    std::string mode = steps > 0 ? "G64" : "G61";
    if (steps > 0) {
      grid_.append_word(mode, 'P', steps);
      mode += " Q0";
    }
    text_.add(mode);
  }

  /// Brings the machine from the last toolpath's head to this one's, at the safe height.
  void set_up(const Toolpath& toolpath) {
    const Head& head = toolpath.head;
    warnings_.add_head(head);
    if (head_ && head_->tool_number != head.tool_number && head.tool_number) {
      stop_tool();
      change_tool(*head.tool_number);
    } else if (!head_ && head.tool_number) {
      select_tool(*head.tool_number);
    }
    if (is_laser_) {
      if (!head_) text_.add("M5");
    } else {
      z_ = head_ ? std::max(z_, toolpath.safe_height) : toolpath.safe_height;
      text_.add_vertical_move(z_, 0);
      if (!head_ || head_->spindle_speed != head.spindle_speed) {
        text_.add("M3", 'S', head.spindle_speed);
        if (head.spin_up > 0) text_.add("G4", 'P', head.spin_up * dialect_.dwell_units);
      }
    }
    set_coolant(head.coolant);
    head_ = head;
  }

  void select_tool(int number) {
    const std::string digits = std::to_string(number);
    if (dialect_.has_tool_change) {
      text_.add('T' + digits + " M6\nG43 H" + digits);
    } else if (dialect_.has_tool_number) {
      text_.add('T' + digits);
    }
  }

  void change_tool(int number) {
    ++tool_changes_;
    select_tool(number);
    if (!dialect_.has_tool_change) {
      text_.add_comment("Put in tool " + std::to_string(number) + " and resume");
      text_.add(dialect_.pause);
      warnings_.add_tool_change();
    }
    // The changer, or the operator, may have moved the machine and left other modes behind.
    set_modes();
    text_.forget_state();
  }

  void stop_tool() {
    text_.add("M5");
    is_lit_ = false;
    set_coolant(Coolant::off);
    head_.reset();
  }

  void set_coolant(Coolant coolant) {
    if (coolant == coolant_) return;
    if (std::exchange(coolant_, coolant) != Coolant::off) text_.add("M9");
    if (coolant == Coolant::off) return;
    text_.add(coolant == Coolant::flood ? "M8" : "M7");
  }

  void switch_laser(bool on) {
    if (std::exchange(is_lit_, on) == on) return;
    on ? text_.add(head_->dynamic_power ? "M4" : "M3", 'S', *head_->laser_power) : text_.add("M5");
  }

  void go_straight(const Move& move) {
    const GridPoint end = grid_.round(move.end * grid_.millimetre());
    const bool is_rapid = move.kind == MoveKind::rapid;
    const double feed = is_rapid ? 0 : move.feed;
    // A plunge stays where the last curve was rounded to.
    if (end != text_.position() && (is_rapid || !text_.position())) {
      text_.add_move({is_rapid ? 0 : 1, end}, move.z, feed);
    } else {
      text_.add_vertical_move(move.z, feed);
    }
  }

  void follow(const Move& move, const PrintablePaths::Path& path) {
    const GridPoint start = text_.position().value_or(grid_.round(path.segments.front().start()));
    const std::vector<GcodeMove> pieces =
        to_gcode_moves(path.segments, start, grid_, {path.line_tolerance, path.curve_tolerance});
    for (const GcodeMove& piece : pieces) {
      const double z = &piece == &pieces.back()
                           ? move.z
                           : z_ + (move.z - z_) * piece.length / pieces.back().length;
      text_.add_move(piece, z, move.feed);
      warnings_.add_move(piece.code, move.z != z_);
    }
    if (pieces.empty()) go_straight(move);
  }

  const GcodeOptions& options_;
  const Dialect& dialect_;
  Grid grid_;
  ProgramText text_;
  bool is_laser_;
  bool is_lit_ = false;
  std::optional<Head> head_;  ///< None while the tool is stopped.
  Coolant coolant_ = Coolant::off;
  double z_ = 0;
  std::size_t tool_changes_ = 0;
  FirmwareWarnings warnings_;
};

}  // namespace

void check(const GcodeOptions& options) {
  const Dialect& dialect = dialect_of(options.machine);
  const std::string name(dialect.name);
  check_style(options.machine, options.moves);
  check_tolerance(options.tolerance, 0);
  if (options.decimals.value_or(0) < 0 || options.decimals.value_or(0) > most_printed_decimals)
    throw InvalidArgument("the decimals must be from 0 to " +
                          std::to_string(most_printed_decimals));
  if (options.units == Units::inches && dialect.inches == Support::no)
    throw InvalidArgument(name + " has no G20, so it cannot take inches");
  if (!(options.rapid_feed > 0 && std::isfinite(options.rapid_feed)))
    throw InvalidArgument("the feed of rapids must be positive");
  if (options.blend != 0 && !dialect.has_path_modes)
    throw InvalidArgument(name + " has no G64, so it cannot be told how far to blend");
  if (!(options.blend >= 0 && options.blend < options.tolerance)) {
    throw InvalidArgument("the blend is part of the tolerance of " + to_text(options.tolerance, 3) +
                          " mm, so it must be from 0 to under that");
  }
  const Grid grid = grid_for(options);
  const double left = options.tolerance - options.blend;
  if (grid.rounding_error() > most_rounding_share * left * grid.millimetre()) {
    throw InvalidArgument("numbers in steps of " + to_text(grid.quantum()) +
                          " cannot hold a tolerance of " + to_text(left, 3) + " mm");
  }
}

void check_head(const Head& head, Machine machine) {
  const Dialect& dialect = dialect_of(machine);
  if (head.tool_number.value_or(0) > dialect.largest_tool_number) {
    throw InvalidArgument(std::string(dialect.name) + " stops at a tool number over " +
                          std::to_string(dialect.largest_tool_number));
  }
}

GcodeReport write_gcode(std::ostream& out, const Toolpath& toolpath, const GcodeOptions& options) {
  check(options);
  check_head(toolpath.head, options.machine);
  GcodeWriter writer(out, options, toolpath.head.laser_power.has_value());
  writer.write(toolpath, "", options.moves, options.tolerance);
  return std::move(writer).finish();
}

GcodeReport write_gcode_sections(std::ostream& out, std::span<const ProgramSection> sections,
                                 const GcodeOptions& options) {
  if (sections.empty()) return write_gcode(out, {}, options);
  const bool is_laser = sections.front().toolpath.head.laser_power.has_value();
  GcodeOptions strictest = options;
  strictest.tolerance = infinity;
  for (const ProgramSection& section : sections) {
    GcodeOptions own = options;
    own.moves = section.moves.value_or(options.moves);
    own.tolerance = section.tolerance.value_or(options.tolerance);
    check(own);
    check_head(section.toolpath.head, options.machine);
    if (section.toolpath.head.laser_power.has_value() != is_laser)
      throw InvalidArgument("one program cannot drive both a laser and a spindle");
    strictest.tolerance = std::min(strictest.tolerance, own.tolerance);
  }
  GcodeWriter writer(out, strictest, is_laser);
  for (const ProgramSection& section : sections) {
    writer.write(section.toolpath, section.name, section.moves.value_or(options.moves),
                 section.tolerance.value_or(options.tolerance));
  }
  return std::move(writer).finish();
}

}  // namespace phspline
