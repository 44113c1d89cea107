#pragma once

#include <optional>
#include <string>

#include "phspline/curve/point.hpp"

namespace phspline {

/// New kinds may be added, so give a `switch` over them a default.
enum class WarningKind {
  strays_from_chord,      ///< The curve bulges far from the polyline through its points.
  loop,                   ///< A segment turns the long way round.
  curvature_jump,         ///< A joint stays G1 where G2 was asked for.
  crossing,               ///< Outlines of a region cross or touch.
  vanished,               ///< An offset left nothing.
  unreachable,            ///< The tool cannot get to a part of the shape.
  no_room,                ///< There is no room for a ramp, a lead, or as many tabs as asked for.
  near_miss,              ///< Two open ends are near each other, but were not joined.
  skipped_input,          ///< Part of a file was not used.
  suspect_input,          ///< Part of a file was used, but looks like a mistake.
  rounding_dominates,     ///< The curvature shows the points' rounding or noise, not their shape.
  tolerance_below_noise,  ///< The tolerance is under the points' scatter, so the fit follows it.
  outliers,               ///< Points far from the others were left out of a fit.
  ignored_option,         ///< An option has no effect on this input.
  hidden_by_clip,         ///< A clip hides part of a drawing that was used all the same.
  export_may_be_dropped,  ///< Some programs leave out part of the written file when they open it.
  machine_support,        ///< The machine's controller may not accept part of the program.
  cut_free_early,         ///< A part comes loose before the work on it is done.
  strays_from_points,     ///< A denoised curve leaves its points by more than one would expect.
};

/// Something that the caller should know about a result that is valid all the same.
struct Warning {
  WarningKind kind{};
  std::optional<Point> position{};
  std::string message{};
};

}  // namespace phspline
