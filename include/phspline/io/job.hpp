#pragma once

// Several operations on a drawing, in one program. docs/jobs.md describes the file.

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "phspline/cam/gcode.hpp"
#include "phspline/io/load.hpp"

namespace phspline::io {

struct JobOperation {
  std::string name{};  ///< For messages and comments. It may be empty.
  File input{};

  /// Which curves it takes. Its tolerance is for the whole operation, and stands for that of
  /// `cutting`. The purpose, the share, `for_region`, `prefers_fills` and `with_points` are set
  /// for it.
  LoadOptions loading{};

  /// Unless it has an `origin_extent`, the origin refers to the curves of all operations together.
  ToolpathOptions cutting{};

  MoveStyle moves = MoveStyle::arcs;
  std::size_t line = 0;  ///< In the job's file.
};

struct Job {
  std::string file{};  ///< For messages. If it is empty, they name the operation's input.
  std::vector<JobOperation> operations{};  ///< They are cut in this order.

  /// Each operation has its own tolerance and style of moves in place of the ones here.
  GcodeOptions program{};

  /// Per second squared. If set, the cycle time is estimated.
  std::optional<double> acceleration{};
};

struct OperationReport {
  std::vector<Contour> curves{};  ///< As they were loaded, before the origin was moved.
  ToolpathReport toolpath{};
  std::optional<double> cycle_time{};  ///< In seconds.
};

struct JobReport {
  std::vector<OperationReport> operations{};

  // Of the whole program, with the rapids between operations but without the changes of tool.
  double cutting_length = 0;
  double rapid_length = 0;
  std::optional<double> cycle_time{};

  /// What was assumed and what was done, in sentences for the user.
  std::vector<std::string> notes{};
};

struct JobResult {
  /// One for each operation. Write them with `write_gcode_sections` and the job's `program`.
  std::vector<ProgramSection> sections{};

  JobReport report{};

  /// The worst first. Their positions are in the program's coordinates.
  std::vector<Warning> warnings{};
};

/// An operation that cannot be made, or that would cut nothing.
class JobError : public FileError {
 public:
  JobError(const std::string& file, std::size_t line, const std::string& cause,
           std::vector<Warning> warnings)
      : FileError(file, line, cause), warnings_(std::move(warnings)) {}

  /// Those up to then, which often tell why.
  [[nodiscard]] const std::vector<Warning>& warnings() const noexcept { return warnings_; }

 private:
  std::vector<Warning> warnings_;
};

/// Reads a job in TOML, and the files that it names, which are relative to `folder`.
/// @throws FileError, with the line, for bad syntax, an unknown key, a bad value or a missing file.
[[nodiscard]] Job read_job(const File& file, const std::filesystem::path& folder = {});

/// The same, with names relative to the job's own folder.
[[nodiscard]] Job load_job(const std::filesystem::path& path);

/// Makes each operation's toolpath. It warns if one cuts a piece free that a later one works on.
/// @throws JobError for an operation that fails or cuts nothing, or for tools that the machine
/// could not tell apart.
/// @throws InvalidArgument for options of the program that `check` refuses.
/// @throws OptionError or FileError as `load` does, if the job has no `file`.
[[nodiscard]] JobResult run_job(const Job& job);

/// The runs of consecutive sections that have one tool, for a program each. The order is kept, so a
/// tool that comes back has two.
[[nodiscard]] std::vector<std::span<const ProgramSection>> split_by_tool(
    std::span<const ProgramSection> sections);

/// Draws the curves, what each tool sweeps, and the moves of all operations, as SVG.
void plot_job(std::ostream& out, std::string_view title, const JobResult& result);

/// The options of one operation and its program, by name. They are the flags of the command
/// `toolpath`, and the keys of a job.
class ToolpathSettings {
 public:
  ToolpathSettings();
  ToolpathSettings(const ToolpathSettings&) = delete;
  ToolpathSettings& operator=(const ToolpathSettings&) = delete;
  ~ToolpathSettings();

  /// Adds the settings to the list. They store their values here.
  void declare(Settings& settings);

  /// The job of this one operation, still without its input. A header or footer is read from
  /// `folder`.
  /// @throws InvalidArgument for settings that do not go together.
  [[nodiscard]] Job to_job(const std::filesystem::path& folder = {}) const;

  /// Whether a declared setting is of the program as a whole, and not of an operation.
  [[nodiscard]] bool is_for_whole_job(const std::string& name) const;

  /// Whether a declared setting has a meaning for this operation.
  [[nodiscard]] bool applies_to(const std::string& name, Operation operation) const;

  /// The operation that has been stored.
  [[nodiscard]] Operation operation() const;

 private:
  struct Values;
  std::unique_ptr<Values> values_;
};

/// Declares `--machine` and `--moves`, for every command that writes G-code.
void declare_machine_settings(Settings& settings, Machine& machine, MoveStyle& moves);

}  // namespace phspline::io
