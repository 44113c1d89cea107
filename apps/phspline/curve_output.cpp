#include "curve_output.hpp"

#include "messages.hpp"
#include "phspline/io/plot.hpp"

namespace phspline::cli {

void CurveOutput::declare(Arguments& arguments) {
  arguments.optional("-o,--output", name_, text("FILE"),
                     "Where the curves go (default -, standard output)");
  arguments.optional("--to", format_, output_format(),
                     "The output's format, if its name does not tell");
  declare_output_units(arguments, units_);
}

double CurveOutput::input_share(bool has_offsets) const {
  return io::tolerance_share_before(format(), has_offsets);
}

Format CurveOutput::format() const {
  return format_ ? *format_ : format_of_output(name_);
}

Output CurveOutput::of(const io::Curves& curves, double tolerance) const {
  return {name_,
          [curves, options = io::SaveOptions{format(), units_, tolerance}](std::ostream& out) {
            print_warnings(io::save(out, curves, options).warnings);
          }};
}

double CurveOutput::space_input_share() const {
  if (format() == Format::svg || format() == Format::dxf_arcs)
    throw UsageError(
        "curves in space can be written as json, dxf, wkt or geojson; --plot draws them");
  return input_share();
}

Output CurveOutput::of(const io::SpaceCurves& curves, double tolerance) const {
  return {name_,
          [curves, options = io::SaveOptions{format(), units_, tolerance}](std::ostream& out) {
            print_warnings(io::save_in_space(out, curves, options).warnings);
          }};
}

void declare_output_units(Arguments& arguments, std::optional<Units>& units) {
  arguments.optional("--output-units", units,
                     one_of<Units>({{"mm", Units::millimetres}, {"in", Units::inches}}),
                     "What to write lengths in");
}

void declare_plot(Arguments& arguments, std::string& name) {
  arguments.optional("--plot", name, output_file(Format::svg), "Also draw a picture");
}

Output plot_of(const std::string& name, const CurveInput& input, const LoadedCurves& loaded) {
  return {name, [&](std::ostream& out) {
            io::plot_curves(out, input.title(), loaded.curves.paths, loaded.points);
          }};
}

Output plot_of(const std::string& name, const CurveInput& input,
               const io::SpaceLoadResult& loaded) {
  return {name, [&](std::ostream& out) {
            io::plot_space_curves(out, input.title(), loaded.curves.paths, loaded.points,
                                  loaded.report.fits);
          }};
}

namespace {

template <typename AnyCurves>
std::string describe_paths(const AnyCurves& curves) {
  std::size_t closed = 0;
  std::size_t segments = 0;
  std::size_t corners = 0;
  double length = 0;
  for (const auto& path : curves.paths) {
    closed += path.is_closed() ? 1U : 0U;
    segments += path.segment_count();
    corners += path.corners().size();
    length += path.length();
  }
  const std::size_t open = curves.paths.size() - closed;
  const std::string paths =
      open == 0     ? counted(closed, "closed path")
      : closed == 0 ? counted(open, "open path")
                    : fmt::format("{} closed and {}", closed, counted(open, "open path"));
  return fmt::format("{} of {} and {}, length {:.6g}{}", paths, counted(segments, "segment"),
                     counted(corners, "corner"), length,
                     curves.units == Units::none     ? ""
                     : curves.units == Units::inches ? " in"
                                                     : " mm");
}

}  // namespace

std::string describe(const io::Curves& curves) {
  return describe_paths(curves);
}

std::string describe(const io::SpaceCurves& curves) {
  return describe_paths(curves);
}

}  // namespace phspline::cli
