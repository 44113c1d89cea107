#include <filesystem>
#include <iostream>

#include "job_output.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

/// A job of one operation.
class ToolpathCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("IN", input_, text("FILE"),
                       "Points, a drawing, G-code or a saved curve; - is standard input");
    output_.declare(arguments);
    settings_.declare(arguments);
  }

  void run() override {
    io::Job job;
    try {
      job = settings_.to_job();
    } catch (const InvalidArgument& error) {
      throw UsageError(error.what());
    }
    io::File& file = job.operations.front().input;
    file = input_ == "-" ? io::load_stream(std::cin, "standard input")
                         : io::load_file(io::path_of_name(input_));
    job.program.title = io::name_of_path(io::path_of_name(file.name).filename());
    output_.run(job, input_);
  }

 private:
  std::string input_;
  io::ToolpathSettings settings_;
  JobOutput output_;
};

}  // namespace

Subcommand toolpath_subcommand() {
  return {"toolpath",
          "Write G-code that engraves, cuts out, clears, drills, hatches or carves the curves",
          std::make_unique<ToolpathCommand>()};
}

}  // namespace phspline::cli
