#pragma once

#include <vector>

#include "cam/gcode/gcode_state.hpp"
#include "phspline/space/quintic.hpp"

namespace phspline::io::detail {

/// In millimetres, for arcs, helices and splines. It is the last digit of the finest programs.
inline constexpr double move_tolerance = 1e-4;

/// The curves that a program's moves describe.
class MoveShapes {
 public:
  /// Appends those of a line that moves by G0 to G5.1. `state` is that after the line.
  /// @throws InvalidArgument for a curve that does not exist.
  void append(const phspline::detail::GcodeLine& line, const phspline::detail::GcodeState& state,
              const space::Point& start, const space::Point& end,
              std::vector<space::Quintic>& segments);

 private:
  Eigen::Vector2d last_handle_ = Eigen::Vector2d::Zero();  ///< Of a G5, from its end.
};

}  // namespace phspline::io::detail
