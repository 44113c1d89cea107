#include "curve_input.hpp"

#include <array>
#include <filesystem>
#include <iostream>

#include "messages.hpp"
#include "progress.hpp"

namespace phspline::cli {

Type<Choose> choice_rule() {
  return one_of<Choose>({{"length", Choose::length}, {"energy", Choose::energy}});
}

void CurveInput::declare(Arguments& arguments, const std::string& tolerance_help) {
  arguments.required("IN", name_, text("FILE"),
                     "Points, a drawing, G-code or a saved curve; - is standard input");
  io::declare_load_settings(arguments, options_, tolerance_help);
}

io::LoadOptions CurveInput::options(double share, bool is_for_region) const {
  io::LoadOptions options = options_;
  options.tolerance_share = share;
  options.for_region = is_for_region;
  return options;
}

std::string CurveInput::title() const {
  return name_ == "-" ? "standard input" : io::name_of_path(io::path_of_name(name_).filename());
}

io::File file_named(const std::string& name) {
  return name == "-" ? io::load_stream(std::cin, "standard input")
                     : io::load_file(io::path_of_name(name));
}

namespace {

template <typename Load>
auto tell_of(const Load& load) {
  try {
    auto results = with_progress("Reading", load);
    for (const auto& loaded : results) {
      print_warnings(loaded.warnings);
      for (const std::string& note : loaded.notes) print_note(note);
    }
    return results;
  } catch (const io::OptionError& error) {
    throw UsageError(error.what());
  } catch (const io::LoadError& error) {
    print_warnings(error.warnings());
    throw;
  }
}

}  // namespace

void CurveInput::declare_space(Arguments& arguments) {
  arguments.flag("--3d", is_in_space_, "Keep z: the curves are PH quintics in space");
}

io::SpaceLoadResult CurveInput::load_in_space(const io::File& file, double share) const {
  return std::move(tell_of([&] {
                     std::vector<io::SpaceLoadResult> results;
                     results.push_back(io::load_in_space(file, options(share)));
                     return results;
                   }).front());
}

io::LoadResult load_and_tell(const std::string& name, const io::LoadOptions& options) {
  const io::File file = file_named(name);
  return std::move(tell_of([&] {
                     std::vector<io::LoadResult> results;
                     results.push_back(io::load(file, options));
                     return results;
                   }).front());
}

std::vector<io::LoadResult> load_together_and_tell(const std::string& first,
                                                   const std::string& second,
                                                   const io::LoadOptions& options) {
  const std::array files{file_named(first), file_named(second)};
  return tell_of([&] { return io::load_together(files, options); });
}

}  // namespace phspline::cli
