#include "cam/gcode/firmware_warnings.hpp"

#include <algorithm>

#include "curve/number_text.hpp"

namespace phspline::detail {

void FirmwareWarnings::add_inches() {
  add_unless(dialect_.inches, "G20", "take the inches for millimetres");
}

void FirmwareWarnings::add_head(const Head& head) {
  const std::string name(dialect_.name);
  add_unless(dialect_.spindle, "M3 and M5", "neither start nor stop the tool");
  const double s_word = head.laser_power.value_or(head.spindle_speed);
  if (s_word > dialect_.full_power) {
    add("S runs to " + to_text(dialect_.full_power) + " in " + name +
        " unless it was set up otherwise, so S" + to_text(s_word) + " may be full " +
        (head.laser_power ? "power" : "speed"));
  }
  if (head.dynamic_power && !dialect_.has_dynamic_power)
    add("M4 scales a laser's power with its speed in GRBL, but may not in " + name);
  if (head.coolant == Coolant::off) return;
  const bool is_flood = head.coolant == Coolant::flood;
  add_unless(is_flood ? dialect_.flood : dialect_.mist, is_flood ? "M8" : "M7",
             "report an error, at which a sender may stop");
}

void FirmwareWarnings::add_tool_change() {
  const std::size_t earlier = warnings_.size();
  if (!dialect_.pause_needs.empty()) {
    add(std::string(dialect_.name) + " pauses at " + std::string(dialect_.pause) + " only with " +
        std::string(dialect_.pause_needs) +
        ", and will otherwise carry on with the wrong tool; --file-per-tool needs no pause");
  }
  if (dialect_.resuming_restores_offsets) {
    add(std::string(dialect_.name) +
        "'s RESUME restores the offsets, so a Z0 that is set during the pause is lost, and a "
        "longer tool cuts too deep; --file-per-tool lets it be set");
  }
  // These break tools, so they go first.
  std::rotate(warnings_.begin(), warnings_.begin() + static_cast<std::ptrdiff_t>(earlier),
              warnings_.end());
}

void FirmwareWarnings::add_move(int code, bool changes_z) {
  if (code == 5 && !dialect_.splines_need.empty()) {
    add(std::string(dialect_.name) + " knows G5 only with " + std::string(dialect_.splines_need) +
        ", and will otherwise skip those moves; --moves arcs writes none");
  }
  if (code != 2 && code != 3) return;
  if (!dialect_.arcs_need.empty()) {
    add(std::string(dialect_.name) + " knows G2 and G3 only with " +
        std::string(dialect_.arcs_need) +
        ", and will otherwise skip those moves; --moves lines writes none");
  }
  if (changes_z && dialect_.may_flatten_helices) {
    add(std::string(dialect_.name) +
        " from before August 2023 ignores an arc's Z if it has UBL levelling, so a helix would run "
        "flat; --moves lines writes none");
  }
}

void FirmwareWarnings::add(const std::string& message) {
  const auto is_said = [&](const Warning& warning) { return warning.message == message; };
  if (std::none_of(warnings_.begin(), warnings_.end(), is_said))
    warnings_.push_back({WarningKind::machine_support, {}, message});
}

void FirmwareWarnings::add_unless(Support support, const std::string& command,
                                  const std::string& otherwise) {
  if (support == Support::yes) return;
  add(std::string(dialect_.name) + " knows " + command +
      " only if it was built or set up to, and will otherwise " + otherwise);
}

}  // namespace phspline::detail
