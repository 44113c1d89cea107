// Formats that people try, and that are not read. Each is known by how its files begin.

#include "io/foreign_formats.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "io/text/text.hpp"

namespace phspline::io::detail {

namespace {

struct ForeignFormat {
  std::string_view mark;
  std::string_view name;
  std::string_view advice;
};

constexpr std::string_view as_track = "project it to metres, and save it as CSV or GeoJSON";
constexpr std::string_view as_drawing = "save it as SVG or DXF";
constexpr std::string_view as_tracing = "trace its outlines, and save them as SVG";
constexpr std::string_view as_section = "save a face or a section of it as DXF";

constexpr auto foreign_signatures = std::to_array<ForeignFormat>(
    {{"%PDF-", "a PDF or Illustrator file", as_drawing},
     {"%!PS", "a PostScript file", as_drawing},
     {"\xC5\xD0\xD3\xC6", "a PostScript file", as_drawing},
     {"\x89PNG", "a PNG image", as_tracing},
     {"\xFF\xD8\xFF", "a JPEG image", as_tracing},
     {"ISO-10303-21;", "a STEP model", as_section},
     {"PK\x03\x04", "a ZIP archive or a workbook", "unpack it, or save the sheet as CSV"},
     {{"\0\0\x27\x0A", 4}, "a shapefile", "save it as GeoJSON"}});

/// By the name of the root element, in lower case.
constexpr auto foreign_roots =
    std::to_array<ForeignFormat>({{"gpx", "a GPX track", as_track},
                                  {"kml", "a KML file", as_track},
                                  {"trainingcenterdatabase", "a TCX track", as_track},
                                  {"osm", "an OpenStreetMap file", as_track},
                                  {"html", "an HTML page", "save the drawing itself as SVG"},
                                  {"lightburnproject", "a LightBurn project", as_drawing}});

/// The name of the first element, if the file is XML in an encoding that has ASCII in it.
std::string root_element_of(std::string_view bytes) {
  constexpr std::size_t longest_prologue = 4096;
  std::string text;
  for (const char c : bytes.substr(0, longest_prologue)) {
    if (c > 0 && c <= '~') text += c;
  }
  for (std::string_view rest = trim(text); rest.starts_with('<');) {
    if (!rest.starts_with("<?") && !rest.starts_with("<!"))
      return lower_case(rest.substr(1, rest.find_first_of(" \t\r\n/>") - 1));
    const std::size_t end = rest.starts_with("<!--") ? rest.find("-->") : 0;
    rest.remove_prefix(std::min(rest.find('>', end), rest.size() - 1) + 1);
    rest = trim(rest);
  }
  return {};
}

}  // namespace

void refuse_foreign_format(const File& file) {
  const auto refuse = [&](const ForeignFormat& format) {
    throw FileError(file.name, 0,
                    "this is " + std::string(format.name) +
                        ", which is not read: " + std::string(format.advice));
  };
  for (const ForeignFormat& format : foreign_signatures) {
    if (file.bytes.starts_with(format.mark)) refuse(format);
  }
  const std::string root = root_element_of(file.bytes);
  for (const ForeignFormat& format : foreign_roots) {
    if (root == format.mark) refuse(format);
  }
}

}  // namespace phspline::io::detail
