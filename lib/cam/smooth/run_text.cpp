// Printing a run: step 5 of the method in smooth.cpp.

#include "cam/gcode/machines.hpp"
#include "cam/smooth/move_run.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

class RunPrinter {
 public:
  RunPrinter(const MoveRun& run, const SmoothOptions& options, std::string& out)
      : run_(run),
        machine_(options.machine),
        grid_(std::max(Grid::decimals_for(options.tolerance, run.unit), run.decimals), run.unit),
        extruder_grid_(run.extruder_decimals, 1),
        out_(out),
        modes_{1, run.plane} {
    const std::string_view first_line = text_of({0, 1});
    line_end_ = first_line.substr(first_line.find_last_not_of("\r\n") + 1);
  }

  /// Returns false, and appends nothing, if the machine could not read one of the lines.
  bool append_new(const RunPart& part) {
    const std::size_t size = out_.size();
    const Modes modes = modes_;
    bool fits = true;
    try {
      for (std::size_t i = 0; fits && i < part.moves.size(); ++i) fits = append_move(part, i);
    } catch (const InvalidArgument&) {
      // A number has too many digits.
      fits = false;
    }
    if (fits) return true;
    out_.resize(size);
    modes_ = modes;
    return false;
  }

  void append_old(const RunPart& part) {
    out_ += text_of(part);
    modes_.motion = 1;
  }

  /// Appends a line that sets the modes back, if the old lines could rely on that, and returns
  /// whether it did.
  bool restore_modes(bool needs_motion_mode) {
    const bool restores_plane = modes_.plane != run_.plane;
    const bool restores_motion = modes_.motion != 1 && needs_motion_mode;
    if (restores_plane) out_ += 'G' + std::to_string(run_.plane) + (restores_motion ? " " : "");
    if (restores_motion) out_ += "G1";
    if (restores_plane || restores_motion) out_ += line_end_;
    modes_ = {restores_motion ? 1 : modes_.motion, run_.plane};
    return restores_plane || restores_motion;
  }

  /// Whether the part's first line has no G word, and so relies on the motion mode.
  [[nodiscard]] bool relies_on_motion_mode(const RunPart& part) const {
    const std::string_view line = text_of({part.first, part.first + 1});
    return line.find_first_of("Gg") >= line.find(';');
  }

  [[nodiscard]] bool is_in_curve_mode() const { return modes_.motion != 1; }

 private:
  /// The G numbers that are in force.
  struct Modes {
    int motion;
    int plane;
  };

  [[nodiscard]] std::string_view text_of(const RunPart& part) const {
    const std::size_t begin = part.first > 0 ? run_.lines[part.first - 1].end : 0;
    return std::string_view(run_.text).substr(begin, run_.lines[part.last - 1].end - begin);
  }

  /// The E that the old moves had reached after so many of them, in steps of its last decimal.
  /// Differences of these add up to the old total exactly.
  [[nodiscard]] std::int64_t extruder_after(double moves) const {
    const auto whole = std::min(static_cast<std::size_t>(moves), run_.lines.size() - 1);
    const double before = whole > 0 ? run_.lines[whole - 1].extruded : 0;
    return extruder_grid_.round(
        run_.first_extruder.value_or(0) +
        std::lerp(before, run_.lines[whole].extruded, moves - static_cast<double>(whole)));
  }

