// Reading, writing and drawing curves.

#include "files.hpp"

#include <array>
#include <sstream>

#include "phspline/io/load.hpp"
#include "phspline/io/plot.hpp"
#include "phspline/io/save.hpp"
#include "phspline/io/saved_curve.hpp"
#include "phspline/io/space.hpp"
#include "space.hpp"

namespace phspline::python {

io::File file_from(const py::object& source) {
  const auto pair = source.cast<py::tuple>();
  const auto name = pair[0].cast<std::string>();
  if (!pair[1].is_none()) return {name, pair[1].cast<std::string>()};
  return without_lock([&] { return io::load_file(io::path_of_name(name)); });
}

namespace {

py::object path_object(const Contour& path) {
  return to_python(path);
}
py::object path_object(const space::Curve& path) {
  return space_object(path);
}

/// From pairs of the library's curve and the package's `Label`.
template <typename AnyCurves = io::Curves>
AnyCurves labelled_curves_from(py::handle pairs) {
  AnyCurves curves;
  using Path = typename decltype(curves.paths)::value_type;
  for (const py::handle item : pairs) {
    const auto pair = item.cast<py::tuple>();
    const py::object label = pair[1];
    io::Label converted{.layer = label.attr("layer").cast<std::string>()};
    if (const int index = label.attr("dxf_index").cast<int>(); index != 0) {
      converted.colour = io::dxf_colour(index);
    } else if (const py::object colour = label.attr("colour"); !colour.is_none()) {
      converted.colour = io::parse_colour(colour.cast<std::string>());
    }
    curves.add(pair[0].cast<const Path&>(), converted, label.attr("name").cast<std::string>());
    if (!label.attr("units").is_none()) curves.units = Units::millimetres;
    if (const py::object page = label.attr("page"); !page.is_none()) {
      [[maybe_unused]] const auto at = [&](int i) { return page[py::int_(i)].cast<double>(); };
      if constexpr (requires { curves.page; }) curves.page = Box{{at(0), at(1)}, {at(2), at(3)}};
    }
  }
  return curves;
}

template <typename AnyCurves>
py::object describe_labelled_curves(const AnyCurves& curves) {
  py::object page = py::none();
  if constexpr (requires { curves.page; }) {
    if (const std::optional<Box>& box = curves.page)
      page = py::make_tuple(box->min.x(), box->min.y(), box->max.x(), box->max.y());
  }
  const py::object units = curves.units == Units::none ? py::object(py::none()) : py::str("mm");
  py::list list;
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    const std::optional<io::Colour>& colour = curves.label(i).colour;
    list.append(record({{"curve", path_object(curves.paths[i])},
                        {"name", curves.name(i)},
                        {"layer", curves.label(i).layer},
                        {"colour", colour ? to_python(io::to_hex(*colour)) : py::none()},
                        {"dxf_index", colour ? std::size_t{colour->dxf_index} : 0},
                        {"units", units},
                        {"page", page}}));
  }
  return list;
}

template <bool InSpace>
py::object read_curves(const py::object& source, const py::dict& keywords) {
  const Keywords given(keywords);
  io::LoadOptions options{.for_region = given.flag("for_region")};
  given.read("purpose", options.curves.purpose, {"measure", "machine", "fit"});
  io::Settings settings;
  io::declare_load_settings(settings, options);
  given.store_the_rest(settings);

  const io::File file = file_from(source);
  const auto result = without_lock([&] {
    if constexpr (InSpace) {
      return io::load_in_space(file, options);
    } else {
      return io::load(file, options);
    }
  });
  const auto describe_points = [](const auto& points) {
    if constexpr (InSpace) {
      return space_array_of(points);
    } else {
      return array_of(points);
    }
  };
  return record({{"curves", describe_labelled_curves(result.curves)},
                 {"warnings", result.warnings},
                 {"notes", result.notes},
                 {"points", list_of(result.points, describe_points)},
                 {"tolerance", result.report.tolerance},
                 {"deviation", result.report.deviation},
                 {"resolution", result.report.resolution}});
}

template <typename Target>
io::SaveResult save_any(Target& target, const io::Curves& curves, const io::SaveOptions& options) {
  return io::save(target, curves, options);
}
template <typename Target>
io::SaveResult save_any(Target& target, const io::SpaceCurves& curves,
                        const io::SaveOptions& options) {
  return io::save_in_space(target, curves, options);
}

template <typename AnyCurves>
py::object write_curves(const py::object& pairs, const py::dict& keywords) {
  const auto curves = labelled_curves_from<AnyCurves>(pairs);
  const Keywords given(keywords);
  io::SaveOptions options;
  given.read("tolerance", options.tolerance);
  if (const auto units = given.choice("units", {"mm", "in"}))
    options.units = *units == 0 ? Units::millimetres : Units::inches;
  if (const auto format =
          given.choice("format", {"json", "geojson", "wkt", "svg", "dxf", "dxf-arcs"})) {
    using enum io::Format;
    options.format = std::array{json, geojson, wkt, svg, dxf, dxf_arcs}.at(*format);
  }

  const std::filesystem::path name = io::path_of_name(given["name"].cast<std::string>());
  const bool is_path = given.flag("is_path");
  if (!is_path && !options.format) options.format = io::format_to_save(name);
  std::ostringstream out;
  const io::SaveResult result = without_lock(
      [&] { return is_path ? save_any(name, curves, options) : save_any(out, curves, options); });
  return record({{"content", py::object(py::bytes(out.str()))}, {"warnings", result.warnings}});
}

py::object label_like(const py::object& curves, const py::dict& keywords) {
  const io::Curves source = labelled_curves_from(Keywords(keywords)["source"]);
  const std::vector<Contour> paths = contours_from(curves);
  return describe_labelled_curves(without_lock([&] { return io::curves_like(source, paths); }));
}

py::object save_contour(const Contour& curve) {
  std::ostringstream out;
  without_lock([&] { io::write_saved_curves(out, {.paths = {curve}}); });
  return py::bytes(out.str());
}

py::object restore_contour(const py::object& saved) {
  const io::File file{"the pickle", saved.cast<std::string>()};
  return to_python(without_lock([&] { return io::read_saved_curves(file).paths.at(0); }));
}

py::object draw_curves(const py::object& curves) {
  const std::vector<Contour> paths = contours_from(curves);
  std::ostringstream out;
  without_lock([&] { io::plot_curves(out, "", paths); });
  return to_python(out.str());
}

py::object draw_space_curve(const space::Curve& curve) {
  std::ostringstream out;
  without_lock([&] { io::plot_space_curves(out, "", std::span(&curve, 1)); });
  return to_python(out.str());
}

py::object hex_colour(const py::object& text) {
  return to_python(io::to_hex(io::parse_colour(text.cast<std::string>())));
}

}  // namespace

void define_files(py::module_& module) {
  define(module, "read", read_curves<false>, "source, options", "The labelled curves of any file.");
  define(module, "write", write_curves<io::Curves>, "curves, options", "Writes labelled curves.");
  define(module, "label_like", label_like, "curves, options", "Labels curves as their source.");
  define(module, "save", save_contour, "curve", "One curve as JSON, to the bit.");
  define(module, "restore", restore_contour, "saved", "The curve that was saved.");
  define(module, "draw_curves", draw_curves, "curves", "A picture, as SVG.");
  define(module, "space_read", read_curves<true>, "source, options", "As read, with z.");
  define(module, "space_write", write_curves<io::SpaceCurves>, "curves, options",
         "As write, with z.");
  define(module, "space_draw", draw_space_curve, "curve", "Four views, as SVG.");
  define(module, "hex_colour", hex_colour, "text", "Any name of a colour, as #rrggbb.");
}

}  // namespace phspline::python
