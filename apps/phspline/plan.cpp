#include <fmt/ranges.h>

#include "curve_output.hpp"
#include "messages.hpp"
#include "phspline/cam/motion.hpp"
#include "phspline/io/plot.hpp"
#include "phspline/io/setpoint_table.hpp"
#include "progress.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

/// More rows than this, over 100 GB, can only be a slip of the finger.
constexpr std::uint64_t most_setpoints = 1'000'000'000;
constexpr double seconds_per_minute = 60;

/// Of the tolerance, for reading the curves. The rest is for rounding off kinks, which needs
/// little.
constexpr double plan_reading_share = 0.9;

std::string describe_binding(const std::vector<MotionPlan>& plans, double duration) {
  const std::array<std::pair<double BindingTimes::*, std::string_view>, 5> limits{
      {{&BindingTimes::speed, "feed"},
       {&BindingTimes::acceleration, "acceleration"},
       {&BindingTimes::cornering, "cornering"},
       {&BindingTimes::jerk, "jerk"},
       {&BindingTimes::chord_error, "chord error"}}};
  std::vector<std::string> shares;
  for (const auto& [member, name] : limits) {
    double time = 0;
    for (const MotionPlan& plan : plans) time += plan.binding().*member;
    if (time > 0) shares.push_back(fmt::format("{} {:.1f}%", name, 100 * time / duration));
  }
  return fmt::format("Limited by {}", fmt::join(shares, ", "));
}

/// One limit stands for both axes.
Vector axis_limits(const std::vector<double>& limits, std::string_view flag) {
  if (limits.size() > 2)
    throw UsageError(fmt::format("{} takes one limit, or one for each of X and Y", flag));
  return {limits.front(), limits.back()};
}

class PlanCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("--feed", feed_, positive_length(), "The most, per minute");
    arguments.required("--accel", accelerations_, list_of(positive_length()),
                       "Per second squared: the vector's size, or X,Y for the axes");
    arguments.optional("--jerk", options_.jerk, positive_length(),
                       "Per second cubed, along the path");
    arguments.optional("--axis-jerk", axis_jerks_, list_of(positive_length()),
                       "Per second cubed, of each axis: one limit, or X,Y");
    arguments.required("--period", options_.period, positive_number(), "Seconds between setpoints");
    arguments.optional("--chord-error", options_.chord_error, positive_length(),
                       "How far the line between setpoints may be from the path");
    arguments.optional("--start-feed", start_feed_, not_negative(length()),
                       "Per minute (default 0)");
    arguments.optional("--end-feed", end_feed_, not_negative(length()), "Per minute (default 0)");
    arguments.optional("--blend", options_.blend, positive_length(),
                       "Round corners within this; with --degree 5, jumps in curvature too");
    arguments.optional("-o,--output", output_, output_file(Format::csv),
                       "Where the CSV goes (default -, standard output)");
    declare_output_units(arguments, units_);
    declare_plot(arguments, plot_);
    input_.declare(arguments);
  }

  void run() override {
    if (std::max(start_feed_, end_feed_) > feed_)
      throw UsageError("--start-feed and --end-feed cannot be above --feed");
    if (accelerations_.size() == 1) options_.acceleration = accelerations_[0];
    if (accelerations_.size() > 1)
      options_.axis_acceleration = axis_limits(accelerations_, "--accel");
    if (!axis_jerks_.empty()) options_.axis_jerk = axis_limits(axis_jerks_, "--axis-jerk");
    if (input_.makes_quintics()) options_.blend_degree = 5;
    options_.threads = input_.threads();
    options_.speed = feed_ / seconds_per_minute;
    options_.start_speed = start_feed_ / seconds_per_minute;
    options_.end_speed = end_feed_ / seconds_per_minute;

    const LoadedCurves loaded = input_.load(plan_reading_share);
    options_.resolution = loaded.report.resolution;
    options_.kink_tolerance = loaded.tolerance_left();
    if (loaded.curves.units == Units::none)
      print_note("The input has no units, so its numbers count as millimetres");
    std::vector<MotionPlan> plans;
    std::uint64_t setpoints = 0;
    std::size_t stops = 0;
    std::size_t jumps = 0;
    double duration = 0;
    double widest_blend = 0;
    for (const Contour& path : loaded.curves.paths) {
      duration += plans.emplace_back(path, options_).duration();
      widest_blend = std::max(widest_blend, plans.back().blend_used());
      stops += plans.back().stop_count();
      jumps += plans.back().slowed_jump_count();
      setpoints += Interpolator(plans.back()).setpoint_count();
      if (setpoints > most_setpoints)
        throw Error(fmt::format("that would be over the limit of {} setpoints", most_setpoints));
    }
    const auto write = [&](std::ostream& out) {
      const Progress progress("Writing");
      io::write_setpoints(out, plans, units_.value_or(Units::millimetres));
    };
    write_outputs(
        {{output_, write},
         {plot_, [&](std::ostream& out) { io::plot_motion(out, input_.title(), plans); }}},
        input_.name());
    print_summary(fmt::format("Cycle time {:.6g} s, in {} on {}", duration,
                              counted(static_cast<std::size_t>(setpoints), "setpoint"),
                              counted(plans.size(), "path")));
    print_summary(describe_binding(plans, duration));
    print_summary(fmt::format("{} at corners{}", counted(stops, "stop"),
                              stops > 0 && options_.blend == 0 ? "; --blend rounds them" : ""));
    if (widest_blend < options_.blend)
      print_summary(fmt::format("Blended within {:.6g}, the fastest of those tried", widest_blend));
    if (jumps == 0) return;
    const bool has_tried = options_.blend > 0 && options_.blend_degree == 5;
    print_summary(fmt::format("Slowed for {} in curvature; {} rounds them", counted(jumps, "jump"),
                              has_tried ? "a larger --blend" : "--blend with --degree 5"));
  }

 private:
  CurveInput input_{Purpose::machine};
  MotionOptions options_;
  double feed_ = 0;
  double start_feed_ = 0;
  double end_feed_ = 0;
  std::vector<double> accelerations_;
  std::vector<double> axis_jerks_;
  std::optional<Units> units_;
  std::string output_ = "-";
  std::string plot_;
};

}  // namespace

Subcommand plan_subcommand() {
  return {"plan", "Plan the fastest motion along the curves, and write its setpoints",
          std::make_unique<PlanCommand>()};
}

}  // namespace phspline::cli