  void append_geometry(const SpatialMove& move, const Point3& start) {
    if (move.code != 1 && std::exchange(modes_.plane, move.plane.g_number) != move.plane.g_number)
      out_ += 'G' + std::to_string(modes_.plane) + ' ';
    modes_.motion = move.code;
    out_ += 'G' + std::to_string(move.code);
    if (move.code == 5) {
      const std::array<std::pair<char, double>, 4> words{{{'I', move.handles[0].x()},
                                                          {'J', move.handles[0].y()},
                                                          {'P', move.handles[1].x()},
                                                          {'Q', move.handles[1].y()}}};
      for (const auto& [letter, value] : words) grid_.append_word(out_, letter, grid_.round(value));
    }
    const bool is_arc = move.code == 2 || move.code == 3;
    for (const Eigen::Index axis : {0, 1, 2}) {
      const std::int64_t from = grid_.round(start[axis]);
      const std::int64_t to = grid_.round(move.end[axis]);
      // Z is left out where it can be, since on a level run it may not be known.
      if (axis == 2 && to == from && !(is_arc && move.plane.normal != 2)) continue;
      grid_.append_word(out_, static_cast<char>('X' + axis), run_.is_relative ? to - from : to);
    }
    if (!is_arc) return;
    const Point3 centre = move.plane.lift(move.handles[0], 0);
    for (const Eigen::Index axis : {0, 1, 2}) {
      if (axis == move.plane.normal) continue;
      const std::int64_t origin = run_.has_absolute_centres ? grid_.round(start[axis]) : 0;
      grid_.append_word(out_, static_cast<char>('I' + axis), origin + grid_.round(centre[axis]));
    }
  }

  /// Returns whether the machine can read a line of this length.
  bool append_move(const RunPart& part, std::size_t index) {
    const std::size_t line_start = out_.size();
    const SpatialMove& move = part.moves[index];
    if (const std::int64_t number = run_.lines[part.first + index].number; number >= 0)
      out_ += 'N' + std::to_string(number) + ' ';
    append_geometry(move, index > 0 ? part.moves[index - 1].end : run_.points[part.first]);
    if (run_.extrudes) {
      const auto first = static_cast<double>(part.first);
      const double before = first + (index > 0 ? part.moves[index - 1].progress : 0);
      extruder_grid_.append_word(out_, 'E',
                                 extruder_after(first + move.progress) -
                                     (run_.first_extruder ? 0 : extruder_after(before)));
    }
    if (part.first + index == 0) out_ += run_.settings;

    // Controllers drop a comment before they store the line, and GRBL drops the spaces too.
    const std::string_view line = std::string_view(out_).substr(line_start);
    const auto spaces = static_cast<std::size_t>(std::count(line.begin(), line.end(), ' '));
    const bool fits =
        line.size() - (machine_ == Machine::grbl ? spaces : 0) <= dialect_of(machine_).longest_line;
    if (!run_.comment.empty()) out_.append(1, ' ').append(run_.comment);
    out_ += line_end_;
    return fits;
  }

  const MoveRun& run_;
  Machine machine_;
  Grid grid_;  ///< Fine enough for old points and new ones.
  Grid extruder_grid_;
  std::string& out_;
  std::string_view line_end_;
  Modes modes_;
};

}  // namespace

bool append_run(const MoveRun& run, std::span<const RunPart> parts, const SmoothOptions& options,
                std::string& out, SmoothReport& report, FirmwareWarnings& warnings) {
  const bool has_modal_motion = dialect_of(options.machine).has_modal_motion;
  RunPrinter printer(run, options, out);
  for (const RunPart& part : parts) {
    if (!part.moves.empty() && printer.append_new(part)) {
      report.moves_replaced += part.old_count();
      report.moves_written += part.moves.size();
      report.lines_written += part.moves.size();
      double z = run.points[part.first].z();
      for (const SpatialMove& move : part.moves)
        warnings.add_move(move.code, std::exchange(z, move.end.z()) != move.end.z());
      continue;
    }
    if (printer.restore_modes(has_modal_motion || printer.relies_on_motion_mode(part)))
      ++report.lines_written;
    printer.append_old(part);
    (part.moves.empty() ? report.without_gain : report.beyond_machine) += part.old_count();
    report.lines_written += part.old_count();
  }
  if (printer.restore_modes(has_modal_motion)) ++report.lines_written;
  return printer.is_in_curve_mode();
}

}  // namespace phspline::detail
