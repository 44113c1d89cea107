// Smoothing a program, in one pass and in bounded memory.
//
// 1. Follow the state of the controller through each line (cam/gcode/gcode_state.cpp). Whatever a
//    line might have changed is forgotten.
// 2. Gather plain G1 moves from a known position into runs that share their feed, power, comment
//    and rate of extrusion. Copy all other lines, and count the feed moves among them by the reason
//    (this file).
// 3. Cut each run at its corners (move_run.cpp).
// 4. Replace each section by moves with common tangents (tangent_moves.cpp), or by the fewest moves
//    (fewest_moves.cpp). A replacement is kept only if it is shorter and its printed numbers keep
//    the tolerance (spatial_move.cpp).
// 5. Print the new moves with the extrusion that the old had reached at the same place, and set
//    back the modes that they changed (run_text.cpp).

#include "phspline/cam/smooth.hpp"

#include <algorithm>
#include <istream>
#include <ostream>

#include "cam/gcode/gcode_state.hpp"
#include "cam/gcode/machines.hpp"
#include "cam/smooth/move_run.hpp"

namespace phspline {

using namespace detail;

namespace {

// These bound the memory. The first two are in bytes.
constexpr std::size_t io_block_size = 1U << 16U;
constexpr std::size_t longest_input_line = 1U << 20U;
constexpr std::size_t most_moves_in_run = 20'000;

/// The best effort takes about a second for so many. Runs of a few moves cost nothing, and do not
/// count.
constexpr std::size_t moves_with_best_effort = 10'000;
constexpr std::size_t most_moves_in_cheap_run = 3;

/// Points must be printed again exactly, and a double holds these decimals up to a million.
constexpr int most_decimals = 9;

/// Slicers print E with five decimals, and X, Y and E with no fewer than three.
constexpr int usual_extruder_decimals = 5;
constexpr int least_slicer_decimals = 3;

/// Moves whose extrusion for each length differs by more than this are not one run.
constexpr double extrusion_unevenness = 0.03;

/// A longer comment is no mere tag, such as "; perimeter", that may stand on fewer lines.
constexpr std::size_t longest_repeated_comment = 39;

/// The M code by which a slicer tells which object the next moves belong to.
constexpr int label_object = 486;

/// The fewest decimals that print the number as it was read, but for a change of units and back.
int decimals_needed(double value) {
  constexpr double conversion_error = 8 * epsilon;
  int decimals = 0;
  for (double scale = 1; decimals < most_decimals; ++decimals, scale *= 10) {
    const double steps = value * scale;
    if (std::abs(steps - std::round(steps)) <= conversion_error * std::abs(steps)) break;
  }
  return decimals;
}

/// Whether the line holds nothing that would be lost if its move were merged with others.
bool has_only_a_move(const GcodeLine& line) {
  // A comment in brackets that begins with a keyword is a command to LinuxCNC.
  const bool has_plain_comment =
      line.comment_count == 0 || (line.comment_count == 1 && line.comment.starts_with(';') &&
                                  line.comment.size() <= longest_repeated_comment);
  return line.g_codes.size() == (line.has_g(1_g) ? 1 : 0) && line.m_codes.empty() &&
         !line.has_any(~letters("XYZEFSN")) && line.decimals("XYZE") <= most_decimals &&
         has_plain_comment && !line.has_checksum;
}

class Smoother {
 public:
  Smoother(std::ostream& out, const SmoothOptions& options)
      : out_(out),
        options_(options),
        dialect_(dialect_of(options.machine)),
        state_(GcodeState::for_rewriting(options.machine)),
        warnings_(options.machine) {}

  /// `text` has its line end, unless it is the last.
  void add_line(std::string_view text) {
    const GcodeLine line(text);
    before_ = {state_.position, state_.extruder, state_.feed, state_.power};
    const bool moves = state_.apply(line);
    ++report_.lines_read;
    if (is_feed_move(line, moves)) {
      const Reason reason = reason_to_leave(line);
      if (reason == nullptr) return add_move(line, text);
      ++(report_.*reason);
    }
    end_run();
    if (std::count(line.m_codes.begin(), line.m_codes.end(), label_object) > 0) note_objects();
    restore_motion_mode_for(line);
    text_ += text;
    ++report_.lines_written;
    if (text_.size() > io_block_size) flush();
  }

