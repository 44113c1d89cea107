// Loading a file:
//
// 1. Find out its format, and refuse the options that do not go with it.
// 2. Read it, in millimetres if it has units. This gives either points or curves.
// 3. Settle the tolerance, whose default may depend on the size of what was read.
// 4. Mend gaps and cracks, and unite polygons: see mending.cpp. For samples, this comes after 5.
// 5. Make curves of the points, or fit the curves' lines: see make_curves.cpp.
// 6. Resolve the fill, where the reader has not: see drawing/fill.cpp.

#include "phspline/io/load.hpp"

#include <cmath>

#include "io/drawing/chaining.hpp"
#include "io/drawing/fill.hpp"
#include "io/drawing/selection.hpp"
#include "io/features.hpp"
#include "io/foreign_formats.hpp"
#include "io/mending.hpp"
#include "io/source.hpp"
#include "io/space/space_pen.hpp"
#include "io/text/text.hpp"
#include "phspline/io/airfoil.hpp"
#include "phspline/io/dxf.hpp"
#include "phspline/io/gcode.hpp"
#include "phspline/io/svg.hpp"
#include "phspline/query/flatten.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// Of the diagonal, as in `fit`: a tenth of a pixel when the data fills a screen.
constexpr double default_relative_tolerance = 1e-4;

/// In millimetres. G-code has three or four decimals, so the laps at two depths agree to this.
constexpr double repeated_lap_gap = 0.001;

/// A later fit with quintics may go over a drawing's curves again, with what reading has left of
/// the tolerance. Leaving it a quarter costs about one quintic in twenty.
constexpr double quintic_reading_share = 0.75;

void check_load_options(const LoadOptions& options) {
  const auto is_positive = [](double value) { return value > 0 && std::isfinite(value); };
  if (!is_positive(options.tolerance.value_or(1)) || !is_positive(options.reading.scale) ||
      !is_positive(options.reading.unit.value_or(1)))
    throw InvalidArgument("the tolerance, the scale and the unit must be positive and finite");
  if (!(options.tolerance_share > 0 && options.tolerance_share <= 1))
    throw InvalidArgument("the share of the tolerance must be above 0 and at most 1");
  if (const double gap = options.reading.gap.value_or(0); gap != 0 && !is_positive(gap))
    throw InvalidArgument("the gap must be finite and not negative");
}

void check_options_are_planar(const LoadOptions& options) {
  const std::size_t columns = options.reading.columns.size();
  if (columns != 0 && columns != 2 && columns != 4) {
    throw OptionError(std::string("--columns takes x,y or x,y,tx,ty") +
                      (columns == 3 ? std::string(see_3d) : ""));
  }
  if (options.curves.start_tangent_z || options.curves.end_tangent_z)
    throw OptionError("a tangent in the plane is two numbers, such as 1,0" + std::string(see_3d));
}

Format format_to_read(const File& file, const LoadOptions& options) {
  const ReadOptions& reading = options.reading;
  if (file.bytes.empty()) throw FileError(file.name, 0, "it is empty");
  refuse_foreign_format(file);
  Format format = reading.format ? *reading.format : format_of_file(file);
  if (format == Format::dxf_arcs) format = Format::dxf;
  // Only a table has columns to choose from.
  if (format == Format::airfoil && (options.curves.tangents == Tangents::given ||
                                    !reading.columns.empty() || !reading.weight_column.empty()))
    format = Format::csv;
  if (!reading.weight_column.empty() &&
      (format != Format::csv || !(options.curves.denoise || options.curves.cutoff)))
    throw OptionError("--weights applies only to a list of points, with --noise");
  if ((!reading.layers.empty() || !reading.colours.empty()) && format != Format::dxf &&
      format != Format::svg && format != Format::json)
    throw OptionError("--layer and --colour apply only to SVG, DXF and saved curves");
  return format;
}

/// The readers of SVG and DXF resolve fills themselves, unless paths are still to be closed that
/// count towards the nonzero rule.
bool fills_after_making_curves(Format format, const LoadOptions& options) {
  const Fill fill = options.reading.fill;
  if (format == Format::svg || format == Format::dxf)
    return fill == Fill::nonzero && options.curves.closed;
  return fill == Fill::nonzero || (format == Format::json && options.for_region);
}

