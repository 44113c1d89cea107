#include "phspline/cam/smooth.hpp"

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "curve_input.hpp"
#include "formats.hpp"
#include "messages.hpp"
#include "output_file.hpp"
#include "phspline/io/operation_settings.hpp"
#include "progress.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

void print_smooth_report(const SmoothReport& report) {
  print_warnings(report.warnings);
  print_summary(fmt::format("Replaced {} by {}: {} became {}",
                            counted(report.moves_replaced, "move"), report.moves_written,
                            counted(report.lines_read, "line"), report.lines_written));
  const std::initializer_list<std::pair<std::size_t, std::string_view>> left{
      {report.with_expressions, "with expressions"},
      {report.in_subroutines, "in or after subroutines, after the end, or in unknown modes"},
      {report.compensated, "under cutter compensation, rotation, G7 or G93"},
      {report.from_unknown_position, "from an unknown position, or with an unknown extrusion"},
      {report.not_understood, "on lines that are malformed, or that the machine may skip"},
      {report.not_straight, "other than G1"},
      {report.with_other_words, "with other words, a comment, a retraction or over nine decimals"},
      {report.not_level, "with a change of Z; --3d takes those too"},
      {report.in_other_plane, "in the plane G18 or G19; --3d takes those too"},
      {report.beyond_machine, "for which the machine takes no arcs, or no lines that long"},
      {report.without_gain, "for which nothing shorter was found within the tolerance"}};
  std::size_t moves = report.moves_replaced;
  for (const auto& [count, why] : left) {
    if (count > 0) print_summary(fmt::format("Left alone: {} {}", counted(count, "move"), why));
    moves += count;
  }
  if (moves == report.not_understood)
    print_warning("the input has no feed move that could be read; smooth takes only G-code");
}

class SmoothCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("IN", input_, text("FILE"), "G-code; - is standard input");
    arguments.optional("-o,--output", output_, output_file(Format::gcode),
                       "Where the new program goes (default -, standard output)");
    arguments.flag("--in-place", is_in_place_,
                   "Replace IN, whole or not at all, as a slicer's post-processor must");
    io::declare_smooth_settings(arguments, options_);
  }

  void run() override {
    check_command_line();
    std::ifstream file;
    if (input_ != "-") {
      const std::filesystem::path path = io::path_of_name(input_);
      if (std::filesystem::is_directory(path)) throw io::FileError(input_, 0, "it is a folder");
      file.open(path, std::ios::binary);
      if (!file)
        throw io::FileError(input_, 0, "cannot open it: " + std::generic_category().message(errno));
    }
    SmoothReport report;
    const auto write = [&](std::ostream& out) {
      try {
        report = with_progress("Smoothing", [&] {
          return smooth_gcode(input_ == "-" ? std::cin : file, out, options_);
        });
      } catch (const InvalidArgument& error) {
        throw io::FileError(input_, 0, error.what());
      }
      file.close();  // Windows does not replace a file that is open.
    };
    // The output is renamed into place once it is complete, so it may be the input.
    if (is_in_place_) write_outputs({{input_, write}});
    if (!is_in_place_) write_outputs({{output_.value_or("-"), write}}, input_);
    print_smooth_report(report);
  }

 private:
  void check_command_line() const {
    try {
      check_smooth_options(options_);
    } catch (const InvalidArgument& error) {
      throw UsageError(error.what());
    }
    if (!is_in_place_) return;
    if (output_) throw UsageError("--in-place and --output cannot be used together");
    std::error_code error;
    if (input_ == "-" || std::filesystem::is_other(io::path_of_name(input_), error))
      throw UsageError("--in-place needs an ordinary file, not a stream");
  }

  std::string input_;
  std::optional<std::string> output_;
  bool is_in_place_ = false;
  SmoothOptions options_;
};

}  // namespace

Subcommand smooth_subcommand() {
  return {"smooth", "Replace the short moves of a G-code program by few arcs",
          std::make_unique<SmoothCommand>()};
}

}  // namespace phspline::cli