  SmoothReport finish() && {
    end_run();
    flush();
    report_.warnings = warnings_.list();
    return report_;
  }

 private:
  using Reason = std::size_t SmoothReport::*;

  /// The state in which the current line began.
  struct Before {
    std::array<double, 3> position;
    double extruder;
    double feed;
    double power;
  };

  void flush() {
    if (!(out_ << text_)) throw Error("the output could not be written");
    text_.clear();
  }

  [[nodiscard]] bool is_feed_move(const GcodeLine& line, bool moves) const {
    const bool names_feed_move = line.has_g(1_g) || line.has_g(2_g) || line.has_g(3_g);
    // The motion mode is not followed within a subroutine.
    const bool is_in_rapid_mode = state_.motion == 0_g && !state_.is_in_subroutine();
    if (line.has_g(0_g) || (!names_feed_move && is_in_rapid_mode)) return false;
    if (moves) return line.has_any(letters("XYZIJK"));
    // Where the state does not follow the line, its words must tell. G53 takes the axis words of a
    // move for itself.
    const bool is_modal = line.g_codes.empty() && (line.is_foreign || state_.is_in_subroutine());
    return line.has_any(letters("XYZ")) && (names_feed_move || is_modal);
  }

  /// Whether new moves name positions, which must then be known, and not only steps.
  [[nodiscard]] bool needs_position() const {
    return state_.is_relative == false || state_.has_absolute_centres;
  }

  /// While Marlin skips a cancelled object, each move ends where it began. An arc is then a full
  /// circle, on which the nozzle sweeps through the other objects. A slicer does not show what its
  /// post-processor prints, so a warning alone would not do.
  void note_objects() {
    if (options_.machine == Machine::klipper || options_.moves == MoveStyle::lines) return;
    has_objects_ = true;
    warnings_.add(
        std::string("M486 labels objects, and Marlin takes each arc of a cancelled one for a full "
                    "circle") +
        (dialect_.circles_in_cancelled_objects
             ? ", so no arcs were written; have the slicer label none to get them"
             : "; --machine marlin writes no arcs in them"));
  }

  [[nodiscard]] bool machine_takes_arcs() const {
    return !(has_objects_ && dialect_.circles_in_cancelled_objects) &&
           (state_.is_relative == false || dialect_.has_relative_arcs) &&
           (state_.plane == 17_g || dialect_.has_upright_arcs);
  }

  /// Null if the move can join a run.
  [[nodiscard]] Reason reason_to_leave(const GcodeLine& line) const {
    if (line.is_foreign || state_.may_skip(line)) return &SmoothReport::not_understood;
    if (line.has_expression) return &SmoothReport::with_expressions;
    if (state_.is_in_subroutine() || !state_.unit || !state_.is_relative || !state_.plane)
      return &SmoothReport::in_subroutines;
    if (!state_.is_plain()) return &SmoothReport::compensated;

    const bool may_climb = options_.three_dimensional;
    const bool lacks_xy = (may_climb || line.has_any(letters("XY"))) &&
                          std::isnan(before_.position[0] + before_.position[1]);
    const bool lacks_z = may_climb && line.has('Z') && std::isnan(before_.position[2]);
    if ((needs_position() && (lacks_xy || lacks_z)) || std::isnan(state_.extruded) ||
        state_.motion == unknown_code)
      return &SmoothReport::from_unknown_position;
    if (state_.motion != 1_g) return &SmoothReport::not_straight;

    const bool stands_still = state_.step == std::array<double, 3>{};
    if (!has_only_a_move(line) || state_.extruded < 0 || (stands_still && state_.extruded > 0))
      return &SmoothReport::with_other_words;
    if (!may_climb && (state_.step[2] != 0 || !line.has_any(letters("XY"))))
      return &SmoothReport::not_level;
    if (!may_climb && state_.plane != 17_g) return &SmoothReport::in_other_plane;
    const bool needs_arcs =
        continuity_of(options_) == MoveContinuity::g1 && options_.moves != MoveStyle::lines;
    return needs_arcs && !machine_takes_arcs() ? &SmoothReport::beyond_machine : nullptr;
  }

