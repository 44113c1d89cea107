#include "formats.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <map>
#include <regex>

namespace phspline::cli {

namespace {

char lowered(char c) {
  return static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
}

std::string extension_of(const std::string& name) {
  std::string extension = std::filesystem::path(name).extension().string();
  std::transform(extension.begin(), extension.end(), extension.begin(), lowered);
  return extension.empty() ? extension : extension.substr(1);
}

std::optional<Format> format_by_extension(const std::string& extension) {
  const std::map<std::string, Format> by_extension{
      {"csv", Format::csv},         {"tsv", Format::csv},  {"dat", Format::airfoil},
      {"geojson", Format::geojson}, {"wkt", Format::wkt},  {"svg", Format::svg},
      {"dxf", Format::dxf},         {"dwg", Format::dxf},  {"gcode", Format::gcode},
      {"ngc", Format::gcode},       {"nc", Format::gcode}, {"tap", Format::gcode},
      {"gc", Format::gcode},        {"cnc", Format::gcode}};
  const auto entry = by_extension.find(extension);
  return entry == by_extension.end() ? std::nullopt : std::optional(entry->second);
}

/// The start of the file in lower case, with only the characters that look alike in every encoding.
std::string opening_of(const io::File& file) {
  std::string opening;
  for (const char c : std::string_view(file.bytes).substr(0, 4096)) {
    if (c > ' ' && c <= '~') opening += lowered(c);
  }
  return opening;
}

Format format_of_json(const io::File& file) {
  const std::string opening = opening_of(file);
  const auto has = [&](std::string_view text) { return opening.find(text) != std::string::npos; };
  const bool has_geometry = has(R"("coordinates":)") || has(R"("features":)") || has(R"("geometr)");
  return !has(R"("format":"phspline")") &&
                 (has_geometry || file.bytes.find(R"("coordinates")") != std::string::npos)
             ? Format::geojson
             : Format::json;
}

bool matches(std::string_view text, const char* pattern) {
  return std::regex_search(text.begin(), text.end(), std::regex(pattern, std::regex::icase));
}

/// A section has two columns. More make a table, in which they are found by name.
Format format_of_dat(const io::File& file) {
  const std::string_view end =
      std::string_view(file.bytes)
          .substr(file.bytes.size() - std::min<std::size_t>(file.bytes.size(), 400));
  return matches(end, R"([\r\n]([ \t]*[-+.\d][-+.\de]*[ \t]+){2,}[-+.\d][-+.\de]*\s*$)")
             ? Format::csv
             : Format::airfoil;
}

Format format_by_content(const io::File& file) {
  const std::string opening = opening_of(file);
  const auto starts_with_any = [&](std::initializer_list<std::string_view> words) {
    return std::any_of(words.begin(), words.end(),
                       [&](std::string_view word) { return opening.starts_with(word); });
  };
  if (opening.starts_with('{')) return format_of_json(file);
  if (opening.starts_with('<')) return Format::svg;
  if (starts_with_any({"0section", "ac10", "autocadbinary"}) ||
      (opening.starts_with("999") && opening.find("0section") != std::string::npos))
    return Format::dxf;
  if (matches(
          opening.substr(0, 100),
          R"(^(srid=|(linestring|polygon|multi|geometrycollection|point)[a-z]*\(([-+.\d(]|point|line|poly|multi)))"))
    return Format::wkt;
  if (matches(
          std::string_view(file.bytes).substr(0, 4096),
          R"((^|[\r\n])[ \t]*(n\d+[ \t]*)?(g0?[01][ \t]*[xyz][-+. \d]|g(2[01]|90)\b|g(2[01]|90)g))"))
    return Format::gcode;
  return Format::csv;
}

}  // namespace

Type<std::string> output_file(Format format) {
  const std::string kind = format == Format::svg ? "SVG" : format == Format::csv ? "CSV" : "G-code";
  return {format == Format::svg ? "FILE.svg" : "FILE", [=](const std::string& name) {
            const std::string extension = extension_of(name);
            const Format promised = format_by_extension(extension).value_or(format);
            const bool is_foreign = extension == "json" || extension == "tsv" ||
                                    extension == "png" || extension == "pdf" || extension == "jpg";
            if (is_foreign || (promised != format && promised != Format::airfoil))
              throw UsageError("what is written there is " + kind + ", not ." + extension);
            return name;
          }};
}

Type<Format> input_format() {
  return one_of<Format>({{"csv", Format::csv},
                         {"dat", Format::airfoil},
                         {"json", Format::json},
                         {"geojson", Format::geojson},
                         {"wkt", Format::wkt},
                         {"svg", Format::svg},
                         {"dxf", Format::dxf},
                         {"gcode", Format::gcode}});
}

Type<Format> output_format() {
  return one_of<Format>({{"json", Format::json},
                         {"svg", Format::svg},
                         {"dxf", Format::dxf},
                         {"dxf-arcs", Format::dxf_arcs},
                         {"wkt", Format::wkt},
                         {"geojson", Format::geojson}});
}

Format format_of_input(const io::File& file) {
  const std::string extension = extension_of(file.name);
  if (extension == "dat") return format_of_dat(file);
  if (const std::optional<Format> format = format_by_extension(extension)) return *format;
  return extension == "json" ? format_of_json(file) : format_by_content(file);
}

Format format_of_output(const std::string& name) {
  const std::string extension = extension_of(name);
  try {
    return extension.empty() ? Format::json : output_format().parse(extension);
  } catch (const UsageError&) {
    throw UsageError("curves cannot be written as ." + extension + ": choose " +
                     output_format().name + " with the extension or --to");
  }
}

}  // namespace phspline::cli
