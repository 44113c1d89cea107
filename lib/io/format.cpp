// Telling a file's format by its name and its content.

#include "phspline/io/format.hpp"

#include <algorithm>
#include <array>

#include "io/text/gzip.hpp"
#include "io/text/text.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// Every format shows what it is within so many bytes, even after a long comment.
constexpr std::size_t opening_bytes = 4096;

/// Longer than a row of numbers, so that the last row is seen whole.
constexpr std::size_t closing_bytes = 400;

/// The start of the file in lower case, with only the characters that look alike in every encoding.
std::string opening_of(const File& file) {
  std::string opening;
  for (const char c : std::string_view(file.bytes).substr(0, opening_bytes)) {
    if (c > ' ' && c <= '~') opening += c;
  }
  return lower_case(opening);
}

/// Takes the first of the words that `text` starts with off it, if there is one.
bool take_word(std::string_view& text, std::initializer_list<std::string_view> words) {
  for (const std::string_view word : words) {
    if (!text.starts_with(word)) continue;
    text.remove_prefix(word.size());
    return true;
  }
  return false;
}

/// Takes off `text` the run of these characters that it starts with, and says if there was one.
bool take_run(std::string_view& text, std::string_view characters) {
  const std::size_t length = std::min(text.find_first_not_of(characters), text.size());
  text.remove_prefix(length);
  return length > 0;
}

Format format_of_json(const File& file) {
  const std::string opening = opening_of(file);
  const auto has = [&](std::string_view text) { return opening.find(text) != std::string::npos; };
  const bool has_geometry = has(R"("coordinates":)") || has(R"("features":)") || has(R"("geometr)");
  return !has(R"("format":"phspline")") &&
                 (has_geometry || file.bytes.find(R"("coordinates")") != std::string::npos)
             ? Format::geojson
             : Format::json;
}

/// How many numbers the row holds, or 0 if it holds anything else.
std::size_t numbers_in_row(std::string_view row) {
  take_run(row, " \t");
  std::size_t count = 0;
  while (take_run(row, "+-.0123456789")) {
    take_run(row, "+-.0123456789eE");
    take_run(row, " \t");
    ++count;
  }
  return row.empty() ? count : 0;
}

/// An airfoil has two columns. More make a table, in which they are found by name. The first rows
/// decide if they can, since a note after a section may end in a date or a table of its own.
Format format_of_dat(const File& file) {
  constexpr std::size_t telling_rows = 6;
  std::size_t pairs = 0;
  for (LineReader lines(std::string_view(file.bytes).substr(0, opening_bytes)); lines.next();) {
    pairs = numbers_in_row(lines.line()) == 2 ? pairs + 1 : 0;
    if (pairs == telling_rows) return Format::airfoil;
  }
  std::string_view end = file.bytes;
  end.remove_prefix(end.size() - std::min(end.size(), closing_bytes));
  end = end.substr(0, end.find_last_not_of(" \t\r\n\v\f") + 1);
  const std::size_t line_end = end.find_last_of("\r\n");
  return line_end != std::string_view::npos && numbers_in_row(end.substr(line_end + 1)) > 2
             ? Format::csv
             : Format::airfoil;
}

/// A type and a bracket are not enough, for a column may be headed "point (mm)".
bool opens_wkt(std::string_view opening) {
  if (opening.starts_with("srid=")) return true;
  if (!take_word(opening, {"linestring", "polygon", "multi", "geometrycollection", "point"}))
    return false;
  take_run(opening, "abcdefghijklmnopqrstuvwxyz");
  return take_word(opening, {"("}) && (take_run(opening, "+-.0123456789(") ||
                                       take_word(opening, {"point", "line", "poly", "multi"}));
}

/// Whether the line, in lower case, begins with a straight move or sets units or absolute mode.
bool is_telling_gcode(std::string_view line) {
  take_run(line, " \t");
  if (take_word(line, {"n"}) && !take_run(line, "0123456789")) return false;
  take_run(line, " \t");
  if (take_word(line, {"g20", "g21", "g90"})) {
    return line.empty() || line[0] == 'g' ||
           !(is_letter(line[0]) || is_digit(line[0]) || line[0] == '_');
  }
  if (!take_word(line, {"g00", "g01", "g0", "g1"})) return false;
  take_run(line, " \t");
  return take_word(line, {"x", "y", "z"}) && take_run(line, "+-. 0123456789");
}

Format format_of_content(const File& file) {
  if (is_gzip(file.bytes)) return Format::svg;
  const std::string opening = opening_of(file);
  if (opening.starts_with('{')) return format_of_json(file);
  if (opening.starts_with('<')) return Format::svg;
  std::string_view start = opening;
  // DWG, which opens with its version, goes to the DXF reader to be refused by name.
  if (take_word(start, {"0section", "ac10", "autocadbinary"}) ||
      (opening.starts_with("999") && opening.find("0section") != std::string::npos))
    return Format::dxf;
  if (opens_wkt(opening)) return Format::wkt;
  const std::string text = lower_case(std::string_view(file.bytes).substr(0, opening_bytes));
  for (LineReader lines(text); lines.next();) {
    if (is_telling_gcode(lines.line())) return Format::gcode;
  }
  return Format::csv;
}

}  // namespace

std::optional<Format> format_of_name(const std::filesystem::path& name) {
  static constexpr std::array<std::pair<std::string_view, Format>, 16> extensions{
      {{".csv", Format::csv},
       {".tsv", Format::csv},
       {".dat", Format::airfoil},
       {".json", Format::json},
       {".geojson", Format::geojson},
       {".wkt", Format::wkt},
       {".svg", Format::svg},
       {".svgz", Format::svg},
       {".dxf", Format::dxf},
       {".dwg", Format::dxf},
       {".gcode", Format::gcode},
       {".ngc", Format::gcode},
       {".nc", Format::gcode},
       {".tap", Format::gcode},
       {".gc", Format::gcode},
       {".cnc", Format::gcode}}};
  const std::string extension = lower_case(name_of_path(name.extension()));
  for (const auto& [known, format] : extensions) {
    if (known == extension) return format;
  }
  return std::nullopt;
}

Format format_of_file(const File& file) {
  const std::optional<Format> named = format_of_name(path_of_name(file.name));
  if (named == Format::airfoil) return format_of_dat(file);
  if (named == Format::json) return format_of_json(file);
  return named ? *named : format_of_content(file);
}

}  // namespace phspline::io
