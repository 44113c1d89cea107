#include <iostream>

#include "job_output.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

class JobCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("JOB", name_, text("FILE"),
                       "In TOML: an input, and any options of toolpath as keys, for the whole job "
                       "or under each [[operation]]; - is standard input");
    output_.declare(arguments);
    output_.declare_file_per_tool(arguments);
  }

  void run() override {
    output_.run(name_ == "-" ? io::read_job(io::load_stream(std::cin, "standard input"))
                             : io::load_job(io::path_of_name(name_)),
                name_);
  }

 private:
  std::string name_;
  JobOutput output_;
};

}  // namespace

Subcommand job_subcommand() {
  return {"job", "Write one program of several operations, each with its own curves and tool",
          std::make_unique<JobCommand>()};
}

}  // namespace phspline::cli