DrawingOptions drawing_options(Format format, const LoadOptions& options) {
  const ReadOptions& reading = options.reading;
  // If the drawing's lines are fitted with cubics later, they have this whole share too, since its
  // curves and its lines are fitted apart.
  const double share =
      options.tolerance_share * (options.curves.degree == 5 ? quintic_reading_share : 1);
  DrawingOptions drawing{.tolerance = share * options.tolerance.value_or(default_tolerance),
                         .gap = reading.gap,
                         .unit = reading.unit,
                         .scale = reading.scale,
                         .layers = reading.layers,
                         .colours = reading.colours,
                         .keep_layers_apart = !options.for_region,
                         .fill = reading.fill,
                         .for_region = options.for_region && !options.keep_open,
                         .degree = options.curves.degree == 5 ? 5 : 3,
                         .continuity = options.curves.continuity,
                         .prefers_fills = options.prefers_fills,
                         .with_points = options.with_points};
  if (fills_after_making_curves(format, options)) drawing.fill = Fill::even_odd;
  if (format == Format::gcode && options.for_region && !drawing.gap) drawing.gap = repeated_lap_gap;
  return drawing;
}

void take_points(PointPaths paths, FitAs as, const ReadOptions& options, Source& source) {
  const double scale = options.scale * options.unit.value_or(1);
  for (PointPath& path : paths.paths) {
    for (Point& point : path.points) point *= scale;
    for (double& height : path.heights) height *= scale;
  }
  source.point_paths = std::move(paths.paths);
  source.warnings = std::move(paths.warnings);
  source.curves.units = options.unit ? Units::millimetres : Units::none;
  source.as = as;
  leave_out_specks(source);
}

void take_curves(Curves curves, const ReadOptions& options, Source& source) {
  const double scale = options.scale * options.unit.value_or(millimetres_per(curves.units));
  if (options.unit || curves.units != Units::none) curves.units = Units::millimetres;
  source.curves = scaled(std::move(curves), scale);
  if (source.space) source.space = scaled_in_space(std::move(*source.space), scale);
  source.as = FitAs::polyline;
}

/// The step that a drawing's numbers were rounded to, as far as its corners show one. Its other
/// joints may have been computed by the reader. `estimate_precision` needs more points than a small
/// drawing has, so only the steps of printed decimals are tried, in millimetres and in inches.
double resolution_of_corners(const Curves& curves) {
  constexpr std::array decimal_steps{0.0254, 0.01, 0.00254, 0.001, 0.000254, 1e-4, 2.54e-5, 1e-5};
  // Corners on a grid this coarse are those of the design, and exact.
  constexpr std::array design_steps{0.254, 0.1};
  const auto lies_on_grid = [&](double step) {
    return std::all_of(curves.paths.begin(), curves.paths.end(), [&](const Contour& path) {
      return std::all_of(path.corners().begin(), path.corners().end(), [&](std::size_t corner) {
        // A difference does not depend on the origin. Both of its points went through a transform.
        const Vector away = path.segment(corner).start() - path.segment(path.corners()[0]).start();
        return std::max(std::abs(std::remainder(away.x(), step)),
                        std::abs(std::remainder(away.y(), step))) <= 4 * path.rounding();
      });
    });
  };
  if (std::any_of(design_steps.begin(), design_steps.end(), lies_on_grid)) return 0;
  const auto step = std::find_if(decimal_steps.begin(), decimal_steps.end(), lies_on_grid);
  return step == decimal_steps.end() ? 0 : *step;
}

void take_drawing(Drawing drawing, Source& source) {
  source.curves = std::move(drawing.curves);
  source.warnings = std::move(drawing.warnings);
  source.deviation = drawing.report.deviation;
  source.resolution = source.format == Format::gcode ? drawing.report.resolution
                                                     : resolution_of_corners(source.curves);
  source.as = FitAs::polyline;
  source.notes = std::move(drawing.report.notes);
  if (drawing.report.lacks_units)
    source.notes.push_back(
        name_of_path(path_of_name(source.file).filename()) +
        " names no units, so it was taken as millimetres; --units says otherwise");
}

