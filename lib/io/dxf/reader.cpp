// Which entities of a DXF are drawn, and where: units, layers and block references.

#include <set>

#include <fmt/format.h>

#include "io/drawing/expansion.hpp"
#include "io/dxf/entities.hpp"
#include "phspline/io/dxf.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// Millimetres for each value of $INSUNITS from 1: inches, feet, miles, millimetres, and so on to
/// the four US survey units.
constexpr std::array<double, 24> insertion_unit_sizes{25.4,
                                                      304.8,
                                                      1609344,
                                                      1,
                                                      10,
                                                      1e3,
                                                      1e6,
                                                      25.4e-6,
                                                      25.4e-3,
                                                      914.4,
                                                      1e-7,
                                                      1e-6,
                                                      1e-3,
                                                      100,
                                                      1e4,
                                                      1e5,
                                                      1e12,
                                                      1.495978707e14,
                                                      9.4607304725808e18,
                                                      3.08567758149137e19,
                                                      1.2e6 / 3937,
                                                      1e5 / 3937,
                                                      3.6e6 / 3937,
                                                      6.336e9 / 3937};

const File& refuse_binary(const File& file) {
  const std::string advice = ": save it as ASCII DXF";
  if (file.bytes.starts_with("AutoCAD Binary DXF"))
    throw FileError(file.name, 0, "this is a binary DXF" + advice);
  if (file.bytes.starts_with("AC1") || file.bytes.starts_with("AC2"))
    throw FileError(file.name, 0, "this is a DWG" + advice);
  return file;
}

Placement translation_by(const Eigen::Vector3d& shift) {
  Placement moved = Placement::Identity();
  moved.block<3, 1>(0, 3) = shift;
  return moved;
}

class DxfReader {
 public:
  DxfReader(const File& file, const DrawingOptions& options)
      : file_(file),
        options_(options),
        text_(refuse_binary(file), dxf_code_page(file.bytes)),
        pen_(options),
        sections_(text_),
        drawer_(text_, pen_) {
    for (const std::string& layer : options.layers) wanted_layers_.insert(lower_case(layer));
  }

  Drawing read() && {
    const unsigned code = sections_.insertion_units;
    if (code > insertion_unit_sizes.size() && !options_.unit)
      text_.fail(0, fmt::format("$INSUNITS is {}, which is no known unit", code));
    const double scale = options_.scale * (options_.unit ? *options_.unit
                                           : code == 0   ? 1
                                                         : insertion_unit_sizes.at(code - 1));
    weigh(sections_.entities);
    draw_all(sections_.entities, Eigen::Vector4d(scale, scale, scale, 1).asDiagonal(), "0", false);

    for (const std::string& layer : options_.layers) {
      if (seen_layers_.contains(lower_case(layer))) continue;
      text_.fail(
          0,
          fmt::format("nothing is on a layer {}; there are {}", quote(layer),
                      printable(fmt::format("{}", fmt::join(seen_layers_, ", ")).substr(0, 400))));
    }
    Drawing drawing = std::move(pen_).finish(options_.gap.value_or(0.001));
    drawing.report.lacks_units = code == 0 && !options_.unit;
    skipped_.report(file_.name, drawing.warnings);
    if (drawing.curves.paths.empty())
      text_.fail(0, "it draws no curves" +
                        (drawing.warnings.empty() ? "" : "; " + drawing.warnings.back().message));
    if (drawer_.has_flattened()) {
      drawing.warnings.push_back(
          text_.warning(WarningKind::suspect_input, 0,
                        "some entities are not level, and were projected onto the XY plane"));
    }
    return drawing;
  }

 private:
  [[nodiscard]] const DxfBlock& block_of(const DxfGroups& insert) const {
    const auto block = sections_.blocks.find(dxf_key(insert.string(2)));
    if (block == sections_.blocks.end())
      insert.fail("there is no block " + quote(insert.string(2)));
    return block->second;
  }

  static Eigen::Array2d array_size(const DxfGroups& insert) {
    return Eigen::Array2d(insert.flags(70), insert.flags(71)).max(1);
  }

