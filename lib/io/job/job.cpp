// Runs a job.
//
// 1. Check that the machine can tell the tools apart.
// 2. Load each operation's curves. A drawing's fill depends on what is selected, so each operation
//    reads its input for itself.
// 3. Make each toolpath, with an origin that all share.
// 4. Look for pieces that are cut free too early (cut_free.cpp), rank the warnings, and add up
//    the report.
//
// An operation's tolerance is shared in this order: the controller's blending, if any; a fifth of
// the rest for loading; up to half for slots as wide as the tool, or for a V-carving; and all that
// those have not used for the G-code.

#include "phspline/io/job.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>

#include "curve/number_text.hpp"
#include "io/job/cut_free.hpp"
#include "phspline/cam/motion.hpp"
#include "phspline/warning_list.hpp"

namespace phspline::io {

namespace {

constexpr double loading_share = 0.2;

/// Of the G-code's tolerance: half a step of the last decimal, where 1.6 steps may take 0.9 of it.
constexpr double most_height_rounding = 0.5 * 0.9 / 1.6;

constexpr double seconds_per_minute = 60;

std::string_view name_of_kind(Operation operation) {
  switch (operation) {
    case Operation::engrave: return "engrave";
    case Operation::profile: return "profile";
    case Operation::pocket: return "pocket";
    case Operation::drill: return "drill";
    case Operation::vcarve: return "vcarve";
    case Operation::hatch: break;
  }
  return "hatch";
}

/// Whether the tool must be a cylinder, or a certain cone. A V-bit may also engrave, hatch or spot.
bool needs_its_shape(const ToolpathOptions& options) {
  return options.tool_diameter > 0 || options.operation == Operation::vcarve;
}

class JobRunner {
 public:
  explicit JobRunner(const Job& job) : job_(job) {}

  JobResult run() && {
    const std::size_t count = job_.operations.size();
    if (count == 0) throw InvalidArgument("the job has no operation");
    for (std::size_t i = 0; i < count; ++i) check_tool(i);
    for (std::size_t i = 0; i < count; ++i) load_curves(i);
    const std::size_t loading_warnings = result_.warnings.size();
    for (std::size_t i = 0; i < count; ++i) make_section(i);

    const Vector shift = result_.report.operations.front().toolpath.shift;
    for (std::size_t i = 0; i < loading_warnings; ++i) {
      if (std::optional<Point>& position = result_.warnings[i].position) *position += shift;
    }
    // Subtracting from zero avoids printing a negative zero.
    if (job_.operations.front().cutting.origin != Origin::kept)
      note(fmt::format("X0 Y0 is ({:.6g}, {:.6g}) of the input", 0 - shift.x(), 0 - shift.y()));
    detail::warn_of_pieces_cut_free(job_, result_);
    rank_warnings();
    add_up();
    return std::move(result_);
  }

 private:
  /// Such as "operation 2 pocket". It must do as a comment in G-code too.
  [[nodiscard]] std::string label(std::size_t i) const {
    const JobOperation& operation = job_.operations[i];
    return fmt::format("operation {} {}", i + 1,
                       operation.name.empty() ? name_of_kind(operation.cutting.operation)
                                              : std::string_view(operation.name));
  }

  [[noreturn]] void fail(std::size_t i, const std::string& cause) const {
    const JobOperation& operation = job_.operations[i];
    throw JobError(job_.file.empty() ? operation.input.name : job_.file, operation.line, cause,
                   result_.warnings);
  }

  void note(const std::string& text) {
    std::vector<std::string>& notes = result_.report.notes;
    if (std::find(notes.begin(), notes.end(), text) == notes.end()) notes.push_back(text);
  }

