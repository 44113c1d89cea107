#include "curve_output.hpp"

#include "messages.hpp"
#include "phspline/io/dxf.hpp"
#include "phspline/io/geojson.hpp"
#include "phspline/io/plot.hpp"
#include "phspline/io/saved_curve.hpp"
#include "phspline/io/svg.hpp"
#include "phspline/io/wkt.hpp"

namespace phspline::cli {

void CurveOutput::declare(Arguments& arguments) {
  arguments.optional("-o,--output", name_, text("FILE"),
                     "Where the curves go (default -, standard output)");
  arguments.optional("--to", format_, output_format(),
                     "The output's format, if its name does not tell");
  declare_output_units(arguments, units_);
}

double CurveOutput::input_share(bool has_offsets) const {
  const Format chosen = format();
  return chosen == Format::json || chosen == Format::dxf || (chosen == Format::svg && !has_offsets)
             ? 1
             : 0.5;
}

Format CurveOutput::format() const {
  return format_ ? *format_ : format_of_output(name_);
}

Output CurveOutput::of(const io::Curves& curves, double tolerance) const {
  tolerance /= millimetres_per(units_.value_or(Units::none));
  return {name_,
          [written = in_units(curves, units_), format = format(), tolerance](std::ostream& out) {
            switch (format) {
              case Format::svg: return io::write_svg(out, written, tolerance);
              case Format::dxf: return io::write_dxf(out, written);
              case Format::dxf_arcs: return io::write_dxf_polylines(out, written, tolerance);
              case Format::wkt: return io::write_wkt(out, written, tolerance);
              case Format::geojson: return io::write_geojson(out, written, tolerance);
              default: return io::write_saved_curves(out, written);
            }
          }};
}

void declare_output_units(Arguments& arguments, std::optional<Units>& units) {
  arguments.optional("--output-units", units,
                     one_of<Units>({{"mm", Units::millimetres}, {"in", Units::inches}}),
                     "What to write lengths in");
}

io::Curves in_units(io::Curves curves, const std::optional<Units>& units) {
  curves.units = units.value_or(curves.units);
  if (units != Units::inches) return curves;
  for (Contour& path : curves.paths)
    path = path.transformed(Similarity::scaling(1 / millimetres_per(Units::inches)));
  return curves;
}

void declare_plot(Arguments& arguments, std::string& name) {
  arguments.optional("--plot", name, output_file(Format::svg), "Also draw a picture");
}

Output plot_of(const std::string& name, const CurveInput& input, const LoadedCurves& loaded) {
  return {name, [&](std::ostream& out) {
            io::plot_curves(out, input.title(), loaded.curves.paths, loaded.points);
          }};
}

std::string describe(const io::Curves& curves) {
  std::size_t closed = 0;
  std::size_t segments = 0;
  std::size_t corners = 0;
  double length = 0;
  for (const Contour& path : curves.paths) {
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

}  // namespace phspline::cli
