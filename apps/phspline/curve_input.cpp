#include "curve_input.hpp"

#include <filesystem>
#include <iostream>

#include "messages.hpp"
#include "progress.hpp"

namespace phspline::cli {

Type<Choose> choice_rule() {
  return one_of<Choose>({{"length", Choose::length}, {"energy", Choose::energy}});
}

Type<Effort> effort_level() {
  return one_of<Effort>({{"fast", Effort::fast}, {"best", Effort::best}});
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
  return name_ == "-" ? "standard input" : std::filesystem::path(name_).filename().string();
}

io::LoadResult load_and_tell(const std::string& name, const io::LoadOptions& options) {
  const io::File file =
      name == "-" ? io::load_stream(std::cin, "standard input") : io::load_file(name);
  try {
    io::LoadResult loaded = with_progress("Reading", [&] { return io::load(file, options); });
    print_warnings(loaded.warnings);
    for (const std::string& note : loaded.notes) print_note(note);
    return loaded;
  } catch (const io::OptionError& error) {
    throw UsageError(error.what());
  } catch (const io::LoadError& error) {
    print_warnings(error.warnings());
    throw;
  }
}

}  // namespace phspline::cli