  /// Cutting with the wrong tool in the spindle would ruin the part, so nothing is guessed.
  void check_tool(std::size_t i) const {
    const ToolpathOptions& own = job_.operations[i].cutting;
    for (std::size_t earlier = 0; earlier < i; ++earlier) {
      const ToolpathOptions& other = job_.operations[earlier].cutting;
      if (own.head.laser_power.has_value() != other.head.laser_power.has_value())
        fail(i, "one program cannot drive both a laser and a spindle");
      if (own.head.laser_power) continue;
      if (own.head.tool_number.has_value() != other.head.tool_number.has_value())
        fail(own.head.tool_number ? earlier : i,
             "other operations name their tool, so this needs the key tool too");
      if (own.head.tool_number != other.head.tool_number) continue;
      if (own.tool_angle != other.tool_angle && needs_its_shape(own) && needs_its_shape(other)) {
        fail(i, fmt::format("the tool has another shape here than in {}: give each tool its own "
                            "number with the key tool",
                            label(earlier)));
      }
      if (own.tool_diameter == 0 || other.tool_diameter == 0 ||
          std::abs(own.tool_diameter - other.tool_diameter) <= own.tolerance)
        continue;
      fail(i, fmt::format("the tool is {:.6g} wide here, but {:.6g} in {}: give each tool its own "
                          "number with the key tool",
                          own.tool_diameter, other.tool_diameter, label(earlier)));
    }
  }

  [[nodiscard]] double tolerance_of(std::size_t i) const {
    return job_.operations[i].loading.tolerance.value_or(job_.operations[i].cutting.tolerance);
  }

  /// The controller blends in space, and a V-bit cuts wider for each step that it is too deep.
  [[nodiscard]] double blend_of(std::size_t i) const {
    return job_.program.blend / std::cos(0.5 * job_.operations[i].cutting.tool_angle);
  }

  void load_curves(std::size_t i) {
    const JobOperation& operation = job_.operations[i];
    const Operation kind = operation.cutting.operation;
    GcodeOptions program = job_.program;
    program.tolerance = tolerance_of(i);
    program.moves = operation.moves;
    check(program);
    if (!(blend_of(i) < tolerance_of(i)))
      fail(i, fmt::format(
                  "this blend may widen the carving by {:.3g} mm, which is not under the tolerance",
                  blend_of(i)));
    LoadOptions options = operation.loading;
    options.tolerance = tolerance_of(i);
    options.tolerance_share = loading_share * (1 - blend_of(i) / tolerance_of(i));
    options.for_region = kind != Operation::engrave && kind != Operation::drill;
    options.prefers_fills = kind == Operation::hatch;
    options.with_points = kind == Operation::drill;
    options.curves.purpose = Purpose::machine;
    LoadResult loaded;
    try {
      loaded = load(operation.input, options);
    } catch (const InternalError&) {
      throw;
    } catch (const Error& error) {
      if (job_.file.empty()) throw;
      if (const auto* failure = dynamic_cast<const LoadError*>(&error))
        add_new(failure->warnings());
      fail(i, error.what());
    }
    add_new(loaded.warnings);
    for (const std::string& text : loaded.notes) note(text);
    if (loaded.curves.units == Units::none)
      note("The input has no units, so its numbers count as millimetres");
    for (const Contour& curve : loaded.curves.paths) box_.extend(curve.bounding_box());
    for (const Point& point : loaded.curves.points) box_.extend(point);
    if (const std::size_t count = loaded.curves.points.size(); count > 0)
      note("Took " + phspline::detail::counted(count, "POINT") + " for drilling");
    points_.push_back(std::move(loaded.curves.points));
    result_.sections.push_back(
        {.name = job_.file.empty() && job_.operations.size() == 1 ? "" : label(i),
         .moves = operation.moves,
         .tolerance = loaded.tolerance_left()});
    result_.report.operations.push_back({.curves = std::move(loaded.curves.paths)});
  }

  /// Operations that read the same file would each give its warnings.
  void add_new(const std::vector<Warning>& warnings) {
    std::set<std::string> said;
    for (const Warning& warning : result_.warnings) said.insert(warning.message);
    for (const Warning& warning : warnings) {
      if (!said.contains(warning.message)) result_.warnings.push_back(warning);
    }
  }

  void note_expected_miss(std::size_t i, double miss) {
    const ToolpathOptions& cutting = job_.operations[i].cutting;
    const std::string& name = result_.sections[i].name;
    std::string_view where = "in inner corners, which --dogbone reaches";
    if (cutting.dogbone) where = "in corners that are too slight for a dogbone";
    if (cutting.operation == Operation::hatch) where = "in corners and between its lines";
    note(fmt::format("{} misses the walls by up to {:.3g} mm {}",
                     name.empty() ? "The tool" : "In " + name + ", the tool", miss, where));
  }

