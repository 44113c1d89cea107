#include "curve_output.hpp"
#include "messages.hpp"
#include "phspline/cam/motion.hpp"
#include "phspline/io/plot.hpp"
#include "phspline/io/setpoint_table.hpp"
#include "phspline/io/space_motion.hpp"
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

/// The summary names so many of the lines that were left out.
constexpr std::size_t most_listed_lines = 8;

/// What the summary tells of all plans together.
struct PlanTotals {
  template <typename Steps, typename Plan>
  static PlanTotals of(const std::vector<Plan>& plans) {
    PlanTotals totals{plans.size()};
    for (const Plan& plan : plans) {
      totals.duration += plan.duration();
      totals.widest_blend = std::max(totals.widest_blend, plan.blend_used());
      totals.stops += plan.stop_count();
      totals.jumps += plan.slowed_jump_count();
      totals.setpoints += Steps(plan).setpoint_count();
      if (totals.setpoints > most_setpoints)
        throw Error(fmt::format("that would be over the limit of {} setpoints", most_setpoints));
      const auto& times = plan.binding();
      std::array<double, 7> own{0,          times.speed,      times.acceleration, times.cornering,
                                times.jerk, times.chord_error};
      if constexpr (std::is_same_v<Plan, space::MotionPlan>) {
        own.front() = times.speed_limits;
        own.back() = times.dwell;
      }
      for (std::size_t i = 0; i < own.size(); ++i) totals.binding.at(i) += own.at(i);
    }
    return totals;
  }

  [[nodiscard]] std::string describe_binding(bool is_program) const {
    const std::array<std::string_view, 7> names{"programmed feed",
                                                is_program ? "top speed" : "feed",
                                                "acceleration",
                                                "cornering",
                                                "jerk",
                                                "chord error",
                                                "dwell"};
    std::vector<std::string> shares;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (binding.at(i) > 0)
        shares.push_back(fmt::format("{} {:.1f}%", names.at(i), 100 * binding.at(i) / duration));
    }
    return fmt::format("Limited by {}", fmt::join(shares, ", "));
  }

  std::size_t paths = 0;
  std::uint64_t setpoints = 0;
  std::size_t stops = 0;
  std::size_t jumps = 0;
  double duration = 0;
  double widest_blend = 0;
  std::array<double, 7> binding{};  ///< In the order of those names.
};

void print_program_moves(const io::ProgramPlanReport& report) {
  print_summary(fmt::format("Planned {}, which would take {:.6g} s at full feed throughout",
                            counted(report.move_count, "move"), report.duration_at_feed));
  const std::span<const std::size_t> lines = report.left_out_lines;
  if (lines.empty()) return;
  print_summary(
      fmt::format("Left out {} to or from a place that the program does not give, at line{} {}{}",
                  counted(lines.size(), "move"), lines.size() > 1 ? "s" : "",
                  fmt::join(lines.first(std::min(lines.size(), most_listed_lines)), ", "),
                  lines.size() > most_listed_lines ? " and more" : ""));
}

/// One limit stands for all axes.
template <typename Limits>
void set_axis_limits(std::optional<Limits>& target, const std::vector<double>& limits,
                     std::string_view flag) {
  constexpr std::size_t count = Limits::SizeAtCompileTime;
  if (limits.size() != 1 && limits.size() != count) {
    throw UsageError(fmt::format("{} takes one limit, or one for each of {}", flag,
                                 count == 2 ? "X and Y; --3d adds Z" : "X, Y and Z"));
  }
  target = limits.size() == 1 ? Limits(Limits::Constant(limits[0])) : Limits(limits.data());
}

template <typename Plan>
std::vector<Plan> plan_each(const auto& loaded, auto options) {
  options.resolution = loaded.report.resolution;
  options.kink_tolerance = loaded.tolerance_left();
  if (loaded.curves.units == Units::none)
    print_note("The input has no units, so its numbers count as millimetres");
  std::vector<Plan> plans;
  plans.reserve(loaded.curves.paths.size());
  for (const auto& path : loaded.curves.paths) plans.emplace_back(path, options);
  return plans;
}

class PlanCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("--feed", feed_, positive_length(), "The most, per minute");
    arguments.required("--accel", accelerations_, list_of(positive_length()),
                       "Per second squared: the vector's size, or X,Y[,Z] for the axes");
    arguments.optional("--jerk", jerk_, positive_length(), "Per second cubed, along the path");
    arguments.optional("--axis-jerk", axis_jerks_, list_of(positive_length()),
                       "Per second cubed, of each axis: one limit, or X,Y[,Z]");
    arguments.required("--period", period_, positive_number(), "Seconds between setpoints");
    arguments.optional("--chord-error", chord_error_, positive_length(),
                       "How far the line between setpoints may be from the path");
    arguments.optional("--start-feed", start_feed_, not_negative(length()),
                       "Per minute (default 0)");
    arguments.optional("--end-feed", end_feed_, not_negative(length()), "Per minute (default 0)");
    arguments.optional(
        "--blend", blend_, positive_length(),
        "Round corners within this; with --degree 5 or --3d, jumps in curvature too");
    arguments.optional("-o,--output", output_, output_file(Format::csv),
                       "Where the CSV goes (default -, standard output)");
    declare_output_units(arguments, units_);
    declare_plot(arguments, plot_);
    input_.declare(arguments);
    input_.declare_space(arguments);
  }

  void run() override {
    if (std::max(start_feed_, end_feed_) > feed_)
      throw UsageError("--start-feed and --end-feed cannot be above --feed");
    if (input_.is_in_space()) return plan_in_space();
    auto options = motion_options<MotionOptions>();
    if (input_.makes_quintics()) options.blend_degree = 5;
    const auto plans = plan_each<MotionPlan>(input_.load(plan_reading_share), options);
    const PlanTotals totals = PlanTotals::of<Interpolator>(plans);
    write(plans, io::write_setpoints, io::plot_motion);
    summarise(totals);
  }

 private:
  template <typename Options>
  [[nodiscard]] Options motion_options() const {
    Options options{.speed = feed_ / seconds_per_minute,
                    .jerk = jerk_,
                    .period = period_,
                    .chord_error = chord_error_,
                    .start_speed = start_feed_ / seconds_per_minute,
                    .end_speed = end_feed_ / seconds_per_minute,
                    .blend = blend_,
                    .threads = input_.threads()};
    if (accelerations_.size() == 1) options.acceleration = accelerations_[0];
    if (accelerations_.size() > 1)
      set_axis_limits(options.axis_acceleration, accelerations_, "--accel");
    if (!axis_jerks_.empty()) set_axis_limits(options.axis_jerk, axis_jerks_, "--axis-jerk");
    return options;
  }

  void plan_in_space() const {
    auto options = motion_options<space::MotionOptions>();
    const io::File file = file_named(input_.name());
    const io::ReadOptions reading = input_.options().reading;
    if ((reading.format ? *reading.format : io::format_of_file(file)) != Format::gcode) {
      const auto plans =
          plan_each<space::MotionPlan>(input_.load_in_space(file, plan_reading_share), options);
      const PlanTotals totals = PlanTotals::of<space::Interpolator>(plans);
      write(plans, io::write_space_setpoints, io::plot_space_motion);
      return summarise(totals);
    }
    if (start_feed_ > 0 || end_feed_ > 0 || reading.unit || reading.scale != 1)
      throw UsageError("a whole program takes no --start-feed, --end-feed, --units or --scale");
    options.kink_tolerance = input_.tolerance();
    const io::ProgramPlanResult result =
        with_progress("Planning", [&] { return io::plan_program(file, options); });
    print_warnings(result.warnings);
    const PlanTotals totals = PlanTotals::of<space::Interpolator>(result.plans);
    write(result.plans, io::write_space_setpoints, io::plot_space_motion);
    summarise(totals, &result.report);
  }

  void write(const auto& plans, const auto& write_table, const auto& plot) const {
    const auto table = [&](std::ostream& out) {
      const Progress progress("Writing");
      write_table(out, plans, units_.value_or(Units::millimetres));
    };
    write_outputs(
        {{output_, table}, {plot_, [&](std::ostream& out) { plot(out, input_.title(), plans); }}},
        input_.name());
  }

  void summarise(const PlanTotals& totals, const io::ProgramPlanReport* program = nullptr) const {
    print_summary(fmt::format("Cycle time {:.6g} s, in {} on {}", totals.duration,
                              counted(static_cast<std::size_t>(totals.setpoints), "setpoint"),
                              counted(totals.paths, "path")));
    if (program != nullptr) print_program_moves(*program);
    print_summary(totals.describe_binding(program != nullptr));
    print_summary(fmt::format("{} at corners{}{}", counted(totals.stops, "stop"),
                              program != nullptr ? fmt::format(", and {} that the program makes",
                                                               program->programmed_stop_count)
                                                 : "",
                              totals.stops > 0 && blend_ == 0 ? "; --blend rounds them" : ""));
    if (totals.widest_blend < blend_)
      print_summary(
          fmt::format("Blended within {:.6g}, the fastest of those tried", totals.widest_blend));
    if (totals.jumps == 0) return;
    const bool has_quintics = input_.is_in_space() || input_.makes_quintics();
    print_summary(fmt::format("Slowed for {} in curvature; {} rounds them",
                              counted(totals.jumps, "jump"),
                              blend_ > 0 && has_quintics ? "a larger --blend"
                              : input_.is_in_space()     ? "--blend"
                                                         : "--blend with --degree 5"));
  }

  CurveInput input_{Purpose::machine};
  std::optional<double> jerk_;
  std::optional<double> chord_error_;
  double period_ = 0;
  double blend_ = 0;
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