/// For the two formats that are drawn in space.
void take_traced(const File& file, const DrawingOptions& options, Source& source) {
  const bool is_dxf = source.format != Format::gcode;
  SpacePen pen(options.tolerance);
  take_drawing(is_dxf ? trace_dxf(file, options, pen) : trace_gcode(file, options, pen), source);
  source.deviation = pen.deviation();
  source.curves.units = Units::millimetres;
  try {
    // A program's moves stay in their order, so only a path's own two ends can meet.
    source.space = std::move(pen).finish(options.gap.value_or(is_dxf ? rounding_gap : -1));
  } catch (const InvalidArgument& error) {
    throw LoadError(file.name, error.what(), source.warnings);
  }
}

void take_saved(const File& file, const DrawingOptions& selecting, const ReadOptions& reading,
                Source& source) {
  Curves planar = read_any_saved_curves(file, source.space ? &*source.space : nullptr);
  if (source.space && !source.space->paths.empty()) {
    source.space = select_paths(std::move(*source.space), selecting, file.name, source.warnings);
  } else {
    planar = select_paths(std::move(planar), selecting, file.name, source.warnings);
  }
  take_curves(std::move(planar), reading, source);
}

Source read_source(const File& file, const LoadOptions& options, bool keeps_z = false) {
  Source source{file.name, format_to_read(file, options)};
  if (keeps_z) source.space.emplace();
  // A table of three columns is often named .dat, and an airfoil has no z.
  if (keeps_z && source.format == Format::airfoil) source.format = Format::csv;
  const ReadOptions& reading = options.reading;
  const PointListOptions table{reading.columns, options.curves.tangents == Tangents::given,
                               reading.decimal_mark, reading.weight_column, keeps_z};
  const DrawingOptions drawing = drawing_options(source.format, options);
  if (keeps_z && (source.format == Format::dxf || source.format == Format::gcode)) {
    take_traced(file, drawing, source);
    return source;
  }
  switch (source.format) {
    case Format::csv:
      take_points(read_point_list(file, table), FitAs::points, reading, source);
      break;
    case Format::airfoil: take_points(read_airfoil(file), FitAs::points, reading, source); break;
    case Format::geojson:
      take_points(geojson_paths(file, keeps_z), FitAs::polyline, reading, source);
      break;
    case Format::wkt:
      take_points(wkt_paths(file, keeps_z), FitAs::polyline, reading, source);
      break;
    case Format::json: take_saved(file, drawing, reading, source); break;
    case Format::svg: take_drawing(read_svg(file, drawing), source); break;
    case Format::dxf:
    case Format::dxf_arcs: take_drawing(read_dxf(file, drawing), source); break;
    case Format::gcode: take_drawing(read_gcode(file, drawing), source); break;
  }
  return source;
}

double tolerance_for(const Source& source, const LoadOptions& options) {
  if (options.tolerance) return *options.tolerance;
  // A machine takes bare numbers as millimetres.
  if (source.curves.units != Units::none || options.curves.purpose == Purpose::machine)
    return default_tolerance;
  Box box;
  for (const Contour& path : source.curves.paths) box.extend(path.bounding_box());
  for (const PointPath& path : source.point_paths) {
    for (const Point& point : path.points) box.extend(point);
  }
  return default_tolerance_for(Units::none, box);
}

/// For each path, the polygon that the file declares it part of, unless a fill rule overrules that.
std::vector<std::size_t> polygon_numbers(const Source& source, Fill fill) {
  std::vector<std::size_t> numbers;
  if ((source.format != Format::wkt && source.format != Format::geojson) ||
      fill == Fill::even_odd || fill == Fill::nonzero)
    return numbers;
  for (const PointPath& path : source.point_paths) numbers.push_back(path.polygon);
  return numbers;
}

