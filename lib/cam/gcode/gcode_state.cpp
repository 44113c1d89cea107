// Following a program line by line, as LinuxCNC, GRBL, Marlin and Klipper would. Only the codes
// that are listed here as harmless leave the position alone: any other may have moved the machine
// or its origin.

#include "cam/gcode/gcode_state.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cam/gcode/machines.hpp"

namespace phspline::detail {

namespace {

constexpr std::array axis_letters{'X', 'Y', 'Z'};

/// So that memory does not grow with the program. A call of a label beyond these counts as one of
/// an unknown subroutine.
constexpr std::size_t most_labels = 10'000;

bool is_among(int code, std::initializer_list<int> codes) {
  return std::find(codes.begin(), codes.end(), code) != codes.end();
}

/// Whether the code changes what the numbers of later moves mean: by the plane, the units, the
/// distance modes, cutter compensation or the feed mode.
bool is_mode(int code) {
  return is_among(code, {17_g, 18_g, 19_g, 20_g, 21_g, 90_g, 91_g, 90.1_g, 91.1_g, 40_g, 41_g,
                         41.1_g, 42_g, 42.1_g, 93_g, 94_g, 95_g});
}

bool may_set_modes(const GcodeLine& line) {
  return line.has_g(unknown_code) || std::any_of(line.g_codes.begin(), line.g_codes.end(), is_mode);
}

bool is_canned_cycle(int code) {
  return code == 73_g || code == 76_g || (code >= 80_g && code <= 89_g);
}

/// Probing, threading and NURBS, whose end cannot be told from one line.
bool ends_anywhere(int code) {
  return is_among(code, {5.2_g, 33_g, 33.1_g}) || (code >= 38.2_g && code <= 38.5_g);
}

bool is_motion(int code) {
  return is_among(code, {0_g, 1_g, 2_g, 3_g, 5_g, 5.1_g}) || ends_anywhere(code) ||
         is_canned_cycle(code);
}

bool selects_work_system(int code) {
  return code >= 54_g && code <= 59.3_g;
}

/// Path control, spindle modes, the retract mode of cycles, and the ends of polar and rotated
/// coordinates.
bool is_harmless_g(int code) {
  return is_among(code, {61_g, 61.1_g, 64_g, 96_g, 97_g, 98_g, 99_g, 15_g, 69_g});
}

/// Spindle, coolant, overrides and outputs; and a printer's progress, extrusion mode, heaters,
/// fans, messages, limits, object labels and pressure advance.
bool is_harmless_m(int code) {
  return is_among(code,
                  {2, 3, 4, 5, 7, 8, 9, 30, 48, 49, 50, 51, 52, 53, 62, 63, 64, 65, 67, 68}) ||
         is_among(code, {73,  82,  83,  104, 105, 106, 107, 109, 117, 118, 140, 141,
                         190, 191, 201, 203, 204, 205, 220, 221, 400, 486, 572, 900});
}

/// Whether the line has a word whose effect on the position is not followed. A printer changes its
/// tool at T, and lathes take U, V and W as steps along X, Y and Z.
bool has_unfollowed_word(const GcodeLine& line) {
  return line.may_hide_move || line.has_any(letters("TUVW")) ||
         !std::all_of(line.m_codes.begin(), line.m_codes.end(), is_harmless_m);
}

}  // namespace

bool GcodeState::may_skip(const GcodeLine& line) const {
  if (is_reading()) return false;
  // The firmware of printers, which has no modal motion, takes only a line's first command.
  return line.is_optional ||
         (line.has_command_after_m &&
          (!dialect_of(*machine_).has_modal_motion || is_message(line.m_codes[0])));
}

bool GcodeState::apply(const GcodeLine& line) {
  if (line.is_foreign) {
    apply_foreign(line);
    return false;
  }
  if (!line.label.empty()) apply_flow(line);
  if (depth_ > 0) {
    body_sets_modes_ = body_sets_modes_ || may_set_modes(line);
    return false;
  }

  // Modes act before a G92 or a move on the same line, and M codes before a move.
  for (const int code : line.g_codes) apply_mode(code);
  bool are_axes_taken = false;
  for (const int code : line.g_codes) {
    if (!is_mode(code)) are_axes_taken = apply_g(code, line) || are_axes_taken;
  }
  for (const int code : line.m_codes) apply_m(code);
  if (!is_reading() && has_unfollowed_word(line)) {
    forget_position();
    extruder = feed = power = unknown;
  }
  feed = line.has_feed_after_m ? unknown : line.value('F', feed);
  // The S of a printer's dwell is its time.
  if (!are_axes_taken && !line.has_g(4_g)) power = line.value('S', power);

  const bool is_arc = motion == 2_g || motion == 3_g;
  const bool moves =
      !are_axes_taken && line.has_any(letters("XYZE") | (is_arc ? letters("IJK") : 0));
  if (moves) move(line);
  if (may_skip(line)) forget_all(may_set_modes(line));
  return moves;
}

/// A macro is taken to leave the modes as it found them, as it must for the program to work.
void GcodeState::apply_foreign(const GcodeLine& line) {
  forget_position();
  extruder = feed = unknown;
  if (is_reading()) return;
  power = unknown;
  if (!line.g_codes.empty()) forget_all(may_set_modes(line));
  body_sets_modes_ = body_sets_modes_ || (depth_ > 0 && may_set_modes(line));
  if (line.calls_macro("SAVE_GCODE_STATE")) {
    if (!saved_modes_) saved_modes_ = {is_relative, has_m83_};
    if (saved_modes_->is_relative != is_relative) saved_modes_->is_relative.reset();
    if (saved_modes_->has_m83 != has_m83_) saved_modes_->has_m83.reset();
  } else if (line.calls_macro("RESTORE_GCODE_STATE")) {
    const DistanceModes restored = saved_modes_.value_or(DistanceModes{});
    is_relative = restored.is_relative;
    has_m83_ = restored.has_m83;
    update_extruder_mode(has_m83_ == true);
  }
}

void GcodeState::apply_mode(int code) {
  if (is_among(code, {17_g, 18_g, 19_g})) {
    plane = code;
  } else if (code == 20_g || code == 21_g) {
    unit = millimetres_per(code == 20_g ? Units::inches : Units::millimetres);
  } else if (code == 90_g || code == 91_g) {
    is_relative = code == 91_g;
    update_extruder_mode(false);
  } else if (code == 90.1_g || code == 91.1_g) {
    has_absolute_centres = code == 90.1_g;
  } else if (is_among(code, {40_g, 41_g, 41.1_g, 42_g, 42.1_g})) {
    // The tool was beside the programmed path.
    if (std::exchange(compensates, code != 40_g) && !is_reading()) forget_position();
  } else if (is_among(code, {93_g, 94_g, 95_g})) {
    has_inverse_time_ = code == 93_g;
  }
}

/// In Klipper, E is relative if either G91 or M83 is in force. In other firmware the later of the
/// two kinds of code may win, depending on its version, so E is known only where both rules agree.
void GcodeState::update_extruder_mode(bool by_m_code) {
  const std::optional<bool> by_either = is_relative == true || has_m83_ == true
                                            ? std::optional(true)
                                        : is_relative && has_m83_ ? std::optional(false)
                                                                  : std::nullopt;
  const std::optional<bool> by_later = by_m_code ? has_m83_ : is_relative;
  if (is_reading()) {
    is_extruder_relative = by_m_code ? by_later : by_either;
  } else {
    is_extruder_relative =
        machine_ == Machine::klipper || by_either == by_later ? by_either : std::nullopt;
  }
}

bool GcodeState::apply_g(int code, const GcodeLine& line) {
  if (const std::optional<bool> takes_axes = is_reading() ? apply_offset(code, line) : std::nullopt)
    return *takes_axes;
  const bool has_axes = line.has_any(letters("XYZ"));
  if (is_motion(code)) {
    // G80 gives way to a move on its line.
    if (code != 80_g || !has_axes) motion = code;
    return false;
  }
  // A dwell, a printer's retraction and its undoing, and the end of scaling. With axis words they
  // mean something else on some controllers, unless a dwell has its P.
  const bool is_harmless_alone = is_among(code, {4_g, 10_g, 11_g, 50_g}) && !line.has('L');
  if (is_harmless_g(code) || (is_harmless_alone && !has_axes) || (code == 4_g && line.has('P')))
    return false;
  if (is_among(code, {7_g, 16_g, 51_g, 51.1_g, 68_g})) {
    // Diameters, polar coordinates, scaling, mirroring and rotation.
    is_transformed = true;
  } else if (code == 92_g) {
    set_position(line);
  } else if (code == 43_g || code == 49_g) {
    // A lathe's tool offsets shift the other axes too.
    if (!is_reading()) forget_position();
    position[2] = unknown;
    return false;
  } else if (is_among(code, {unknown_code, 65_g, 66_g})) {
    has_called = true;
    forget_all(true);
  } else if (!is_reading() || code != 4_g) {
    forget_position();
    if (!is_reading()) extruder = feed = unknown;
  }
  return !selects_work_system(code);
}

std::optional<bool> GcodeState::apply_offset(int code, const GcodeLine& line) {
  if (selects_work_system(code)) {
    // G54 to G59 are the first six, and G59.1 to G59.3 follow.
    work_system = static_cast<std::size_t>(code <= 59_g ? (code - 54_g) / 1_g : 5 + code - 59_g);
    return false;
  }
  if (code == 9_g) return false;  // An exact stop.
  if (code == 92.1_g) local_offset_ = suspended_offset_ = {};
  if (code == 92.2_g) suspended_offset_ = std::exchange(local_offset_, {});
  if (code == 92.3_g) local_offset_ = suspended_offset_;
  if (code >= 92.1_g && code <= 92.3_g) return false;
  if (code == 10_g && (line.value('L') == 2 || line.value('L') == 20)) {
    set_work_offset(line);
    return true;
  }
  if (!is_among(code, {28_g, 30_g, 52_g, 53_g})) return std::nullopt;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const char letter = axis_letters[axis];
    if (code == 52_g && line.has(letter)) local_offset_[axis] = line.value(letter) * *unit;
    if (code != 52_g && (line.has(letter) || !line.has_any(letters("XYZ"))))
      position[axis] = unknown;
  }
  return true;
}

