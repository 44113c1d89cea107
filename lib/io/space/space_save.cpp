// Curves in space, to files. Saved curves and DXF are written beside their planar forms.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/source.hpp"
#include "io/space/space_writers.hpp"
#include "io/text/text.hpp"
#include "io/text/text_writer.hpp"
#include "phspline/io/space.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// The vertices of the flattened path, each as `before`, its coordinates, and `after`.
std::string vertex_list(const space::Curve& path, double tolerance, std::string_view before,
                        char between, std::string_view after) {
  std::string text;
  for (const space::Point& point : space::flatten(path, tolerance)) {
    text += fmt::format("{0}{1}{4}{2}{5}{2}{6}{3}", text.empty() ? "" : ",", before, between, after,
                        point.x() + 0.0, point.y() + 0.0, point.z() + 0.0);
  }
  return text;
}

void write_space_wkt(std::ostream& out, const SpaceCurves& curves, double tolerance) {
  std::vector<std::string> lines;
  for (const space::Curve& path : curves.paths)
    lines.push_back("(" + vertex_list(path, tolerance, "", ' ', "") + ")");
  TextWriter wkt(out);
  if (lines.size() > 1) {
    wkt.print("MULTILINESTRING Z ({})\n", fmt::join(lines, ","));
  } else {
    wkt.print("LINESTRING Z {}\n", lines.empty() ? "EMPTY" : lines.front());
  }
  wkt.flush();
}

void write_space_geojson(std::ostream& out, const SpaceCurves& curves, double tolerance) {
  TextWriter json(out);
  json.print(R"({{"type": "FeatureCollection", "features": [)");
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    json.print(R"({}{{"type": "Feature", "properties": {{{}}}, )"
               R"("geometry": {{"type": "LineString", "coordinates": [{}]}}}})",
               i > 0 ? ",\n" : "\n",
               curves.name(i).empty() ? "" : R"("name": )" + json_string(curves.name(i)),
               vertex_list(curves.paths[i], tolerance, "[", ',', "]"));
  }
  json.print("]}}\n");
  json.flush();
}

}  // namespace

std::string_view SpaceCurves::name(std::size_t path) const {
  return path < names.size() ? names[path] : std::string_view();
}

const Label& SpaceCurves::label(std::size_t path) const {
  static const Label none;
  return path < labels.size() ? labels[path] : none;
}

void SpaceCurves::add(const space::Curve& path, Label path_label, std::string path_name) {
  paths.push_back(path);
  labels.resize(paths.size());
  names.resize(paths.size());
  labels.back() = std::move(path_label);
  names.back() = std::move(path_name);
}

SpaceCurves detail::scaled_in_space(SpaceCurves curves, double factor) {
  if (factor == 1) return curves;
  for (space::Curve& path : curves.paths)
    path = path.transformed(space::Similarity::scaling(factor));
  return curves;
}

SpaceCurves space_curves_in_units(SpaceCurves curves, const std::optional<Units>& units) {
  const Units old = std::exchange(curves.units, units.value_or(curves.units));
  const double factor = millimetres_per(old) / millimetres_per(curves.units);
  return scaled_in_space(std::move(curves), factor);
}

SaveResult save_in_space(std::ostream& out, const SpaceCurves& curves, const SaveOptions& options) {
  SaveResult result{options.format.value_or(Format::json)};
  const SpaceCurves written = space_curves_in_units(curves, options.units);
  const auto tolerance = [&] {
    space::Box box;
    for (const space::Curve& path : curves.paths) box.extend(path.bounding_box());
    return options.tolerance.value_or(default_tolerance_for(curves.units, box)) *
           millimetres_per(curves.units) / millimetres_per(written.units);
  };
  switch (result.format) {
    case Format::json: write_saved_space_curves(out, written); break;
    case Format::dxf: write_space_dxf(out, written); break;
    case Format::wkt: write_space_wkt(out, written, tolerance()); break;
    case Format::geojson: write_space_geojson(out, written, tolerance()); break;
    default: throw OptionError("curves in space can be written only as json, dxf, wkt or geojson");
  }
  return result;
}

SaveResult save_in_space(const std::filesystem::path& path, const SpaceCurves& curves,
                         const SaveOptions& options) {
  return save_to_file(path, options, [&](std::ostream& out, const SaveOptions& settled) {
    return save_in_space(out, curves, settled);
  });
}

void write_space_sample_header(std::ostream& out, bool with_normals) {
  out << "path,s,x,y,z,tx,ty,tz,curvature" << (with_normals ? ",nx,ny,nz\n" : "\n");
}

void write_space_samples(std::ostream& out, std::size_t path, const space::Curve& curve,
                         std::span<const double> arc_lengths,
                         const std::optional<space::Frames>& frames) {
  std::vector<space::State> states(arc_lengths.size());
  std::vector<space::Frame> normals(frames ? arc_lengths.size() : 0);
  space::sample(curve, arc_lengths, states);
  if (frames) space::sample(*frames, arc_lengths, normals);
  TextWriter csv(out);
  // Adding zero turns -0 into 0.
  const auto write = [&](const space::Vector& v) {
    csv.print(",{},{},{}", v.x() + 0.0, v.y() + 0.0, v.z() + 0.0);
  };
  for (std::size_t i = 0; i < states.size(); ++i) {
    // The ends are exact, so that a closed curve reads back as one.
    if (arc_lengths[i] == curve.length()) states[i] = curve.state_at(curve.length());
    csv.print("{},{}", path, arc_lengths[i] + 0.0);
    write(states[i].point);
    write(states[i].tangent);
    csv.print(",{}", states[i].curvature.norm());
    if (frames) write(normals[i].normal);
    csv.print("\n");
  }
  csv.flush();
}

}  // namespace phspline::io
