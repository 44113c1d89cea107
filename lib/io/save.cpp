#include "phspline/io/save.hpp"

#include <cerrno>
#include <fstream>
#include <sstream>
#include <system_error>

#include "io/source.hpp"
#include "io/text/text.hpp"
#include "phspline/io/dxf.hpp"
#include "phspline/io/geojson.hpp"
#include "phspline/io/saved_curve.hpp"
#include "phspline/io/svg.hpp"
#include "phspline/io/wkt.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// The tolerance in the units that are written.
double tolerance_to_save(const Curves& curves, const SaveOptions& options) {
  Box box;
  if (!options.tolerance) {
    for (const Contour& path : curves.paths) box.extend(path.bounding_box());
  }
  return options.tolerance.value_or(default_tolerance_for(curves.units, box)) *
         millimetres_per(curves.units) / millimetres_per(options.units.value_or(curves.units));
}

void warn_of_high_degree(const Curves& curves, std::vector<Warning>& warnings) {
  std::size_t count = 0;
  for (const Contour& path : curves.paths) {
    for (std::size_t i = 0; i < path.segment_count(); ++i) {
      const SegmentKind kind = path.segment(i).kind();
      if (kind != SegmentKind::line && kind != SegmentKind::arc && kind != SegmentKind::cubic)
        ++count;
    }
  }
  if (count == 0) return;
  warnings.push_back({WarningKind::export_may_be_dropped, std::nullopt,
                      "the DXF has " + counted(count, "segment") +
                          " in splines above degree 3, which LibreCAD and Inkscape drop; "
                          "--to dxf-arcs writes lines and arcs instead"});
}

}  // namespace

SaveResult save(std::ostream& out, const Curves& curves, const SaveOptions& options) {
  SaveResult result{options.format.value_or(Format::json)};
  const Curves written = in_units(curves, options.units);
  const double tolerance = tolerance_to_save(curves, options);
  switch (result.format) {
    case Format::json: write_saved_curves(out, written); break;
    case Format::svg: write_svg(out, written, tolerance); break;
    case Format::dxf:
      write_dxf(out, written);
      warn_of_high_degree(written, result.warnings);
      break;
    case Format::dxf_arcs: write_dxf_polylines(out, written, tolerance); break;
    case Format::wkt: write_wkt(out, written, tolerance); break;
    case Format::geojson: write_geojson(out, written, tolerance); break;
    case Format::csv:
    case Format::airfoil:
    case Format::gcode:
      throw OptionError("curves cannot be saved as a point list, an airfoil or G-code");
  }
  return result;
}

SaveResult save(const std::filesystem::path& path, const Curves& curves,
                const SaveOptions& options) {
  return save_to_file(path, options, [&](std::ostream& out, const SaveOptions& settled) {
    return save(out, curves, settled);
  });
}

SaveResult detail::save_to_file(
    const std::filesystem::path& path, const SaveOptions& options,
    const std::function<SaveResult(std::ostream&, const SaveOptions&)>& save) {
  SaveOptions settled = options;
  if (!settled.format) settled.format = format_to_save(path);
  if (!settled.format)
    throw OptionError("curves cannot be written as " + printable(name_of_path(path.extension())));
  std::ostringstream content;
  SaveResult result = save(content, settled);
  std::ofstream file(path, std::ios::binary);
  file << std::move(content).str();
  file.close();
  if (!file)
    throw FileError(name_of_path(path), 0,
                    "cannot write it: " + std::generic_category().message(errno));
  return result;
}

std::optional<Format> format_to_save(const std::filesystem::path& name) {
  const std::string extension = lower_case(name_of_path(name.extension()));
  if (extension.size() <= 1 || extension == ".json") return Format::json;
  if (extension == ".svg") return Format::svg;
  if (extension == ".dxf") return Format::dxf;
  if (extension == ".dxf-arcs") return Format::dxf_arcs;
  if (extension == ".wkt") return Format::wkt;
  if (extension == ".geojson") return Format::geojson;
  return std::nullopt;
}

double tolerance_share_before(Format format, bool has_offsets) {
  const bool is_exact =
      format == Format::json || format == Format::dxf || (format == Format::svg && !has_offsets);
  return is_exact ? 1 : 0.5;
}

Curves in_units(Curves curves, const std::optional<Units>& units) {
  const double scale =
      millimetres_per(curves.units) / millimetres_per(units.value_or(curves.units));
  curves.units = units.value_or(curves.units);
  return scaled(std::move(curves), scale);
}

}  // namespace phspline::io
