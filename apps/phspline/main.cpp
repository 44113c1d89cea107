#include <iostream>
#include <new>

#include "messages.hpp"
#include "phspline/error.hpp"
#include "subcommands.hpp"
#include "system.hpp"

int main(int argc, char** argv) {
  using namespace phspline::cli;
  try {
    const std::vector<std::string> words = start_process(argc, argv);
    std::ios::sync_with_stdio(false);
    std::vector<Subcommand> subcommands;
    for (const auto make : {
             solve_subcommand,
             interpolate_subcommand,
             fit_subcommand,
             info_subcommand,
             sample_subcommand,
             offset_subcommand,
             combine_subcommand,
             toolpath_subcommand,
             job_subcommand,
             smooth_subcommand,
             plan_subcommand,
         }) {
      subcommands.push_back(make());
    }
    if (Command* command = parse_command_line(words, subcommands)) command->run();
    release_warnings();
    return 0;
  } catch (const UsageError& error) {
    release_warnings();
    std::cerr << "phspline: " << error.what() << "\nRun with --help for the usage.\n";
    return 2;
  } catch (const phspline::InternalError& error) {
    std::cerr << "phspline: internal error: " << error.what()
              << "\nThis is a fault of phspline. Please report it with the input.\n";
  } catch (const std::bad_alloc&) {
    std::cerr << "phspline: error: out of memory\n";
  } catch (const std::exception& error) {
    release_warnings();
    std::cerr << "phspline: error: " << error.what() << '\n';
  }
  return 1;
}
