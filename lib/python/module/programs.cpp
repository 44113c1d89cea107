// G-code: toolpaths, jobs and smoothing.

#include <sstream>

#include "files.hpp"
#include "phspline/cam/smooth.hpp"
#include "phspline/io/job.hpp"
#include "phspline/io/operation_settings.hpp"

namespace phspline::python {

namespace {

/// A job that has been run.
struct FinishedJob {
  GcodeOptions program;
  io::JobResult result;
};

py::object describe_operation(const ProgramSection& section, const io::OperationReport& report) {
  const std::optional<int>& tool = section.toolpath.head.tool_number;
  return record({{"name", section.name},
                 {"tool", tool ? py::object(py::int_(*tool)) : py::none()},
                 {"cutting_length", report.toolpath.cutting_length},
                 {"rapid_length", report.toolpath.rapid_length},
                 {"cycle_time", report.cycle_time},
                 {"shift", report.toolpath.shift}});
}

py::object finish_job(const io::Job& job) {
  FinishedJob finished{job.program, without_lock([&] { return io::run_job(job); })};
  const io::JobResult& result = finished.result;
  py::list operations;
  for (std::size_t i = 0; i < result.sections.size(); ++i)
    operations.append(describe_operation(result.sections[i], result.report.operations[i]));
  py::object described = record({{"operations", py::object(operations)},
                                 {"warnings", result.warnings},
                                 {"notes", result.report.notes},
                                 {"cutting_length", result.report.cutting_length},
                                 {"rapid_length", result.report.rapid_length},
                                 {"cycle_time", result.report.cycle_time}});
  described["job"] = py::cast(std::move(finished));
  return described;
}

py::object run_toolpath(const py::object& source, const py::dict& keywords) {
  const Keywords given(keywords);
  io::ToolpathSettings toolpath;
  io::Settings settings;
  toolpath.declare(settings);
  const auto title = given["title"].cast<std::string>();
  given.store_the_rest(settings);
  io::Job job = toolpath.to_job();
  job.operations.front().input = file_from(source);
  job.program.title = title;
  return finish_job(job);
}

py::object run_job_file(const py::object& source, const py::dict& keywords) {
  const io::File file = file_from(source);
  const auto folder = Keywords(keywords)["folder"].cast<std::string>();
  return finish_job(without_lock([&] { return io::read_job(file, io::path_of_name(folder)); }));
}

py::object write_programs(const FinishedJob& job, const py::object& per_tool) {
  const std::span<const ProgramSection> sections = job.result.sections;
  const auto write = [&](std::span<const ProgramSection> part) {
    std::ostringstream out;
    const GcodeReport report =
        without_lock([&] { return write_gcode_sections(out, part, job.program); });
    return record({{"content", py::object(py::bytes(out.str()))},
                   {"warnings", report.warnings},
                   {"moves", report.moves},
                   {"arcs", report.arcs},
                   {"splines", report.splines},
                   {"tool_changes", report.tool_changes}});
  };
  return list_of(per_tool.cast<bool>() ? io::split_by_tool(sections)
                                       : std::vector<std::span<const ProgramSection>>{sections},
                 write);
}

py::object moves_of(const FinishedJob& job, const py::object& operation) {
  const Toolpath& toolpath = job.result.sections.at(operation.cast<std::size_t>()).toolpath;
  return list_of(toolpath.moves, [](const Move& move) {
    return record({{"kind", static_cast<std::size_t>(move.kind)},
                   {"end", move.end},
                   {"z", move.z},
                   {"feed", move.feed},
                   {"path", move.path}});
  });
}

py::object draw_job(const FinishedJob& job) {
  std::ostringstream out;
  without_lock([&] { io::plot_job(out, job.program.title, job.result); });
  return to_python(out.str());
}

py::object describe_smoothing(const std::string& content, const SmoothReport& report) {
  const py::object left = record({{"with_expressions", report.with_expressions},
                                  {"in_subroutines", report.in_subroutines},
                                  {"compensated", report.compensated},
                                  {"from_unknown_position", report.from_unknown_position},
                                  {"not_understood", report.not_understood},
                                  {"not_straight", report.not_straight},
                                  {"with_other_words", report.with_other_words},
                                  {"not_level", report.not_level},
                                  {"in_other_plane", report.in_other_plane},
                                  {"beyond_machine", report.beyond_machine},
                                  {"without_gain", report.without_gain}});
  return record({{"content", py::object(py::bytes(content))},
                 {"lines_read", report.lines_read},
                 {"lines_written", report.lines_written},
                 {"moves_replaced", report.moves_replaced},
                 {"moves_written", report.moves_written},
                 {"left_alone", left},
                 {"warnings", report.warnings}});
}

py::object smooth_program(const py::object& source, const py::dict& keywords) {
  SmoothOptions options;
  io::Settings settings;
  io::declare_smooth_settings(settings, options);
  Keywords(keywords).store_the_rest(settings);

  std::istringstream in(file_from(source).bytes);
  std::ostringstream out;
  const SmoothReport report = without_lock([&] { return smooth_gcode(in, out, options); });
  return describe_smoothing(out.str(), report);
}

}  // namespace

void define_programs(py::module_& module) {
  const py::class_<FinishedJob> type(module, "Job", "The toolpaths of a job that has been run.");
  define(module, "toolpath", run_toolpath, "source, options", "Runs a job of one operation.");
  define(module, "job", run_job_file, "source, options", "Runs a job in TOML.");
  define(module, "programs", write_programs, "job, per_tool", "Its G-code, whole or by tool.");
  define(module, "moves", moves_of, "job, operation", "The moves of one of its operations.");
  define(module, "draw_job", draw_job, "job", "A picture, as SVG.");
  define(module, "smooth", smooth_program, "source, options", "G-code with fewer moves.");
}

}  // namespace phspline::python
