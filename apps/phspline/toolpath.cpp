#include <algorithm>

#include "curve_output.hpp"
#include "machine_options.hpp"
#include "messages.hpp"
#include "phspline/cam/motion.hpp"
#include "phspline/io/plot.hpp"
#include "progress.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

/// Narrow slots may take half of the tolerance, and the arcs need some of the rest.
constexpr double input_share = 0.2;

class ToolpathCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("--op", options_.operation,
                       one_of<Operation>({{"engrave", Operation::engrave},
                                          {"profile", Operation::profile},
                                          {"pocket", Operation::pocket}}),
                       "Follow the curves, cut round them, or clear inside them");
    arguments.optional("--tool-diameter", options_.tool_diameter, positive_length(),
                       "Or a laser's kerf; an engraving needs none");
    arguments.optional("--depth", options_.depth, positive_length(),
                       "Down from the surface at Z0; a laser needs none");
    arguments.required("--feed", options_.feed, positive_length(), "Per minute");
    arguments.optional("-o,--output", output_, output_file(Format::gcode),
                       "Where the G-code goes (default -, standard output)");
    declare_plot(arguments, plot_);
    input_.declare(arguments);
    declare_cutting(arguments);
    declare_program(arguments);
  }

  void run() override {
    options_.tolerance = gcode_.tolerance = input_.tolerance().value_or(options_.tolerance);
    if (tool_number_)
      options_.head.tool_number = static_cast<int>(std::min<std::size_t>(*tool_number_, 99'999));
    gcode_.units = units_.value_or(Units::millimetres);
    gcode_.effort = input_.effort(Effort::best);
    gcode_.title = input_.title();
    take_dependent_options();
    check_usage(options_);
    check_usage(gcode_);
    if (!header_.empty()) gcode_.header = io::load_file(header_).bytes;
    if (!footer_.empty()) gcode_.footer = io::load_file(footer_).bytes;

    const LoadedCurves loaded = input_.load(input_share, options_.operation != Operation::engrave);
    const std::vector<Contour>& paths = loaded.curves.paths;
    if (loaded.curves.units == Units::none)
      print_summary("The input has no units, so its numbers count as millimetres");
    const ToolpathResult result = make(paths);
    print_warnings(result.warnings);
    if (result.toolpath.moves.empty()) throw Error("there is nothing that this tool can cut");

    if (options_.origin != Origin::kept)
      print_summary(fmt::format("X0 Y0 is ({:.6g}, {:.6g}) of the input",
                                0 - result.report.shift.x(), 0 - result.report.shift.y()));
    gcode_.tolerance = loaded.tolerance_left() - result.report.deviation;
    GcodeReport written;
    const auto write = [&](std::ostream& out) {
      written = with_progress("Writing", [&] { return write_gcode(out, result.toolpath, gcode_); });
    };
    write_outputs(
        {{output_, write},
         {plot_,
          [&](std::ostream& out) { io::plot_toolpath(out, input_.title(), paths, result); }}},
        input_.name());
    print_summary(fmt::format(
        "{} ({}, {}): cutting length {:.6g} mm, rapid length {:.6g} mm{}",
        counted(written.moves, "move"), counted(written.arcs, "arc"),
        counted(written.splines, "spline"), result.report.cutting_length,
        result.report.rapid_length,
        acceleration_ ? fmt::format(", estimated cycle time {:.4g} s",
                                    cycle_time(result.toolpath, *acceleration_, rapid_feed_))
                      : ""));
  }

 private:
  void take_dependent_options() {
    if (options_.tool_diameter == 0 && options_.operation != Operation::engrave)
      throw UsageError("a profile or a pocket needs --tool-diameter");
    if (options_.depth == 0 && !options_.head.laser_power)
      throw UsageError("all but a laser need --depth");
    if (side_ && options_.operation != Operation::profile &&
        !(options_.operation == Operation::pocket && side_ == Side::inside))
      throw UsageError(
          "--side is for a profile: an engraving follows its curves, and a pocket lies inside");
    if ((tab_width_ || tab_height_) && options_.tabs.count == 0 && !options_.tabs.spacing)
      throw UsageError("--tab-width and --tab-height need --tabs or --tab-spacing");
    options_.side = side_.value_or(options_.side);
    options_.tabs.width = tab_width_.value_or(options_.tabs.width);
    options_.tabs.height = tab_height_.value_or(options_.tabs.height);
  }

  [[nodiscard]] ToolpathResult make(const std::vector<Contour>& paths) const {
    try {
      return with_progress("Making the toolpath", [&] { return make_toolpath(paths, options_); });
    } catch (const InvalidArgument& error) {
      const bool is_open = std::string_view(error.what()).find("is open") != std::string_view::npos;
      throw io::FileError(
          input_.name(), 0,
          error.what() +
              std::string(is_open ? "; try --closed, --gap, --layer or --closed-only" : ""));
    }
  }

  void declare_cutting(Arguments& arguments) {
    arguments.group("Cutting");
    arguments.optional("--side", side_,
                       one_of<Side>({{"outside", Side::outside}, {"inside", Side::inside}}),
                       "Of a profile (default outside)");
    arguments.optional(
        "--milling", options_.milling,
        one_of<Milling>({{"climb", Milling::climb}, {"conventional", Milling::conventional}}),
        "The direction (default climb)");
    arguments.optional("--stepover", options_.stepover, positive_length(),
                       "Between a pocket's rings (default 45% of the diameter)");
    arguments.optional("--stock", options_.stock_to_leave, not_negative(length()),
                       "To leave on the walls");
    arguments.flag("--finish", options_.finishing_pass, "Take that stock off in a last pass");
    arguments.optional("--pass-depth", options_.pass_depth, positive_length(),
                       "The most that one pass goes down (default all)");
    arguments.optional("--safe-height", options_.safe_height, length(), "For rapids (default 5)");
    arguments.optional("--plunge-feed", options_.plunge_feed, positive_length(),
                       "Per minute (default a third of the feed)");
    arguments.optional("--ramp-angle", options_.ramp_angle, degrees(0, 89),
                       "Enter at this slope instead of plunging");
    arguments.optional("--lead", options_.lead_radius, not_negative(length()),
                       "The radius of arcs onto and off the walls");
    arguments.optional("--tabs", options_.tabs.count, whole_number(0), "So many on each profile");
    arguments.optional("--tab-spacing", options_.tabs.spacing, positive_length(),
                       "Or as many as keep them this near");
    arguments.optional("--tab-width", tab_width_, positive_length(), "(default 4)");
    arguments.optional("--tab-height", tab_height_, positive_length(), "(default 1)");
    arguments.optional("--origin", options_.origin,
                       one_of<Origin>({{"kept", Origin::kept},
                                       {"lower-left", Origin::lower_left},
                                       {"centre", Origin::centre}}),
                       "The point of the part that is X0 Y0 (default kept)");
    arguments.flag("--closed-only", options_.closed_only, "Leave out the open paths");
  }

  void declare_program(Arguments& arguments) {
    arguments.group("The program");
    declare_machine(arguments, gcode_.machine, gcode_.moves);
    declare_output_units(arguments, units_);
    arguments.optional(
        "--decimals", gcode_.decimals,
        Type<int>{"N",
                  [](const std::string& text) {
                    return static_cast<int>(std::min<std::size_t>(whole_number(0).parse(text), 99));
                  }},
        "Of coordinates (default 4, or as the tolerance needs)");
    arguments.optional("--spindle", options_.head.spindle_speed, positive_number(),
                       "Turns a minute (default 10000)");
    arguments.optional("--spin-up", options_.head.spin_up, not_negative(number()),
                       "Seconds to wait for it (default 2)");
    arguments.optional("--laser", options_.head.laser_power, positive_number(),
                       "Cut with a laser at this S, without Z moves");
    arguments.optional("--tool", tool_number_, whole_number(0), "The tool's number");
    arguments.optional(
        "--coolant", options_.head.coolant,
        one_of<Coolant>(
            {{"off", Coolant::off}, {"flood", Coolant::flood}, {"mist", Coolant::mist}}),
        "(default off)");
    arguments.optional("--header", header_, text("FILE"), "G-code of your own, for the start");
    arguments.optional("--footer", footer_, text("FILE"), "And for the end");
    arguments.optional("--accel", acceleration_, positive_length(),
                       "Per second squared, to estimate the cycle time");
    arguments.optional("--rapid-feed", rapid_feed_, positive_length(),
                       "Per minute, for that estimate (default 3000)");
  }

  CurveInput input_{Purpose::machine};
  ToolpathOptions options_;
  GcodeOptions gcode_;
  std::optional<Units> units_;
  std::optional<std::size_t> tool_number_;
  std::optional<double> acceleration_;
  double rapid_feed_ = 3000;
  std::optional<Side> side_;
  std::optional<double> tab_width_;
  std::optional<double> tab_height_;
  std::string header_;
  std::string footer_;
  std::string output_ = "-";
  std::string plot_;
};

}  // namespace

Subcommand toolpath_subcommand() {
  return {"toolpath", "Write G-code that engraves, cuts out or clears the curves",
          std::make_unique<ToolpathCommand>()};
}

}  // namespace phspline::cli