  /// Refuses cycles and vast expansions before anything is drawn.
  Expansion weigh(const std::vector<DxfRecord>& entities) {
    Expansion size{1};
    for (const DxfRecord& record : entities) {
      // A vertex takes some forty bytes of text, and a whole line a hundred.
      size.elements += 1 + record.body.size() / 128;
      if (record.type != "INSERT") continue;
      const DxfGroups insert(text_, record);
      try {
        const DxfBlock& block = block_of(insert);
        size.add(expansions_.of(&block, [&] { return weigh(block.entities); }),
                 array_size(insert).prod());
      } catch (const InvalidArgument& error) {
        insert.fail(fmt::format("of block {}, {}", quote(insert.string(2)), error.what()));
      }
    }
    return size;
  }

  void draw_all(std::span<const DxfRecord> entities, const Placement& placement,
                std::string_view outer_layer, bool is_wanted) {
    while (!entities.empty()) {
      const DxfRecord& record = entities.front();
      std::size_t count = 1;
      while (record.type == "POLYLINE" && count < entities.size() &&
             entities[count].type == "VERTEX")
        ++count;
      if (record.type != "SEQEND")
        draw(record, entities.subspan(1, count - 1), placement, outer_layer, is_wanted);
      entities = entities.subspan(count);
    }
  }

  /// `is_wanted` says that a reference to this block is on a layer that was asked for.
  void draw(const DxfRecord& record, std::span<const DxfRecord> vertices,
            const Placement& placement, std::string_view outer_layer, bool is_wanted) {
    const DxfGroups groups(text_, record);
    // Inside a block, layer 0 stands for the layer of the reference.
    const std::string layer =
        groups.string(8, "0") == "0" ? std::string(outer_layer) : dxf_name(groups.string(8));
    const std::string& key = *seen_layers_.insert(lower_case(layer)).first;
    const bool is_named = wanted_layers_.contains(key);
    const auto entry = sections_.layers.find(key);
    const LayerState state =
        is_named || entry == sections_.layers.end() ? LayerState::on : entry->second;
    // Of a reference on a layer that is only off, the parts on other layers show.
    const bool is_hidden =
        state == LayerState::frozen || (state == LayerState::off && record.type != "INSERT");
    if (groups.flags(67) == 1) return skipped_.add("in paper space");
    if (groups.flags(60) == 1 || is_hidden) return skipped_.add("hidden");
    if (record.type == "INSERT") return insert(groups, placement, layer, is_wanted || is_named);
    if (!wanted_layers_.empty() && !is_wanted && !is_named) return;
    try {
      pen_.set_name(layer == "0" ? "" : layer);
      if (record.type == "ARC" && groups.number(50) == groups.number(51))
        return skipped_.add("ARC of no angle");
      if (!drawer_.draw(record.type, groups, vertices, placement)) skipped_.add(record.type);
    } catch (const InvalidArgument& error) {
      groups.fail(error.what());
    }
  }

  void insert(const DxfGroups& groups, const Placement& placement, std::string_view layer,
              bool is_wanted) {
    const DxfBlock& block = block_of(groups);
    if (block.is_external) skipped_.add("external reference");
    if (block.is_redefined) skipped_.add("second definition of a block");
    const double degrees = groups.number(50, 0);
    Placement rotation = Placement::Identity();
    rotation.topLeftCorner<2, 2>() << cosine_of_degrees(degrees), -cosine_of_degrees(degrees - 90),
        cosine_of_degrees(degrees - 90), cosine_of_degrees(degrees);
    const Placement outer =
        placement * object_axes(groups) *
        translation_by({groups.number(10, 0), groups.number(20, 0), groups.number(30, 0)}) *
        rotation;
    const Placement inner =
        Eigen::Vector4d(groups.number(41, 1), groups.number(42, 1), groups.number(43, 1), 1)
            .asDiagonal() *
        translation_by(-block.base);
    const Eigen::Array2i copies = array_size(groups).cast<int>();
    for (int row = 0; row < copies.y(); ++row) {
      for (int column = 0; column < copies.x(); ++column) {
        draw_all(
            block.entities,
            outer * translation_by({column * groups.number(44, 0), row * groups.number(45, 0), 0}) *
                inner,
            layer, is_wanted);
      }
    }
  }

  const File& file_;
  const DrawingOptions& options_;
  Text text_;
  Pen pen_;
  DxfSections sections_;
  EntityDrawer drawer_;
  std::set<std::string> wanted_layers_;
  std::set<std::string> seen_layers_;
  Expansions expansions_;
  SkippedItems skipped_;
};

}  // namespace

Drawing read_dxf(const File& file, const DrawingOptions& options) {
  return DxfReader(file, options).read();
}

}  // namespace phspline::io