  [[nodiscard]] bool continues_run(const GcodeLine& line, double length) const {
    if (run_.lines.empty() || run_.lines.size() == most_moves_in_run ||
        line.comment != run_.comment)
      return false;
    if ((line.has('F') && state_.feed != before_.feed) ||
        (line.has('S') && state_.power != before_.power))
      return false;
    if (length == 0) return true;
    if (run_.extrudes != (state_.extruded > 0)) return false;
    if (!run_.extrudes) return true;
    // Both the extrusion and the length are differences of two rounded numbers.
    const auto step_of = [](int decimals) {
      return std::pow(10.0, -std::max(decimals, least_slicer_decimals));
    };
    const double rate = run_.lines.back().extruded / run_length_;
    const double rounding = 2 * step_of(std::max(line.decimals("E"), extruder_decimals_seen_)) +
                            2 * rate * step_of(run_.decimals);
    return std::abs(state_.extruded - rate * length) <=
           extrusion_unevenness * state_.extruded + rounding;
  }

  void begin_run(const GcodeLine& line) {
    run_.unit = *state_.unit;
    Point3 start = Point3::Zero();
    run_.decimals = 0;
    for (const Eigen::Index axis : {0, 1, 2}) {
      const double position = before_.position.at(static_cast<std::size_t>(axis));
      if (!needs_position() || std::isnan(position)) continue;
      const int decimals = decimals_needed(position / run_.unit);
      const double scale = std::pow(10.0, decimals);
      start[axis] = std::round(position / run_.unit * scale) / scale;
      if (axis < 2 || options_.three_dimensional) run_.decimals = std::max(run_.decimals, decimals);
    }
    run_.points.assign(1, start);
    run_.is_relative = *state_.is_relative;
    run_.has_absolute_centres = state_.has_absolute_centres;
    run_.allows_arcs = machine_takes_arcs();
    run_.plane = *state_.plane / 1_g;
    run_.extrudes = state_.extruded > 0;
    run_.first_extruder = state_.is_extruder_relative == false && run_.extrudes
                              ? std::optional(before_.extruder)
                              : std::nullopt;
    extruder_decimals_seen_ = 0;
    run_.comment = line.comment;
    run_.settings.clear();
    for (const char letter : {'F', 'S'}) {
      if (line.has(letter)) run_.settings.append({' ', letter}).append(line.text(letter));
    }
    run_length_ = 0;
  }

  void add_move(const GcodeLine& line, std::string_view text) {
    const double length = Point3(state_.step.data()).norm() / *state_.unit;
    if (!continues_run(line, length)) {
      end_run();
      restore_motion_mode_for(line);
      begin_run(line);
    }
    Point3 end = run_.points.back();
    for (const Eigen::Index axis : {0, 1, 2}) {
      if (state_.step.at(static_cast<std::size_t>(axis)) == 0) continue;
      end[axis] = line.value(static_cast<char>('X' + axis)) + (run_.is_relative ? end[axis] : 0);
    }
    run_.points.push_back(end);
    const double extruded =
        run_.first_extruder
            ? state_.extruder - *run_.first_extruder
            : state_.extruded + (run_.lines.empty() ? 0 : run_.lines.back().extruded);
    run_.text += text;
    run_.lines.push_back(
        {run_.text.size(), extruded, static_cast<std::int64_t>(line.value('N', -1))});
    run_.decimals =
        std::max(run_.decimals, line.decimals(options_.three_dimensional ? "XYZ" : "XY"));
    extruder_decimals_seen_ = std::max(extruder_decimals_seen_, line.decimals("E"));
    run_length_ += length;
  }