void GcodeState::set_work_offset(const GcodeLine& line) {
  const double number = line.value('P');
  if (!(number >= 0 && number <= 9)) return;
  const std::size_t system = number < 1 ? work_system : static_cast<std::size_t>(number) - 1;
  is_work_system_set.at(system) = true;
  is_transformed = is_transformed || line.value('R') != 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (!line.has(axis_letters[axis])) continue;
    const double value = line.value(axis_letters[axis]) * *unit;
    double& offset = work_offsets_.at(system)[axis];
    if (line.value('L') == 2) {
      offset = value;
    } else if (std::isnan(position[axis])) {
      position[axis] = value + offset + local_offset_[axis];
    } else {
      offset = position[axis] - local_offset_[axis] - value;
    }
  }
}

void GcodeState::apply_m(int code) {
  if (code >= 3 && code <= 5) is_switched_on = code != 5;
  if (code == 2 || code == 30) has_ended_ = true;
  if (code == 82 || code == 83) {
    has_m83_ = code == 83;
    update_extruder_mode(true);
  }
  // M72 restores saved modes, and the others call subprograms.
  if (is_among(code, {unknown_code, 72, 97, 98}) || (code == 198 && !is_reading())) {
    has_called = true;
    forget_all(true);
  }
}

void GcodeState::apply_flow(const GcodeLine& line) {
  std::string keyword(line.keyword);
  std::transform(keyword.begin(), keyword.end(), keyword.begin(),
                 [](char c) { return static_cast<char>(c | 0x20); });
  if (keyword.empty()) return;
  if (keyword == "sub" && subroutines_.size() < most_labels) subroutines_.emplace(line.label);
  if (keyword == "do" && open_do_loops_.size() < most_labels) open_do_loops_.emplace(line.label);
  const bool ends_do_loop = keyword == "while" && open_do_loops_.erase(std::string(line.label)) > 0;
  if (ends_do_loop || keyword.starts_with("end")) {
    depth_ = std::max(depth_ - 1, 0);
  } else if (keyword == "sub" || keyword == "do" || keyword == "while" || keyword == "if" ||
             keyword == "repeat") {
    ++depth_;
  }
  body_sets_modes_ = body_sets_modes_ || (keyword == "call" && !subroutines_.contains(line.label));
  if (keyword == "sub" || keyword == "endsub") return;
  has_called = true;
  forget_all(body_sets_modes_);
}

