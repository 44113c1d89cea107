#pragma once

#include <limits>
#include <optional>
#include <set>
#include <string>

#include "cam/gcode/gcode_line.hpp"
#include "phspline/cam/gcode.hpp"

namespace phspline::detail {

/// What a controller knows after each line. What we cannot know is NaN, or empty.
class GcodeState {
 public:
  static constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

  /// For drawing a program. Positions stay in the coordinates that held before any offset was set,
  /// and what a tool change or an M code might have changed is taken to be unchanged.
  static GcodeState for_reading() { return GcodeState(std::nullopt); }

  /// For changing a program, where a wrong guess would ruin a part. Positions are as programmed,
  /// and whatever a line might have changed is forgotten.
  static GcodeState for_rewriting(Machine machine) { return GcodeState(machine); }

  /// Returns whether the line moves in the current `motion` mode.
  bool apply(const GcodeLine& line);

  /// Whether the numbers of a move mean what they say: nothing rotates, scales or compensates it,
  /// it runs exactly once, and the modes are known.
  [[nodiscard]] bool is_plain() const {
    return !compensates && !is_transformed && !has_inverse_time_ && !is_in_subroutine() && unit &&
           is_relative && plane;
  }

  /// Whether the machine may or may not carry out the line's commands.
  [[nodiscard]] bool may_skip(const GcodeLine& line) const;

  [[nodiscard]] bool is_in_subroutine() const { return depth_ > 0 || has_ended_; }
  [[nodiscard]] bool is_in_subroutine_body() const { return depth_ > 0; }

  /// From a programmed coordinate to `position`: by the work system alone, and with G52 or G92.
  [[nodiscard]] double work_offset(std::size_t axis) const {
    return work_offsets_.at(work_system).at(axis);
  }
  [[nodiscard]] double shift(std::size_t axis) const {
    return work_offset(axis) + local_offset_.at(axis);
  }

  std::array<double, 3> position{unknown, unknown, unknown};  ///< In millimetres.
  std::array<double, 3> step{};  ///< Of the last move, even from an unknown position.
  double extruder = unknown;
  double extruded = 0;  ///< By the last move.
  double feed = unknown;
  double power = unknown;
  std::optional<bool> is_switched_on{};  ///< The spindle or the laser.

  int motion = unknown_code;       ///< A G code.
  std::optional<double> unit = 1;  ///< In millimetres.
  std::optional<int> plane = 17_g;
  std::optional<bool> is_relative = false;
  std::optional<bool> is_extruder_relative = false;
  bool has_absolute_centres = false;
  bool compensates = false;
  bool is_transformed = false;
  bool has_called = false;
  std::size_t work_system = 0;  ///< From 0 for G54.
  std::array<bool, 9> is_work_system_set{};

 private:
  explicit GcodeState(std::optional<Machine> machine) : machine_(machine) {}

  [[nodiscard]] bool is_reading() const { return !machine_; }

  /// Returns whether the code uses the line's axis words itself.
  bool apply_g(int code, const GcodeLine& line);
  /// The same for the codes that are followed only when reading. Empty for all others.
  std::optional<bool> apply_offset(int code, const GcodeLine& line);
  void apply_mode(int code);
  void apply_m(int code);
  void apply_flow(const GcodeLine& line);
  void apply_foreign(const GcodeLine& line);
  void set_work_offset(const GcodeLine& line);
  void set_position(const GcodeLine& line);
  void update_extruder_mode(bool by_m_code);
  void move(const GcodeLine& line);
  void forget_position() { position.fill(unknown); }
  void forget_all(bool with_modes);

  struct DistanceModes {
    std::optional<bool> is_relative;
    std::optional<bool> has_m83;
  };

  std::optional<Machine> machine_;
  std::array<std::array<double, 3>, 9> work_offsets_{};
  std::array<double, 3> local_offset_{};
  std::array<double, 3> suspended_offset_{};
  bool has_inverse_time_ = false;
  bool has_ended_ = false;
  std::optional<bool> has_m83_ = false;  ///< Whether it came later than any M82.

  /// What all of Klipper's saved states agree on, if any has been saved.
  std::optional<DistanceModes> saved_modes_;

  int depth_ = 0;  ///< Of subroutines, loops and conditions.
  bool body_sets_modes_ = false;
  std::set<std::string, std::less<>> subroutines_;
  std::set<std::string, std::less<>> open_do_loops_;
};

}  // namespace phspline::detail
