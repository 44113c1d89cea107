// The one list of the options of a toolpath. The command `toolpath` makes its flags of it, and the
// reader of jobs its keys.

#include <algorithm>
#include <map>
#include <set>

#include "phspline/io/job.hpp"
#include "phspline/io/settings.hpp"

namespace phspline::io {

using namespace values;

namespace {

/// A larger number means nothing more to any check, and this one fits an `int`.
constexpr std::size_t largest_whole_setting = 99'999;

ValueType<int> small_whole_number() {
  return {"N", [](const std::string& text) {
            return static_cast<int>(std::min(whole_number(0).parse(text), largest_whole_setting));
          }};
}

/// A repeated setting may arrive as one text, with its values joined by line ends.
ValueType<std::vector<Point>> positions() {
  return {"X,Y", [](const std::string& text) {
            std::vector<Point> points;
            for (std::size_t begin = 0; begin <= text.size();) {
              const std::size_t end = std::min(text.find('\n', begin), text.size());
              const std::string part = text.substr(begin, end - begin);
              const std::vector<double> pair = list_of(length()).parse(part);
              if (pair.size() != 2) throw InvalidArgument(part + " is not a point, such as 10,0");
              points.emplace_back(pair[0], pair[1]);
              begin = end + 1;
            }
            return points;
          }};
}

}  // namespace

struct ToolpathSettings::Values {
  void declare_operation(Settings& settings);
  void declare_cutting(Settings& settings);
  void declare_tabs(Settings& settings);
  void declare_tool(Settings& settings);
  void declare_program(Settings& settings);
  void check_together() const;

  /// Says of the setting that was declared last that only these operations use it.
  void only_for(const Settings& settings, std::vector<Operation> operations) {
    users[settings.list().back().name] = std::move(operations);
  }

  LoadOptions loading{.curves = {.purpose = Purpose::machine}};
  ToolpathOptions cutting;
  GcodeOptions program;
  MoveStyle moves = MoveStyle::arcs;
  std::optional<double> acceleration;
  std::string header;
  std::string footer;

  // It matters whether these were given.
  std::optional<Side> side;
  std::optional<double> tab_width;
  std::optional<double> tab_height;
  std::optional<double> hatch_angle;