/// Polylines are mended before they are fitted, while their edges still coincide.
void mend_source(Source& source, Mender& mender, const CurveOptions& making) {
  const bool has_points = !source.point_paths.empty();
  Curves curves = source.curves;
  for (const PointPath& path : source.point_paths)
    curves.add(Contour::polyline(path.points, path.closed), {}, path.name);
  if (making.closed) {
    for (Contour& path : curves.paths) path = path.closed();
  }
  const bool will_be_fitted =
      making.purpose == Purpose::fit || making.continuity == Continuity::g2 ||
      (making.purpose == Purpose::machine && (has_points || source.format == Format::gcode));
  if (!mender.mend(curves, source.format, will_be_fitted)) return;
  if (!has_points) {
    source.curves = std::move(curves);
    return;
  }
  source.curves.regions = std::move(curves.regions);
  source.point_paths.clear();
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    const Contour& path = curves.paths[i];
    source.point_paths.push_back({.name = std::string(curves.name(i)),
                                  .points = flatten(path, path.length()),
                                  .closed = path.is_closed()});
  }
}

LoadResult make_mended_curves(Source source, const LoadOptions& options) {
  const double tolerance = tolerance_for(source, options);
  source.curves.regions = polygon_numbers(source, options.reading.fill);
  const std::string file = source.file;
  const auto guarded = [&](const std::vector<Warning>& warnings, const auto& mend) {
    try {
      mend();
    } catch (const InvalidArgument& error) {
      throw LoadError(file, error.what(), warnings);
    }
  };
  const bool are_samples =
      !source.point_paths.empty() && options.curves.as.value_or(source.as) == FitAs::points;
  if (Mender mender(options, tolerance, source.notes, source.warnings);
      mender.has_work() && !are_samples)
    guarded(source.warnings, [&] { mend_source(source, mender, options.curves); });
  LoadResult loaded = make_curves(std::move(source), options, tolerance);
  if (Mender mender(options, tolerance, loaded.notes, loaded.warnings);
      mender.has_work() && are_samples) {
    guarded(loaded.warnings, [&] {
      if (mender.mend(loaded.curves, loaded.report.format, false)) loaded.points.clear();
    });
  }
  return loaded;
}

void resolve_fill_of_curves(const LoadOptions& options, LoadResult& loaded) {
  DrawingOptions filling = drawing_options(loaded.report.format, options);
  filling.fill = options.reading.fill;
  // Saved curves are meant as they are, so even a closed path without area stays a wall.
  filling.for_region = false;
  Curves resolved = with_fill_resolved(loaded.curves, filling, loaded.notes);
  if (resolved.paths == loaded.curves.paths) return;
  resolved.points = std::move(loaded.curves.points);
  loaded.curves = std::move(resolved);
  // The points belonged to other paths.
  loaded.points.clear();
}

}  // namespace

double detail::default_tolerance_for(Units units, const Box& box) {
  return units != Units::none || box.empty() || box.size().isZero(0)
             ? default_tolerance / millimetres_per(units)
             : default_relative_tolerance * box.size().stableNorm();
}

double detail::default_tolerance_for(Units units, const space::Box& box) {
  return default_tolerance_for(
      units, box.empty() ? Box{} : Box{Point::Zero(), Point(box.size().stableNorm(), 0)});
}

Source detail::read_source_in_space(const File& file, const LoadOptions& options) {
  check_load_options(options);
  return read_source(file, options, true);
}

LoadResult load(const File& file, const LoadOptions& options) {
  check_load_options(options);
  check_options_are_planar(options);
  LoadOptions settled = options;
  if (options.reading.columns.size() == 4 &&
      options.curves.tangents.value_or(Tangents::smooth) == Tangents::smooth)
    settled.curves.tangents = Tangents::given;
  LoadResult loaded = make_mended_curves(read_source(file, settled), settled);
  if (fills_after_making_curves(loaded.report.format, settled))
    resolve_fill_of_curves(settled, loaded);
  return loaded;
}

LoadResult load(const std::filesystem::path& path, const LoadOptions& options) {
  return load(load_file(path), options);
}

}  // namespace phspline::io