  void make_section(std::size_t i) {
    ToolpathOptions options = job_.operations[i].cutting;
    options.tolerance = tolerance_of(i) - blend_of(i);
    if (options.origin_extent.empty() && !box_.empty())
      options.origin_extent = {box_.min, box_.max};
    options.drill_points.insert(options.drill_points.end(), points_[i].begin(), points_[i].end());
    OperationReport& report = result_.report.operations[i];
    ProgramSection& section = result_.sections[i];
    ToolpathResult made;
    try {
      made = make_toolpath(report.curves, options);
    } catch (const InvalidArgument& error) {
      const bool is_open = std::string_view(error.what()).find("is open") != std::string_view::npos;
      fail(i, error.what() +
                  std::string(is_open ? "; try --closed, --gap, --layer or --closed-only" : ""));
    }
    for (Warning& warning : made.warnings) {
      if (!section.name.empty()) warning.message = section.name + ": " + warning.message;
      result_.warnings.push_back(std::move(warning));
    }
    if (made.report.expected_miss > 0) note_expected_miss(i, made.report.expected_miss);
    if (made.toolpath.moves.empty()) fail(i, "there is nothing that this tool can cut");
    section.toolpath = std::move(made.toolpath);
    *section.tolerance -= made.report.deviation;
    if (const double slope = std::tan(0.5 * options.tool_angle); slope > 0) {
      section.tolerance = job_.program.blend +
                          (*section.tolerance - blend_of(i)) / (1 + most_height_rounding * slope);
      if (options.stepover) {
        note(fmt::format("The V-bit leaves ridges of up to {:.3g} mm on any flat floor",
                         0.5 * *options.stepover / slope));
      }
    }
    report.toolpath = std::move(made.report);
  }

  /// What is left uncut goes by its extent, whichever operation left it.
  void rank_warnings() {
    std::map<std::pair<double, double>, double> extents;
    for (const OperationReport& operation : result_.report.operations) {
      for (const UncutPlace& place : operation.toolpath.uncut)
        extents.emplace(std::pair(place.position.x(), place.position.y()), place.extent);
    }
    const auto extent_of = [&](const Warning& warning) {
      if (warning.kind != WarningKind::unreachable || !warning.position) return 0.0;
      return extents[{warning.position->x(), warning.position->y()}];
    };
    std::vector<Warning>& warnings = result_.warnings;
    std::stable_sort(warnings.begin(), warnings.end(), [&](const Warning& a, const Warning& b) {
      return extent_of(a) > extent_of(b);
    });
    warnings = worst_first(std::move(warnings));
  }

  void add_up() {
    JobReport& report = result_.report;
    double seconds = 0;
    for (std::size_t i = 0; i < result_.sections.size(); ++i) {
      const Toolpath& toolpath = result_.sections[i].toolpath;
      const Toolpath* last = i > 0 ? &result_.sections[i - 1].toolpath : nullptr;
      const double between =
          last != nullptr ? (toolpath.moves.front().end - last->moves.back().end).norm() : 0;
      OperationReport& operation = report.operations[i];
      report.cutting_length += operation.toolpath.cutting_length;
      report.rapid_length += operation.toolpath.rapid_length + between;
      if (!job_.acceleration) continue;
      operation.cycle_time = cycle_time(toolpath, *job_.acceleration, job_.program.rapid_feed);
      const Head& head = toolpath.head;
      // A spindle that keeps running is not waited for.
      if (last != nullptr && !head.laser_power && head.tool_number == last->head.tool_number &&
          head.spindle_speed == last->head.spindle_speed)
        *operation.cycle_time -= head.spin_up;
      seconds += *operation.cycle_time + seconds_per_minute * between / job_.program.rapid_feed;
      report.cycle_time = seconds;
    }
  }

  const Job& job_;
  JobResult result_;
  std::vector<std::vector<Point>> points_;  ///< Those that each operation's input has to drill at.
  Box box_;                                 ///< Round the curves of all operations.
};

}  // namespace

JobResult run_job(const Job& job) {
  return JobRunner(job).run();
}

std::vector<std::span<const ProgramSection>> split_by_tool(
    std::span<const ProgramSection> sections) {
  std::vector<std::span<const ProgramSection>> runs;
  while (!sections.empty()) {
    std::size_t count = 1;
    while (count < sections.size() &&
           sections[count].toolpath.head.tool_number == sections[0].toolpath.head.tool_number)
      ++count;
    runs.push_back(sections.first(count));
    sections = sections.subspan(count);
  }
  return runs;
}

}  // namespace phspline::io
