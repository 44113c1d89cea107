#include "phspline/io/setpoint_table.hpp"

#include "io/text/text_writer.hpp"

namespace phspline::io {

void write_setpoints(std::ostream& out, std::span<const MotionPlan> plans, Units units) {
  detail::TextWriter csv(out);
  csv.print("path,t,s,x,y,vx,vy,ax,ay\n");
  // Adding zero turns -0 into 0.
  const auto scaled = [unit = millimetres_per(units)](double value) { return value / unit + 0.0; };
  for (std::size_t path = 0; path < plans.size(); ++path) {
    for (Interpolator interpolator(plans[path]); !interpolator.is_done();) {
      const MotionState state = interpolator.next();
      csv.print("{},{},{}", path, state.time, scaled(state.arc_length));
      for (const Vector& pair : {state.position, state.velocity, state.acceleration})
        csv.print(",{},{}", scaled(pair.x()), scaled(pair.y()));
      csv.print("\n");
    }
  }
  csv.flush();
}

}  // namespace phspline::io
