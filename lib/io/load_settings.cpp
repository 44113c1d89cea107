// The options of `load` by name, for the program's flags and the keys of a job.

#include "io/source.hpp"
#include "phspline/io/settings.hpp"

namespace phspline::io {

namespace {

void declare_read_settings(Settings& settings, ReadOptions& options) {
  using namespace values;
  settings.group("Reading");
  settings.optional("--from", options.format,
                    one_of<Format>({{"csv", Format::csv},
                                    {"dat", Format::airfoil},
                                    {"json", Format::json},
                                    {"geojson", Format::geojson},
                                    {"wkt", Format::wkt},
                                    {"svg", Format::svg},
                                    {"dxf", Format::dxf},
                                    {"gcode", Format::gcode}}),
                    "The input's format, if its name does not tell");
  settings.optional("--units", options.unit,
                    one_of<double>({{"mm", 1},
                                    {"cm", 10},
                                    {"m", 1000},
                                    {"um", 1e-3},
                                    {"in", 25.4},
                                    {"ft", 304.8},
                                    {"pt", 25.4 / 72},
                                    {"px", 25.4 / 96}}),
                    "What the input is in, whatever it says itself");
  settings.optional("--scale", options.scale, positive_number(), "Multiply the input by this");
  settings.optional("--columns", options.columns, list_of(text("COLUMN")),
                    "x,y or x,y,tx,ty, or in space x,y,z: names, or numbers from 1");
  settings.optional("--weights", options.weight_column, text("COLUMN"),
                    "The column of the points' weights, for fit --noise");
  settings.optional(
      "--decimal", options.decimal_mark,
      one_of<DecimalMark>({{"point", DecimalMark::point}, {"comma", DecimalMark::comma}}),
      "The decimal mark, where the file leaves it open");
  settings.repeated("--layer", options.layers, list_of(text("NAME")), "Read only these layers");
  settings.repeated("--colour,--color", options.colours,
                    list_of(ValueType<Colour>{"COLOUR", parse_colour}),
                    "Read only these colours: names, #rrggbb or DXF indices");
  settings.optional("--fill", options.fill,
                    one_of<Fill>({{"auto", Fill::automatic},
                                  {"even-odd", Fill::even_odd},
                                  {"nonzero", Fill::nonzero},
                                  {"painted", Fill::painted}}),
                    "What the outlines enclose (default auto)");
  settings.optional("--gap", options.gap, not_negative(length()),
                    "Chain open ends that are this near (default 0.001 for DXF), and close the "
                    "cracks of a region that are this thin");
}

}  // namespace

void declare_load_settings(Settings& settings, LoadOptions& options,
                           const std::string& tolerance_help) {
  settings.optional(
      "--tolerance", options.tolerance, values::positive_length(),
      tolerance_help.empty()
          ? "The whole error allowed (default 0.01 mm, or 1e-4 of the size without units)"
          : tolerance_help);
  settings.add({.name = "--single-thread",
                .help = "Use one core only",
                .store = [&options](const std::string& text) {
                  options.threads = values::one_of<Threads>(
                                        {{"true", Threads::none}, {"false", Threads::automatic}})
                                        .parse(text);
                }});
  declare_read_settings(settings, options.reading);
  detail::declare_curve_settings(settings, options.curves);
}

}  // namespace phspline::io
