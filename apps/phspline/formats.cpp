#include "formats.hpp"

#include <cctype>
#include <filesystem>

#include "phspline/io/save.hpp"

namespace phspline::cli {

namespace {

/// In lower case, without the dot.
std::string extension_of(const std::string& name) {
  std::string extension = io::name_of_path(io::path_of_name(name).extension());
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return extension.empty() ? extension : extension.substr(1);
}

}  // namespace

Type<std::string> output_file(Format format) {
  const std::string kind = format == Format::svg ? "SVG" : format == Format::csv ? "CSV" : "G-code";
  return {format == Format::svg ? "FILE.svg" : "FILE", [=](const std::string& name) {
            const std::string extension = extension_of(name);
            const Format promised = io::format_of_name(io::path_of_name(name)).value_or(format);
            const bool is_foreign = extension == "tsv" || extension == "png" ||
                                    extension == "pdf" || extension == "jpg";
            if (is_foreign || (promised != format && promised != Format::airfoil))
              throw UsageError("what is written there is " + kind + ", not ." + extension);
            return name;
          }};
}

Type<Format> output_format() {
  return one_of<Format>({{"json", Format::json},
                         {"svg", Format::svg},
                         {"dxf", Format::dxf},
                         {"dxf-arcs", Format::dxf_arcs},
                         {"wkt", Format::wkt},
                         {"geojson", Format::geojson}});
}

Format format_of_output(const std::string& name) {
  if (const std::optional<Format> format = io::format_to_save(io::path_of_name(name)))
    return *format;
  throw UsageError("curves cannot be written as ." + extension_of(name) + ": choose " +
                   output_format().name + " with the extension or --to");
}

}  // namespace phspline::cli
