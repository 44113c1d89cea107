#include "phspline/offset/offset.hpp"

#include "curve_output.hpp"
#include "messages.hpp"
#include "phspline/io/operation_settings.hpp"
#include "phspline/io/plot.hpp"
#include "progress.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

class OffsetCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.repeated("--distance", distances_, list_of(length()),
                       "Positive grows a region, and is left of an open path; several give rings",
                       true);
    io::declare_offset_settings(arguments, options_);
    arguments.flag("--raw", is_raw_, "Leave the loops and cusps in");
    output_.declare(arguments);
    declare_plot(arguments, plot_);
    input_.declare(arguments);
  }

  void run() override {
    if (options_.mitre_limit < 1) throw UsageError("--mitre-limit must be at least 1");
    options_.trim = !is_raw_;
    io::LoadOptions load_options = input_.options(output_.input_share(true), !is_raw_);
    load_options.keep_open = options_.band || options_.ends != Ends::open;
    const LoadedCurves loaded = load_and_tell(input_.name(), load_options);
    warn_if_ends_are_ignored(loaded.curves.paths);
    std::vector<Contour> contours;
    std::vector<std::size_t> regions;
    std::vector<Warning> warnings;
    for (const OffsetResult& result : offsets_of(loaded.curves.paths)) {
      regions.resize(contours.size() + result.contours.size(), contours.size());
      contours.insert(contours.end(), result.contours.begin(), result.contours.end());
      for (const Warning& warning : result.warnings) {
        const auto is_same = [&](const Warning& other) { return other.message == warning.message; };
        if (std::none_of(warnings.begin(), warnings.end(), is_same)) warnings.push_back(warning);
      }
    }
    print_warnings(warnings);
    io::Curves rings = io::curves_like(loaded.curves, std::move(contours));
    rings.regions = std::move(regions);
    const auto plot = [&](std::ostream& out) {
      io::plot_offset(out, input_.title(), loaded.curves.paths, rings.paths, warnings);
    };
    write_outputs({output_.of(rings, loaded.tolerance_left()), {plot_, plot}}, input_.name());
    print_summary(describe(rings));
  }

 private:
  void warn_if_ends_are_ignored(const std::vector<Contour>& paths) const {
    const auto is_closed = [](const Contour& path) { return path.is_closed(); };
    if (options_.ends != Ends::open && !options_.band &&
        std::any_of(paths.begin(), paths.end(), is_closed))
      print_warning(
          "--ends does not apply to closed paths, which are offset as a region; --band gives the "
          "band along them");
  }

  [[nodiscard]] std::vector<OffsetResult> offsets_of(const std::vector<Contour>& paths) const {
    const Progress progress("Offsetting");
    const std::optional<Offsetter> offsetter =
        is_raw_ || options_.band ? std::nullopt : std::optional(Offsetter(paths));
    std::vector<OffsetResult> results(distances_.size());
    for_each_index(
        results.size(),
        [&](std::size_t i) {
          results[i] = offsetter ? offsetter->offset(distances_[i], options_)
                                 : offset(paths, distances_[i], options_);
        },
        input_.threads());
    return results;
  }

  CurveInput input_{Purpose::measure};
  CurveOutput output_;
  std::vector<double> distances_;
  OffsetOptions options_;
  bool is_raw_ = false;
  std::string plot_;
};

}  // namespace

Subcommand offset_subcommand() {
  return {"offset", "Offset curves and regions exactly, and trim the result",
          std::make_unique<OffsetCommand>()};
}

}  // namespace phspline::cli