  void end_run() {
    if (run_.lines.empty()) return;
    run_.extruder_decimals = std::max(extruder_decimals_seen_, usual_extruder_decimals);
    if (run_.lines.size() > most_moves_in_cheap_run) moves_fitted_ += run_.lines.size();
    const Effort effort = options_.effort.value_or(
        moves_fitted_ <= moves_with_best_effort ? Effort::best : Effort::fast);
    if (append_run(run_, replace_parts(run_, options_, effort), options_, text_, report_,
                   warnings_))
      owed_line_ = "G1" + text_.substr(text_.find_last_not_of("\r\n") + 1);
    run_.lines.clear();
    run_.text.clear();
    if (text_.size() > io_block_size) flush();
  }

  /// A printer needs no G1 after an arc. But some are built with modal motion, so if a line does
  /// rely on it, the G1 is written then.
  void restore_motion_mode_for(const GcodeLine& line) {
    if (owed_line_.empty()) return;
    const bool sets_motion = !line.is_foreign && !state_.may_skip(line) &&
                             !state_.is_in_subroutine() &&
                             (line.has_g(0_g) || line.has_g(1_g) || line.has_g(2_g) ||
                              line.has_g(3_g) || line.has_g(5_g));
    const bool may_rely =
        !line.is_foreign && !line.has_g(92_g) && !line.has_g(28_g) && line.has_any(letters("XYZE"));
    if (!sets_motion && may_rely) {
      text_ += owed_line_;
      ++report_.lines_written;
    }
    if (sets_motion || may_rely) owed_line_.clear();
  }

  std::ostream& out_;
  const SmoothOptions& options_;
  const Dialect& dialect_;
  GcodeState state_;
  FirmwareWarnings warnings_;
  bool has_objects_ = false;
  Before before_{};
  MoveRun run_;
  double run_length_ = 0;
  int extruder_decimals_seen_ = 0;
  std::size_t moves_fitted_ = 0;
  std::string owed_line_;  ///< The G1 that the last arc was not followed by.
  std::string text_;
  SmoothReport report_;
};

}  // namespace

void check_smooth_options(const SmoothOptions& options) {
  check(GcodeOptions{options.machine, options.moves, options.tolerance});
  if (!(options.corner_angle >= 0 && options.corner_angle <= pi))
    throw InvalidArgument("the corner angle must be from 0 to pi radians");
  if (options.moves == MoveStyle::splines && options.continuity == MoveContinuity::g0)
    throw InvalidArgument("splines are always fitted with common tangents, so they cannot be g0");
  if (options.arc_chord && !(*options.arc_chord > 0 && std::isfinite(*options.arc_chord)))
    throw InvalidArgument("the length of an arc's chords must be positive and finite");
}

SmoothReport smooth_gcode(std::istream& in, std::ostream& out, const SmoothOptions& options) {
  check_smooth_options(options);
  Smoother smoother(out, options);
  std::string buffer;
  while (in) {
    const std::size_t kept = buffer.size();
    buffer.resize(kept + io_block_size);
    in.read(&buffer[kept], io_block_size);
    buffer.resize(kept + static_cast<std::size_t>(in.gcount()));
    if (buffer.find('\0', kept) != std::string::npos)
      throw InvalidArgument(
          "this is binary or UTF-16, which no controller reads: save it as plain text");
    std::string_view rest = buffer;
    for (std::size_t end = 0; end < rest.size(); ++end) {
      // A CR at the very end may yet get its LF.
      if (rest[end] != '\n' &&
          (rest[end] != '\r' || end + 1 == rest.size() || rest[end + 1] == '\n'))
        continue;
      smoother.add_line(rest.substr(0, end + 1));
      rest.remove_prefix(end + 1);
      end = std::numeric_limits<std::size_t>::max();
    }
    if (rest.size() > longest_input_line)
      throw InvalidArgument("a line is over the limit of 1 MiB, so this is no G-code");
    buffer.erase(0, buffer.size() - rest.size());
  }
  if (in.bad()) throw Error("the input could not be read");
  if (!buffer.empty()) smoother.add_line(buffer);
  return std::move(smoother).finish();
}

}  // namespace phspline
