#include "io/dxf/document.hpp"

#include <bit>

#include "io/colour.hpp"
#include "io/text/text.hpp"
#include "phspline/io/space.hpp"

namespace phspline::io::detail {

namespace {

// The handles that other records refer to.
constexpr std::size_t root_dictionary = 1;
constexpr std::size_t group_dictionary = 2;
constexpr std::size_t plot_style_dictionary = 3;
constexpr std::size_t plot_style = 4;
constexpr std::array<std::pair<std::string_view, std::size_t>, 2> layout_blocks{
    {{"*Model_Space", 5}, {"*Paper_Space", 6}}};

std::string hex(std::size_t handle) {
  return fmt::format("{:X}", handle);
}

/// In ASCII, without what AutoCAD forbids or would take for an escape of its own.
std::string layer_name(std::string_view name) {
  const std::string text = printable(trim(name.substr(0, 200)));
  std::string layer;
  for (std::size_t i = 0; i < text.size() && layer.size() < 240;) {
    const auto lead = static_cast<unsigned char>(text[i++]);
    const int width = std::countl_one(lead);
    unsigned code = lead & (0x7FU >> width);
    for (int more = 1; more < width && i < text.size(); ++more)
      code = code << 6U | (static_cast<unsigned char>(text[i++]) & 0x3FU);
    const bool is_forbidden =
        code > 0xFFFF || std::string_view("<>/\\\":;?*|,=`^%").find(static_cast<char>(lead)) !=
                             std::string_view::npos;
    layer += is_forbidden ? "_"
             : width > 0  ? fmt::format("\\U+{:04X}", code)
                          : std::string(1, static_cast<char>(lead));
  }
  return layer.empty() ? "0" : layer;
}

/// What has no colour is drawn in black or white, whichever the background is not.
constexpr int foreground_index = 7;

bool is_in_palette(const Colour& colour) {
  return number_of_colour(dxf_colour(nearest_dxf_index(colour))) == number_of_colour(colour);
}

}  // namespace

template <typename AnyCurves>
DxfDocument::DxfDocument(std::ostream& out, const AnyCurves& curves) : text_(out) {
  bool has_true_colours = false;
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    const Label& label = curves.label(i);
    Colour colour = label.colour.value_or(dxf_colour(foreground_index));
    colour.dxf_index = static_cast<std::uint8_t>(nearest_dxf_index(colour));
    has_true_colours = has_true_colours || !is_in_palette(colour);
    labels_.push_back({layer_name(label.layer.empty() ? curves.name(i) : label.layer), colour});
    layers_.try_emplace(lower_case(labels_.back().layer), labels_.back());
  }
  layers_.try_emplace("0", Label{"0", dxf_colour(foreground_index)});
  begin_section("HEADER");
  group(9, "$ACADVER");
  // Colours outside the palette came with AutoCAD 2004, whose files are otherwise the same.
  group(1, has_true_colours ? "AC1018" : "AC1015");
  // The header comes before the handles are counted, so this is just above any there can be.
  group(9, "$HANDSEED");
  group(5, "7FFFFFFF");
  group(9, "$INSUNITS");
  group(70, curves.units == Units::inches ? 1 : curves.units == Units::millimetres ? 4 : 0);
  group(9, "$MEASUREMENT");
  group(70, curves.units == Units::inches ? 0 : 1);
  group(0, "ENDSEC");
  begin_section("CLASSES");
  group(0, "ENDSEC");
  write_tables();
  write_blocks();
  begin_section("ENTITIES");
}

void DxfDocument::begin_section(std::string_view name) {
  group(0, "SECTION");
  group(2, name);
}

void DxfDocument::record(std::string_view type, std::size_t owner, std::size_t handle) {
  group(0, type);
  group(type == "DIMSTYLE" ? 105 : 5, hex(handle != 0 ? handle : next_handle_++));
  group(330, hex(owner));
}

std::size_t DxfDocument::begin_table(std::string_view name, std::size_t entries) {
  group(0, "TABLE");
  group(2, name);
  group(5, hex(next_handle_));
  group(330, 0);
  group(100, "AcDbSymbolTable");
  group(70, std::min<std::size_t>(entries, 32767));
  if (name == "DIMSTYLE") group(100, "AcDbDimStyleTable");
  return next_handle_++;
}

void DxfDocument::table_entry(std::string_view type, std::size_t table, std::string_view subclass,
                              std::string_view name, std::size_t handle) {
  record(type, table, handle);
  group(100, "AcDbSymbolTableRecord");
  group(100, fmt::format("AcDb{}TableRecord", subclass));
  group(2, name);
  if (type != "BLOCK_RECORD") group(70, 0);
}

