#include "phspline/io/setpoint_table.hpp"

#include <type_traits>

#include "io/text/text_writer.hpp"
#include "phspline/io/space_motion.hpp"

namespace phspline::io {

namespace {

template <typename Steps, typename Plan>
void write_setpoint_rows(std::ostream& out, std::string_view header, std::span<const Plan> plans,
                         Units units) {
  detail::TextWriter csv(out);
  csv.print("{}\n", header);
  // Adding zero turns -0 into 0.
  const auto scaled = [unit = millimetres_per(units)](double value) { return value / unit + 0.0; };
  for (std::size_t path = 0; path < plans.size(); ++path) {
    for (Steps interpolator(plans[path]); !interpolator.is_done();) {
      const auto state = interpolator.next();
      csv.print("{},{},{}", path, state.time, scaled(state.arc_length));
      for (const auto& vector : {state.position, state.velocity, state.acceleration}) {
        csv.print(",{},{}", scaled(vector[0]), scaled(vector[1]));
        if constexpr (std::is_same_v<Plan, space::MotionPlan>) csv.print(",{}", scaled(vector[2]));
      }
      csv.print("\n");
    }
  }
  csv.flush();
}

}  // namespace

void write_setpoints(std::ostream& out, std::span<const MotionPlan> plans, Units units) {
  write_setpoint_rows<Interpolator>(out, "path,t,s,x,y,vx,vy,ax,ay", plans, units);
}

void write_space_setpoints(std::ostream& out, std::span<const space::MotionPlan> plans,
                           Units units) {
  write_setpoint_rows<space::Interpolator>(out, "path,t,s,x,y,z,vx,vy,vz,ax,ay,az", plans, units);
}

}  // namespace phspline::io
