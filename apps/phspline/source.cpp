#include "source.hpp"

#include <filesystem>
#include <iostream>

#include "phspline/io/airfoil.hpp"
#include "phspline/io/dxf.hpp"
#include "phspline/io/gcode.hpp"
#include "phspline/io/geojson.hpp"
#include "phspline/io/saved_curve.hpp"
#include "phspline/io/svg.hpp"
#include "phspline/io/wkt.hpp"
#include "progress.hpp"

namespace phspline::cli {

void SourceFile::declare(Arguments& arguments) {
  arguments.required("IN", name_, text("FILE"),
                     "Points, a drawing, G-code or a saved curve; - is standard input");
  arguments.group("Reading");
  arguments.optional("--from", format_, input_format(),
                     "The input's format, if its name does not tell");
  arguments.optional("--units", drawing_.unit,
                     one_of<double>({{"mm", 1},
                                     {"cm", 10},
                                     {"m", 1000},
                                     {"um", 1e-3},
                                     {"in", 25.4},
                                     {"ft", 304.8},
                                     {"pt", 25.4 / 72},
                                     {"px", 25.4 / 96}}),
                     "What the input is in, whatever it says itself");
  arguments.optional("--scale", drawing_.scale, positive_number(), "Multiply the input by this");
  arguments.optional("--columns", point_list_.columns, list_of(text("COLUMN")),
                     "x,y or x,y,tx,ty: names, or numbers from 1");
  arguments.optional("--decimal", point_list_.decimal_mark,
                     one_of<io::DecimalMark>(
                         {{"point", io::DecimalMark::point}, {"comma", io::DecimalMark::comma}}),
                     "The decimal mark, where the file leaves it open");
  arguments.repeated("--layer", drawing_.layers, list_of(text("NAME")),
                     "Read only these layers of a DXF");
  arguments.optional("--gap", drawing_.gap, not_negative(length()),
                     "Chain open ends that are this near (default 0.001 for DXF)");
}

std::string SourceFile::title() const {
  return name_ == "-" ? "standard input" : std::filesystem::path(name_).filename().string();
}

Source SourceFile::read(double tolerance, bool with_tangents, bool is_for_region) const {
  const std::size_t columns = point_list_.columns.size();
  if (columns != 0 && columns != 2 && columns != 4)
    throw UsageError("--columns takes x,y or x,y,tx,ty");
  const io::File file = name_ == "-" ? io::load_stream(std::cin, title()) : io::load_file(name_);
  const Progress progress("Reading");
  Format format = format_ ? *format_ : format_of_input(file);
  if (format == Format::airfoil && (with_tangents || columns > 0)) format = Format::csv;
  if (!drawing_.layers.empty() && format != Format::dxf)
    throw UsageError("--layer applies only to DXF");
  io::DrawingOptions drawing = drawing_;
  drawing.tolerance = tolerance;
  if (drawing.gap && format != Format::dxf && format != Format::svg && format != Format::gcode)
    throw UsageError("--gap applies only to DXF, SVG and G-code");
  if (format == Format::gcode && is_for_region && !drawing.gap) drawing.gap = 0.001;
  io::PointListOptions point_list = point_list_;
  point_list.with_tangents = with_tangents;

  Source source{file.name};
  switch (format) {
    case Format::csv:
      take_points(io::read_point_list(file, point_list), FitAs::points, source);
      break;
    case Format::airfoil: take_points(io::read_airfoil(file), FitAs::points, source); break;
    case Format::geojson: take_points(io::read_geojson(file), FitAs::polyline, source); break;
    case Format::wkt: take_points(io::read_wkt(file), FitAs::polyline, source); break;
    case Format::json: take_curves(io::read_saved_curves(file), source); break;
    case Format::svg: take_drawing(io::read_svg(file, drawing), source); break;
    case Format::dxf:
    case Format::dxf_arcs: take_drawing(io::read_dxf(file, drawing), source); break;
    case Format::gcode: take_drawing(io::read_gcode(file, drawing), source); break;
  }
  source.is_program = format == Format::gcode;
  return source;
}

void SourceFile::take_points(io::PointPaths paths, FitAs as, Source& source) const {
  const double scale = drawing_.scale * drawing_.unit.value_or(1);
  for (io::PointPath& path : paths.paths) {
    for (Point& point : path.points) point *= scale;
  }
  source.point_paths = std::move(paths.paths);
  source.warnings = std::move(paths.warnings);
  source.curves.units = drawing_.unit ? Units::millimetres : Units::none;
  source.as = as;
}

void SourceFile::take_curves(io::Curves curves, Source& source) const {
  if (const double scale = drawing_.scale * drawing_.unit.value_or(millimetres_per(curves.units));
      scale != 1) {
    for (Contour& path : curves.paths) path = path.transformed(Similarity::scaling(scale));
  }
  if (drawing_.unit || curves.units != Units::none) curves.units = Units::millimetres;
  source.curves = std::move(curves);
  source.as = FitAs::polyline;
}

void SourceFile::take_drawing(io::Drawing drawing, Source& source) const {
  source.curves = std::move(drawing.curves);
  source.warnings = std::move(drawing.warnings);
  source.deviation = drawing.report.deviation;
  source.as = FitAs::polyline;
  if (drawing.report.lacks_units)
    source.notes.push_back(
        title() + " names no units, so it was taken as millimetres; --units says otherwise");
}

}  // namespace phspline::cli