  std::map<std::string, std::vector<Operation>> users;
  std::set<std::string> for_whole_job;
};

void ToolpathSettings::Values::declare_operation(Settings& settings) {
  settings.required("--op", cutting.operation,
                    one_of<Operation>({{"engrave", Operation::engrave},
                                       {"profile", Operation::profile},
                                       {"pocket", Operation::pocket},
                                       {"drill", Operation::drill},
                                       {"hatch", Operation::hatch},
                                       {"vcarve", Operation::vcarve}}),
                    "Follow the curves, cut round them, clear inside them, make holes at the "
                    "circles, fill them with lines, or carve them with a V-bit");
  settings.optional("--tool-diameter", cutting.tool_diameter, positive_length(),
                    "Or a laser's kerf; a profile and a pocket need it");
  settings.optional("--tool-angle", cutting.tool_angle, degrees(1, 179),
                    "At the tip of a V-bit, from side to side; a V-carving needs it");
  only_for(settings, {Operation::vcarve});
  settings.optional("--depth", cutting.depth, positive_length(),
                    "Down from the surface at Z0; a laser needs none, and it limits a V-carving");
  settings.required("--feed", cutting.feed, positive_length(), "Per minute");
}

void ToolpathSettings::Values::declare_cutting(Settings& settings) {
  using enum Operation;
  settings.group("Cutting");
  settings.optional("--side", side,
                    one_of<Side>({{"outside", Side::outside}, {"inside", Side::inside}}),
                    "Of a profile (default outside)");
  only_for(settings, {profile});
  settings.optional(
      "--milling", cutting.milling,
      one_of<Milling>({{"climb", Milling::climb}, {"conventional", Milling::conventional}}),
      "The direction (default climb)");
  settings.optional("--stepover", cutting.stepover, positive_length(),
                    "Between a pocket's rings (default 45% of the diameter), or those "
                    "that clear the floor of a V-carving");
  only_for(settings, {pocket, vcarve});
  settings.optional("--stock", cutting.stock_to_leave, not_negative(length()),
                    "To leave on the walls");
  only_for(settings, {profile, pocket});
  settings.flag("--finish", cutting.finishing_pass, "Take that stock off in a last pass");
  only_for(settings, {profile, pocket});
  settings.flag("--dogbone", cutting.dogbone, "Cut into inner corners, so that a square part fits");
  only_for(settings, {profile, pocket});
  settings.optional("--lead", cutting.lead_radius, not_negative(length()),
                    "The radius of arcs onto and off the walls");
  only_for(settings, {profile, pocket});
  settings.optional("--pass-depth", cutting.pass_depth, positive_length(),
                    "The most that one pass goes down (default all)");
  settings.optional("--passes", cutting.passes, whole_number(1),
                    "Or so many equal passes; a laser repeats its path");
  settings.optional("--peck", cutting.peck, positive_length(),
                    "Come out of a hole each time it is this much deeper");
  only_for(settings, {profile, pocket, drill});
  settings.optional("--safe-height", cutting.safe_height, length(), "For rapids (default 5)");
  settings.optional("--plunge-feed", cutting.plunge_feed, positive_length(),
                    "The fastest descent, per minute (default a third of the feed)");
  settings.optional("--ramp-angle", cutting.ramp_angle, degrees(0, 89),
                    "Enter at this slope instead of plunging");
  only_for(settings, {engrave, profile, pocket, drill, hatch});
  settings.optional("--spacing", cutting.hatch_spacing, positive_length(),
                    "Between the lines of a hatch");
  only_for(settings, {hatch});
  settings.optional("--angle", hatch_angle, degrees(-360, 360),
                    "Of those lines, from the x axis (default 0)");
  only_for(settings, {hatch});
  settings.flag("--closed-only", cutting.closed_only, "Leave out the open paths");
}

void ToolpathSettings::Values::declare_tabs(Settings& settings) {
  settings.group("Tabs");
  const std::size_t first = settings.list().size();
  settings.optional("--tabs", cutting.tabs.count, whole_number(0),
                    "So many on each piece that a profile cuts loose");
  settings.optional("--tab-spacing", cutting.tabs.spacing, positive_length(),
                    "Or one for each so much of its outline");
  settings.repeated("--tab-at", cutting.tabs.positions, positions(),
                    "Or one nearest to this point of the input; it may be repeated");
  settings.optional("--tab-width", tab_width, positive_length(), "(default 4)");
  settings.optional("--tab-height", tab_height, positive_length(), "(default 1)");
  for (std::size_t i = first; i < settings.list().size(); ++i)
    users[settings.list()[i].name] = {Operation::profile};
}

void ToolpathSettings::Values::declare_tool(Settings& settings) {
  Head& head = cutting.head;
  settings.group("The tool");
  settings.optional("--tool", head.tool_number, small_whole_number(), "The tool's number");
  settings.optional("--spindle", head.spindle_speed, positive_number(),
                    "Turns a minute (default 10000)");
  settings.optional("--spin-up", head.spin_up, not_negative(number()),
                    "Seconds to wait for it (default 2)");
  settings.optional("--laser", head.laser_power, positive_number(),
                    "Cut with a laser at this S, without Z moves");
  settings.flag("--dynamic-power", head.dynamic_power,
                "Light it by M4, so that its power follows its speed");
  settings.optional(
      "--coolant", head.coolant,
      one_of<Coolant>({{"off", Coolant::off}, {"flood", Coolant::flood}, {"mist", Coolant::mist}}),
      "(default off)");
}

void ToolpathSettings::Values::declare_program(Settings& settings) {
  settings.group("The program");
  const std::size_t first = settings.list().size();
  declare_machine_settings(settings, program.machine, moves);
  const std::string moves_name = settings.list().back().name;
  settings.optional(
      "--origin", cutting.origin,
      one_of<Origin>(
          {{"kept", Origin::kept}, {"lower-left", Origin::lower_left}, {"centre", Origin::centre}}),
      "The point of the part that is X0 Y0 (default kept)");
  settings.optional("--output-units", program.units,
                    one_of<Units>({{"mm", Units::millimetres}, {"in", Units::inches}}),
                    "What to write lengths in");
  settings.optional("--decimals", program.decimals, small_whole_number(),
                    "Of coordinates (default 4, or as the tolerance needs)");
  settings.optional("--blend", program.blend, not_negative(length()),
                    "Let LinuxCNC round corners by this much of the tolerance (G64 P)");
  settings.optional("--header", header, text("FILE"), "G-code of your own, for the start");
  settings.optional("--footer", footer, text("FILE"), "And for the end");
  settings.optional("--accel", acceleration, positive_length(),
                    "Per second squared, to estimate the cycle time");
  settings.optional(
      "--rapid-feed", program.rapid_feed, positive_length(),
      "Per minute, for that estimate and for Marlin's and Klipper's G0 (default 3000)");
  for (std::size_t i = first; i < settings.list().size(); ++i) {
    if (settings.list()[i].name != moves_name) for_whole_job.insert(settings.list()[i].name);
  }
}

/// What `check` cannot tell, or not by the names of the settings.
void ToolpathSettings::Values::check_together() const {
  const auto refuse_if = [](bool is_wrong, const char* message) {
    if (is_wrong) throw InvalidArgument(message);
  };
  const Operation operation = cutting.operation;
  const Tabs& tabs = cutting.tabs;
  refuse_if(cutting.tool_diameter == 0 &&
                (operation == Operation::profile || operation == Operation::pocket),
            "a profile or a pocket needs --tool-diameter");
  refuse_if(cutting.depth == 0 && !cutting.head.laser_power && operation != Operation::vcarve,
            "all but a laser and a V-carving need --depth");
  refuse_if(operation == Operation::vcarve && cutting.tool_angle == 0,
            "a V-carving needs --tool-angle");
  refuse_if(side && operation != Operation::profile &&
                !(operation == Operation::pocket && side == Side::inside),
            "--side is for a profile: an engraving follows its curves, and a pocket lies inside");
  refuse_if((tab_width || tab_height) && tabs.count == 0 && !tabs.spacing && tabs.positions.empty(),
            "--tab-width and --tab-height need --tabs, --tab-spacing or --tab-at");
  refuse_if(operation == Operation::hatch && !cutting.hatch_spacing, "a hatch needs --spacing");
  refuse_if(operation != Operation::hatch && (cutting.hatch_spacing || hatch_angle),
            "--spacing and --angle are for a hatch");
  refuse_if(cutting.peck && (operation == Operation::engrave || operation == Operation::hatch),
            "--peck is for holes: see --pass-depth");
}

ToolpathSettings::ToolpathSettings() : values_(std::make_unique<Values>()) {}

ToolpathSettings::~ToolpathSettings() = default;

void ToolpathSettings::declare(Settings& settings) {
  values_->declare_operation(settings);
  declare_load_settings(settings, values_->loading);
  values_->declare_cutting(settings);
  values_->declare_tabs(settings);
  values_->declare_tool(settings);
  values_->declare_program(settings);
}

Job ToolpathSettings::to_job(const std::filesystem::path& folder) const {
  const Values& given = *values_;
  given.check_together();
  Job job{
      .operations = {{.loading = given.loading, .cutting = given.cutting, .moves = given.moves}},
      .program = given.program,
      .acceleration = given.acceleration};
  ToolpathOptions& cutting = job.operations.front().cutting;
  cutting.side = given.side.value_or(cutting.side);
  cutting.tabs.width = given.tab_width.value_or(cutting.tabs.width);
  cutting.tabs.height = given.tab_height.value_or(cutting.tabs.height);
  cutting.hatch_angle = given.hatch_angle.value_or(cutting.hatch_angle);
  cutting.tolerance = given.loading.tolerance.value_or(cutting.tolerance);
  job.program.moves = given.moves;
  job.program.tolerance = cutting.tolerance;
  job.program.effort = given.loading.curves.effort.value_or(Effort::best);
  check(cutting);
  job.program.threads = given.loading.threads;
  check(job.program);
  check_head(cutting.head, job.program.machine);
  if (!given.header.empty())
    job.program.header = load_file(folder / path_of_name(given.header)).bytes;
  if (!given.footer.empty())
    job.program.footer = load_file(folder / path_of_name(given.footer)).bytes;
  return job;
}

bool ToolpathSettings::is_for_whole_job(const std::string& name) const {
  return values_->for_whole_job.contains(name);
}

bool ToolpathSettings::applies_to(const std::string& name, Operation operation) const {
  const auto users = values_->users.find(name);
  return users == values_->users.end() ||
         std::count(users->second.begin(), users->second.end(), operation) > 0;
}

Operation ToolpathSettings::operation() const {
  return values_->cutting.operation;
}

void declare_machine_settings(Settings& settings, Machine& machine, MoveStyle& moves) {
  settings.optional("--machine", machine,
                    one_of<Machine>({{"linuxcnc", Machine::linuxcnc},
                                     {"grbl", Machine::grbl},
                                     {"marlin", Machine::marlin},
                                     {"klipper", Machine::klipper}}),
                    "The controller (default linuxcnc)");
  settings.optional("--moves", moves,
                    one_of<MoveStyle>({{"arcs", MoveStyle::arcs},
                                       {"splines", MoveStyle::splines},
                                       {"lines", MoveStyle::lines}}),
                    "What curves are written as (default arcs)");
}

}  // namespace phspline::io