void GcodeState::forget_all(bool with_modes) {
  forget_position();
  extruder = feed = power = unknown;
  if (is_reading()) return;
  motion = unknown_code;
  if (!with_modes) return;
  unit = std::nullopt;
  plane = std::nullopt;
  is_relative = is_extruder_relative = has_m83_ = std::nullopt;
}

void GcodeState::set_position(const GcodeLine& line) {
  const bool sets_all = !line.has_any(letters("XYZE"));
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (sets_all) position[axis] = unknown;
    if (!line.has(axis_letters[axis])) continue;
    const double value = line.value(axis_letters[axis]) * unit.value_or(unknown);
    if (is_reading() && !std::isnan(position[axis])) {
      local_offset_[axis] = position[axis] - value - work_offset(axis);
    } else {
      position[axis] = value + shift(axis);
    }
  }
  extruder = line.value('E', sets_all ? unknown : extruder);
}

void GcodeState::move(const GcodeLine& line) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    step[axis] = 0;
    if (!line.has(axis_letters[axis])) continue;
    const double value =
        line.value(axis_letters[axis]) * (is_relative ? unit.value_or(unknown) : unknown);
    step[axis] = is_relative == true ? value : value + shift(axis) - position[axis];
    const double repeats = is_canned_cycle(motion) ? line.value('L', 1) : 1;
    position[axis] = is_relative == true ? position[axis] + repeats * value : value + shift(axis);
  }
  extruded = 0;
  if (line.has('E')) {
    extruded = !is_extruder_relative   ? unknown
               : *is_extruder_relative ? line.value('E')
                                       : line.value('E') - extruder;
    extruder = is_extruder_relative == false ? line.value('E') : extruder + extruded;
  }
  // A canned cycle ends at a height of its own, and controllers differ on its relative repeats.
  if (is_canned_cycle(motion) || motion == unknown_code) position[2] = unknown;
  const bool is_doubtful = motion == unknown_code || motion == 5.1_g ||
                           (is_canned_cycle(motion) && is_relative != false);
  if (ends_anywhere(motion) || (is_doubtful && !is_reading())) forget_position();
}

}  // namespace phspline::detail
