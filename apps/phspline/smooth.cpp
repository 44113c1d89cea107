#include "phspline/cam/smooth.hpp"

#include <cerrno>
#include <filesystem>
#include <fstream>

#include "curve_input.hpp"
#include "formats.hpp"
#include "machine_options.hpp"
#include "messages.hpp"
#include "output_file.hpp"
#include "progress.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

class SmoothCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("IN", input_, text("FILE"), "G-code; - is standard input");
    arguments.optional("-o,--output", output_, output_file(Format::gcode),
                       "Where the new program goes (default -, standard output)");
    arguments.optional("--tolerance", options_.tolerance, positive_length(),
                       "Between the old moves and the new (default 0.01)");
    declare_machine(arguments, options_.machine, options_.moves);
    arguments.optional("--effort", options_.effort, effort_level(),
                       "(default best for 10,000 moves, and then fast)");
    arguments.optional("--corner-angle", options_.corner_angle, degrees(0, 180),
                       "A sharper turn stays a corner (default 25)");
  }

  void run() override {
    check_usage(GcodeOptions{options_.machine, options_.moves, options_.tolerance});
    std::ifstream file;
    if (input_ != "-") {
      if (std::filesystem::is_directory(input_)) throw io::FileError(input_, 0, "it is a folder");
      file.open(input_, std::ios::binary);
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
    };
    write_outputs({{output_, write}}, input_);

    print_summary(fmt::format("Replaced {} by {}: {} became {}",
                              counted(report.moves_replaced, "move"), report.moves_written,
                              counted(report.lines_read, "line"), report.lines_written));
    const std::array<std::pair<std::size_t, std::string_view>, 4> left{
        {{report.with_expressions, "with expressions"},
         {report.in_subroutines, "in or after subroutines, or after the end"},
         {report.compensated, "under cutter compensation, rotation, G7 or G93"},
         {report.from_unknown_position, "from an unknown position, or with an unknown extrusion"}}};
    for (const auto& [count, why] : left) {
      if (count > 0) print_summary(fmt::format("Left alone: {} {}", counted(count, "move"), why));
    }
  }

 private:
  std::string input_;
  std::string output_ = "-";
  SmoothOptions options_;
};

}  // namespace

Subcommand smooth_subcommand() {
  return {"smooth", "Replace the short moves of a G-code program by few arcs",
          std::make_unique<SmoothCommand>()};
}

}  // namespace phspline::cli