void DxfDocument::write_colour(const Colour& colour) {
  group(62, colour.dxf_index);
  if (!is_in_palette(colour)) group(420, number_of_colour(colour));
}

void DxfDocument::write_layers() {
  const std::size_t table = begin_table("LAYER", layers_.size());
  for (const auto& [key, layer] : layers_) {
    table_entry("LAYER", table, "Layer", layer.layer);
    write_colour(*layer.colour);
    group(6, "Continuous");
    group(390, hex(plot_style));
  }
  group(0, "ENDTAB");
}

void DxfDocument::write_tables() {
  begin_section("TABLES");
  const auto table = [&](std::string_view type, std::string_view subclass,
                         const std::vector<std::string_view>& names,
                         std::string_view details = "") {
    const std::size_t handle = begin_table(type, names.size());
    for (const std::string_view name : names) {
      table_entry(type, handle, subclass, name);
      text_.print("{}", details);
    }
    group(0, "ENDTAB");
  };
  table("VPORT", "", {});
  table("LTYPE", "Linetype", {"ByBlock", "ByLayer", "Continuous"},
        "  3\n\n 72\n65\n 73\n0\n 40\n0.0\n");
  write_layers();
  table("STYLE", "TextStyle", {"Standard"},
        " 40\n0.0\n 41\n1.0\n 50\n0.0\n 71\n0\n 42\n2.5\n  3\ntxt\n  4\n\n");
  table("VIEW", "", {});
  table("UCS", "", {});
  table("APPID", "RegApp", {"ACAD"});
  table("DIMSTYLE", "DimStyle", {"Standard"});
  const std::size_t records = begin_table("BLOCK_RECORD", layout_blocks.size());
  for (const auto& [name, handle] : layout_blocks)
    table_entry("BLOCK_RECORD", records, "Block", name, handle);
  group(0, "ENDTAB");
  group(0, "ENDSEC");
}

void DxfDocument::write_blocks() {
  begin_section("BLOCKS");
  for (const auto& [name, handle] : layout_blocks) {
    record("BLOCK", handle);
    text_.print(
        "100\nAcDbEntity\n  8\n0\n100\nAcDbBlockBegin\n  2\n{0}\n 70\n0\n 10\n0.0\n 20\n0.0\n "
        "30\n0.0\n  3\n{0}\n  1\n\n",
        name);
    record("ENDBLK", handle);
    text_.print("100\nAcDbEntity\n  8\n0\n100\nAcDbBlockEnd\n");
  }
  group(0, "ENDSEC");
}

void DxfDocument::entity(std::string_view type, std::string_view subclass, std::size_t path) {
  record(type, layout_blocks[0].second);
  group(100, "AcDbEntity");
  const Label& label = labels_[path];
  group(8, label.layer);
  if (label.colour != layers_.at(lower_case(label.layer)).colour) write_colour(*label.colour);
  group(100, subclass);
}

template DxfDocument::DxfDocument(std::ostream&, const Curves&);
template DxfDocument::DxfDocument(std::ostream&, const SpaceCurves&);

void DxfDocument::point(int code, const Point& point) {
  group(code, point.x() + 0.0);
  group(code + 10, point.y() + 0.0);
  group(code + 20, 0);
}

void DxfDocument::finish() {
  group(0, "ENDSEC");
  begin_section("OBJECTS");
  record("DICTIONARY", 0, root_dictionary);
  text_.print(
      "100\nAcDbDictionary\n281\n1\n  3\nACAD_GROUP\n350\n{}\n  3\nACAD_PLOTSTYLENAME\n350\n{}\n",
      hex(group_dictionary), hex(plot_style_dictionary));
  record("DICTIONARY", root_dictionary, group_dictionary);
  text_.print("100\nAcDbDictionary\n281\n1\n");
  record("ACDBDICTIONARYWDFLT", root_dictionary, plot_style_dictionary);
  text_.print(
      "100\nAcDbDictionary\n281\n1\n  "
      "3\nNormal\n350\n{0}\n100\nAcDbDictionaryWithDefault\n340\n{0}\n",
      hex(plot_style));
  record("ACDBPLACEHOLDER", plot_style_dictionary, plot_style);
  group(0, "ENDSEC");
  group(0, "EOF");
  text_.flush();
}

}  // namespace phspline::io::detail
