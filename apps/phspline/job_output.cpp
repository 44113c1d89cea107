#include "job_output.hpp"

#include <filesystem>
#include <sstream>

#include "curve_output.hpp"
#include "messages.hpp"
#include "progress.hpp"

namespace phspline::cli {

namespace {

io::JobResult run_and_tell(const io::Job& job) {
  try {
    io::JobResult result = with_progress("Making the toolpath", [&] { return io::run_job(job); });
    for (const std::string& note : result.report.notes) print_note(note);
    print_warnings(result.warnings);
    return result;
  } catch (const io::OptionError& error) {
    throw UsageError(error.what());
  } catch (const io::LoadError& error) {
    print_warnings(error.warnings());
    throw;
  } catch (const io::JobError& error) {
    print_warnings(error.warnings());
    throw;
  }
}

/// "plate-2-T5.ngc" for the second file of "plate.ngc", so that the names sort in cutting order.
std::string name_of_part(const std::string& name, std::size_t index, std::size_t count,
                         const std::optional<int>& tool) {
  const std::string extension = io::name_of_path(io::path_of_name(name).extension());
  return fmt::format("{}-{:0{}}{}{}", name.substr(0, name.size() - extension.size()), index + 1,
                     std::to_string(count).size(), tool ? fmt::format("-T{}", *tool) : "",
                     extension);
}

std::string lengths_and_time(double cutting, double rapids, const std::optional<double>& seconds) {
  return fmt::format("cutting length {:.6g} mm, rapid length {:.6g} mm{}", cutting, rapids,
                     seconds ? fmt::format(", estimated cycle time {:.4g} s", *seconds) : "");
}

void print_job_summary(const io::JobResult& result, const std::vector<GcodeReport>& programs) {
  GcodeReport total;
  for (const GcodeReport& program : programs) {
    total.moves += program.moves;
    total.arcs += program.arcs;
    total.splines += program.splines;
    total.tool_changes += program.tool_changes;
  }
  const io::JobReport& report = result.report;
  for (std::size_t i = 0; i < result.sections.size() && result.sections.size() > 1; ++i) {
    const io::OperationReport& operation = report.operations[i];
    const std::optional<int>& tool = result.sections[i].toolpath.head.tool_number;
    print_summary(fmt::format(
        "{}{}: {}, {}", result.sections[i].name, tool ? fmt::format(", tool {}", *tool) : "",
        counted(operation.curves.size(), "path"),
        lengths_and_time(operation.toolpath.cutting_length, operation.toolpath.rapid_length,
                         operation.cycle_time)));
  }
  print_summary(fmt::format(
      "{} ({}, {}){}: {}", counted(total.moves, "move"), counted(total.arcs, "arc"),
      counted(total.splines, "spline"),
      total.tool_changes > 0 ? " and " + counted(total.tool_changes, "tool change") : "",
      lengths_and_time(report.cutting_length, report.rapid_length, report.cycle_time)));
}

void check_not_an_input(const std::string& name, const io::Job& job) {
  for (const io::JobOperation& operation : job.operations) {
    std::error_code ignored;
    if (!job.file.empty() &&
        std::filesystem::equivalent(io::path_of_name(name), io::path_of_name(operation.input.name),
                                    ignored))
      throw UsageError(name + " is an input of the job, and would be overwritten");
  }
}

}  // namespace

void JobOutput::declare(Arguments& arguments) {
  arguments.optional("-o,--output", output_, output_file(Format::gcode),
                     "Where the G-code goes (default -, standard output)");
  declare_plot(arguments, plot_);
}

void JobOutput::declare_file_per_tool(Arguments& arguments) {
  arguments.flag("--file-per-tool", has_file_per_tool_,
                 "Begin a new file at each change of tool, such as OUT-2-T5.ngc");
}

void JobOutput::run(const io::Job& job, const std::string& source) const {
  if (has_file_per_tool_ && output_ == "-") throw UsageError("--file-per-tool needs -o FILE");
  const io::JobResult result = run_and_tell(job);
  const std::vector<std::span<const ProgramSection>> parts =
      has_file_per_tool_ ? io::split_by_tool(result.sections)
                         : std::vector{std::span<const ProgramSection>(result.sections)};
  // The programs are made before any is written, so that their warnings rank with the others.
  std::vector<GcodeReport> written;
  std::vector<Output> outputs;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    std::ostringstream program;
    written.push_back(with_progress(
        "Writing", [&] { return write_gcode_sections(program, parts[i], job.program); }));
    print_warnings(written.back().warnings);
    const std::optional<int>& tool = parts[i].front().toolpath.head.tool_number;
    outputs.push_back({has_file_per_tool_ ? name_of_part(output_, i, parts.size(), tool) : output_,
                       [text = std::move(program).str()](std::ostream& out) { out << text; }});
  }
  outputs.push_back(
      {plot_, [&](std::ostream& out) { io::plot_job(out, job.program.title, result); }});
  for (const Output& output : outputs) check_not_an_input(output.name, job);
  write_outputs(outputs, source);
  print_job_summary(result, written);
  for (std::size_t i = 0; i < parts.size() && has_file_per_tool_; ++i)
    print_summary("Wrote " + outputs[i].name);
}

}  // namespace phspline::cli
