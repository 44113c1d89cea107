#pragma once

#include <optional>
#include <string>

#include "phspline/curve/point.hpp"

namespace phspline {

/// New kinds may be added, so give a `switch` over them a default.
enum class WarningKind {
  strays_from_chord,  ///< The curve bulges far from the polyline through its points.
  loop,               ///< A segment turns the long way round.
  curvature_jump,     ///< A joint stays G1 where G2 was asked for.
  crossing,           ///< Outlines of a region cross or touch.
  vanished,           ///< An offset left nothing.
  unreachable,        ///< The tool cannot get to a part of the shape.
  no_room,            ///< There is no room for a ramp, a lead, or as many tabs as asked for.
  near_miss,          ///< Two open ends are near each other, but were not joined.
  skipped_input,      ///< Part of a file was not used.
  suspect_input,      ///< Part of a file was used, but looks like a mistake.
};

/// Something that the caller should know about a result that is valid all the same.
struct Warning {
  WarningKind kind{};
  std::optional<Point> position{};
  std::string message{};
};

}  // namespace phspline
