#pragma once

#include <iosfwd>
#include <span>

#include "phspline/cam/motion.hpp"
#include "phspline/units.hpp"

namespace phspline::io {

/// Writes `path,t,s,x,y,vx,vy,ax,ay` and a row for each setpoint. Each path's time starts at 0.
/// The plans are in millimetres, and are written in `units`.
void write_setpoints(std::ostream& out, std::span<const MotionPlan> plans,
                     Units units = Units::millimetres);

}  // namespace phspline::io
